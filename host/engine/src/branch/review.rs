//! Reading a branch, and commenting on its lines. None of this needs the task's turn, or its worktree.

use malamar_core::{
    Error, Result,
    actor::Actor,
    branch::{BranchStatus, RunCommit},
    diff::{Diff, DiffSide, LineComment, NewLineComment},
    id::{RunId, TaskId},
    task::{Comment, Task},
};
use malamar_sandbox::git::DiffLimits;

use super::Checkout;
use crate::Engine;

const ALL_FILES: DiffLimits = DiffLimits { files: 3000, patch_bytes: 256 << 10, total_patch_bytes: 2 << 20 };
const ONE_FILE: DiffLimits = DiffLimits { files: 1, patch_bytes: 4 << 20, total_patch_bytes: 4 << 20 };

impl Engine {
    pub async fn branch(&self, task: TaskId) -> Result<BranchStatus> {
        self.checkout(&self.task(task).await?.id).await?.status().await
    }

    /// What the task, or one run of it, changed: in all files, or in the one at `path`.
    pub async fn diff(&self, task: TaskId, run: Option<RunId>, path: Option<String>) -> Result<Diff> {
        let checkout = self.checkout(&self.task(task.clone()).await?.id).await?;
        let (from, to) = match run {
            None => checkout.range().await?,
            Some(run) => match checkout.run_commit(run).await? {
                Some(made) => (made.previous_commit, made.commit),
                None => checkout.range().await.map(|(_, head)| (head.clone(), head))?,
            },
        };
        let limits = if path.is_some() { ONE_FILE } else { ALL_FILES };
        let diff = checkout.repository.diff(&from, &to, path.as_deref(), limits).await?;
        Ok(Diff { comments: self.read(move |db| db.line_comments(&task)).await?, ..diff })
    }

    /// Adds a user's comment that quotes a line, and wakes the agents.
    pub async fn comment_on_line(&self, actor: Actor, task: TaskId, new: NewLineComment) -> Result<Comment> {
        let checkout = self.checkout(&self.task(task.clone()).await?.id).await?;
        let side = new.side.unwrap_or(DiffSide::New);
        let commit = match new.commit.as_ref().map(|commit| commit.as_str()) {
            None => checkout.range().await.map(|(from, to)| if side == DiffSide::Old { from } else { to })?,
            Some(id) if id.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                let found = checkout.repository.find_commit(id).await?;
                found.ok_or_else(|| Error::invalid("commit is not in the repository"))?
            }
            Some(_) => return Err(Error::invalid("commit must be the id of a commit")),
        };
        let (path, line) = (new.path.to_string(), new.line.0);
        let code = if path.len() > 4096 || path.contains('\0') {
            None
        } else {
            checkout.repository.line(&commit, &path, line).await?
        };
        let code = code.ok_or_else(|| Error::invalid(format!("path must name a file that has a line {line}")))?;
        self.write(actor, move |tx| {
            let mut task = tx.task(&task)?;
            let comment = tx.add_comment(&mut task, new.markdown(&code))?;
            let (id, author_name, content) = (comment.id.clone(), comment.author_name.clone(), new.content.into());
            tx.add_line_comment(
                &task.id,
                &LineComment { id, path, line, side, commit, content, author_name, created_at: tx.now },
            )?;
            tx.apply(&mut task, Task::on_user_comment)?;
            Ok(comment)
        })
        .await
    }
}

impl Checkout {
    /// The two commits between which the task's work lies.
    async fn range(&self) -> Result<(String, String)> {
        if let Some(merged) = self.whole_merge().await? {
            return Ok((merged.from, merged.head));
        }
        let head = self.repository.tip(&self.branch.name).await?;
        Ok((self.repository.merge_base(&self.known_base().await?, &head).await?, head))
    }

    /// `None` if the run changed nothing.
    pub(super) async fn run_commit(&self, run: RunId) -> Result<Option<RunCommit>> {
        let task = self.task.clone();
        let read = self.engine.read(move |db| {
            let made = db.run_commits(&task)?.into_iter().find(|made| made.run_id == run);
            if made.is_none() && db.task_of_run(&run)? != Some(task) { Err(Error::not_found("Run")) } else { Ok(made) }
        });
        read.await
    }

    pub(super) async fn status(&self) -> Result<BranchStatus> {
        let (branch, task, merged) = (&self.branch, self.task.clone(), self.whole_merge().await?);
        let (head_commit, (ahead, behind)) = match &merged {
            Some(merged) => (merged.head.clone(), (0, 0)),
            None => {
                let head = self.repository.tip(&branch.name).await?;
                let counts = self.repository.ahead_and_behind(&self.known_base().await?, &head).await?;
                (head, counts)
            }
        };
        Ok(BranchStatus {
            name: branch.name.clone(),
            base_branch: branch.base_branch.clone(),
            head_commit,
            ahead,
            behind,
            worktree_path: self.worktree.exists().await?.then(|| self.worktree.path().to_string_lossy().into_owned()),
            conflict_files: branch.conflict_files.clone(),
            merged_commit: merged.map(|merged| merged.commit),
            pushed_commit: branch.pushed_commit.clone(),
            has_remote: self.repository.remote().await?.is_some(),
            notice: branch.notice(),
            runs: self.engine.read(move |db| db.run_commits(&task)).await?,
        })
    }
}
