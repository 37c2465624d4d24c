//! Each user's notifications.

use malamar_core::{
    Result,
    agent_loop::StopReason,
    event::{Event, Subject},
    id::{NotificationId, UserId},
    inbox::{Notification, NotificationKind},
    notification::Channel,
    page::{Page, Paged},
    task::Task,
    text::shorten,
    user::User,
};
use rusqlite::params;

use crate::{Db, Tx};

const MOST_MESSAGE_CHARACTERS: usize = 300;

impl Db<'_> {
    /// Newest first.
    pub fn notifications(&self, user: &UserId, only_unread: bool, page: Page) -> Result<Paged<Notification>> {
        let condition = if only_unread { "user_id = ?1 AND read_at IS NULL" } else { "user_id = ?1" };
        let sql = format!(
            "SELECT notifications.id, kind, task_id, summary, workspace_id, title, message, notifications.created_at, read_at
             FROM notifications CROSS JOIN tasks ON tasks.id = task_id CROSS JOIN workspaces ON workspaces.id = workspace_id
             WHERE {condition} ORDER BY notifications.seq DESC LIMIT ?2 OFFSET ?3"
        );
        let notifications = self.all(&sql, (user, page.sql_limit(), page.sql_offset()), |row| {
            Ok(Notification {
                id: row.get(0)?,
                kind: row.get(1)?,
                task_id: row.get(2)?,
                task_summary: row.get(3)?,
                workspace_id: row.get(4)?,
                workspace_title: row.get(5)?,
                message: row.get(6)?,
                created_at: row.get(7)?,
                read_at: row.get(8)?,
            })
        })?;
        let total = self.value(&format!("SELECT count(*) FROM notifications WHERE {condition}"), [user])?;
        Ok(page.of(notifications, total))
    }

    pub fn unread_count(&self, user: &UserId) -> Result<u64> {
        self.value("SELECT count(*) FROM notifications WHERE user_id = ?1 AND read_at IS NULL", [user])
    }

    fn owner_of(&self, task: &Task) -> Result<Option<User>> {
        task.owner.as_ref().map_or(Ok(None), |owner| self.find_user(&owner.id))
    }
}

impl Tx<'_> {
    /// Tells the owner that the agents have stopped: in the inbox, and on each channel that is set up.
    pub(crate) fn alert_owner(&mut self, task: &Task, reason: StopReason) -> Result<()> {
        self.tell_owner(task, reason.into(), &self.last_word(task, reason)?)?;
        let owner = self.owner_of(task)?;
        let address = owner.as_ref().and_then(|owner| owner.email.as_deref());
        // The address in the settings is the single user's, so it gets no email about anyone else's task.
        let has_address = address.is_some() || owner.as_ref().is_none_or(|owner| owner.id == UserId::single_user());
        let channels = Channel::ALL.into_iter().filter(|channel| has_address || *channel != Channel::Email);
        self.notify(task, reason, channels, address)
    }

    /// Moves the task up its owner's feed and notifies them. The admins stand in for a task that has no owner.
    pub fn tell_owner(&mut self, task: &Task, kind: NotificationKind, message: &str) -> Result<()> {
        let users = self.owner_of(task)?.map_or_else(|| self.admins(), |owner| Ok(vec![owner]))?;
        users.iter().try_for_each(|user| self.tell(&user.id, task, kind, message))
    }

    /// It replaces an unread notification of the same kind about the same task.
    pub fn tell(&mut self, user: &UserId, task: &Task, kind: NotificationKind, message: &str) -> Result<()> {
        if !self.bump(user, task, false)? {
            return Ok(());
        }
        let message = shorten(message, MOST_MESSAGE_CHARACTERS);
        self.execute(
            "INSERT OR REPLACE INTO notifications (id, user_id, task_id, kind, message, created_at)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![NotificationId::generate(), user, task.id, kind, message, self.now],
        )?;
        self.emit(Event::new("inbox.notified", task).with("kind", kind).with("message", message).only_for(user));
        Ok(())
    }

    /// It clears the unread marks of their tasks too.
    pub fn read_all_notifications(&mut self, user: &UserId) -> Result<()> {
        self.execute(
            "UPDATE feed SET seen_comments = (SELECT comment_count FROM tasks WHERE id = task_id) WHERE user_id = ?1
                 AND task_id IN (SELECT task_id FROM notifications WHERE user_id = ?1 AND read_at IS NULL)",
            [user],
        )?;
        self.execute("UPDATE notifications SET read_at = ?2 WHERE user_id = ?1 AND read_at IS NULL", (user, self.now))?;
        self.emit(Event::new("inbox.read", Subject::global("inbox", None, "")).only_for(user));
        Ok(())
    }

    pub fn delete_read_notifications(&mut self) -> Result<usize> {
        let before = self.now.days_earlier(self.settings()?.inbox.read_notification_days.0);
        self.execute("DELETE FROM notifications WHERE read_at < ?1", [before])
    }
}
