//! The data directory, and where things are in it.

use std::{
    fs::{DirBuilder, File, TryLockError},
    io::ErrorKind,
    os::unix::fs::DirBuilderExt,
    path::{Path, PathBuf},
};

use malamar_core::{
    Error, Result,
    chat::Chat,
    id::{TaskId, UserId, WorkspaceId},
    run::Run,
};
use sha2::{Digest, Sha256};

/// An absolute path.
#[derive(Clone, Debug, Default)]
pub struct DataDir(pub PathBuf);

impl DataDir {
    pub fn database(&self) -> PathBuf {
        self.0.join("malamar.db")
    }

    pub fn adapters(&self) -> PathBuf {
        self.0.join("adapters")
    }

    /// Compiled adapters. It can be deleted at any time.
    pub fn cache(&self) -> PathBuf {
        self.0.join("cache")
    }

    /// Attachments that are still arriving. A server empties it when it starts.
    pub fn uploads(&self) -> PathBuf {
        self.0.join("uploads")
    }

    /// Holds a folder for each task and chat, named by its id.
    pub fn workspace(&self, workspace: &WorkspaceId) -> PathBuf {
        self.0.join("workspaces").join(workspace.as_str())
    }

    pub fn worktree(&self, task: &TaskId) -> PathBuf {
        self.0.join("worktrees").join(format!("malamar_task_{task}"))
    }

    /// Workspaces that name one remote share its clone, which outlives them because it holds unmerged branches.
    pub fn clone_of(&self, url: &str) -> PathBuf {
        let last_part =
            url.trim_end_matches('/').trim_end_matches(".git").rsplit(['/', ':']).next().unwrap_or_default();
        let name: String = last_part.chars().filter(char::is_ascii_alphanumeric).take(40).collect();
        self.0.join("repositories").join(format!("{name}-{}", hex::encode(&Sha256::digest(url)[..8])))
    }

    pub fn transcript(&self, run: &Run) -> PathBuf {
        self.run_file(run, "jsonl")
    }

    /// A copy of the input file that the run was given.
    pub fn input_copy(&self, run: &Run) -> PathBuf {
        self.run_file(run, "md")
    }

    pub fn attachments(&self, chat: &Chat) -> PathBuf {
        self.workspace(&chat.workspace_id).join(chat.id.as_str()).join("attachments")
    }

    pub fn draft_attachments(&self, chat: &Chat, user: &UserId) -> PathBuf {
        self.workspace(&chat.workspace_id).join(chat.id.as_str()).join("drafts").join(user.as_str())
    }

    fn run_file(&self, run: &Run, extension: &str) -> PathBuf {
        self.workspace(&run.workspace_id).join(run.owner_id()).join(format!("{}.{extension}", run.id))
    }

    /// The same for every spelling of the path.
    pub(crate) fn identity(&self) -> String {
        self.0.canonicalize().as_ref().unwrap_or(&self.0).to_string_lossy().into_owned()
    }

    /// Says whether it had to be created.
    pub(crate) fn create(&self) -> Result<bool> {
        let parent = self.0.parent().map_or(Ok(()), std::fs::create_dir_all);
        match parent.and_then(|()| DirBuilder::new().mode(0o700).create(&self.0)) {
            Ok(()) => Ok(true),
            Err(_) if self.0.is_dir() => Ok(false),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(self.unusable("it is not a folder")),
            Err(error) => Err(self.unusable(error)),
        }
    }

    /// The system releases the lock however the server ends.
    pub(crate) fn lock(&self) -> Result<File> {
        let file = File::create(self.0.join("malamar.lock")).map_err(|error| self.unusable(error))?;
        match file.try_lock() {
            Ok(()) => Ok(file),
            Err(TryLockError::WouldBlock) => Err(Error::conflict(format!(
                "Another Malamar is already running on {}. Stop it, or choose another --data-dir.",
                self.0.display()
            ))),
            Err(TryLockError::Error(error)) => Err(self.unusable(error)),
        }
    }

    fn unusable(&self, why: impl std::fmt::Display) -> Error {
        Error::internal(format!("Cannot use the data directory {}: {why}", self.0.display()))
    }
}

/// Removes the files of something that has been deleted. What cannot be removed only takes up room.
pub(crate) async fn remove_files(folder: PathBuf) {
    if let Err(error) = tokio::fs::remove_dir_all(&folder).await
        && error.kind() != ErrorKind::NotFound
    {
        tracing::warn!(folder = %folder.display(), %error, "Cannot remove a folder");
    }
}

/// Expands a leading `~`, as a shell would have.
pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.components().chain(rest.components()).collect(),
        _ => path.into(),
    }
}
