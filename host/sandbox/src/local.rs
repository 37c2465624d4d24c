//! The `local` provider: plain child processes, with the user's rights.

use std::io;
use std::path::Path;
use std::sync::Arc;

use async_trait::async_trait;

use crate::process::Supervisor;
use crate::{Command, Process, Sandbox, files};

pub(crate) struct Local(pub Arc<Supervisor>);

#[async_trait]
impl Sandbox for Local {
    async fn spawn(&self, command: Command) -> io::Result<Process> {
        self.0.spawn(&command).await
    }

    async fn create_private_folder(&self, path: &Path) -> io::Result<()> {
        files::create_private_folder(path)
    }

    async fn write_file(&self, path: &Path, contents: Vec<u8>) -> io::Result<()> {
        files::write(path, contents).await
    }

    async fn read_file(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        files::read(path, limit).await
    }

    async fn remove_file(&self, path: &Path) -> io::Result<()> {
        files::remove_file(path)
    }

    async fn remove_folder(&self, path: &Path) -> io::Result<()> {
        files::remove_folder(path).await
    }

    async fn is_folder(&self, path: &Path) -> bool {
        path.is_dir()
    }
}
