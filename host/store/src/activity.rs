//! Tasks' activity logs.

use malamar_core::{
    Result,
    activity::Log,
    id::LogId,
    page::{Page, Paged},
    task::Task,
};
use rusqlite::params;
use serde_json::Value;

use crate::{Db, Tx};

impl Db<'_> {
    /// Newest first.
    pub fn logs(&self, task: &Task, page: Page) -> Result<Paged<Log>> {
        let logs = self.all(
            "SELECT id, event_type, actor_type, actor_name, metadata, created_at FROM task_logs
             WHERE task_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3",
            (&task.id, page.sql_limit(), page.sql_offset()),
            |row| {
                Ok(Log {
                    id: row.get(0)?,
                    task_id: task.id.clone(),
                    workspace_id: task.workspace_id.clone(),
                    event_type: row.get(1)?,
                    actor_type: row.get(2)?,
                    actor_name: row.get(3)?,
                    metadata: row.get(4)?,
                    created_at: row.get(5)?,
                })
            },
        )?;
        Ok(page.of(logs, self.value("SELECT log_count FROM tasks WHERE id = ?1", [&task.id])?))
    }
}

impl Tx<'_> {
    pub fn log(&mut self, task: &Task, event_type: &str, metadata: Option<Value>) -> Result<()> {
        let actor = &self.actor;
        self.execute(
            "INSERT INTO task_logs (id, task_id, event_type, actor_type, actor_id, actor_name, metadata, created_at)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)",
            params![LogId::generate(), task.id, event_type, actor.kind(), actor.id(), actor.name(), metadata, self.now],
        )?;
        Ok(())
    }
}
