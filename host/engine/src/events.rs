//! Carries events to subscribers. A subscriber holds only its place, so a slow one costs nothing.

use std::{
    collections::{HashMap, VecDeque},
    sync::{Arc, OnceLock},
};

use malamar_core::{event::Event, run::Run, time::Timestamp};
use parking_lot::Mutex;
use tokio::sync::{mpsc, watch};

/// How far back a subscriber can be caught up.
const KEPT_EVENTS: usize = 4096;
const MOST_EVENTS_PER_DELIVERY: usize = 256;
const WAITING_OUTPUTS_PER_SUBSCRIBER: usize = 64;
const MOST_OUTPUT_BYTES: usize = 128 << 10;

pub struct Published {
    pub id: u64,
    pub event: Event,
    data: OnceLock<String>,
}

impl Published {
    /// The event as JSON, made once and only if someone listens.
    pub fn data(&self) -> &str {
        self.data.get_or_init(|| self.event.clone().into_data().to_string())
    }
}

pub enum Delivery {
    Events(Vec<Arc<Published>>),
    /// New lines of a transcript, as JSON. They are dropped for a subscriber that is behind.
    Output(Arc<str>),
    /// Events were missed, so everything must be fetched again.
    Resync {
        id: u64,
    },
}

pub struct Hub {
    recent: Mutex<VecDeque<Arc<Published>>>,
    last_id: watch::Sender<u64>,
    watchers: Mutex<HashMap<String, Vec<mpsc::Sender<Arc<str>>>>>,
}

impl Hub {
    pub(crate) fn new() -> Self {
        // Ids start from the clock, so one from before a restart is never mistaken for one of ours.
        let first_id = Timestamp::now().0.unsigned_abs() * 1000;
        Self { recent: Mutex::default(), last_id: watch::Sender::new(first_id), watchers: Mutex::default() }
    }

    /// It grows with every change that is published.
    pub fn last_id(&self) -> u64 {
        *self.last_id.borrow()
    }

    pub(crate) fn publish(&self, events: Vec<Event>) {
        if events.is_empty() {
            return;
        }
        let mut recent = self.recent.lock();
        let mut id = self.last_id();
        for event in events {
            id += 1;
            if recent.len() == KEPT_EVENTS {
                recent.pop_front();
            }
            recent.push_back(Arc::new(Published { id, event, data: OnceLock::new() }));
        }
        self.last_id.send_replace(id);
    }

    /// `lines` are the newest of the run's `total` events, as JSON lines.
    pub(crate) fn publish_output(&self, run: &Run, lines: &[u8], total: u64) {
        let mut subscribers: Vec<mpsc::Sender<_>> = Vec::new();
        {
            let watchers = self.watchers.lock();
            for subscriber in [run.id.as_str(), run.owner_id()].into_iter().filter_map(|id| watchers.get(id)).flatten()
            {
                if subscriber.capacity() > 0 && !subscribers.iter().any(|other| other.same_channel(subscriber)) {
                    subscribers.push(subscriber.clone());
                }
            }
        }
        if subscribers.is_empty() {
            return;
        }
        let excess = lines.len().saturating_sub(MOST_OUTPUT_BYTES);
        let first =
            if excess == 0 { 0 } else { memchr::memchr(b'\n', &lines[excess..]).map_or(0, |end| excess + end + 1) };
        let events = String::from_utf8_lossy(&lines[first..]).trim_end().replace('\n', ",");
        let about = serde_json::json!({
            "runId": run.id, "workspaceId": run.workspace_id, "taskId": run.task_id, "chatId": run.chat_id, "total": total,
        });
        let data: Arc<str> = format!("{{\"events\":[{events}],{}", &about.to_string()[1..]).into();
        for subscriber in subscribers {
            let _dropped_if_behind = subscriber.try_send(data.clone());
        }
    }

    /// Delivers the events after `last_seen`, and the output of the runs, tasks and chats in `watched`.
    pub fn subscribe(self: &Arc<Self>, last_seen: Option<u64>, watched: Vec<String>) -> Subscription {
        let (sender, output) = mpsc::channel(WAITING_OUTPUTS_PER_SUBSCRIBER);
        let mut watchers = self.watchers.lock();
        for id in &watched {
            watchers.entry(id.clone()).or_default().push(sender.clone());
        }
        let place = last_seen.unwrap_or_else(|| self.last_id());
        Subscription { hub: self.clone(), place, last_id: self.last_id.subscribe(), output, watched }
    }
}

pub struct Subscription {
    hub: Arc<Hub>,
    place: u64,
    last_id: watch::Receiver<u64>,
    output: mpsc::Receiver<Arc<str>>,
    watched: Vec<String>,
}

impl Subscription {
    /// The id of the last event that was delivered or passed over.
    pub fn place(&self) -> u64 {
        self.place
    }

    /// Cancel-safe.
    pub async fn next(&mut self) -> Delivery {
        loop {
            // Output goes first, so that a run's last lines come before the event that says it has finished.
            if let Ok(output) = self.output.try_recv() {
                return Delivery::Output(output);
            }
            if *self.last_id.borrow_and_update() != self.place {
                return self.catch_up();
            }
            tokio::select! {
                Some(output) = self.output.recv() => return Delivery::Output(output),
                _ = self.last_id.changed() => {}
            }
        }
    }

    fn catch_up(&mut self) -> Delivery {
        let recent = self.hub.recent.lock();
        let last_id = self.hub.last_id();
        let behind = last_id.checked_sub(self.place).and_then(|behind| usize::try_from(behind).ok());
        let Some(first) = behind.and_then(|behind| recent.len().checked_sub(behind)) else {
            self.place = last_id;
            return Delivery::Resync { id: last_id };
        };
        let events: Vec<_> = recent.range(first..).take(MOST_EVENTS_PER_DELIVERY).cloned().collect();
        self.place += events.len() as u64;
        Delivery::Events(events)
    }
}

impl Drop for Subscription {
    fn drop(&mut self) {
        self.output.close();
        let mut watchers = self.hub.watchers.lock();
        for id in &self.watched {
            let Some(subscribers) = watchers.get_mut(id) else { continue };
            subscribers.retain(|subscriber| !subscriber.is_closed());
            if subscribers.is_empty() {
                watchers.remove(id);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use malamar_core::event::Subject;

    use super::*;

    fn events(count: usize) -> Vec<Event> {
        vec![Event::new("settings.updated", Subject::global("settings", None, "")); count]
    }

    #[tokio::test]
    async fn a_subscriber_is_caught_up_while_that_is_possible_and_then_told_to_refetch() {
        let hub = Arc::new(Hub::new());
        let start = hub.last_id();
        hub.publish(events(3));
        let Delivery::Events(missed) = hub.subscribe(Some(start + 1), Vec::new()).next().await else { panic!() };
        assert_eq!(missed.iter().map(|event| event.id - start).collect::<Vec<_>>(), [2, 3]);

        hub.publish(events(KEPT_EVENTS));
        for last_seen in [start + 2, u64::MAX] {
            assert!(matches!(hub.subscribe(Some(last_seen), Vec::new()).next().await, Delivery::Resync { .. }));
        }
    }
}
