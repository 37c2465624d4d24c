//! Says when a task may have changed. What changed is then fetched, so a missed event loses nothing.

use std::time::Duration;

use anyhow::Result;
use reqwest::Response;

use super::Client;

/// Gathers a burst of events into one fetch.
const PAUSE: Duration = Duration::from_millis(50);

pub struct Changes {
    stream: Response,
    task: String,
    /// The end of the last chunk, since a chunk may end in the middle of an id.
    recent: Vec<u8>,
}

impl Client {
    /// Open this before reading the task, so that nothing falls between the two.
    pub async fn changes(&self, task: &str) -> Result<Changes> {
        let stream = self.send(self.get(&["events"]).query(&[("watch", task)])).await?;
        Ok(Changes { stream, task: task.into(), recent: Vec::new() })
    }
}

impl Changes {
    /// False once the stream has ended.
    pub async fn next(&mut self) -> bool {
        tokio::time::sleep(PAUSE).await;
        while let Ok(Some(chunk)) = self.stream.chunk().await {
            self.recent.extend_from_slice(&chunk);
            let text = String::from_utf8_lossy(&self.recent);
            if [self.task.as_str(), "event: resync", "event: workspace.deleted"].iter().any(|sign| text.contains(sign))
            {
                self.recent.clear();
                return true;
            }
            self.recent.drain(..self.recent.len().saturating_sub(64));
        }
        false
    }
}
