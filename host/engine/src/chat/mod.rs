//! Chats.

mod action;
mod answer;
mod attachment;
mod draft;

use malamar_core::{
    Error, Result,
    actor::Actor,
    chat::{Chat, ChatChange, Message, NewChat},
    id::{ChatId, TaskId, WorkspaceId},
    page::{Page, Paged},
    task::QueueStatus,
    text::{Content, Title},
};

use crate::{Engine, data_dir::remove_files};

impl Engine {
    pub async fn chats(&self, workspace: WorkspaceId, search: String, page: Page) -> Result<Paged<Chat>> {
        self.read(move |db| db.chats(&workspace, &search, page)).await
    }

    pub async fn chat(&self, id: ChatId) -> Result<Chat> {
        self.read(move |db| db.chat(&id)).await
    }

    pub async fn messages(&self, chat: ChatId, page: Page) -> Result<Paged<Message>> {
        self.read(move |db| db.messages(&db.chat(&chat)?, page)).await
    }

    pub async fn create_chat(&self, actor: Actor, workspace: WorkspaceId, new: NewChat) -> Result<Chat> {
        self.check_chat_cli(new.cli_type.as_ref()).await?;
        self.write(actor, move |tx| {
            let chat = Chat::new(workspace, new, tx.now);
            tx.add_chat(&chat)?;
            Ok(chat)
        })
        .await
    }

    pub async fn task_chats(&self, task: TaskId, page: Page) -> Result<Paged<Chat>> {
        self.read(move |db| db.task_chats(&db.task(&task)?.id, page)).await
    }

    /// Starts a chat that runs in the task's sandbox, and takes turns with its loop.
    pub async fn create_task_chat(&self, actor: Actor, task: TaskId, new: NewChat) -> Result<Chat> {
        self.check_chat_cli(new.cli_type.as_ref()).await?;
        self.write(actor, move |tx| {
            let task = tx.task(&task)?;
            let chat = Chat { task_id: Some(task.id), ..Chat::new(task.workspace_id, new, tx.now) };
            tx.add_chat(&chat)?;
            Ok(chat)
        })
        .await
    }

    pub async fn change_chat(&self, actor: Actor, id: ChatId, change: ChatChange) -> Result<Chat> {
        self.check_chat_cli(change.cli_type.as_ref().and_then(Option::as_ref)).await?;
        self.write(actor, move |tx| {
            let mut chat = tx.chat(&id)?;
            if let Some(title) = change.title {
                chat.title = title.into();
            }
            if let Some(cli_type) = change.cli_type {
                chat.cli_type = cli_type.map(Into::into);
            }
            if let Some(agent) = change.agent_id {
                tx.switch_chat_agent(&mut chat, agent)?;
            }
            tx.save_chat(&mut chat)?;
            Ok(chat)
        })
        .await
    }

    /// Stores and queues the message, with the files in its author's draft. The answer comes later.
    pub async fn send_message(&self, actor: Actor, chat: ChatId, text: Content) -> Result<Message> {
        let data_dir = self.config.data_dir.clone();
        self.write(actor, move |tx| {
            let chat = tx.chat(&chat)?;
            if chat.is_processing {
                return Err(Error::conflict("The agent is still answering. Wait for it, or stop it."));
            }
            tx.enqueue_answer(&chat)?;
            draft::send_attachments(tx, &data_dir, &chat)?;
            tx.add_message(&chat, text.into(), None, None)
        })
        .await
    }

    /// Returns once the chat's processes are gone.
    pub async fn cancel_chat(&self, actor: Actor, id: ChatId) -> Result<()> {
        let write = self.write(actor, move |tx| {
            let chat = tx.chat(&id)?;
            if chat.is_processing {
                tx.record(malamar_core::event::Event::new("chat.cancelled", &chat))?;
                tx.add_system_message(&chat, "Answer cancelled by user".into(), chat.current_run_id.clone())?;
                tx.end_answer(&chat, QueueStatus::Failed)?;
            }
            Ok(id)
        });
        self.workers.wait_if_stopping(write.await?.as_str()).await;
        Ok(())
    }

    pub async fn delete_chat(&self, actor: Actor, id: ChatId) -> Result<()> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _hold = engine.workers.hold(vec![engine.chat(id.clone()).await?.id.into()]).await;
            let write = engine.write(actor, move |tx| {
                let chat = tx.chat(&id)?;
                tx.delete_chat(&chat).map(|()| chat)
            });
            let chat = write.await?;
            remove_files(engine.config.data_dir.workspace(&chat.workspace_id).join(chat.id.as_str())).await;
            Ok(())
        })
        .await
    }

    async fn check_chat_cli(&self, cli_type: Option<&Title>) -> Result<()> {
        let Some(cli_type) = cli_type else { return Ok(()) };
        let cli = self.require_cli(cli_type.as_str()).await?;
        if cli.capabilities.chat { Ok(()) } else { Err(Error::invalid(format!("cliType '{}' cannot chat", cli.id))) }
    }
}
