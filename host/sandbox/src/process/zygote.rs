//! The zygote: a copy of the server from before it grew, from which keepers are forked cheaply.
//!
//! It also inherits the processes of a keeper that is killed, and ends them.

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use rustix::process::{Pid, Resource, Rlimit, WaitOptions, getrlimit, setrlimit};

use super::helper::{self, Children};
use super::wire::{self, Message};
use super::{keeper, platform, tree};

const BUSY_PATIENCE: Duration = Duration::from_secs(30);

static ZYGOTE: Mutex<Option<Zygote>> = Mutex::new(None);
/// Commands get this back, because some programs break or crawl under a high limit.
static ORIGINAL_FILE_LIMIT: OnceLock<Rlimit> = OnceLock::new();

struct Zygote {
    pid: i32,
    socket: UnixStream,
}

/// Prepares for running processes. Call it first in `main`, while the process is small and has one thread.
pub fn init() {
    let original = *ORIGINAL_FILE_LIMIT.get_or_init(|| getrlimit(Resource::Nofile));
    let wanted = original.maximum.unwrap_or(u64::MAX).min(platform::MOST_OPEN_FILES);
    if original.current.is_some_and(|current| current < wanted) {
        // The old limit serves, for fewer runs at once.
        let _ = setrlimit(Resource::Nofile, Rlimit { current: Some(wanted), ..original });
    }
    // After a failure the first run tries again, and reports the cause.
    *ZYGOTE.lock() = Zygote::start().ok();
}

/// Sends the zygote a message with one end of a new socket, and gives the other end.
pub async fn request(message: Message) -> io::Result<tokio::net::UnixStream> {
    let (ours, theirs) = UnixStream::pair()?;
    let started = Instant::now();
    while let Err(error) = send(message, &theirs) {
        if error.kind() != ErrorKind::WouldBlock || started.elapsed() > BUSY_PATIENCE {
            return Err(error);
        }
        tokio::time::sleep(tree::pause_after(started)).await;
    }
    ours.set_nonblocking(true)?;
    tokio::net::UnixStream::from_std(ours)
}

fn send(message: Message, socket: &UnixStream) -> io::Result<()> {
    let send_to = |zygote: &Zygote| wire::send(&zygote.socket, &message.encode(), &[socket.as_fd()]).map(drop);
    let mut slot = ZYGOTE.lock();
    if let Some(zygote) = &*slot {
        match send_to(zygote) {
            Err(error) if super::is_closed(&error) => {
                tracing::warn!("The process that starts keepers has died; starting another");
                if let Some(pid) = Pid::from_raw(zygote.pid) {
                    let _ = rustix::process::waitpid(Some(pid), WaitOptions::empty());
                }
                *slot = None;
            }
            sent => return sent,
        }
    }
    send_to(slot.insert(Zygote::start()?))
}

impl Zygote {
    fn start() -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_nonblocking(true)?;
        Ok(Self { pid: helper::fork("keeper-zygote", theirs, main)?, socket })
    }
}

fn main(socket: UnixStream, children: Children) {
    if let Some(&limit) = ORIGINAL_FILE_LIMIT.get() {
        let _ = setrlimit(Resource::Nofile, limit);
    }
    let mut server = Some(socket);
    let mut keepers = HashSet::new();
    while server.is_some() || !keepers.is_empty() {
        let is_readable = children.wait(server.as_ref(), None);
        let mut has_strays = false;
        children.reap(|pid, status| has_strays |= keepers.remove(&pid) && status != 0);
        if has_strays {
            kill_strays(&keepers);
        }
        match server.as_ref().filter(|_| is_readable).map(wire::receive) {
            Some(Ok((Message::NewKeeper { owner }, mut sockets))) => {
                // If the fork fails, the server sees the socket close.
                let fork = |socket| helper::fork(&keeper::process_name(owner), UnixStream::from(socket), keeper::main);
                keepers.extend(sockets.pop().and_then(|socket| fork(socket).ok()));
            }
            // The keeper's socket closes a moment before it can be reaped.
            Some(Ok((Message::CleanUpAfter { keeper }, _closed_when_done))) if keepers.remove(&keeper) => {
                kill_strays(&keepers);
            }
            Some(Err(_)) => server = None,
            Some(Ok(_)) | None => {}
        }
    }
}

fn kill_strays(keepers: &HashSet<i32>) {
    let zygote = tree::own_pid();
    tree::kill_all(|table| tree::families(table, |entry| entry.parent == zygote && !keepers.contains(&entry.pid)));
}
