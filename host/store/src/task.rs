//! Tasks, and the one place where the loop's decisions are written.

use malamar_core::{
    Error, Result,
    actor::Actor,
    agent_loop::Transition,
    event::Event,
    id::{TaskId, WorkspaceId},
    input::{MOST_HISTORY_ENTRIES, TaskHistory},
    page::{Page, Paged},
    task::{Task, TaskFilter, TaskStatus},
    text::fold_case,
    time::Timestamp,
    user::Owner,
};
use rusqlite::{Row, params};
use serde_json::json;

use crate::{
    Db, Tx,
    db::{Json, json},
};

pub(crate) const SELECT: &str =
    "SELECT id, workspace_id, summary, description, status, is_priority, comment_count, usage,
    loop_state, current_run, wait, created_at, updated_at, branch, depends_on, owner_id, owner_name, pull_request FROM tasks";

pub(crate) fn read(row: &Row) -> rusqlite::Result<Task> {
    Ok(Task {
        id: row.get(0)?,
        workspace_id: row.get(1)?,
        summary: row.get(2)?,
        description: row.get(3)?,
        status: row.get(4)?,
        is_priority: row.get(5)?,
        comment_count: row.get(6)?,
        usage: json(row, 7)?,
        loop_state: json(row, 8)?,
        current_run: json(row, 9)?,
        wait: json(row, 10)?,
        created_at: row.get(11)?,
        updated_at: row.get(12)?,
        branch: row.get(13)?,
        depends_on: json(row, 14)?,
        owner: Option::zip(row.get(15)?, row.get(16)?).map(|(id, name)| Owner { id, name }),
        pull_request: json(row, 17)?,
    })
}

impl Db<'_> {
    pub fn task(&self, id: &TaskId) -> Result<Task> {
        self.find_task(id)?.ok_or_else(|| Error::not_found("Task"))
    }

    pub fn find_task(&self, id: &TaskId) -> Result<Option<Task>> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)
    }

    /// Newest first. Without a workspace, those of all workspaces.
    pub fn tasks(&self, workspace: Option<&WorkspaceId>, filter: &TaskFilter, page: Page) -> Result<Paged<Task>> {
        let (status, search) = (filter.status, fold_case(filter.q.as_deref().unwrap_or_default()));
        let conditions = [
            if workspace.is_some() { "workspace_id = ?1" } else { "1" },
            if status.is_some() { "status = ?2" } else { "1" },
            if search.is_empty() { "1" } else { "instr(fold_case(summary), ?3)" },
        ];
        let matching = format!("FROM tasks WHERE {}", conditions.join(" AND "));
        let workspaces = match workspace {
            Some(id) => vec![self.workspace(id)?],
            None => self.workspaces("", Page::default())?,
        };
        let total = if search.is_empty() {
            workspaces.iter().map(|workspace| u64::from(workspace.task_counts.of(status))).sum()
        } else {
            self.value(&format!("SELECT count(*) {matching}"), (workspace, status, &search))?
        };
        // The inner query pages through an index alone, so that rows which are skipped or sorted are never read.
        let sql = format!(
            "{SELECT} WHERE seq IN (SELECT seq {matching} ORDER BY seq DESC LIMIT ?4 OFFSET ?5) ORDER BY seq DESC"
        );
        Ok(page.of(self.all(&sql, (workspace, status, &search, page.sql_limit(), page.sql_offset()), read)?, total))
    }

    /// A task with as much of its past as an agent is given.
    pub fn task_history(&self, id: &TaskId) -> Result<TaskHistory> {
        let (task, newest) = (self.task(id)?, Page::first(MOST_HISTORY_ENTRIES));
        Ok(TaskHistory { comments: self.comments(&task, newest)?, logs: self.logs(&task, newest)?, task })
    }

    /// Done tasks that have not changed since `before`.
    pub fn done_task_ids(&self, workspace: &WorkspaceId, before: Timestamp) -> Result<Vec<TaskId>> {
        let sql = "SELECT id FROM tasks WHERE workspace_id = ?1 AND status = 'done' AND updated_at <= ?2";
        self.all(sql, (workspace, before), |row| row.get(0))
    }
}

impl Tx<'_> {
    /// Files a task, and queues it if its status is one that agents work on.
    pub fn add_task(&mut self, task: &Task) -> Result<()> {
        self.workspace(&task.workspace_id)?;
        let owner = task.owner.as_ref();
        self.execute(
            "INSERT INTO tasks (id, workspace_id, summary, description, status, created_at, updated_at, owner_id, owner_name)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, ?7, ?8)",
            params![task.id, task.workspace_id, task.summary, task.description, task.status, task.created_at, owner.map(|owner| &owner.id), owner.map(|owner| &owner.name)],
        )?;
        if let Some(owner) = owner {
            self.bump(&owner.id, task, true)?;
        }
        self.log(task, "task_created", None)?;
        if task.status.is_open() {
            self.enqueue(task)?;
        }
        self.record(Event::new("task.created", task))
    }

    pub fn save_task_text(&mut self, task: &mut Task) -> Result<()> {
        task.updated_at = self.now;
        let sql = "UPDATE tasks SET summary = ?2, description = ?3, updated_at = ?4 WHERE id = ?1";
        self.execute(sql, (&task.id, &task.summary, &task.description, self.now))?;
        self.note_writer(task, false)?;
        self.record(Event::new("task.updated", &*task))
    }

    /// A workspace has one prioritised task at most.
    pub fn prioritize(&mut self, task: &Task, is_priority: bool) -> Result<()> {
        if task.is_priority == is_priority {
            return Ok(());
        }
        let current = format!("{SELECT} WHERE workspace_id = ?1 AND is_priority");
        if is_priority && let Some(other) = self.one(&current, [&task.workspace_id], read)? {
            self.prioritize(&other, false)?;
        }
        self.execute(
            "UPDATE tasks SET is_priority = ?2, updated_at = ?3 WHERE id = ?1",
            (&task.id, is_priority, self.now),
        )?;
        let (activity, event) = if is_priority {
            ("task_prioritized", "task.prioritized")
        } else {
            ("task_deprioritized", "task.deprioritized")
        };
        self.log(task, activity, None)?;
        self.record(Event::new(event, task))
    }

    pub fn delete_task(&mut self, task: &Task) -> Result<()> {
        self.release_dependents(&task.id)?;
        self.execute("DELETE FROM tasks WHERE id = ?1", [&task.id])?;
        self.record(Event::new("task.deleted", task))
    }

    /// Writes all of the transition that `rule` gives, and brings `task` up to date.
    pub fn apply(&mut self, task: &mut Task, rule: impl FnOnce(&Task) -> Transition) -> Result<()> {
        let Transition { status, state, wait, end_pass, enqueue, system_comments, alert } = rule(task);
        let (was, last_comment) = (task.status, system_comments.last().cloned());
        if let Some(outcome) = end_pass {
            self.end_pass(task, outcome)?;
        }
        for comment in system_comments {
            self.acting_as(Actor::System, |tx| tx.add_comment(task, comment))?;
        }
        if (&state, &wait) != (&task.loop_state, &task.wait) {
            (task.loop_state, task.wait) = (state, wait);
            self.save_progress(task)?;
        }
        if status != task.status {
            self.change_status(task, status)?;
        }
        if enqueue {
            self.enqueue(task)?;
        }
        self.settle_wait(task)?;
        self.follow_task(task, was, enqueue, alert)?;
        if let Some(reason) = alert {
            let detail = last_comment.map(|comment| malamar_core::text::shorten(&comment, 500));
            self.emit(Event::new("task.needs_human", &*task).with("reason", reason).with("message", detail));
            self.alert_owner(task, reason)?;
        }
        Ok(())
    }

    /// Saves where the task is in its loop.
    pub(crate) fn save_progress(&mut self, task: &Task) -> Result<()> {
        let wait_until = task.wait.as_ref().map_or(0, |wait| wait.until.map_or(i64::MAX, |until| until.0.max(1)));
        self.execute(
            "UPDATE tasks SET usage = ?2, loop_state = ?3, current_run = ?4, wait = ?5, wait_until = ?6 WHERE id = ?1",
            params![
                task.id,
                Json(&task.usage),
                Json(&task.loop_state),
                task.current_run.as_ref().map(Json),
                task.wait.as_ref().map(Json),
                wait_until
            ],
        )?;
        let event = Event::new("task.updated", task);
        if !self.effects.events.contains(&event) {
            self.emit(event);
        }
        Ok(())
    }

    fn change_status(&mut self, task: &mut Task, status: TaskStatus) -> Result<()> {
        let old = std::mem::replace(&mut task.status, status);
        task.updated_at = self.now;
        self.execute("UPDATE tasks SET status = ?2, updated_at = ?3 WHERE id = ?1", (&task.id, status, self.now))?;
        self.log(task, "status_changed", Some(json!({"old_status": old, "new_status": status})))?;
        // Whoever sets the agents to work on a task that has no owner wants to hear how it ends.
        if status.is_open() && task.owner.is_none() {
            self.note_writer(task, false)?;
        }
        if status == TaskStatus::Done {
            self.dequeue(task)?;
        }
        if [old, status].contains(&TaskStatus::Done) {
            self.settle_dependents(&task.id)?;
        }
        self.record(Event::new("task.status_changed", &*task).with("oldStatus", old).with("newStatus", status))
    }
}
