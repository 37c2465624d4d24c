//! Tasks' branches, the commits of their runs, and comments on their lines.

use malamar_core::{
    Result,
    branch::{Branch, RunCommit},
    diff::LineComment,
    event::Event,
    id::{RunId, TaskId},
    task::Task,
};
use rusqlite::{Row, params};

use crate::{Db, Tx, db::Json};

fn read_json<T: serde::de::DeserializeOwned>(row: &Row) -> rusqlite::Result<T> {
    Ok(row.get::<_, Json<T>>(0)?.0)
}

impl Db<'_> {
    pub fn branch(&self, task: &TaskId) -> Result<Option<Branch>> {
        self.one("SELECT json FROM task_branches WHERE task_id = ?1", [task], read_json)
    }

    /// Deleted tasks whose worktrees have yet to be put away.
    pub fn abandoned_branches(&self) -> Result<Vec<TaskId>> {
        self.all("SELECT task_id FROM task_branches WHERE is_abandoned", [], |row| row.get(0))
    }

    pub fn branches_with_operation(&self) -> Result<Vec<TaskId>> {
        self.all("SELECT task_id FROM task_branches WHERE has_operation AND NOT is_abandoned", [], |row| row.get(0))
    }

    /// The task of the run, or of its chat.
    pub fn task_of_run(&self, run: &RunId) -> Result<Option<TaskId>> {
        let run = self.run(run)?;
        run.chat_id.map_or(Ok(run.task_id), |chat| Ok(self.chat(&chat)?.task_id))
    }

    /// Oldest first.
    pub fn run_commits(&self, task: &TaskId) -> Result<Vec<RunCommit>> {
        let sql = "SELECT run_id, agent_name, commit_before, commit_after, created_at FROM run_commits
            WHERE task_id = ?1 ORDER BY seq";
        self.all(sql, [task], |row| {
            Ok(RunCommit {
                run_id: row.get(0)?,
                task_id: task.clone(),
                agent_name: row.get(1)?,
                previous_commit: row.get(2)?,
                commit: row.get(3)?,
                created_at: row.get(4)?,
            })
        })
    }

    /// Oldest first.
    pub fn line_comments(&self, task: &TaskId) -> Result<Vec<LineComment>> {
        self.all("SELECT json FROM line_comments WHERE task_id = ?1 ORDER BY seq", [task], read_json)
    }
}

impl Tx<'_> {
    pub fn add_branch(&mut self, task: &mut Task, branch: &Branch) -> Result<()> {
        self.execute("INSERT INTO task_branches (task_id, json) VALUES (?1, ?2)", (&task.id, Json(branch)))?;
        self.execute("UPDATE tasks SET branch = ?2 WHERE id = ?1", (&task.id, &branch.name))?;
        task.branch = Some(branch.name.clone());
        self.record(Event::new("task.branch_created", &*task).with("branch", &branch.name))
    }

    /// The task may have been deleted meanwhile.
    pub fn save_branch(&mut self, task: &TaskId, branch: &Branch) -> Result<()> {
        let sql = "UPDATE task_branches SET json = ?2, has_operation = ?3 WHERE task_id = ?1";
        self.execute(sql, (task, Json(branch), branch.operation.is_some()))?;
        self.announce_branch(task)
    }

    pub fn forget_branch(&mut self, task: &TaskId) -> Result<()> {
        self.execute("DELETE FROM task_branches WHERE task_id = ?1", [task]).map(drop)
    }

    /// Does nothing if the task has been deleted meanwhile.
    pub fn add_run_commit(&mut self, run: &RunCommit) -> Result<()> {
        self.execute(
            "INSERT INTO run_commits (run_id, task_id, agent_name, commit_before, commit_after, created_at)
             SELECT ?1, id, ?3, ?4, ?5, ?6 FROM tasks WHERE id = ?2",
            params![run.run_id, run.task_id, run.agent_name, run.previous_commit, run.commit, run.created_at],
        )?;
        self.announce_branch(&run.task_id)
    }

    pub fn add_line_comment(&mut self, task: &TaskId, comment: &LineComment) -> Result<()> {
        self.execute("INSERT INTO line_comments (task_id, json) VALUES (?1, ?2)", (task, Json(comment)))?;
        self.announce_branch(task)
    }

    pub(crate) fn announce_branch(&mut self, task: &TaskId) -> Result<()> {
        let event = self.find_task(task)?.map(|task| Event::new("task.branch_changed", &task));
        if let Some(event) = event.filter(|event| !self.effects.events.contains(event)) {
            self.emit(event);
        }
        Ok(())
    }
}
