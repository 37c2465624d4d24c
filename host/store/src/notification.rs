//! The queue of notifications that are yet to be sent.

use std::time::Duration;

use malamar_core::{
    Result,
    actor::ActorType,
    agent_loop::StopReason,
    notification::{Alert, Channel, DAYS_KEPT, Delivery, retry_delay},
    page::Page,
    task::Task,
};

use crate::{Db, Tx, db::Json};

impl Db<'_> {
    /// The one that is due first. Among equals those that have failed least go first, so none can block the rest.
    pub fn next_delivery(&self, channel: Channel) -> Result<Option<Delivery>> {
        self.one(
            "SELECT seq, recipient, alert, due_at FROM notification_queue
             WHERE channel = ?1 ORDER BY due_at, failures, seq LIMIT 1",
            [channel],
            |row| {
                let alert = row.get::<_, Json<Alert>>(2)?.0;
                Ok(Delivery { seq: row.get(0)?, channel, recipient: row.get(1)?, alert, due_at: row.get(3)? })
            },
        )
    }
}

impl Tx<'_> {
    /// Queues the news for each channel that is set up. `recipient` is an email address to use in place of the settings'.
    pub(crate) fn notify(
        &mut self,
        task: &Task,
        reason: StopReason,
        channels: impl Iterator<Item = Channel>,
        recipient: Option<&str>,
    ) -> Result<()> {
        let settings = self.settings()?;
        let channels: Vec<_> = channels.filter(|channel| settings.can_send(*channel, recipient)).collect();
        if channels.is_empty() {
            return Ok(());
        }
        let workspace = self.workspace(&task.workspace_id)?;
        if !workspace.settings.notifies(reason) {
            return Ok(());
        }
        let alert = Alert::new(reason, &workspace, task, &self.last_word(task, reason)?);
        for channel in channels {
            self.execute(
                "INSERT INTO notification_queue (task_id, channel, recipient, alert, created_at) VALUES (?1, ?2, ?3, ?4, ?5)",
                (&task.id, channel, recipient.filter(|_| channel == Channel::Email), Json(&alert), self.now),
            )?;
        }
        self.effects.wakes_notifier = true;
        Ok(())
    }

    pub(crate) fn last_word(&self, task: &Task, reason: StopReason) -> Result<String> {
        // The comment that gives up comes after the one that says what failed.
        let count = if reason == StopReason::Failures { 2 } else { 1 };
        let comments = self.comments(task, Page::first(count))?.0.into_iter();
        let texts = comments.map(|comment| match comment.author_type {
            ActorType::System => comment.content,
            _ => format!("{}: {}", comment.author_name, comment.content),
        });
        Ok(texts.collect::<Vec<_>>().join("\n\n"))
    }

    /// The channel works, so whatever waits for it is due at once.
    pub fn finish_delivery(&mut self, delivery: &Delivery) -> Result<()> {
        self.execute("DELETE FROM notification_queue WHERE seq = ?1", [delivery.seq])?;
        self.hurry_deliveries(delivery.channel)
    }

    pub fn hurry_deliveries(&mut self, channel: Channel) -> Result<()> {
        self.effects.wakes_notifier = true;
        self.execute("UPDATE notification_queue SET due_at = 0 WHERE channel = ?1 AND due_at > 0", [channel]).map(drop)
    }

    /// All that wait for a channel back off together, so a service that is down gets one request at a time.
    /// Gives the number of notifications that are too old to try again.
    pub fn postpone_delivery(&mut self, delivery: &Delivery, least_delay: Duration) -> Result<usize> {
        let channel = delivery.channel;
        self.execute("UPDATE notification_queue SET failures = failures + 1 WHERE seq = ?1", [delivery.seq])?;
        let failures: Option<u32> =
            self.value("SELECT sum(failures) FROM notification_queue WHERE channel = ?1", [channel])?;
        let due_at = self.now + retry_delay(failures.unwrap_or(0)).max(least_delay);
        self.execute("UPDATE notification_queue SET due_at = ?2 WHERE channel = ?1", (channel, due_at))?;
        let expired = "DELETE FROM notification_queue WHERE channel = ?1 AND created_at < ?2";
        self.execute(expired, (channel, self.now.days_earlier(DAYS_KEPT)))
    }
}
