//! Sends what the notification queue holds. Each channel has its own sender, so one that is down delays nothing else.

mod mailgun;
mod request;
mod webhook;

use std::time::Duration;

use malamar_core::{
    Error, Result,
    actor::Actor,
    error::ErrorCode,
    event::{Event, Subject},
    notification::{Channel, DAYS_KEPT, Delivery, Message},
    settings::Settings,
    time::Timestamp,
};

use self::request::Failure;
use crate::Engine;

/// Timers stand still while a laptop sleeps, so a long wait is checked against the clock this often.
const LONGEST_SLEEP: Duration = Duration::from_secs(60);
const DATABASE_RETRY: Duration = Duration::from_secs(5);

impl Engine {
    /// Sends a test while the caller waits.
    pub async fn test_channel(&self, actor: Actor, channel: Channel) -> Result<()> {
        let settings = self.read(|db| db.settings()).await?;
        let missing = settings.missing(channel, None);
        if !missing.is_empty() {
            return Err(Error::invalid(format!("These settings are missing: {}", missing.join(", "))));
        }
        let event =
            Event::new("settings.tested", Subject::global("settings", None, "Settings")).with("channel", channel);
        self.write(actor, |tx| tx.record(event)).await?;
        let sent = self.send_on(channel, &settings, &Message::test(channel), None).await;
        sent.map_err(|Failure { details, .. }| match channel {
            Channel::Email => Error::new(ErrorCode::EmailFailed, format!("Mailgun error: {details}")),
            Channel::Webhook => Error::new(ErrorCode::WebhookFailed, format!("Webhook error: {details}")),
        })?;
        self.write(Actor::System, move |tx| tx.hurry_deliveries(channel)).await
    }

    pub(crate) async fn deliver_notifications(self, channel: Channel) {
        let mut changes = self.notifications_changed.subscribe();
        loop {
            changes.mark_unchanged();
            let wait = self.deliver_next(channel).await.unwrap_or_else(|error| {
                tracing::warn!(%error, "Cannot read the notification queue");
                Some(DATABASE_RETRY)
            });
            match wait {
                Some(wait) => drop(tokio::time::timeout(wait.min(LONGEST_SLEEP), changes.changed()).await),
                None => drop(changes.changed().await),
            }
        }
    }

    /// Gives the time until the next is due, if there may be one.
    async fn deliver_next(&self, channel: Channel) -> Result<Option<Duration>> {
        let (delivery, settings) = self.read(move |db| Ok((db.next_delivery(channel)?, db.settings()?))).await?;
        let Some(delivery) = delivery else { return Ok(None) };
        let wait = delivery.due_at.since(Timestamp::now());
        if !wait.is_zero() {
            return Ok(Some(wait));
        }
        let (recipient, task) = (delivery.recipient.as_deref(), &delivery.alert.task_id);
        let mut retry_after = None;
        // What waits for a channel that has since been switched off is dropped.
        if settings.can_send(channel, recipient) {
            match self.send_on(channel, &settings, &delivery.alert.to_message(&settings), recipient).await {
                Ok(()) => tracing::info!(%channel, %task, "Sent a notification"),
                Err(failure) => {
                    tracing::warn!(%channel, %task, error = failure.details, "Cannot send a notification yet");
                    retry_after = Some(failure.retry_after);
                }
            }
        }
        // Going on without a record of it would send the same message for as long as the disk is full.
        while let Err(error) = self.record_attempt(delivery.clone(), retry_after).await {
            tracing::warn!(%error, "Cannot update the notification queue");
            tokio::time::sleep(DATABASE_RETRY).await;
        }
        Ok(Some(Duration::ZERO))
    }

    async fn record_attempt(&self, delivery: Delivery, retry_after: Option<Duration>) -> Result<()> {
        let channel = delivery.channel;
        let write = self.write(Actor::System, move |tx| match retry_after {
            Some(least_delay) => tx.postpone_delivery(&delivery, least_delay),
            None => tx.finish_delivery(&delivery).map(|()| 0),
        });
        let count = write.await?;
        if count > 0 {
            tracing::error!(%channel, count, "Gave up on notifications that could not be sent for {DAYS_KEPT} days");
        }
        Ok(())
    }

    async fn send_on(
        &self,
        channel: Channel,
        settings: &Settings,
        message: &Message,
        recipient: Option<&str>,
    ) -> Result<(), Failure> {
        let client = self.http.client_without_redirects().await.map_err(Failure::new)?;
        match channel {
            Channel::Email => mailgun::send(client, &settings.mailgun, message, recipient).await,
            Channel::Webhook => webhook::send(client, &settings.webhook, message).await,
        }
    }
}
