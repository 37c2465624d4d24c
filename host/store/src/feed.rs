//! Who owns a task, each user's recent tasks, and what they have read.

use malamar_core::{
    Result,
    chat::Chat,
    event::{Event, Subject},
    id::{ChatId, UserId},
    inbox::{ChatMarks, FeedEntry},
    page::Page,
    task::Task,
    time::Timestamp,
};

use crate::{Db, Tx, queue::next_order, task};

impl Db<'_> {
    /// The most recently bumped first.
    pub fn feed(&self, user: &UserId, page: Page) -> Result<Vec<FeedEntry>> {
        let sql = format!(
            "SELECT task.*, bumped_at / 1000, seen_comments < task.comment_count OR EXISTS (SELECT 1 FROM notifications
                 WHERE user_id = ?1 AND task_id = task.id AND read_at IS NULL)
             FROM feed CROSS JOIN ({}) AS task ON task.id = feed.task_id
             WHERE feed.user_id = ?1 ORDER BY bumped_at DESC LIMIT ?2 OFFSET ?3",
            task::SELECT
        );
        self.all(&sql, (user, page.sql_limit(), page.sql_offset()), |row| {
            let last = row.as_ref().column_count() - 1;
            Ok(FeedEntry {
                task: task::read(row)?,
                bumped_at: Timestamp(row.get(last - 1)?),
                is_unread: row.get(last)?,
            })
        })
    }

    /// `place` is the id of a task or a workspace.
    pub fn chat_marks(&self, user: &UserId, place: &str) -> Result<ChatMarks> {
        let marks: Vec<(ChatId, bool)> = self.all(
            "SELECT chat_id, EXISTS (SELECT 1 FROM chat_messages WHERE chat_id = chat_marks.chat_id AND seq > seen_message)
             FROM chat_marks WHERE user_id = ?1 AND place_id = ?2 ORDER BY opened_at DESC",
            (user, place),
            |row| Ok((row.get(0)?, row.get(1)?)),
        )?;
        Ok(ChatMarks {
            open_chat_id: marks.first().map(|(chat, _)| chat.clone()),
            unread_chat_ids: marks.into_iter().filter(|(_, is_unread)| *is_unread).map(|(chat, _)| chat).collect(),
        })
    }
}

impl Tx<'_> {
    /// Moves the task to the top of the user's feed. Says whether there is such a user.
    pub(crate) fn bump(&mut self, user: &UserId, task: &Task, has_seen_it: bool) -> Result<bool> {
        let changed = self.execute(
            "INSERT INTO feed (task_id, user_id, bumped_at, seen_comments) SELECT ?1, id, ?3, ?4 FROM users WHERE id = ?2
             ON CONFLICT DO UPDATE SET bumped_at = ?3, seen_comments = iif(?5, ?4, seen_comments)",
            (&task.id, user, next_order(self.now), task.comment_count, has_seen_it),
        )?;
        Ok(changed > 0)
    }

    /// A user who writes to a task becomes its owner, and has it at the top of their feed.
    pub(crate) fn note_writer(&mut self, task: &mut Task, has_seen_it: bool) -> Result<()> {
        let Some(writer) = self.actor.as_owner() else { return Ok(()) };
        if !self.bump(&writer.id, task, has_seen_it)? || task.owner.as_ref().is_some_and(|owner| owner.id == writer.id)
        {
            return Ok(());
        }
        let sql = "UPDATE tasks SET owner_id = ?2, owner_name = ?3 WHERE id = ?1";
        self.execute(sql, (&task.id, &writer.id, &writer.name))?;
        let event = Event::new("task.owner_changed", &*task).with("ownerName", &writer.name);
        let previous = task.owner.replace(writer);
        self.record(event.with("previousOwnerName", previous.map(|owner| owner.name)))
    }

    pub fn take_over_task(&mut self, task: &mut Task) -> Result<()> {
        let previous = task.owner.clone();
        self.note_writer(task, false)?;
        if task.owner == previous { Ok(()) } else { self.log(task, "task_taken_over", None) }
    }

    /// Moves the task up the user's feed, and clears its unread mark and its notifications.
    pub fn open_task(&mut self, user: &UserId, task: &Task) -> Result<()> {
        self.bump(user, task, true)?;
        let sql = "UPDATE notifications SET read_at = ?3 WHERE user_id = ?1 AND task_id = ?2 AND read_at IS NULL";
        self.execute(sql, (user, &task.id, self.now))?;
        self.emit(Event::new("inbox.task_opened", task).only_for(user));
        Ok(())
    }

    /// Makes it the user's open chat, and clears its unread mark.
    pub fn open_chat(&mut self, user: &UserId, chat: &Chat) -> Result<()> {
        self.mark_chat(user, chat)?;
        self.emit(Event::new("inbox.chat_opened", chat).only_for(user));
        Ok(())
    }

    /// Starting a chat in a task moves the task up the user's feed. Writing in one is writing to the task.
    pub(crate) fn note_chatter(&mut self, chat: &Chat, has_written: bool) -> Result<()> {
        let Some(user) = self.actor.as_owner() else { return Ok(()) };
        self.mark_chat(&user.id, chat)?;
        let Some(mut task) = chat.task_id.as_ref().map(|id| self.task(id)).transpose()? else { return Ok(()) };
        if has_written {
            self.note_writer(&mut task, false)?
        } else {
            self.bump(&user.id, &task, false).map(drop)?
        }
        self.emit(Event::new("inbox.task_bumped", Subject::from(&task)).only_for(&user.id));
        Ok(())
    }

    fn mark_chat(&mut self, user: &UserId, chat: &Chat) -> Result<()> {
        let place = chat.task_id.as_ref().map_or(chat.workspace_id.as_str(), |task| task.as_str());
        self.execute(
            "INSERT OR REPLACE INTO chat_marks (chat_id, user_id, place_id, opened_at, seen_message)
             SELECT ?1, id, ?3, ?4, (SELECT coalesce(max(seq), 0) FROM chat_messages WHERE chat_id = ?1)
             FROM users WHERE id = ?2",
            (&chat.id, user, place, next_order(self.now)),
        )?;
        Ok(())
    }
}
