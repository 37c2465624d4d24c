//! Chats and their messages.

use malamar_core::{
    Error, Result,
    actor::{Actor, ActorType},
    chat::{Chat, ChatSession, MALAMAR_AGENT, Message},
    event::Event,
    id::{AgentId, ChatId, MessageId, RunId, TaskId, WorkspaceId},
    page::{Page, Paged},
    text::fold_case,
};
use rusqlite::{Row, params};
use serde_json::Value;

use crate::{
    Db, Tx,
    db::{Json, json},
};

pub(crate) const SELECT: &str = "SELECT id, workspace_id, agent_id, cli_type, title, is_processing, current_run_id, created_at, updated_at, task_id FROM chats";

pub(crate) fn read(row: &Row) -> rusqlite::Result<Chat> {
    Ok(Chat {
        id: row.get(0)?,
        workspace_id: row.get(1)?,
        agent_id: row.get(2)?,
        cli_type: row.get(3)?,
        title: row.get(4)?,
        is_processing: row.get(5)?,
        current_run_id: row.get(6)?,
        created_at: row.get(7)?,
        updated_at: row.get(8)?,
        task_id: row.get(9)?,
    })
}

impl Db<'_> {
    pub fn chat(&self, id: &ChatId) -> Result<Chat> {
        self.find_chat(id)?.ok_or_else(|| Error::not_found("Chat"))
    }

    pub fn find_chat(&self, id: &ChatId) -> Result<Option<Chat>> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)
    }

    /// Those whose title holds `search`, newest first.
    pub fn chats(&self, workspace: &WorkspaceId, search: &str, page: Page) -> Result<Paged<Chat>> {
        self.workspace(workspace)?;
        let (filter, search) = (
            "WHERE workspace_id = ?1 AND task_id IS NULL AND (?2 = '' OR instr(fold_case(title), ?2))",
            fold_case(search),
        );
        let sql = format!("{SELECT} {filter} ORDER BY seq DESC LIMIT ?3 OFFSET ?4");
        let chats = self.all(&sql, (workspace, &search, page.sql_limit(), page.sql_offset()), read)?;
        Ok(page.of(chats, self.value(&format!("SELECT count(*) FROM chats {filter}"), (workspace, &search))?))
    }

    /// Newest first.
    pub fn task_chats(&self, task: &TaskId, page: Page) -> Result<Paged<Chat>> {
        let sql = format!("{SELECT} WHERE task_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3");
        let chats = self.all(&sql, (task, page.sql_limit(), page.sql_offset()), read)?;
        Ok(page.of(chats, self.value("SELECT count(*) FROM chats WHERE task_id = ?1", [task])?))
    }

    pub(crate) fn chats_of_agent(&self, agent: &AgentId) -> Result<Vec<Chat>> {
        self.all(&format!("{SELECT} WHERE agent_id = ?1"), [agent], read)
    }

    /// Newest first.
    pub fn messages(&self, chat: &Chat, page: Page) -> Result<Paged<Message>> {
        let messages = self.all(
            "SELECT id, role, author_name, message, actions, run_id, created_at FROM chat_messages
             WHERE chat_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3",
            (&chat.id, page.sql_limit(), page.sql_offset()),
            |row| {
                Ok(Message {
                    id: row.get(0)?,
                    chat_id: chat.id.clone(),
                    role: row.get(1)?,
                    author_name: row.get(2)?,
                    message: row.get(3)?,
                    actions: json(row, 4)?,
                    run_id: row.get(5)?,
                    created_at: row.get(6)?,
                })
            },
        )?;
        Ok(page.of(messages, self.value("SELECT count(*) FROM chat_messages WHERE chat_id = ?1", [&chat.id])?))
    }

    pub fn has_agent_message(&self, chat: &ChatId) -> Result<bool> {
        self.value("SELECT 1 FROM chat_messages WHERE chat_id = ?1 AND role = ?2 LIMIT 1", (chat, ActorType::Agent))
    }

    pub fn chat_session(&self, chat: &ChatId) -> Result<Option<ChatSession>> {
        Ok(self.one("SELECT session FROM chats WHERE id = ?1", [chat], |row| json(row, 0))?.flatten())
    }
}

impl Tx<'_> {
    pub fn add_chat(&mut self, chat: &Chat) -> Result<()> {
        self.workspace(&chat.workspace_id)?;
        if let Some(agent) = &chat.agent_id {
            self.agent_in(&chat.workspace_id, agent)?;
        }
        self.execute(
            "INSERT INTO chats (id, workspace_id, agent_id, cli_type, title, created_at, updated_at, task_id)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?6, ?7)",
            params![
                chat.id,
                chat.workspace_id,
                chat.agent_id,
                chat.cli_type,
                chat.title,
                chat.created_at,
                chat.task_id
            ],
        )?;
        self.record(Event::new("chat.created", chat))?;
        self.note_chatter(chat, false)
    }

    pub fn save_chat(&mut self, chat: &mut Chat) -> Result<()> {
        chat.updated_at = self.now;
        self.execute(
            "UPDATE chats SET agent_id = ?2, cli_type = ?3, title = ?4, updated_at = ?5 WHERE id = ?1",
            params![chat.id, chat.agent_id, chat.cli_type, chat.title, self.now],
        )?;
        self.record(Event::new("chat.updated", &*chat))
    }

    /// Notes the switch in the chat, which the caller then saves.
    pub fn switch_chat_agent(&mut self, chat: &mut Chat, agent: Option<AgentId>) -> Result<()> {
        if agent == chat.agent_id {
            return Ok(());
        }
        let name = |agent: &Option<AgentId>| match agent {
            Some(id) => self.agent_in(&chat.workspace_id, id).map(|agent| agent.name),
            None => Ok(MALAMAR_AGENT.into()),
        };
        let note = format!("Switched from {} to {}", name(&chat.agent_id)?, name(&agent)?);
        chat.agent_id = agent;
        self.add_system_message(chat, note, None).map(drop)
    }

    pub fn save_chat_session(&mut self, chat: &ChatId, session: Option<&ChatSession>) -> Result<()> {
        self.execute("UPDATE chats SET session = ?2 WHERE id = ?1", (chat, session.map(Json))).map(drop)
    }

    pub fn delete_chat(&mut self, chat: &Chat) -> Result<()> {
        self.execute("DELETE FROM chats WHERE id = ?1", [&chat.id])?;
        self.record(Event::new("chat.deleted", chat))
    }

    /// Adds the actor's message.
    pub fn add_message(
        &mut self,
        chat: &Chat,
        text: String,
        actions: Option<Vec<Value>>,
        run_id: Option<RunId>,
    ) -> Result<Message> {
        let message = Message {
            id: MessageId::generate(),
            chat_id: chat.id.clone(),
            role: self.actor.kind(),
            author_name: self.actor.name().into(),
            message: text,
            actions,
            run_id,
            created_at: self.now,
        };
        self.execute(
            "INSERT INTO chat_messages (id, chat_id, role, author_id, author_name, message, actions, run_id, created_at)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9)",
            params![
                message.id, chat.id, message.role, self.actor.id(), message.author_name, message.message,
                message.actions.as_ref().map(Json), message.run_id, self.now
            ],
        )?;
        self.execute("UPDATE chats SET updated_at = ?2 WHERE id = ?1", (&chat.id, self.now))?;
        let event = Event::new("chat.message_added", chat).with("messageId", &message.id);
        self.record(event.with("authorName", &message.author_name).with("authorType", message.role))?;
        self.note_chatter(chat, true)?;
        Ok(message)
    }

    pub fn add_system_message(&mut self, chat: &Chat, text: String, run_id: Option<RunId>) -> Result<Message> {
        self.acting_as(Actor::System, |tx| tx.add_message(chat, text, None, run_id))
    }
}
