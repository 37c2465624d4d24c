//! The user's repository, or the server's clone of a remote: its branches and commits.

use std::path::{Path, PathBuf};

use super::command::{Call, branch_reference, fields};
use super::{Git, GitError, Result};

#[derive(Clone)]
pub struct Repository {
    /// For worktrees.
    pub(super) confined: Git,
    pub(super) git: Git,
    /// The top of the user's checkout, or the folder of a bare repository.
    pub(super) root: PathBuf,
    pub(super) git_folder: PathBuf,
    subfolder: PathBuf,
}

impl Repository {
    /// Opens the repository that `folder` is, or lies in.
    pub async fn open(confined: &Git, folder: &Path) -> Result<Self> {
        let git = confined.unconfined();
        let question = ["rev-parse", "--path-format=absolute", "--git-common-dir", "--show-prefix"];
        let outcome = git.call(folder, &question).outcome().await?;
        let answer = String::from_utf8_lossy(&outcome.stdout);
        let (0, Some((git_folder, subfolder))) = (outcome.code, answer.split_once('\n')) else {
            let (folder, reason) = (folder.display(), outcome.reason());
            return Err(GitError::Failed(format!("{folder} is not a git repository that can be used: {reason}")));
        };
        let subfolder = PathBuf::from(subfolder.trim_end_matches('\n'));
        let root = if subfolder.as_os_str().is_empty() {
            folder.to_owned()
        } else {
            git.call(folder, &["rev-parse", "--show-toplevel"]).text().await?.into()
        };
        Ok(Self { confined: confined.clone(), git, root, git_folder: git_folder.into(), subfolder })
    }

    /// What all checkouts of this repository share, and so what identifies it.
    pub fn git_folder(&self) -> &Path {
        &self.git_folder
    }

    /// Where the opened folder lies in the checkout. Empty for the top.
    pub fn subfolder(&self) -> &Path {
        &self.subfolder
    }

    pub(super) fn call(&self, arguments: &[&str]) -> Call<'_> {
        self.git.call(&self.root, arguments)
    }

    /// The branch that is checked out or, with a detached HEAD, the one that is evidently the main line.
    pub async fn default_branch(&self) -> Result<String> {
        let root = self.root.display();
        let branches = self.branches("").await?;
        if branches.is_empty() {
            return Err(GitError::Failed(format!("The repository {root} has no commits yet. Make a first commit.")));
        }
        for (reference, prefix) in [("HEAD", "refs/heads/"), ("refs/remotes/origin/HEAD", "refs/remotes/origin/")] {
            let target = self.call(&["symbolic-ref", "--quiet", reference]).answer().await?.unwrap_or_default();
            if let Some(branch) = branches.iter().find(|branch| target.strip_prefix(prefix) == Some(branch)) {
                return Ok(branch.clone());
            }
        }
        let usual = ["main", "master", "trunk"].into_iter().find(|name| branches.iter().any(|branch| branch == name));
        match (usual, branches.as_slice()) {
            (Some(branch), _) => Ok(branch.to_owned()),
            (None, [only]) => Ok(only.clone()),
            _ => Err(GitError::Failed(format!(
                "No branch is checked out in {root} (detached HEAD). Check one out, or set the workspace's base branch."
            ))),
        }
    }

    /// The branches whose names begin with `prefix`, which is empty or ends with a slash.
    pub async fn branches(&self, prefix: &str) -> Result<Vec<String>> {
        let names =
            self.call(&["for-each-ref", "--format=%(refname:strip=2)", &branch_reference(prefix)]).text().await?;
        Ok(names.lines().map(str::to_owned).collect())
    }

    /// The full id of the commit that `revision` names, if there is one.
    pub async fn find_commit(&self, revision: &str) -> Result<Option<String>> {
        let revision = format!("{revision}^{{commit}}");
        self.call(&["rev-parse", "--quiet", "--verify", "--end-of-options", &revision]).answer().await
    }

    pub async fn find_branch(&self, branch: &str) -> Result<Option<String>> {
        self.find_commit(&branch_reference(branch)).await
    }

    /// The commit at the tip of a branch that must exist.
    pub async fn tip(&self, branch: &str) -> Result<String> {
        let missing = || format!("The branch {branch} does not exist in {}, or has no commits.", self.root.display());
        self.find_branch(branch).await?.ok_or_else(|| GitError::Failed(missing()))
    }

    /// Fails if the branch exists.
    pub async fn create_branch(&self, branch: &str, commit: &str) -> Result<()> {
        self.call(&["update-ref", "-m", "malamar: start of the task", &branch_reference(branch), commit, ""])
            .run()
            .await
    }

    /// Points a full reference at `commit`. If it is a branch, it must not be checked out.
    pub async fn set_reference(&self, reference: &str, commit: &str) -> Result<()> {
        self.call(&["update-ref", "-m", "malamar: follow the remote", reference, commit]).run().await
    }

    /// Fails if the branch is checked out.
    pub async fn delete_branch(&self, branch: &str) -> Result<()> {
        self.call(&["branch", "--delete", "--force", "--", branch]).run().await
    }

    pub async fn is_ancestor(&self, commit: &str, of: &str) -> Result<bool> {
        Ok(self.call(&["merge-base", "--is-ancestor", commit, of]).answer().await?.is_some())
    }

    pub async fn merge_base(&self, base: &str, head: &str) -> Result<String> {
        let unrelated = || GitError::Failed("The task's branch and its base have no history in common.".into());
        self.call(&["merge-base", base, head]).answer().await?.ok_or_else(unrelated)
    }

    /// How many commits `head` has that `base` lacks, and the reverse.
    pub async fn ahead_and_behind(&self, base: &str, head: &str) -> Result<(u32, u32)> {
        let counts =
            self.call(&["rev-list", "--left-right", "--count", &format!("{head}...{base}"), "--"]).text().await?;
        let mut counts = counts.split_whitespace().flat_map(str::parse);
        Ok((counts.next().unwrap_or(0), counts.next().unwrap_or(0)))
    }

    /// The folder in which a branch is checked out.
    pub(super) async fn checkout_of(&self, branch: &str) -> Result<Option<PathBuf>> {
        let wanted = format!("branch {}", branch_reference(branch));
        let mut folder = None;
        for field in fields(&self.call(&["worktree", "list", "--porcelain", "-z"]).bytes().await?) {
            if let Some(path) = field.strip_prefix("worktree ") {
                folder = Some(PathBuf::from(path));
            } else if field == wanted {
                return Ok(folder);
            }
        }
        Ok(None)
    }
}
