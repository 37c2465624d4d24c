//! A keeper: a small process that runs one command at a time, and ends all that the command started.
//!
//! Whatever the command's descendants do, each stays a descendant of the keeper. So when the keeper has no children,
//! the run has left nothing, and the usual run needs no look at the process table.

use std::collections::HashSet;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::CommandExt;
use std::time::{Duration, Instant};

use super::helper::Children;
use super::platform::{self, CAN_ADOPT_ORPHANS};
use super::wire::{self, Message};
use super::{GRACE, SHORT_GRACE, tree};

/// Most commands die at once of the signal to their group, and their children with them, which saves a scan.
const FIRST_SCAN_DELAY: Duration = Duration::from_millis(50);

/// It lacks the server's name, so that `killall -9 malamar` leaves the keepers to clean up.
pub fn process_name(owner: u32) -> String {
    format!("keeper-{owner:08x}")
}

pub fn main(socket: UnixStream, children: Children) {
    let mut keeper = Keeper { socket, children, is_dismissed: false };
    keeper.tell(Message::Ready { keeper: tree::own_pid() });
    while !keeper.is_dismissed {
        match wire::receive(&keeper.socket) {
            Ok((Message::Run { bytes }, pipes)) => match keeper.start(bytes, pipes) {
                Ok(run) => keeper.keep(run),
                Err(error) => keeper.tell(Message::NotStarted { errno: error.raw_os_error().unwrap_or(libc::EINVAL) }),
            },
            Ok(_) => {}
            Err(_) => return,
        }
    }
}

struct Keeper {
    socket: UnixStream,
    children: Children,
    /// The server has gone, or is no longer listening.
    is_dismissed: bool,
}

struct Run {
    pid: i32,
    marker: String,
    wait_status: Option<i32>,
}

impl Keeper {
    fn tell(&mut self, message: Message) {
        // If the server has gone, the next read says so.
        let _ = self.socket.write_all(&message.encode());
    }

    fn start(&mut self, bytes: u32, pipes: Vec<OwnedFd>) -> io::Result<Run> {
        let mut encoded = vec![0; bytes as usize];
        self.socket.read_exact(&mut encoded)?;
        let (mut command, marker) = wire::decode_run(&encoded).ok_or(io::ErrorKind::InvalidData)?;
        let [stdin, stdout, stderr] = pipes.try_into().map_err(|_| io::Error::from_raw_os_error(libc::EMFILE))?;
        // In a group of its own, the command's `kill 0` misses the keeper.
        let pid = command.stdin(stdin).stdout(stdout).stderr(stderr).process_group(0).spawn()?.id();
        self.tell(Message::Started { pid });
        Ok(Run { pid: pid as i32, marker: marker.to_owned(), wait_status: None })
    }

    fn keep(&mut self, mut run: Run) {
        let mut grace = None;
        while grace.is_none() && run.wait_status.is_none() {
            grace = self.wait(None);
            self.reap(&mut run);
        }
        if !self.is_over(&mut run) {
            self.terminate(&mut run, grace.unwrap_or(GRACE));
            self.kill(&mut run);
        }
        self.tell(Message::Exited { wait_status: run.wait_status.unwrap_or(libc::SIGKILL) });
    }

    /// Sleeps until something happens. Gives the grace to allow, if the run is to be stopped.
    fn wait(&mut self, timeout: Option<Duration>) -> Option<Duration> {
        if !self.children.wait((!self.is_dismissed).then_some(&self.socket), timeout) {
            return None;
        }
        if let Ok((Message::Stop { grace_millis }, _)) = wire::receive(&self.socket) {
            return Some(Duration::from_millis(grace_millis.into()));
        }
        self.is_dismissed = true;
        Some(SHORT_GRACE)
    }

    /// Tells whether any child is left.
    fn reap(&self, run: &mut Run) -> bool {
        self.children.reap(|pid, status| {
            if pid == run.pid {
                run.wait_status.get_or_insert(status);
            }
        })
    }

    fn is_over(&self, run: &mut Run) -> bool {
        !self.reap(run) && (CAN_ADOPT_ORPHANS || run.targets().is_empty())
    }

    /// Sends each group SIGTERM once, and waits until all have gone or the grace is over.
    fn terminate(&mut self, run: &mut Run, grace: Duration) {
        let mut asked = HashSet::new();
        let mut ask = |target| {
            if asked.insert(target) {
                tree::signal(target, libc::SIGTERM);
                tree::signal(target, libc::SIGCONT);
            }
        };
        let started = Instant::now();
        let mut deadline = started + grace;
        let mut next_scan = started;
        if run.wait_status.is_none() {
            ask(-run.pid);
            next_scan += FIRST_SCAN_DELAY;
        }
        while !self.is_over(run) && Instant::now() < deadline {
            if Instant::now() >= next_scan {
                run.targets().into_iter().for_each(&mut ask);
                next_scan = Instant::now() + started.elapsed().max(FIRST_SCAN_DELAY);
            }
            if let Some(grace) = self.wait(Some(next_scan.min(deadline).saturating_duration_since(Instant::now()))) {
                deadline = deadline.min(Instant::now() + grace);
            }
        }
    }

    fn kill(&mut self, run: &mut Run) {
        let started = Instant::now();
        while !self.is_over(run) {
            for target in run.targets() {
                tree::signal(target, libc::SIGKILL);
            }
            if started.elapsed() > tree::KILL_PATIENCE && !self.is_dismissed {
                self.tell(Message::Stuck);
                self.is_dismissed = true;
            }
            self.wait(Some(tree::pause_after(started)));
        }
    }
}

impl Run {
    /// Whom to signal to reach every process of the run. Groups, where possible: a signal to a group also reaches a
    /// child forked since the scan, and only the run's own processes can be in the groups of its sessions.
    fn targets(&self) -> HashSet<i32> {
        let keeper = tree::own_pid();
        let table = platform::process_table();
        let is_marked = |pid| tree::has_variable(pid, |variable| variable == self.marker.as_bytes());
        let members =
            tree::families(&table, |entry| entry.session == keeper || (!CAN_ADOPT_ORPHANS && is_marked(entry.pid)));
        members
            .into_iter()
            .filter(|entry| entry.pid != keeper && (CAN_ADOPT_ORPHANS || !entry.is_zombie))
            .map(|entry| if entry.group == keeper { entry.pid } else { -entry.group })
            .collect()
    }
}
