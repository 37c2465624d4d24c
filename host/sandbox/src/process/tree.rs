//! Finds processes in the system's table and signals them. A scan is slow, so it is only for when something is left.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use super::platform::{self, Entry};

/// How long a process may outlast SIGKILL before it is taken to be beyond our reach.
pub const KILL_PATIENCE: Duration = Duration::from_secs(10);

/// The processes that `is_root` picks, and their descendants.
pub fn families(table: &[Entry], is_root: impl Fn(&Entry) -> bool) -> Vec<&Entry> {
    let mut children: HashMap<i32, Vec<&Entry>> = HashMap::new();
    let mut members = Vec::new();
    for entry in table {
        if is_root(entry) { members.push(entry) } else { children.entry(entry.parent).or_default().push(entry) }
    }
    let mut next = 0;
    while let Some(member) = members.get(next) {
        members.extend(children.remove(&member.pid).unwrap_or_default());
        next += 1;
    }
    members
}

/// The ids of this process and its descendants.
pub fn own_family(table: &[Entry]) -> HashSet<i32> {
    families(table, |entry| entry.pid == own_pid()).iter().map(|entry| entry.pid).collect()
}

pub fn has_variable(pid: i32, is_wanted: impl Fn(&[u8]) -> bool) -> bool {
    platform::environment_of(pid).split(|&byte| byte == 0).any(is_wanted)
}

/// Kills what `select` picks from the table until it picks nothing alive. Gives the number of processes killed.
pub fn kill_all(select: impl Fn(&[Entry]) -> Vec<&Entry>) -> usize {
    let started = Instant::now();
    let mut killed = HashSet::new();
    loop {
        let table = platform::process_table();
        let living: Vec<_> = select(&table).iter().filter(|entry| !entry.is_zombie).map(|entry| entry.pid).collect();
        // A dying process loses its environment before it is gone, so `select` may no longer pick it.
        let is_dying = table.iter().any(|entry| !entry.is_zombie && killed.contains(&entry.pid));
        if (living.is_empty() && !is_dying) || started.elapsed() > KILL_PATIENCE {
            return killed.len();
        }
        for pid in living {
            signal(pid, libc::SIGKILL);
            killed.insert(pid);
        }
        std::thread::sleep(pause_after(started));
    }
}

/// How long to wait before the next scan: briefly at first, and longer as hope fades.
pub fn pause_after(started: Instant) -> Duration {
    (started.elapsed() / 4).clamp(Duration::from_millis(5), Duration::from_secs(30))
}

/// Signals a process, or a group if `target` is negative. One that has gone meanwhile is no error.
pub fn signal(target: i32, signal: i32) {
    // 0 and -1 mean our own group and everybody.
    if target.abs() > 1 {
        // SAFETY: `kill` touches no memory.
        unsafe { libc::kill(target, signal) };
    }
}

pub fn own_pid() -> i32 {
    std::process::id() as i32
}
