//! Changes to a task's branch that a user asks for. Each expects a worktree with everything committed.

use super::command::{Outcome, fields};
use super::{GitError, Result, Worktree};

impl Worktree {
    /// Replays the branch on `base`, or merges `base` into one that holds a merge. After a conflict, all is as it was.
    pub async fn rebase(&self, base: &str) -> Result<()> {
        let head = self.head().await?;
        if self.repository.is_ancestor(base, &head).await? {
            return Ok(());
        }
        // A replay drops merge commits, and with them resolved conflicts and whatever else was changed in them.
        let merges = self.repository.call(&["rev-list", "-1", "--merges", &format!("{base}..{head}"), "--"]);
        if !merges.text().await?.is_empty() {
            self.repository.merged_tree(base, &head).await?;
            return self.merge_in(base, "Catch up with the base").await.map(drop);
        }
        let options = ["--quiet", "--merge", "--no-autosquash", "--no-autostash", "--no-update-refs", "--no-gpg-sign"];
        let outcome = self.call(&["rebase"]).arguments(options).arguments([base]).host_commits().outcome().await?;
        if outcome.code == 0 {
            return Ok(());
        }
        let failure = self.explain(&outcome).await;
        self.abandon_operation().await?;
        Err(failure)
    }

    /// Merges `commit` into the branch. Conflicts are committed with their markers, for agents to resolve with no more
    /// than an editor, and their paths are given.
    pub async fn merge_in(&self, commit: &str, message: &str) -> Result<Vec<String>> {
        let options = ["--quiet", "--no-commit", "--ff", "--no-squash", "--no-autostash", "--no-verify-signatures"];
        let outcome = self.call(&["merge"]).arguments(options).arguments([commit]).host_commits().outcome().await?;
        let conflicts = self.conflicts().await?;
        if outcome.code != 0 && conflicts.is_empty() {
            return Err(outcome.error());
        }
        self.snapshot("Malamar", message).await?;
        Ok(conflicts)
    }

    /// Adds a commit that undoes all that changed from `before` to `after`. After a conflict, all is as it was.
    pub async fn revert(&self, before: &str, after: &str, message: &str) -> Result<()> {
        let as_one =
            self.call(&["commit-tree", &format!("{after}^{{tree}}"), "-p", before, "-m", "The change to undo"]);
        let as_one = as_one.authored_by("Malamar").text().await?;
        let outcome = self.call(&["revert", "--no-commit", &as_one]).host_commits().outcome().await?;
        let failure = if outcome.code != 0 {
            self.explain(&outcome).await
        } else if self.call(&["diff-index", "--cached", "--quiet", "HEAD", "--"]).answer().await?.is_some() {
            GitError::Failed("These changes are already undone.".into())
        } else {
            return self.commit("Malamar", message).await;
        };
        self.abandon_operation().await?;
        Err(failure)
    }

    /// Puts the worktree back to the tip of the branch, after one of the above was cut short.
    pub async fn abandon_operation(&self) -> Result<()> {
        self.remove_stale_locks().await?;
        // `rebase --abort` needs its state whole, which a crash does not promise.
        self.files().remove_folder(&self.git_folder.join("rebase-merge")).await?;
        self.call(&["checkout", "--quiet", "--force", &self.branch, "--"]).run().await
    }

    pub(super) async fn is_rebasing(&self) -> bool {
        self.files().is_folder(&self.git_folder.join("rebase-merge")).await
            || self.files().is_folder(&self.git_folder.join("rebase-apply")).await
    }

    async fn explain(&self, outcome: &Outcome) -> GitError {
        match self.conflicts().await {
            Ok(paths) if !paths.is_empty() => GitError::Conflict(paths),
            _ => outcome.error(),
        }
    }

    async fn conflicts(&self) -> Result<Vec<String>> {
        let entries = self.call(&["ls-files", "--unmerged", "-z"]).bytes().await?;
        let mut paths: Vec<_> =
            fields(&entries).filter_map(|entry| Some(entry.split_once('\t')?.1.to_owned())).collect();
        paths.dedup();
        Ok(paths)
    }
}
