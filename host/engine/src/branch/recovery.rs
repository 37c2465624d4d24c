//! Finishes what a crash cut short, and puts away the worktrees of deleted tasks.

use malamar_core::{Result, actor::Actor, branch::Operation, id::TaskId};

use super::Checkout;
use crate::Engine;

impl Engine {
    /// For start-up, once the processes of an earlier server are gone.
    pub(crate) async fn recover_branches(self) {
        for task in self.read(|db| db.branches_with_operation()).await.unwrap_or_default() {
            let _turn = self.turns.take(&task).await;
            if let Err(error) = async { self.checkout(&task).await?.recover().await }.await {
                tracing::warn!(%task, %error, "Cannot finish an interrupted merge or rebase yet");
            }
        }
        self.put_away_abandoned_worktrees().await;
    }

    /// Commits the work of deleted tasks and removes their worktrees. One that fails is tried again the next time.
    pub(crate) async fn put_away_abandoned_worktrees(&self) {
        for task in self.read(|db| db.abandoned_branches()).await.unwrap_or_default() {
            if let Err(error) = self.put_away(task.clone()).await {
                let folder = self.config.data_dir.worktree(&task);
                tracing::warn!(folder = %folder.display(), %error, "Cannot put away the worktree of a deleted task");
            }
        }
    }

    async fn put_away(&self, task: TaskId) -> Result<()> {
        let _turn = self.turns.take(&task).await;
        let id = task.clone();
        let Some(branch) = self.read(move |db| db.branch(&id)).await? else { return Ok(()) };
        let files = self.providers.get(branch.sandbox);
        if files.is_folder(branch.repository.as_ref()).await
            || files.is_folder(&self.config.data_dir.worktree(&task)).await
        {
            let mut checkout = self.checkout(&task).await?;
            checkout.recover().await?;
            if checkout.remove_worktree().await? && checkout.has_nothing_to_keep().await {
                // Git refuses if the user has checked it out, and then it is theirs.
                let _ = checkout.repository.delete_branch(&branch.name).await;
            }
        }
        self.write(Actor::System, move |tx| tx.forget_branch(&task)).await
    }
}

impl Checkout {
    pub async fn recover(&mut self) -> Result<()> {
        match self.branch.operation.clone() {
            Some(Operation::Merge(merged)) => {
                let turn = self.engine.repository_turn(&self.repository).await;
                if self.has_landed(&merged).await? || self.resume_merge(&merged.commit).await {
                    drop(turn);
                    return self.finish_merge(Actor::System, merged).await;
                }
            }
            Some(Operation::Rewrite) if self.worktree.exists().await? => self.worktree.abandon_operation().await?,
            Some(Operation::Rewrite) | None => {}
        }
        self.save(|branch| branch.operation = None).await
    }

    /// Says whether the merge had begun to change the user's checkout, and has now been finished there.
    async fn resume_merge(&self, commit: &str) -> bool {
        self.repository.resume_advance(&self.branch.base_branch, commit).await.unwrap_or_else(|error| {
            tracing::warn!(task = %self.task, %error, "Cannot finish an interrupted merge; merge the task again");
            false
        })
    }

    /// Says whether it is gone. It stays if it holds work that the branch cannot.
    pub(super) async fn remove_worktree(&mut self) -> Result<bool> {
        let unsaved = self.worktree.remove("Keep unfinished work").await?;
        if unsaved.is_empty() {
            let task = self.task.clone();
            return self.engine.write(Actor::System, move |tx| tx.end_sandbox(&task)).await.map(|()| true);
        }
        let folder = self.worktree.path().display();
        tracing::warn!(%folder, paths = unsaved.join(", "), "Keeping a worktree that holds work which is on no branch");
        self.save(|branch| branch.left_out = unsaved).await.map(|()| false)
    }

    /// Whether the base has all of the branch. In doubt, it has not.
    async fn has_nothing_to_keep(&self) -> bool {
        let is_in_base = async {
            let commit = match self.whole_merge().await? {
                Some(merged) => merged.commit,
                None => self.repository.tip(&self.branch.name).await?,
            };
            Result::<_>::Ok(self.repository.is_ancestor(&commit, &self.known_base().await?).await?)
        };
        is_in_base.await.unwrap_or(false)
    }
}
