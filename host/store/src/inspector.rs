//! What the inspector reads.

use malamar_core::{
    Result,
    id::TaskId,
    inspector::TitledRun,
    notification::{Alert, Channel},
    page::{Page, Paged},
    task::Task,
    time::Timestamp,
};

use crate::{Db, db::Json, run, task};

impl Db<'_> {
    /// Those in progress, and then the rest in the order in which a workspace takes them.
    pub fn open_tasks(&self, page: Page) -> Result<Paged<Task>> {
        let order = "ORDER BY status = 'todo', is_priority DESC, worked_order DESC, queued_order DESC";
        let sql = format!(
            "{} WHERE seq IN (SELECT seq FROM tasks WHERE status IN ('todo', 'in_progress') {order} LIMIT ?1) {order}",
            task::SELECT
        );
        let total = self.value("SELECT coalesce(sum(todo_count + in_progress_count), 0) FROM workspaces", [])?;
        Ok(page.of(self.all(&sql, [page.sql_limit()], task::read)?, total))
    }

    /// Each with the time at which it is due.
    pub fn waiting_deliveries(&self, channel: Channel, page: Page) -> Result<Paged<(Alert, Timestamp)>> {
        let deliveries = self.all(
            "SELECT alert, due_at FROM notification_queue WHERE channel = ?1 ORDER BY due_at, failures, seq LIMIT ?2",
            (channel, page.sql_limit()),
            |row| Ok((row.get::<_, Json<Alert>>(0)?.0, row.get(1)?)),
        )?;
        Ok(page.of(deliveries, self.value("SELECT count(*) FROM notification_queue WHERE channel = ?1", [channel])?))
    }

    /// Newest first, of one task or of all tasks and chats.
    pub fn titled_runs(&self, task: Option<&TaskId>, page: Page) -> Result<Vec<TitledRun>> {
        let columns = run::SELECT.trim_end_matches("FROM runs");
        let condition = if task.is_some() { "task_id = ?1" } else { "1" };
        let sql = format!(
            "{columns}, coalesce((SELECT title FROM chats WHERE id = chat_id), (SELECT summary FROM tasks WHERE id = task_id))
             FROM runs WHERE {condition} ORDER BY seq DESC LIMIT ?2 OFFSET ?3"
        );
        self.all(&sql, (task, page.sql_limit(), page.sql_offset()), |row| {
            Ok(TitledRun { run: run::read(row)?, title: row.get(row.as_ref().column_count() - 1)? })
        })
    }
}
