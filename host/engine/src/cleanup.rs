//! The daily cleanup.

use std::time::Duration;

use malamar_core::{Result, actor::Actor, page::Page, time::Timestamp};

use crate::Engine;

const INTERVAL: Duration = Duration::from_secs(24 * 3600);
const QUEUE_ITEM_DAYS: u32 = 7;

impl Engine {
    pub(crate) async fn clean_up_daily(self) {
        loop {
            let outcome = self.clean_up(Timestamp::now()).await;
            self.jobs.report("Cleanup", &outcome, Some(INTERVAL));
            if let Err(error) = outcome {
                tracing::warn!(%error, "Cleanup failed");
            }
            tokio::time::sleep(INTERVAL).await;
        }
    }

    async fn clean_up(&self, now: Timestamp) -> Result<()> {
        let before = now.days_earlier(QUEUE_ITEM_DAYS);
        let queue_items = self.write(Actor::System, move |tx| tx.delete_finished_queue_items(before)).await?;
        self.write(Actor::System, |tx| tx.delete_read_notifications().and_then(|_| tx.delete_idle_sessions())).await?;
        self.write(Actor::System, move |tx| tx.delete_old_github_rows(now)).await?;
        let mut tasks = 0;
        for workspace in self.workspaces(String::new(), Page::default()).await? {
            let days = workspace.settings.retention_days.0;
            if days > 0 {
                tasks += self.delete_done_tasks(Actor::System, workspace.id, now.days_earlier(days)).await?;
            }
        }
        if queue_items + tasks > 0 {
            tracing::info!(queue_items, tasks, "Cleaned up");
        }
        Ok(())
    }
}
