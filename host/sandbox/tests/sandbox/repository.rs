//! A real repository with one commit and one task's worktree, for the tests of git.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use malamar_sandbox::git::{Git, GitError, MergeCommit, Repository, Worktree};
use malamar_sandbox::{Sandbox, find_program};

use crate::support::*;

pub const BRANCH: &str = "malamar/task";

pub struct Fixture {
    pub root: tempfile::TempDir,
    pub checkout: PathBuf,
    pub sandbox: Arc<dyn Sandbox>,
    pub git: Git,
    pub repository: Repository,
    pub worktree: Worktree,
}

pub fn environment() -> Vec<(OsString, OsString)> {
    let path = std::env::var_os("PATH").unwrap();
    vec![("PATH".into(), path), ("HOME".into(), "/nonexistent".into()), ("GIT_CONFIG_NOSYSTEM".into(), "1".into())]
}

/// Runs a script as the user would, who unlike the host has told git a name.
pub fn user(folder: &Path, script: &str) -> String {
    let identity = ["AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL"];
    let mut command = std::process::Command::new("/bin/sh");
    command.env_clear().envs(environment()).envs(identity.map(|name| (format!("GIT_{name}"), "user")));
    let output = command.args(["-ec", script]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{script}: {}", text(&output.stderr));
    text(&output.stdout).trim_end().to_owned()
}

impl Fixture {
    pub async fn new(preparation: &str) -> Self {
        Self::with(preparation, |_| local()).await
    }

    pub async fn with(preparation: &str, sandbox: impl FnOnce(&Path) -> Arc<dyn Sandbox>) -> Self {
        let root = tempfile::tempdir().unwrap();
        let real_root = root.path().canonicalize().unwrap();
        let checkout = real_root.join("mon dépôt");
        write(checkout.join("a.txt"), "one\ntwo\nthree\n");
        user(&checkout, &format!("git init -qb trunk\n{preparation}\ngit add -A; git commit -qnm first"));
        let sandbox = sandbox(&real_root.join("data"));
        let program = find_program("git", std::env::var_os("PATH").as_deref(), None).unwrap();
        let git = Git::new(sandbox.clone(), program, environment());
        let repository = Repository::open(&git, &checkout).await.unwrap();
        repository.create_branch(BRANCH, &repository.tip("trunk").await.unwrap()).await.unwrap();
        let worktree = repository.worktree(&real_root.join("data/worktrees/task"), BRANCH);
        worktree.create(&[]).await.unwrap();
        Self { root, checkout, sandbox, git, repository, worktree }
    }

    pub fn user(&self, script: &str) -> String {
        user(&self.checkout, script)
    }

    /// Runs a script in the worktree, and gives the commit that holds its changes.
    pub async fn work(&self, script: &str) -> String {
        user(self.worktree.path(), script);
        self.worktree.snapshot("Agent", "Work").await.unwrap().commit
    }

    pub async fn base(&self) -> String {
        self.repository.tip("trunk").await.unwrap()
    }

    pub async fn merge(&self, is_squash: bool) -> Result<bool, GitError> {
        let (base, head) = (&self.base().await, &self.repository.tip(BRANCH).await?);
        let merge = MergeCommit { base, head, message: "-Merged", is_squash };
        let Some(commit) = self.repository.build_merge(merge).await? else { return Ok(false) };
        self.repository.advance("trunk", &commit).await.map(|()| true)
    }
}
