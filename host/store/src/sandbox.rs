//! The sandboxes in which each task has worked.

use malamar_core::{
    Result,
    id::{SandboxId, TaskId},
    sandbox::{SandboxProvider, SandboxRecord},
};
use rusqlite::params;

use crate::{Db, Tx};

impl Db<'_> {
    /// Newest first.
    pub fn sandboxes(&self, task: &TaskId) -> Result<Vec<SandboxRecord>> {
        let sql = "SELECT id, provider, directory, created_at, ended_at FROM task_sandboxes WHERE task_id = ?1 ORDER BY seq DESC";
        self.all(sql, [task], |row| {
            Ok(SandboxRecord {
                id: row.get(0)?,
                provider: row.get(1)?,
                directory: row.get(2)?,
                created_at: row.get(3)?,
                ended_at: row.get(4)?,
            })
        })
    }
}

impl Tx<'_> {
    /// Makes this the task's active sandbox, unless it is already.
    pub fn use_sandbox(&mut self, task: &TaskId, provider: SandboxProvider, directory: &str) -> Result<()> {
        let is_active =
            "SELECT provider = ?2 AND directory = ?3 FROM task_sandboxes WHERE task_id = ?1 AND ended_at IS NULL";
        match self.one(is_active, (task, provider, directory), |row| row.get(0))? {
            Some(true) => return Ok(()),
            Some(false) => self.end_sandbox(task)?,
            None => {}
        }
        let sql =
            "INSERT INTO task_sandboxes (id, task_id, provider, directory, created_at) VALUES (?1, ?2, ?3, ?4, ?5)";
        self.execute(sql, params![SandboxId::generate(), task, provider, directory, self.now]).map(drop)
    }

    pub fn end_sandbox(&mut self, task: &TaskId) -> Result<()> {
        self.execute(
            "UPDATE task_sandboxes SET ended_at = ?2 WHERE task_id = ?1 AND ended_at IS NULL",
            (task, self.now),
        )?;
        self.announce_branch(task)
    }
}
