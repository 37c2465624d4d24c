//! The task queue. An item is one pass, and a task has at most one queued item and one in progress.

use std::sync::atomic::{AtomicI64, Ordering};

use malamar_core::{
    Result,
    id::{QueueItemId, TaskId, WorkspaceId},
    task::{QueueStatus, Task, TaskStatus, Wait},
    time::Timestamp,
};

use crate::{
    Db, Tx,
    task::{SELECT, read},
};

/// Must match the index `tasks_runnable` word for word.
const RUNNABLE: &str = "queued_order IS NOT NULL AND wait_until = 0 AND status IN ('todo', 'in_progress')";

/// A number that follows the clock, in microseconds, and is larger at every call.
pub(crate) fn next_order(now: Timestamp) -> i64 {
    static LAST: AtomicI64 = AtomicI64::new(0);
    LAST.fetch_max(now.0.saturating_mul(1000), Ordering::Relaxed);
    LAST.fetch_add(1, Ordering::Relaxed)
}

impl Db<'_> {
    /// The workspace that has gone longest without activity comes first, so that none is starved of run slots.
    pub fn workspaces_with_work(&self) -> Result<Vec<WorkspaceId>> {
        let sql = format!(
            "SELECT id FROM workspaces WHERE todo_count + in_progress_count > 0 AND EXISTS
                 (SELECT 1 FROM tasks INDEXED BY tasks_runnable WHERE workspace_id = workspaces.id AND {RUNNABLE})
             ORDER BY last_activity_at"
        );
        self.all(&sql, [], |row| row.get(0))
    }

    /// The prioritised task, else the one last worked on, else the one queued most recently; and so on.
    pub fn runnable_tasks(&self, workspace: &WorkspaceId, limit: usize) -> Result<Vec<Task>> {
        let sql = format!(
            "{SELECT} INDEXED BY tasks_runnable WHERE workspace_id = ?1 AND {RUNNABLE}
             ORDER BY is_priority DESC, worked_order DESC, queued_order DESC LIMIT ?2"
        );
        self.all(&sql, (workspace, limit), read)
    }

    pub fn tasks_in_progress(&self, workspace: &WorkspaceId) -> Result<Vec<Task>> {
        self.all(
            &format!("{SELECT} WHERE status = ?1 AND workspace_id = ?2"),
            (TaskStatus::InProgress, workspace),
            read,
        )
    }

    /// The tasks whose pass is in progress.
    pub fn passes_in_progress(&self) -> Result<Vec<TaskId>> {
        self.all("SELECT task_id FROM task_queue WHERE status = 'in_progress'", [], |row| row.get(0))
    }

    pub fn has_pass_in_progress(&self, task: &TaskId) -> Result<bool> {
        self.value("SELECT 1 FROM task_queue WHERE task_id = ?1 AND status = 'in_progress'", [task])
    }

    /// When the first wait that ends by the clock does.
    pub fn next_wait_end(&self) -> Result<Option<Timestamp>> {
        self.value("SELECT min(wait_until) FROM tasks WHERE wait_until > 0 AND wait_until < ?1", [i64::MAX])
    }
}

impl Tx<'_> {
    pub(crate) fn enqueue(&mut self, task: &Task) -> Result<()> {
        let touch = "UPDATE task_queue SET updated_at = ?2 WHERE task_id = ?1 AND status = 'queued'";
        if self.execute(touch, (&task.id, self.now))? == 0 {
            self.execute(
                "INSERT INTO task_queue (id, task_id, status, created_at, updated_at) VALUES (?1, ?2, 'queued', ?3, ?3)",
                (QueueItemId::generate(), &task.id, self.now),
            )?;
        }
        self.execute("UPDATE tasks SET queued_order = ?2 WHERE id = ?1", (&task.id, next_order(self.now)))?;
        self.effects.wakes_runner |= task.status.is_open();
        Ok(())
    }

    /// Closes the queued item of a task that will not run again, so that cleanup can remove it.
    pub(crate) fn dequeue(&mut self, task: &Task) -> Result<()> {
        self.move_item(&task.id, QueueStatus::Queued, QueueStatus::Completed)?;
        self.execute("UPDATE tasks SET queued_order = NULL WHERE id = ?1", [&task.id]).map(drop)
    }

    pub fn start_pass(&mut self, task: &mut Task) -> Result<()> {
        self.move_item(&task.id, QueueStatus::Queued, QueueStatus::InProgress)?;
        let sql = "UPDATE tasks SET queued_order = NULL, worked_order = ?2 WHERE id = ?1";
        self.execute(sql, (&task.id, next_order(self.now)))?;
        self.apply(task, Task::on_picked_up)
    }

    pub(crate) fn end_pass(&mut self, task: &Task, outcome: QueueStatus) -> Result<()> {
        if self.move_item(&task.id, QueueStatus::InProgress, outcome)? {
            self.effects.stopped.push(task.id.to_string());
        }
        Ok(())
    }

    /// Puts a pass that has lost its worker back in the queue.
    pub fn requeue_pass(&mut self, task: &Task) -> Result<()> {
        self.execute("DELETE FROM task_queue WHERE task_id = ?1 AND status = 'queued'", [&task.id])?;
        self.move_item(&task.id, QueueStatus::InProgress, QueueStatus::Queued)?;
        self.enqueue(task)
    }

    pub fn end_elapsed_waits(&mut self) -> Result<()> {
        let elapsed = self.all(&format!("{SELECT} WHERE wait_until > 0 AND wait_until <= ?1"), [self.now], read)?;
        elapsed.into_iter().try_for_each(|task| self.end_wait(task))
    }

    /// Lets waiting tasks be picked up again. One that is still blocked goes back to waiting.
    pub fn end_waits(&mut self, is_over: impl Fn(&Task, &Wait) -> bool) -> Result<()> {
        let mut waiting = self.all(&format!("{SELECT} WHERE wait_until > 0"), [], read)?;
        waiting.retain(|task| task.wait.as_ref().is_some_and(|wait| is_over(task, wait)));
        self.effects.wakes_runner |= !waiting.is_empty();
        waiting.into_iter().try_for_each(|task| self.end_wait(task))
    }

    /// Removes the finished items of both queues that are older than `before`.
    pub fn delete_finished_queue_items(&mut self, before: Timestamp) -> Result<usize> {
        let finished = "WHERE status IN ('completed', 'failed') AND updated_at < ?1";
        Ok(self.execute(&format!("DELETE FROM task_queue {finished}"), [before])?
            + self.execute(&format!("DELETE FROM chat_queue {finished}"), [before])?)
    }

    fn end_wait(&mut self, task: Task) -> Result<()> {
        let mut task = Task { wait: None, ..task };
        self.save_progress(&task)?;
        self.settle_wait(&mut task)
    }

    fn move_item(&mut self, task: &TaskId, from: QueueStatus, to: QueueStatus) -> Result<bool> {
        let sql = "UPDATE task_queue INDEXED BY task_queue_by_task SET status = ?3, updated_at = ?4
            WHERE task_id = ?1 AND status = ?2";
        Ok(self.execute(sql, (task, from, to, self.now))? > 0)
    }
}
