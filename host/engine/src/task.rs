//! Tasks and their comments.

use malamar_core::{
    Result,
    activity::Log,
    actor::Actor,
    event::Event,
    id::{TaskId, WorkspaceId},
    page::{Page, Paged},
    task::{Comment, NewTask, Task, TaskChange, TaskFilter, TaskStatus},
    text::Content,
    time::Timestamp,
};

use crate::{Engine, data_dir::remove_files};

/// Few enough that other changes do not wait long behind a bulk delete.
const DELETES_PER_TRANSACTION: usize = 100;

impl Engine {
    pub async fn tasks(&self, workspace: Option<WorkspaceId>, filter: TaskFilter, page: Page) -> Result<Paged<Task>> {
        self.read(move |db| db.tasks(workspace.as_ref(), &filter, page)).await
    }

    pub async fn task(&self, id: TaskId) -> Result<Task> {
        self.read(move |db| db.task(&id)).await
    }

    pub async fn comments(&self, task: TaskId, page: Page) -> Result<Paged<Comment>> {
        self.read(move |db| db.comments(&db.task(&task)?, page)).await
    }

    pub async fn logs(&self, task: TaskId, page: Page) -> Result<Paged<Log>> {
        self.read(move |db| db.logs(&db.task(&task)?, page)).await
    }

    pub async fn create_task(&self, actor: Actor, workspace: WorkspaceId, new: NewTask) -> Result<Task> {
        self.write(actor, move |tx| {
            let mut task = Task::new(workspace, new.summary.into(), new.description.unwrap_or_default().into(), tx.now);
            task.owner = tx.actor.as_owner();
            tx.add_task(&task)?;
            tx.set_dependencies(&mut task, new.depends_on.unwrap_or_default())?;
            Ok(task)
        })
        .await
    }

    /// Moving a running task stops its run.
    pub async fn change_task(&self, actor: Actor, id: TaskId, change: TaskChange) -> Result<Task> {
        let write = self.write(actor, move |tx| {
            let mut task = tx.task(&id)?;
            let summary = change.summary.map_or_else(|| task.summary.clone(), Into::into);
            let description =
                change.description.map_or_else(|| task.description.clone(), |text| text.unwrap_or_default().into());
            if (&summary, &description) != (&task.summary, &task.description) {
                (task.summary, task.description) = (summary, description);
                tx.save_task_text(&mut task)?;
            }
            if let Some(ids) = change.depends_on {
                tx.set_dependencies(&mut task, ids.unwrap_or_default())?;
            }
            if let Some(status) = change.status {
                tx.apply(&mut task, |task| task.on_user_move(status))?;
            }
            Ok(task)
        });
        let task = write.await?;
        if self.workers.wait_if_stopping(task.id.as_str()).await { self.task(task.id).await } else { Ok(task) }
    }

    /// Adds a user's comment and wakes the agents, unless the task is done.
    pub async fn comment(&self, actor: Actor, task: TaskId, content: Content) -> Result<Comment> {
        self.write(actor, move |tx| {
            let mut task = tx.task(&task)?;
            let comment = tx.add_comment(&mut task, content.into())?;
            tx.apply(&mut task, Task::on_user_comment)?;
            Ok(comment)
        })
        .await
    }

    pub async fn prioritize(&self, actor: Actor, task: TaskId, is_priority: bool) -> Result<()> {
        self.write(actor, move |tx| tx.prioritize(&tx.task(&task)?, is_priority)).await
    }

    /// Returns once the task's processes are gone. A task that has already stopped is left as it is.
    pub async fn cancel_task(&self, actor: Actor, id: TaskId) -> Result<()> {
        let write = self.write(actor, move |tx| {
            let mut task = tx.task(&id)?;
            if task.status.is_open() {
                tx.log(&task, "task_cancelled", None)?;
                tx.record(Event::new("task.cancelled", &task))?;
                tx.apply(&mut task, Task::on_cancel)?;
            }
            Ok(id)
        });
        self.workers.wait_if_stopping(write.await?.as_str()).await;
        Ok(())
    }

    pub async fn delete_task(&self, actor: Actor, id: TaskId) -> Result<()> {
        self.task(id.clone()).await?;
        self.delete_tasks(actor, vec![id], |_| true).await.map(drop)
    }

    /// Deletes the done tasks that have not changed since `before`, and says how many there were.
    pub async fn delete_done_tasks(&self, actor: Actor, workspace: WorkspaceId, before: Timestamp) -> Result<usize> {
        let ids = self.read(move |db| db.done_task_ids(&db.workspace(&workspace)?.id, before)).await?;
        let mut deleted = 0;
        for ids in ids.chunks(DELETES_PER_TRANSACTION) {
            deleted += self.delete_tasks(actor.clone(), ids.into(), |task| task.status == TaskStatus::Done).await?;
        }
        Ok(deleted)
    }

    /// `still_applies` is asked inside the transaction, since a task may have been reopened after it was chosen.
    async fn delete_tasks(&self, actor: Actor, ids: Vec<TaskId>, still_applies: fn(&Task) -> bool) -> Result<usize> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _hold = engine.workers.hold(ids.iter().map(TaskId::to_string).collect()).await;
            let write = engine.write(actor, move |tx| {
                let found: Vec<_> = ids.iter().map(|id| tx.find_task(id)).collect::<Result<_>>()?;
                let tasks: Vec<_> = found.into_iter().flatten().filter(still_applies).collect();
                let mut chats = Vec::new();
                for task in &tasks {
                    for chat in tx.task_chats(&task.id, Page::default())?.0 {
                        tx.delete_chat(&chat)?;
                        chats.push(chat);
                    }
                    tx.delete_task(task)?;
                }
                Ok((tasks, chats))
            });
            let (deleted, chats) = write.await?;
            for chat in &chats {
                remove_files(engine.config.data_dir.workspace(&chat.workspace_id).join(chat.id.as_str())).await;
            }
            if deleted.iter().any(|task| task.branch.is_some()) {
                engine.put_away_abandoned_worktrees().await;
            }
            for task in &deleted {
                remove_files(engine.config.data_dir.workspace(&task.workspace_id).join(task.id.as_str())).await;
            }
            Ok(deleted.len())
        })
        .await
    }
}
