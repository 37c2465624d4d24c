//! What a user does with a branch: merge, rebase, push, undo a run, or hand a conflict to the agents.

use malamar_core::{
    Error, Result,
    actor::Actor,
    branch::{BranchStatus, MergeRequest, MergeStrategy, Merged, Operation, conflict_comment},
    event::Event,
    id::{RunId, TaskId},
    page::Page,
    task::{Task, TaskStatus},
};
use malamar_sandbox::git::{self, GitError, MergeCommit};
use malamar_store::{Db, Tx};
use serde_json::json;

use super::Checkout;
use crate::Engine;

enum Request {
    Merge(MergeRequest),
    Rebase,
    Push,
    Revert(RunId),
    ResolveConflicts,
}

impl Engine {
    /// Merges the branch into its base, and makes the task done.
    pub async fn merge(&self, actor: Actor, task: TaskId, request: MergeRequest) -> Result<BranchStatus> {
        self.operate(actor, task, Request::Merge(request)).await
    }

    pub async fn rebase(&self, actor: Actor, task: TaskId) -> Result<BranchStatus> {
        self.operate(actor, task, Request::Rebase).await
    }

    pub async fn push(&self, actor: Actor, task: TaskId) -> Result<BranchStatus> {
        self.operate(actor, task, Request::Push).await
    }

    /// Adds a commit that undoes what the run changed.
    pub async fn revert_run(&self, actor: Actor, run: RunId) -> Result<BranchStatus> {
        let id = run.clone();
        let task = self.read(move |db| db.task_of_run(&id));
        let task = task.await?.ok_or_else(|| Error::conflict("The run does not belong to a task."))?;
        self.operate(actor, task, Request::Revert(run)).await
    }

    /// Brings the base into the branch, and asks the agents to resolve what conflicts.
    pub async fn resolve_conflicts(&self, actor: Actor, task: TaskId) -> Result<BranchStatus> {
        self.operate(actor, task, Request::ResolveConflicts).await
    }

    async fn operate(&self, actor: Actor, id: TaskId, request: Request) -> Result<BranchStatus> {
        let engine = self.clone();
        self.to_the_end(async move {
            let idle_task = || {
                let id = id.clone();
                engine.read(move |db| idle_task(db, &id))
            };
            // Once so as not to wait for a run, and again because one may have come first all the same.
            idle_task().await?;
            let _turn = engine.turns.take(&id).await;
            let task = idle_task().await?;
            let mut checkout = engine.checkout(&id).await?;
            checkout.recover().await?;
            match request {
                Request::Merge(request) => checkout.merge(actor, &task, request).await?,
                Request::Rebase => checkout.rebase(actor).await?,
                Request::Push => checkout.push(actor).await?,
                Request::Revert(run) => checkout.revert(actor, run).await?,
                Request::ResolveConflicts => checkout.hand_conflicts_to_agents(actor, &task).await?,
            }
            checkout.status().await
        })
        .await
    }
}

fn idle_task(db: &Db, id: &TaskId) -> Result<Task> {
    let task = db.task(id)?;
    if db.has_pass_in_progress(id)? || db.task_chats(id, Page::default())?.0.iter().any(|chat| chat.is_processing) {
        return Err(Error::conflict("An agent is working on this task. Wait for it, or cancel it."));
    }
    Ok(task)
}

impl Checkout {
    async fn merge(&mut self, actor: Actor, task: &Task, request: MergeRequest) -> Result<()> {
        let head = self.commit_loose_changes().await?;
        let turn = self.engine.repository_turn(&self.repository).await;
        // The user may have taken the merge off the base again.
        if let Some(merged) = self.whole_merge().await?
            && self.has_landed(&merged).await?
        {
            drop(turn);
            return self.finish_merge(actor, merged).await;
        }
        let base = self.latest_base().await?;
        let from = self.repository.merge_base(&base, &head).await?;
        let message = request.message.map_or_else(|| format!("{}\n\n{}", task.summary, task.description), Into::into);
        let is_squash = request.strategy != Some(MergeStrategy::Merge);
        let built =
            self.repository.build_merge(MergeCommit { base: &base, head: &head, message: &message, is_squash }).await;
        let merged = Merged { commit: self.note_conflicts(built).await?.unwrap_or_else(|| base.clone()), from, head };
        if merged.commit != base {
            self.save(|branch| branch.operation = Some(Operation::Merge(merged.clone()))).await?;
            // Git can fail after the base has moved, as when a connection drops.
            if let Err(error) = self.move_base(&merged.commit).await
                && !self.has_landed(&merged).await.map_err(|_| error.clone())?
            {
                self.save(|branch| branch.operation = None).await?;
                return Err(error);
            }
        }
        drop(turn);
        self.finish_merge(actor, merged).await
    }

    /// A merge in a clone would be seen by nobody, so there it is pushed.
    async fn move_base(&self, commit: &str) -> Result<()> {
        if self.branch.repository_url.is_some() {
            let credential = self.engine.git_credential().await?;
            self.repository.push(commit, &self.branch.base_branch, None, credential.as_ref()).await?;
        }
        Ok(self.repository.advance(&self.branch.base_branch, commit).await?)
    }

    /// Needs the repository's turn.
    pub(super) async fn has_landed(&mut self, merged: &Merged) -> Result<bool> {
        let base = self.latest_base().await?;
        Ok(self.repository.find_commit(&merged.commit).await?.is_some()
            && self.repository.is_ancestor(&merged.commit, &base).await?)
    }

    pub async fn finish_merge(&mut self, actor: Actor, merged: Merged) -> Result<()> {
        let is_new = self.branch.merged.as_ref() != Some(&merged);
        let commit = merged.commit.clone();
        (self.branch.merged, self.branch.operation) = (Some(merged), None);
        self.branch.conflict_files.clear();
        let (id, branch) = (self.task.clone(), self.branch.clone());
        let write = self.engine.write(actor, move |tx| {
            tx.save_branch(&id, &branch)?;
            let Some(mut task) = tx.find_task(&id)? else { return Ok(()) };
            if is_new {
                report(tx, &task, ("task_merged", "task.merged"), &commit)?;
            }
            tx.apply(&mut task, |task| task.on_user_move(TaskStatus::Done))
        });
        write.await?;
        if let Err(error) = self.remove_worktree().await {
            tracing::warn!(task = %self.task, %error, "Cannot remove the worktree of a merged task");
        }
        Ok(())
    }

    async fn rebase(&mut self, actor: Actor) -> Result<()> {
        let base = self.begin_rewrite().await?;
        let rebased = self.worktree.rebase(&base).await;
        let rebased = self.end_rewrite(rebased).await?;
        self.note_conflicts(rebased).await?;
        self.report(actor, ("task_rebased", "task.rebased")).await
    }

    async fn revert(&mut self, actor: Actor, run: RunId) -> Result<()> {
        let made = self.run_commit(run).await?.ok_or_else(|| Error::conflict("The run changed nothing."))?;
        self.begin_rewrite().await?;
        let message = format!("Undo a run of {}\n\nMalamar-Undoes: {}", made.agent_name, made.run_id);
        let reverted = self.worktree.revert(&made.previous_commit, &made.commit, &message).await;
        self.end_rewrite(reverted).await??;
        self.report(actor, ("run_reverted", "task.run_reverted")).await
    }

    async fn hand_conflicts_to_agents(&mut self, actor: Actor, task: &Task) -> Result<()> {
        if task.status == TaskStatus::Done {
            return Err(Error::conflict("The task is done, so no agent would run. Reopen it first."));
        }
        let base = self.begin_rewrite().await?;
        let message = format!("Merge {} into the task's branch", self.branch.base_branch);
        let merged = self.worktree.merge_in(&base, &message).await;
        let mut paths = self.end_rewrite(merged).await??;
        // Markers that the agents left the last time they were asked.
        paths.extend(
            self.repository.files_with_conflict_markers(&base, &self.repository.tip(&self.branch.name).await?).await?,
        );
        paths.sort();
        paths.dedup();
        self.save(|branch| branch.conflict_files.clear()).await?;
        if !paths.is_empty() {
            let comment = conflict_comment(&self.branch.base_branch, &paths).try_into().map_err(Error::internal)?;
            self.engine.comment(actor, task.id.clone(), comment).await?;
        }
        Ok(())
    }

    pub async fn push(&mut self, actor: Actor) -> Result<()> {
        let head = self.commit_loose_changes().await?;
        let (branch, credential) = (&self.branch, self.engine.git_credential().await?);
        let name = branch.remote_branch.as_ref().unwrap_or(&branch.name).clone();
        let mut pushed = branch.pushed_commit.clone();
        if branch.unconfirmed_push.is_some()
            && branch.unconfirmed_push == self.repository.remote_tip(&name, credential.as_ref()).await?
        {
            pushed.clone_from(&branch.unconfirmed_push);
        }
        self.save(|branch| (branch.pushed_commit, branch.unconfirmed_push) = (pushed.clone(), Some(head.clone())))
            .await?;
        self.repository.push(&head, &name, pushed.as_deref(), credential.as_ref()).await?;
        self.save(|branch| (branch.pushed_commit, branch.unconfirmed_push) = (Some(head), None)).await?;
        self.report(actor, ("task_pushed", "task.pushed")).await
    }

    /// Leaves a worktree with everything committed, and gives the tip of the base.
    async fn begin_rewrite(&mut self) -> Result<String> {
        if self.whole_merge().await?.is_some() {
            return Err(Error::conflict("The task's work is already merged."));
        }
        self.make_worktree().await?;
        self.commit_loose_changes().await?;
        let turn = self.engine.repository_turn(&self.repository).await;
        let base = self.latest_base().await?;
        drop(turn);
        self.save(|branch| branch.operation = Some(Operation::Rewrite)).await?;
        Ok(base)
    }

    /// The outer result is that of putting things in order, and the inner one is the rewrite's own.
    pub(super) async fn end_rewrite<T>(&mut self, result: git::Result<T>) -> Result<git::Result<T>> {
        if result.is_err() {
            self.worktree.abandon_operation().await?;
        }
        self.save(|branch| branch.operation = None).await.map(|()| result)
    }

    async fn note_conflicts<T>(&mut self, result: git::Result<T>) -> Result<T> {
        let paths = if let Err(GitError::Conflict(paths)) = &result { paths.clone() } else { Vec::new() };
        self.save(|branch| branch.conflict_files = paths).await?;
        Ok(result?)
    }

    async fn report(&self, actor: Actor, kinds: (&'static str, &'static str)) -> Result<()> {
        let (id, branch, commit) =
            (self.task.clone(), self.branch.clone(), self.repository.tip(&self.branch.name).await?);
        let write = self.engine.write(actor, move |tx| {
            tx.save_branch(&id, &branch)?;
            report(tx, &tx.task(&id)?, kinds, &commit)
        });
        write.await
    }
}

fn report(tx: &mut Tx, task: &Task, (activity, event): (&str, &'static str), commit: &str) -> Result<()> {
    tx.log(task, activity, Some(json!({"branch": task.branch, "commit": commit})))?;
    tx.record(Event::new(event, task).with("branch", &task.branch).with("commit", commit))
}
