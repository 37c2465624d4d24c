//! A task's branch and worktree. Whatever changes either holds the task's turn.

mod operation;
pub(crate) mod preparation;
mod pull_request;
mod recovery;
mod repository;
mod review;

use malamar_core::{
    Error, Result,
    actor::Actor,
    branch::{Branch, Merged, RunCommit},
    id::TaskId,
    run::Run,
    time::Timestamp,
};
use malamar_sandbox::git::{Repository, Worktree};

use crate::Engine;

const HOST: &str = "Malamar";

/// A task's branch, with its repository opened. The worktree need not exist.
pub(crate) struct Checkout {
    engine: Engine,
    task: TaskId,
    summary: String,
    pub branch: Branch,
    pub repository: Repository,
    worktree: Worktree,
    /// The workspace's settings, while it exists.
    copy_files: Vec<String>,
    chosen_base: Option<String>,
}

impl Engine {
    /// Fails for a task that has no branch.
    pub(crate) async fn checkout(&self, id: &TaskId) -> Result<Checkout> {
        let wanted = id.clone();
        let read = self.read(move |db| {
            let task = db.find_task(&wanted)?;
            let workspace = task.as_ref().map(|task| db.workspace(&task.workspace_id)).transpose()?;
            Ok((db.branch(&wanted)?, task, workspace))
        });
        let (branch, task, workspace) = read.await?;
        let mut branch = branch.ok_or_else(|| {
            Error::conflict("The task has no branch. It gets one with its first run, in a workspace in worktree mode.")
        })?;
        let (settings, folder) = workspace.map(|workspace| (workspace.settings, workspace.working_directory)).unzip();
        branch.sandbox = settings.as_ref().map_or(branch.sandbox, |settings| settings.sandbox);
        let repository = self.find_repository(&mut branch, folder.flatten()).await?;
        let settings = settings.unwrap_or_default();
        Ok(Checkout {
            engine: self.clone(),
            task: id.clone(),
            summary: task.map(|task| task.summary).unwrap_or_default(),
            worktree: repository.worktree(&self.config.data_dir.worktree(id), &branch.name),
            branch,
            repository,
            copy_files: settings.copy_files.into_iter().map(Into::into).collect(),
            chosen_base: settings.base_branch.map(Into::into),
        })
    }
}

impl Checkout {
    /// Changes what is stored of the branch. The caller holds the task's turn, so nothing else has.
    pub async fn save(&mut self, change: impl FnOnce(&mut Branch)) -> Result<()> {
        let before = self.branch.clone();
        change(&mut self.branch);
        if self.branch == before {
            return Ok(());
        }
        let (task, branch) = (self.task.clone(), self.branch.clone());
        self.engine.write(Actor::System, move |tx| tx.save_branch(&task, &branch)).await
    }

    /// The merge that holds all of the branch, if nothing has been added since. The branch may have been deleted.
    async fn whole_merge(&self) -> Result<Option<Merged>> {
        let Some(merged) = &self.branch.merged else { return Ok(None) };
        let tip = self.repository.find_branch(&self.branch.name).await?;
        let has_no_news = |tip: String| tip == merged.head || Some(tip) == self.branch.caught_up_commit;
        Ok(tip.is_none_or(has_no_news).then(|| merged.clone()))
    }

    /// Commits what a user, a set-up command or an interrupted run has left, and gives the tip of the branch.
    async fn commit_loose_changes(&mut self) -> Result<String> {
        if !self.worktree.exists().await? {
            return Ok(self.repository.tip(&self.branch.name).await?);
        }
        self.commit(HOST, "Keep changes made outside a finished run").await
    }

    pub async fn commit_run(mut self, run: &Run, before: String) -> Result<()> {
        let message = format!("{}: {}\n\nMalamar-Run: {}", run.agent_name, self.summary, run.id);
        let commit = self.commit(&run.agent_name, &message).await?;
        if commit == before {
            return Ok(());
        }
        self.save(|branch| branch.conflict_files.clear()).await?;
        let (run_id, agent_name) = (run.id.clone(), run.agent_name.clone());
        let made = RunCommit {
            run_id,
            task_id: self.task,
            agent_name,
            previous_commit: before,
            commit,
            created_at: Timestamp::now(),
        };
        self.engine.write(Actor::System, move |tx| tx.add_run_commit(&made)).await
    }

    async fn commit(&mut self, author: &str, message: &str) -> Result<String> {
        let snapshot = self.worktree.snapshot(author, message).await;
        self.save(|branch| {
            branch.commit_error = snapshot.as_ref().err().map(ToString::to_string);
            if let Ok(snapshot) = &snapshot {
                branch.left_out.clone_from(&snapshot.left_out);
            }
        })
        .await?;
        Ok(snapshot?.commit)
    }
}
