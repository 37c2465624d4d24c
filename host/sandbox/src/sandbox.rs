//! What a provider must offer. Paths are the sandbox's own: nothing here assumes that the server can open them.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use async_trait::async_trait;
use malamar_core::adapter::Exit;
use tokio::io::{AsyncRead, AsyncWrite};

#[async_trait]
pub trait Sandbox: Send + Sync {
    /// Fails with `NotFound` if the program is missing, and with `NotADirectory` if the directory is.
    async fn spawn(&self, command: Command) -> io::Result<Process>;

    /// Makes a folder with mode 0700, and its missing parents. One that exists must be a real folder of ours.
    async fn create_private_folder(&self, path: &Path) -> io::Result<()>;

    /// Writes a new file with mode 0600 in place of whatever file or link has that name.
    async fn write_file(&self, path: &Path, contents: Vec<u8>) -> io::Result<()>;

    /// Reads a regular file, or gives `None` if there is none. Past `limit` bytes it fails with `FileTooLarge`.
    async fn read_file(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>>;

    /// Removes a file or link, if it exists.
    async fn remove_file(&self, path: &Path) -> io::Result<()>;

    /// Removes a folder, if it exists, with all that it holds. Links are removed and never followed.
    async fn remove_folder(&self, path: &Path) -> io::Result<()>;

    async fn is_folder(&self, path: &Path) -> bool;

    /// If this provider confines commands: the same machine with the user's own rights. It is for what the host does to
    /// the user's repository, such as a merge or a push, and never for anything that an agent can influence.
    fn unconfined(&self) -> Option<Arc<dyn Sandbox>> {
        None
    }
}

#[derive(Clone, Default)]
pub struct Command {
    pub program: PathBuf,
    pub arguments: Vec<String>,
    /// The whole environment. Of two entries with one name, the later counts.
    pub environment: Vec<(OsString, OsString)>,
    pub directory: PathBuf,
    /// What a confining provider lets the command write. A missing path without an extension is made as a folder.
    pub writable: Vec<PathBuf>,
    /// What a confining provider keeps readable in a hidden folder, and read-only in a writable one.
    pub readable: Vec<PathBuf>,
    /// Like `readable`, but the command may add entries to the folder itself, such as lock files, that only it sees.
    pub lockable: Vec<PathBuf>,
}

pub struct Process {
    pub stdin: Box<dyn AsyncWrite + Send + Unpin>,
    pub stdout: Box<dyn AsyncRead + Send + Unpin>,
    pub stderr: Box<dyn AsyncRead + Send + Unpin>,
    pub control: Box<dyn Control>,
}

/// The handle on a command and all its descendants. Dropping it ends them.
#[async_trait]
pub trait Control: Send + Sync {
    fn pid(&self) -> u32;

    /// Sends SIGTERM to the whole tree, and SIGKILL a second later. Calling it again does nothing.
    fn stop(&self);

    /// Gives the command's code or signal once it and all its descendants are gone. Cancel-safe and repeatable.
    ///
    /// Gives `Exit::Ended` if one of them outlasts SIGKILL for ten seconds, as a process started by `sudo` can. That
    /// process may still hold the pipes open.
    async fn wait(&mut self) -> Exit;
}
