//! The server's side of a run: it hands the command to a keeper and follows it to its end.

use std::io::{self, ErrorKind};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use malamar_core::adapter::Exit;
use parking_lot::Mutex;
use tokio::io::{AsyncReadExt, AsyncWriteExt, Interest};
use tokio::net::UnixStream;
use tokio::net::unix::pipe;
use tokio::sync::oneshot;

use super::wire::{self, MESSAGE_BYTES, Message};
use super::{GRACE, SHORT_GRACE, Supervisor, is_closed, marker, tree, zygote};
use crate::files::{failed_to, no_working_directory};
use crate::{Command, Control, Process};

const MOST_IDLE_KEEPERS: usize = 8;
const KEEPER_ATTEMPTS: usize = 3;

impl Supervisor {
    pub(crate) async fn spawn(self: &Arc<Self>, command: &Command) -> io::Result<Process> {
        self.start(command).await.map_err(|error| {
            let directory = &command.directory;
            if directory.as_os_str().is_empty() || directory.is_dir() {
                return failed_to("start", &command.program)(error);
            }
            no_working_directory(directory)
        })
    }

    async fn start(self: &Arc<Self>, command: &Command) -> io::Result<Process> {
        // Taken before the check, so that a shutdown either refuses this run or waits for it.
        let tracked = self.runs.token();
        if self.shutting_down.is_cancelled() {
            return Err(io::Error::new(ErrorKind::Interrupted, "the server is shutting down"));
        }
        let marker = self.markers.next();
        let encoded = wire::encode_run(command, &marker)?;
        let ((their_stdin, stdin), (stdout, their_stdout), (stderr, their_stderr)) =
            (io::pipe()?, io::pipe()?, io::pipe()?);
        let stdin = Box::new(pipe::Sender::from_owned_fd_unchecked(nonblocking(stdin)?)?);
        let stdout = Box::new(pipe::Receiver::from_owned_fd_unchecked(nonblocking(stdout)?)?);
        let stderr = Box::new(pipe::Receiver::from_owned_fd_unchecked(nonblocking(stderr)?)?);
        let pipes = [their_stdin.as_fd(), their_stdout.as_fd(), their_stderr.as_fd()];
        let (keeper, pid) = self.hand_over(&encoded, &pipes, &marker).await?;

        let (stop, stopped) = oneshot::channel();
        let (report, reported) = oneshot::channel();
        let supervisor = self.clone();
        tokio::spawn(async move {
            let _ = report.send(supervisor.follow(keeper, marker, stopped).await);
            drop(tracked);
        });
        Ok(Process {
            stdin,
            stdout,
            stderr,
            control: Box::new(RunControl { pid, stop: Mutex::new(Some(stop)), reported, exit: None }),
        })
    }

    async fn hand_over(
        &self,
        encoded: &[u8],
        pipes: &[BorrowedFd<'_>],
        marker: &str,
    ) -> io::Result<(KeeperHandle, u32)> {
        loop {
            let idle = self.idle_keepers.lock().pop();
            let was_idle = idle.is_some();
            let mut keeper = match idle {
                Some(keeper) => keeper,
                None => KeeperHandle::start(self.markers.short_owner()).await?,
            };
            match keeper.run(encoded, pipes).await {
                Ok(Message::Started { pid }) => return Ok((keeper, pid)),
                Ok(Message::NotStarted { errno }) => {
                    self.release(keeper);
                    return Err(io::Error::from_raw_os_error(errno));
                }
                // It died without reading the command, so another may run it.
                Err(error) if was_idle && is_closed(&error) => {}
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(error),
                _ => {
                    keeper.clean_up_after(marker.to_owned()).await;
                    return Err(io::Error::other("the process that was to watch over it was killed"));
                }
            }
        }
    }

    async fn follow(&self, mut keeper: KeeperHandle, marker: String, stopped: oneshot::Receiver<()>) -> Exit {
        let told_to_stop = async {
            tokio::select! {
                stopped = stopped => if stopped.is_ok() { GRACE } else { SHORT_GRACE },
                () = self.shutting_down.cancelled() => GRACE,
            }
        };
        match keeper.outcome(told_to_stop).await {
            Ok(Message::Exited { wait_status }) => {
                self.release(keeper);
                let status = ExitStatus::from_raw(wait_status);
                status.code().map(Exit::Code).or(status.signal().map(Exit::Signal)).unwrap_or(Exit::Ended)
            }
            Ok(_) => {
                tracing::warn!(keeper = keeper.pid, "A process of a run outlasts SIGKILL; its keeper goes on trying");
                Exit::Ended
            }
            Err(_) => {
                keeper.clean_up_after(marker).await;
                Exit::Signal(libc::SIGKILL)
            }
        }
    }

    fn release(&self, keeper: KeeperHandle) {
        let mut idle = self.idle_keepers.lock();
        if idle.len() < MOST_IDLE_KEEPERS {
            idle.push(keeper);
        }
    }
}

fn nonblocking(pipe: impl Into<OwnedFd>) -> io::Result<OwnedFd> {
    let pipe = pipe.into();
    rustix::io::ioctl_fionbio(&pipe, true)?;
    Ok(pipe)
}

/// Dropping it makes the keeper end its command, if it has one, and exit.
pub struct KeeperHandle {
    pid: i32,
    socket: UnixStream,
}

impl KeeperHandle {
    async fn start(owner: u32) -> io::Result<Self> {
        for _ in 0..KEEPER_ATTEMPTS {
            let mut socket = zygote::request(Message::NewKeeper { owner }).await?;
            if let Ok(Message::Ready { keeper }) = receive(&mut socket).await {
                return Ok(Self { pid: keeper, socket });
            }
        }
        Err(io::Error::other("the system refused a new process; it may be out of memory or at its process limit"))
    }

    async fn run(&mut self, encoded: &[u8], pipes: &[BorrowedFd<'_>]) -> io::Result<Message> {
        let sent = self.socket.async_io(Interest::WRITABLE, || wire::send(&self.socket, encoded, pipes)).await?;
        self.socket.write_all(&encoded[sent..]).await?;
        receive(&mut self.socket).await
    }

    async fn outcome(&mut self, told_to_stop: impl Future<Output = Duration>) -> io::Result<Message> {
        let (mut reader, mut writer) = self.socket.split();
        let mut outcome = std::pin::pin!(receive(&mut reader));
        tokio::select! {
            biased;
            outcome = &mut outcome => outcome,
            grace = told_to_stop => {
                // A command can suspend its parent.
                tree::signal(self.pid, libc::SIGCONT);
                // If the keeper has died, the read says so.
                let _ = writer.write_all(&Message::Stop { grace_millis: grace.as_millis() as u32 }.encode()).await;
                outcome.await
            }
        }
    }

    /// Ends the processes of a keeper that has died.
    async fn clean_up_after(self, marker: String) {
        let keeper = self.pid;
        tracing::warn!(keeper, "The keeper of a run was killed; ending the run's processes");
        if let Ok(mut closed_when_done) = zygote::request(Message::CleanUpAfter { keeper }).await {
            let _ = closed_when_done.read_u8().await;
        }
        let _ = tokio::task::spawn_blocking(move || marker::kill_marked(&marker, keeper)).await;
    }
}

async fn receive(socket: &mut (impl AsyncReadExt + Unpin)) -> io::Result<Message> {
    let mut bytes = [0; MESSAGE_BYTES];
    socket.read_exact(&mut bytes).await?;
    Message::decode(bytes)
}

struct RunControl {
    pid: u32,
    /// Dropped unsent, it stops the run with a short grace.
    stop: Mutex<Option<oneshot::Sender<()>>>,
    reported: oneshot::Receiver<Exit>,
    exit: Option<Exit>,
}

#[async_trait]
impl Control for RunControl {
    fn pid(&self) -> u32 {
        self.pid
    }

    fn stop(&self) {
        if let Some(stop) = self.stop.lock().take() {
            let _ = stop.send(());
        }
    }

    async fn wait(&mut self) -> Exit {
        match self.exit {
            Some(exit) => exit,
            None => *self.exit.insert((&mut self.reported).await.unwrap_or(Exit::Ended)),
        }
    }
}
