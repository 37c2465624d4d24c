//! Which tasks and chats are being worked on, and how to stop them.

use std::{collections::HashMap, sync::Arc};

use malamar_core::{
    chat::Chat,
    id::{RunId, WorkspaceId},
    inspector::WorkerState,
    run::Run,
    task::Task,
    time::Timestamp,
};
use parking_lot::Mutex;
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

/// A task or a chat.
#[derive(Clone)]
pub struct Work {
    pub id: String,
    pub workspace: WorkspaceId,
    pub is_task: bool,
    title: String,
    /// The task that a chat is in.
    parent: Option<String>,
}

impl Work {
    pub fn task(task: &Task) -> Self {
        Self {
            id: task.id.to_string(),
            workspace: task.workspace_id.clone(),
            is_task: true,
            title: task.summary.clone(),
            parent: None,
        }
    }

    pub fn chat(chat: &Chat) -> Self {
        let parent = chat.task_id.clone().map(String::from);
        Self {
            id: chat.id.to_string(),
            workspace: chat.workspace_id.clone(),
            is_task: false,
            title: chat.title.clone(),
            parent,
        }
    }

    /// Whether it is, or belongs to, one of `ids`.
    fn is_among(&self, ids: &[String]) -> bool {
        ids.iter().any(|id| *id == self.id || id == self.workspace.as_str() || Some(id) == self.parent.as_ref())
    }
}

struct Entry {
    work: Work,
    stop: CancellationToken,
    gone: CancellationToken,
    started_at: Timestamp,
    /// Of its latest run.
    command: Mutex<Option<(RunId, Vec<String>)>>,
}

#[derive(Clone, Default)]
pub struct Occupancy {
    working: HashMap<String, Arc<Entry>>,
    /// Ids of workspaces, tasks and chats on which nothing may start. One can be held more than once.
    held: Vec<String>,
}

impl Occupancy {
    pub fn has_worker(&self, id: &str) -> bool {
        self.working.contains_key(id)
    }

    pub fn admits(&self, work: &Work) -> bool {
        !self.has_worker(&work.id) && !work.is_among(&self.held)
    }

    pub fn describe(&self) -> Vec<WorkerState> {
        let describe = |entry: &Arc<Entry>| WorkerState {
            id: entry.work.id.clone(),
            title: entry.work.title.clone(),
            is_stopping: entry.stop.is_cancelled(),
            started_at: entry.started_at,
            run: None,
        };
        self.working.values().map(describe).collect()
    }

    pub fn command_of(&self, run: &RunId) -> Option<Vec<String>> {
        let mut commands = self.working.values().filter_map(|entry| entry.command.lock().clone());
        commands.find(|(id, _)| id == run).map(|(_, command)| command)
    }

    /// How many tasks have a worker, in one workspace or in all.
    pub fn tasks(&self, workspace: Option<&WorkspaceId>) -> usize {
        let counts = |work: &Work| work.is_task && workspace.is_none_or(|workspace| *workspace == work.workspace);
        self.working.values().filter(|entry| counts(&entry.work)).count()
    }

    /// How many of a workspace's tasks may be refused while another is admitted.
    pub fn most_refused(&self, workspace: &WorkspaceId) -> usize {
        self.tasks(Some(workspace)) + self.held.len()
    }
}

pub struct Workers {
    occupancy: Mutex<Occupancy>,
    runner: Notify,
    stopping: CancellationToken,
}

impl Workers {
    pub fn new(stopping: CancellationToken) -> Self {
        Self { occupancy: Mutex::default(), runner: Notify::new(), stopping }
    }

    pub fn wake_runner(&self) {
        self.runner.notify_one();
    }

    pub async fn woken(&self) {
        self.runner.notified().await;
    }

    pub fn occupancy(&self) -> Occupancy {
        self.occupancy.lock().clone()
    }

    pub fn hire(self: &Arc<Self>, work: Work) -> Option<Worker> {
        let mut occupancy = self.occupancy.lock();
        occupancy.admits(&work).then(|| {
            let (id, stop) = (work.id.clone(), self.stopping.child_token());
            occupancy.working.insert(
                id.clone(),
                Arc::new(Entry {
                    work,
                    stop: stop.clone(),
                    gone: CancellationToken::new(),
                    started_at: Timestamp::now(),
                    command: Mutex::default(),
                }),
            );
            Worker { workers: self.clone(), id, stop }
        })
    }

    pub fn stop(&self, id: &str) {
        if let Some(entry) = self.occupancy.lock().working.get(id) {
            entry.stop.cancel();
        }
    }

    /// If the worker of `id` has been told to stop, waits until it and its processes are gone, and says so.
    pub async fn wait_if_stopping(&self, id: &str) -> bool {
        let entry = self.occupancy.lock().working.get(id).filter(|entry| entry.stop.is_cancelled()).cloned();
        let Some(entry) = entry else { return false };
        entry.gone.cancelled().await;
        true
    }

    /// Stops all work on these workspaces, tasks or chats, and lets none start until the hold is dropped.
    pub async fn hold(self: &Arc<Self>, ids: Vec<String>) -> Hold {
        let affected: Vec<_> = {
            let mut occupancy = self.occupancy.lock();
            occupancy.held.extend(ids.iter().cloned());
            occupancy.working.values().filter(|entry| entry.work.is_among(&ids)).cloned().collect()
        };
        let hold = Hold { workers: self.clone(), ids };
        affected.iter().for_each(|entry| entry.stop.cancel());
        for entry in affected {
            entry.gone.cancelled().await;
        }
        hold
    }
}

/// The right to work on one task or chat, until it is dropped.
pub struct Worker {
    workers: Arc<Workers>,
    id: String,
    pub stop: CancellationToken,
}

impl Worker {
    /// Lets the inspector show the command while it runs.
    pub fn note_command(&self, run: &Run) {
        if let Some(entry) = self.workers.occupancy.lock().working.get(&self.id) {
            *entry.command.lock() = Some((run.id.clone(), run.command.clone()));
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Some(entry) = self.workers.occupancy.lock().working.remove(&self.id) {
            entry.gone.cancel();
        }
        self.workers.wake_runner();
    }
}

pub struct Hold {
    workers: Arc<Workers>,
    ids: Vec<String>,
}

impl Drop for Hold {
    fn drop(&mut self) {
        let held = &mut self.workers.occupancy.lock().held;
        for id in &self.ids {
            if let Some(index) = held.iter().position(|other| other == id) {
                held.swap_remove(index);
            }
        }
        self.workers.wake_runner();
    }
}
