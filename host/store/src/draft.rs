//! Text that a user has typed and not yet sent.

use std::collections::BTreeMap;

use malamar_core::{
    Result,
    event::{Event, Subject},
    id::{ChatId, TaskId, UserId, WorkspaceId},
    inbox::DraftField,
};
use rusqlite::params;

use crate::{Db, Tx};

impl Db<'_> {
    /// By field. `subject` is the id of a task, a chat or a workspace.
    pub fn drafts(&self, user: &UserId, subject: &str) -> Result<BTreeMap<String, String>> {
        let sql = "SELECT field, text FROM drafts WHERE user_id = ?1 AND subject_id = ?2";
        Ok(self.all(sql, (user, subject), |row| Ok((row.get(0)?, row.get(1)?)))?.into_iter().collect())
    }
}

impl Tx<'_> {
    pub fn save_draft(&mut self, user: &UserId, subject: &str, field: DraftField, text: &str) -> Result<()> {
        let (workspace, task, chat) = match field {
            DraftField::Comment => (None, Some(self.task(&TaskId(subject.into()))?.id), None),
            DraftField::Chat => (None, None, Some(self.chat(&ChatId(subject.into()))?.id)),
            _ => (Some(self.workspace(&WorkspaceId(subject.into()))?.id), None, None),
        };
        self.execute(
            "DELETE FROM drafts WHERE user_id = ?1 AND subject_id = ?2 AND field = ?3",
            (user, subject, field),
        )?;
        if !text.is_empty() {
            self.execute(
                "INSERT INTO drafts (user_id, subject_id, workspace_id, task_id, chat_id, field, text)
                 SELECT id, ?2, ?3, ?4, ?5, ?6, ?7 FROM users WHERE id = ?1",
                params![user, subject, workspace, task, chat, field, text],
            )?;
        }
        self.announce_draft(user, subject);
        Ok(())
    }

    /// Tells the user's other browsers.
    pub fn announce_draft(&mut self, user: &UserId, subject: &str) {
        let event = Event::new("draft.changed", Subject::global("draft", None, ""));
        self.emit(event.with("subjectId", subject).only_for(user));
    }
}
