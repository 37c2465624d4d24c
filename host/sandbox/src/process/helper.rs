//! What the zygote and the keepers have in common: each is a fork with one thread that waits for a socket and for its
//! children.

use std::io::{self, Read};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicI32, Ordering};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};

use super::platform;

/// Where the SIGCHLD handler writes.
static WAKE_DESCRIPTOR: AtomicI32 = AtomicI32::new(-1);

/// Runs `main` in a child process that has a session of its own, adopts orphans, and holds no descriptor but `socket`.
///
/// `main` must take no lock that another thread of the caller might hold, so it cannot log. The C libraries of Linux
/// and macOS keep their allocators usable across a fork.
pub fn fork(name: &str, socket: UnixStream, main: impl FnOnce(UnixStream, Children)) -> io::Result<i32> {
    // SAFETY: the child keeps to the rule above, and leaves by `_exit`, so it never returns to the caller's frames nor
    // drops the values whose descriptors it has closed.
    match unsafe { libc::fork() } {
        -1 => Err(io::Error::last_os_error()),
        0 => {
            let finished = catch_unwind(AssertUnwindSafe(|| -> io::Result<()> {
                // Out of the server's group, Ctrl-C cannot end a helper before the processes in its care.
                rustix::process::setsid()?;
                reset_signals();
                close_descriptors_except(&socket)?;
                std::env::set_current_dir("/")?;
                platform::set_process_name(name);
                platform::adopt_orphans();
                main(socket, Children::watch()?);
                Ok(())
            }));
            // SAFETY: `_exit` runs none of the server's exit handlers.
            unsafe { libc::_exit(i32::from(!matches!(finished, Ok(Ok(()))))) }
        }
        pid => Ok(pid),
    }
}

/// A helper ends when the server does, not on a signal meant for the server. It catches such signals rather than ignore
/// or block them, because only a handler is not passed on to commands.
fn reset_signals() {
    extern "C" fn do_nothing(_: i32) {}
    for signal in 1..=64 {
        let is_caught = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGPIPE].contains(&signal);
        // SAFETY: the handler does nothing, and a number that is no signal is refused.
        unsafe { libc::signal(signal, if is_caught { do_nothing as *const () as usize } else { libc::SIG_DFL }) };
    }
    // SAFETY: the set is initialised before it is read.
    unsafe {
        let mut nothing = std::mem::zeroed();
        libc::sigemptyset(&mut nothing);
        libc::sigprocmask(libc::SIG_SETMASK, &nothing, std::ptr::null_mut());
    }
}

fn close_descriptors_except(socket: &UnixStream) -> io::Result<()> {
    // This frees a descriptor for the listing, in case the server has none to spare.
    // SAFETY: here and below, nothing that owns these descriptors runs again in this process.
    unsafe { libc::close(0) };
    let listing = std::fs::read_dir(platform::OPEN_DESCRIPTORS_FOLDER)?;
    let open: Vec<i32> = listing.flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect();
    for descriptor in open.into_iter().filter(|&descriptor| descriptor != socket.as_raw_fd()) {
        unsafe { libc::close(descriptor) };
    }
    for _standard_stream in 0..3 {
        unsafe { libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) };
    }
    Ok(())
}

/// Wakes a helper when one of its children exits.
pub struct Children {
    woken: UnixStream,
    _wake: UnixStream,
}

impl Children {
    fn watch() -> io::Result<Self> {
        extern "C" fn wake(_: i32) {
            // SAFETY: `write` may be called in a handler. It leaves `errno` alone, since the socket is emptied at every
            // wait and so never fills.
            unsafe { libc::write(WAKE_DESCRIPTOR.load(Ordering::Relaxed), c"".as_ptr().cast(), 1) };
        }
        let (woken, wake_socket) = UnixStream::pair()?;
        wake_socket.set_nonblocking(true)?;
        WAKE_DESCRIPTOR.store(wake_socket.as_raw_fd(), Ordering::Relaxed);
        // SAFETY: see the handler.
        unsafe { libc::signal(libc::SIGCHLD, wake as *const () as usize) };
        Ok(Self { woken, _wake: wake_socket })
    }

    /// Sleeps until a child exits, `socket` can be read or `timeout` passes. Tells whether the socket can be read.
    pub fn wait(&self, socket: Option<&UnixStream>, timeout: Option<Duration>) -> bool {
        let mut watched =
            [&self.woken, socket.unwrap_or(&self.woken)].map(|fd| PollFd::from_borrowed_fd(fd.as_fd(), PollFlags::IN));
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        // An interruption is a reason to look at the children, like any other.
        let _ = rustix::event::poll(&mut watched, timeout.as_ref());
        let [is_woken, is_readable] = watched.map(|watched| !watched.revents().is_empty());
        if is_woken {
            let _ = (&self.woken).read(&mut [0; 256]);
        }
        is_readable && socket.is_some()
    }

    /// Calls `exited` with the id and wait status of each child that has exited. Tells whether any child is left.
    pub fn reap(&self, mut exited: impl FnMut(i32, i32)) -> bool {
        loop {
            let mut status = 0;
            // SAFETY: `status` outlives the call.
            match unsafe { libc::waitpid(-1, &mut status, libc::WNOHANG) } {
                0 => return true,
                -1 => return false,
                pid => exited(pid, status),
            }
        }
    }
}
