//! The last line of defence, for when keepers were killed too: a variable that every process of a run inherits.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use super::{GRACE, keeper, platform, tree};

const PREFIX: &str = "MALAMAR_RUN_";

/// Makes markers of the form `MALAMAR_RUN_{owner}={server}.{run}`. With the owner in the name, a server that an agent
/// starts adds its marker beside that of the agent's run.
pub struct Markers {
    owner: u64,
    owner_prefix: String,
    server_prefix: String,
    runs: AtomicU64,
}

impl Markers {
    pub fn new(owner: &str) -> Self {
        // FNV-1a, because a later version of the server must arrive at the same name.
        let owner = owner
            .bytes()
            .fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3));
        let owner_prefix = format!("{PREFIX}{owner:016X}=");
        let server_prefix = format!("{owner_prefix}{:016x}.", RandomState::new().hash_one(owner));
        Self { owner, owner_prefix, server_prefix, runs: AtomicU64::new(0) }
    }

    /// As much of the owner as fits in a process's name.
    pub fn short_owner(&self) -> u32 {
        self.owner as u32
    }

    pub fn next(&self) -> String {
        format!("{}{}", self.server_prefix, self.runs.fetch_add(1, Ordering::Relaxed))
    }

    pub fn is_own(&self, marker: &str) -> bool {
        marker.starts_with(&self.server_prefix)
    }

    /// Ends what earlier servers of this owner left, and gives the number of processes. Blocks.
    pub fn sweep(&self) -> usize {
        self.wait_for_earlier_keepers();
        let is_earlier = |variable: &[u8]| {
            variable.starts_with(self.owner_prefix.as_bytes()) && !variable.starts_with(self.server_prefix.as_bytes())
        };
        tree::kill_all(|table| {
            let ours = tree::own_family(table);
            let mut marked =
                tree::families(table, |entry| !ours.contains(&entry.pid) && tree::has_variable(entry.pid, is_earlier));
            marked.retain(|entry| !ours.contains(&entry.pid));
            marked
        })
    }

    /// After a quick restart they are still at work, and only they know the processes that have dropped the marker.
    fn wait_for_earlier_keepers(&self) {
        let name = keeper::process_name(self.short_owner());
        let started = Instant::now();
        while started.elapsed() < 5 * GRACE {
            let table = platform::process_table();
            let ours = tree::own_family(&table);
            if !table
                .iter()
                .any(|entry| entry.name == name.as_bytes() && !entry.is_zombie && !ours.contains(&entry.pid))
            {
                return;
            }
            std::thread::sleep(tree::pause_after(started));
        }
    }
}

/// Ends the processes of one run whose keeper has died. Blocks.
pub fn kill_marked(marker: &str, keeper: i32) {
    let is_marked = |pid| tree::has_variable(pid, |variable| variable == marker.as_bytes());
    tree::kill_all(|table| tree::families(table, |entry| entry.session == keeper || is_marked(entry.pid)));
}

/// The markers of the runs that this process is a part of. A CLI may clear the environment of what it starts, so its
/// ancestors' count too.
pub fn enclosing_runs() -> BTreeSet<String> {
    let table = platform::process_table();
    let parent = |pid: &i32| table.iter().find(|entry| entry.pid == *pid).map(|entry| entry.parent);
    let line = std::iter::successors(Some(tree::own_pid()), parent).take(table.len());
    let variables: Vec<u8> = line.flat_map(platform::environment_of).collect();
    let variables = variables.split(|&byte| byte == 0).filter_map(|variable| str::from_utf8(variable).ok());
    let is_plain = |variable: &str| variable.bytes().all(|byte| byte.is_ascii_graphic());
    variables.filter(|variable| variable.starts_with(PREFIX) && is_plain(variable)).map(String::from).collect()
}
