//! The chat queue. An item is one answer, and a chat has at most one that is open.

use malamar_core::{Result, chat::Chat, event::Event, id::QueueItemId, run::Run, task::QueueStatus};

use crate::{
    Db, Tx,
    chat::{SELECT, read},
};

const OPEN: &str = "status IN ('queued', 'in_progress')";

impl Db<'_> {
    /// The chats that are owed an answer, whether or not it was begun.
    pub fn chats_to_answer(&self) -> Result<Vec<Chat>> {
        self.all(&format!("{SELECT} WHERE id IN (SELECT chat_id FROM chat_queue WHERE {OPEN})"), [], read)
    }

    pub fn is_answer_in_progress(&self, chat: &Chat) -> Result<bool> {
        self.value(&format!("SELECT status = 'in_progress' FROM chat_queue WHERE chat_id = ?1 AND {OPEN}"), [&chat.id])
    }
}

impl Tx<'_> {
    pub fn enqueue_answer(&mut self, chat: &Chat) -> Result<()> {
        self.execute(
            "INSERT INTO chat_queue (id, chat_id, status, created_at, updated_at) VALUES (?1, ?2, 'queued', ?3, ?3)",
            (QueueItemId::generate(), &chat.id, self.now),
        )?;
        self.execute("UPDATE chats SET is_processing = 1 WHERE id = ?1", [&chat.id])?;
        self.wake_runner();
        Ok(())
    }

    pub fn start_answer(&mut self, chat: &Chat) -> Result<()> {
        self.move_open_item(chat, QueueStatus::InProgress).map(drop)
    }

    /// Closes the chat's open item, and so stops its run.
    pub fn end_answer(&mut self, chat: &Chat, outcome: QueueStatus) -> Result<()> {
        if self.move_open_item(chat, outcome)? {
            self.execute("UPDATE chats SET is_processing = 0 WHERE id = ?1", [&chat.id])?;
            self.effects.stopped.push(chat.id.to_string());
            self.emit(Event::new("chat.processing_finished", chat).with("status", outcome));
        }
        Ok(())
    }

    pub fn start_chat_run(&mut self, chat: &Chat, run: &Run) -> Result<()> {
        self.add_run(run)?;
        self.execute("UPDATE chats SET current_run_id = ?2 WHERE id = ?1", (&chat.id, &run.id))?;
        self.record(
            Event::new("chat.processing_started", chat).with("runId", &run.id).with("agentName", &run.agent_name),
        )
    }

    pub fn finish_chat_run(&mut self, chat: &Chat, run: &Run) -> Result<()> {
        self.finish_run(run)?;
        self.execute("UPDATE chats SET current_run_id = NULL WHERE id = ?1", [&chat.id])?;
        self.emit(Event::new("chat.updated", chat));
        Ok(())
    }

    fn move_open_item(&mut self, chat: &Chat, to: QueueStatus) -> Result<bool> {
        let sql = format!("UPDATE chat_queue SET status = ?2, updated_at = ?3 WHERE chat_id = ?1 AND {OPEN}");
        Ok(self.execute(&sql, (&chat.id, to, self.now))? > 0)
    }
}
