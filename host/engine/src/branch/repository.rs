//! The repository behind a branch: the user's own, or a clone of a remote.

use std::path::Path;

use malamar_core::{Error, Result, branch::Branch, sandbox::SandboxProvider};
use malamar_sandbox::{
    find_program,
    git::{Credential, Git, Repository},
};
use tokio::sync::OwnedMutexGuard;

use super::Checkout;
use crate::{Engine, cli::inherited_environment, workplace::Providers};

impl Providers {
    fn git(&self, provider: SandboxProvider) -> Result<Git> {
        let program = find_program("git", std::env::var_os("PATH").as_deref(), std::env::home_dir().as_deref());
        let program = program.ok_or_else(|| Error::conflict("The program `git` was not found in PATH."))?;
        Ok(Git::new(self.get(provider), program, inherited_environment().collect()))
    }

    pub async fn git_version(&self) -> Result<String> {
        Ok(self.git(SandboxProvider::Local)?.version().await?)
    }
}

impl Engine {
    /// Refuses a folder in which no task could get a branch.
    pub(crate) async fn check_repository(&self, folder: &str) -> Result<()> {
        let git = self.providers.git(SandboxProvider::Local).map_err(Error::invalid)?;
        Repository::open(&git, Path::new(folder)).await.map(drop).map_err(Error::invalid)
    }

    /// Clones it first, if it is a remote that has not been cloned.
    pub(super) async fn open_repository(&self, branch: &Branch) -> Result<Repository> {
        let (git, folder) = (self.providers.git(branch.sandbox)?, Path::new(&branch.repository));
        let Some(url) = &branch.repository_url else { return Ok(Repository::open(&git, folder).await?) };
        let _cloning = self.repository_turns.take(&folder.join("clone")).await;
        Ok(Repository::open_clone(&git, url, folder, self.git_credential().await?.as_ref()).await?)
    }

    /// Follows a clone that has moved with the data directory, or a repository that has moved to the workspace's folder.
    pub(super) async fn find_repository(&self, branch: &mut Branch, folder: Option<String>) -> Result<Repository> {
        if let Some(url) = &branch.repository_url {
            branch.repository = self.config.data_dir.clone_of(url).to_string_lossy().into_owned();
        }
        let opened = self.open_repository(branch).await;
        if let Some(folder) = folder.filter(|_| opened.is_err() && branch.repository_url.is_none()) {
            let moved = Branch { repository: folder, ..branch.clone() };
            if let Ok(repository) = self.open_repository(&moved).await
                && repository.find_branch(&branch.name).await?.is_some()
            {
                *branch = moved;
                return Ok(repository);
            }
        }
        opened
    }

    /// For whatever adds a worktree, fetches or moves a base, which git cannot do side by side.
    pub(super) async fn repository_turn(&self, repository: &Repository) -> OwnedMutexGuard<()> {
        self.repository_turns.take(&repository.git_folder().to_owned()).await
    }

    /// A login of the server's own. Without one, git uses the user's credential helper or SSH keys.
    pub(crate) async fn git_credential(&self) -> Result<Option<Credential>> {
        self.github_credential().await
    }

    /// The tip of a base. A clone's base mirrors the remote's, so it is fetched first. Needs the repository's turn.
    pub(super) async fn latest_base(&self, repository: &Repository, branch: &Branch) -> Result<String> {
        if branch.repository_url.is_none() {
            let hint = |error| Error::conflict(format!("{error} Set the workspace's base branch to one that does."));
            return repository.tip(&branch.base_branch).await.map_err(hint);
        }
        let reference = format!("refs/heads/{}", branch.base_branch);
        Ok(repository.fetch(&reference, &reference, self.git_credential().await?.as_ref()).await?)
    }
}

impl Checkout {
    /// As [`Engine::latest_base`]. If the base has been renamed or deleted, the workspace's setting takes its place.
    pub(super) async fn latest_base(&mut self) -> Result<String> {
        if let Some(chosen) = self.chosen_base.clone().filter(|chosen| *chosen != self.branch.base_branch)
            && self.repository.find_branch(&self.branch.base_branch).await?.is_none()
        {
            self.save(|branch| branch.base_branch = chosen).await?;
        }
        self.engine.latest_base(&self.repository, &self.branch).await
    }

    /// The tip of the base as it is known here, without a fetch.
    pub(super) async fn known_base(&self) -> Result<String> {
        match (self.repository.tip(&self.branch.base_branch).await, &self.chosen_base) {
            (Err(_), Some(chosen)) => Ok(self.repository.tip(chosen).await?),
            (tip, _) => Ok(tip?),
        }
    }
}
