//! What each user has of their own: feed, notifications, marks and drafts. None of it is audited.

use malamar_core::{
    Result,
    actor::Actor,
    id::{ChatId, TaskId, UserId, WorkspaceId},
    inbox::{ChatMarks, Draft, DraftChange, FeedEntry, Notification},
    page::{Page, Paged},
    task::Task,
};

use crate::Engine;

impl Engine {
    /// With the number of unread notifications.
    pub async fn feed(&self, user: UserId, page: Page) -> Result<(Vec<FeedEntry>, u64)> {
        self.read(move |db| Ok((db.feed(&user, page)?, db.unread_count(&user)?))).await
    }

    /// With the number that are unread.
    pub async fn notifications(
        &self,
        user: UserId,
        only_unread: bool,
        page: Page,
    ) -> Result<(Paged<Notification>, u64)> {
        self.read(move |db| Ok((db.notifications(&user, only_unread, page)?, db.unread_count(&user)?))).await
    }

    pub async fn read_all_notifications(&self, user: UserId) -> Result<()> {
        self.write(Actor::System, move |tx| tx.read_all_notifications(&user)).await
    }

    pub async fn open_task(&self, user: UserId, task: TaskId) -> Result<()> {
        self.write(Actor::System, move |tx| tx.open_task(&user, &tx.task(&task)?)).await
    }

    pub async fn open_chat(&self, user: UserId, chat: ChatId) -> Result<()> {
        self.write(Actor::System, move |tx| tx.open_chat(&user, &tx.chat(&chat)?)).await
    }

    pub async fn task_chat_marks(&self, user: UserId, task: TaskId) -> Result<ChatMarks> {
        self.read(move |db| db.chat_marks(&user, db.task(&task)?.id.as_str())).await
    }

    pub async fn workspace_chat_marks(&self, user: UserId, workspace: WorkspaceId) -> Result<ChatMarks> {
        self.read(move |db| db.chat_marks(&user, db.workspace(&workspace)?.id.as_str())).await
    }

    /// `subject` is the id of a task, a chat or a workspace.
    pub async fn draft(&self, user: UserId, subject: String) -> Result<Draft> {
        let reader = user.clone();
        let read = self.read(move |db| Ok((db.drafts(&reader, &subject)?, db.find_chat(&ChatId(subject))?)));
        let (texts, chat) = read.await?;
        let attachments = match chat {
            Some(chat) => self.draft_attachments(&user, &chat).await?,
            None => Vec::new(),
        };
        Ok(Draft { texts, attachments })
    }

    pub async fn save_draft(&self, user: UserId, subject: String, change: DraftChange) -> Result<()> {
        self.write(Actor::System, move |tx| tx.save_draft(&user, &subject, change.field, change.text.as_str())).await
    }

    /// Makes the actor the task's owner.
    pub async fn take_over_task(&self, actor: Actor, task: TaskId) -> Result<Task> {
        self.write(actor, move |tx| {
            let mut task = tx.task(&task)?;
            tx.take_over_task(&mut task).map(|()| task)
        })
        .await
    }
}
