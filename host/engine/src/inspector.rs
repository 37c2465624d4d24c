//! The audit log, and the inspector, which shows what the server is doing and why the rest waits.

use std::{collections::HashMap, io::ErrorKind};

use malamar_core::{
    Error, Result,
    audit::{AuditEntry, AuditFilter},
    chat::Chat,
    id::{RunId, TaskId},
    inspector::{
        Inspection, ItemState, PausedAdapter, Queue, QueueItem, QueueName, RunInspection, TitledRun, WorkerState,
    },
    notification::{Alert, Channel},
    page::{Page, Paged},
    task::{Task, WaitReason},
    time::Timestamp,
};
use malamar_store::Db;

use crate::{Engine, runner::workers::Occupancy};

const MOST_ITEMS: u32 = 100;

impl Engine {
    pub async fn audit(&self, filter: AuditFilter, page: Page) -> Result<Paged<AuditEntry>> {
        self.read(move |db| db.audit(&filter, page)).await
    }

    pub async fn inspect(&self) -> Result<Inspection> {
        let (occupancy, max_runs) = (self.workers.occupancy(), self.config.max_runs);
        let read = self.read(move |db| {
            let mut queues = vec![task_queue(db, &occupancy, max_runs)?, chat_queue(db)?];
            for channel in Channel::ALL {
                let (deliveries, page) = db.waiting_deliveries(channel, Page::first(MOST_ITEMS))?;
                let items = deliveries.into_iter().map(delivery_item).collect();
                queues.push(Queue { name: channel.into(), total: page.total, items });
            }
            Ok((queues, workers(db, &occupancy)?, db.pauses(Timestamp::now())?))
        });
        let (queues, workers, pauses) = read.await?;
        let mut paused_adapters: Vec<_> = pauses.into_iter().map(|(id, until)| PausedAdapter { id, until }).collect();
        paused_adapters.sort_by_key(|paused| paused.until);
        Ok(Inspection {
            queues,
            workers,
            processes: self.processes.list().await,
            paused_adapters,
            jobs: self.jobs.list(),
        })
    }

    /// Newest first, of one task or of all tasks and chats.
    pub async fn run_history(&self, task: Option<TaskId>, page: Page) -> Result<Vec<TitledRun>> {
        self.read(move |db| db.titled_runs(task.as_ref(), page)).await
    }

    pub async fn inspect_run(&self, id: RunId) -> Result<RunInspection> {
        // The database gets the command when the run ends. Until then its worker has it.
        let live_command = self.workers.occupancy().command_of(&id);
        let run = self.run(id).await?;
        let input = match tokio::fs::read_to_string(self.config.data_dir.input_copy(&run)).await {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            text => Some(text.map_err(|error| Error::internal(format!("Cannot read the input file: {error}")))?),
        };
        Ok(RunInspection { command: live_command.unwrap_or_else(|| run.command.clone()), input, run })
    }
}

fn task_queue(db: &Db, occupancy: &Occupancy, max_runs: Option<usize>) -> Result<Queue> {
    let workspaces = db.workspaces("", Page::default())?;
    let slots: HashMap<_, _> = workspaces.iter().map(|workspace| (&workspace.id, workspace.parallel_tasks())).collect();
    let (tasks, page) = db.open_tasks(Page::first(MOST_ITEMS))?;
    let item = |task: Task| {
        let (state, why) = explain(&task, occupancy, slots.get(&task.workspace_id).copied().unwrap_or(1), max_runs);
        let (id, until) = (task.id.to_string(), task.wait.and_then(|wait| wait.until));
        QueueItem {
            id,
            title: task.summary,
            workspace_id: task.workspace_id,
            task_id: Some(task.id),
            state,
            why,
            until,
        }
    };
    Ok(Queue { name: QueueName::Tasks, total: page.total, items: tasks.into_iter().map(item).collect() })
}

fn explain(task: &Task, occupancy: &Occupancy, slots: usize, max_runs: Option<usize>) -> (ItemState, String) {
    if let Some(run) = &task.current_run {
        return (ItemState::Running, format!("{} is working", run.agent_name));
    }
    if let Some(wait) = &task.wait {
        return match wait.reason {
            WaitReason::Retry => (ItemState::Retry, "A run failed, and waits to be tried again".into()),
            WaitReason::RateLimit => {
                (ItemState::RateLimit, format!("{} is rate-limited", wait.cli_type.as_deref().unwrap_or("Its CLI")))
            }
            WaitReason::Dependencies => (ItemState::Dependencies, "A task that it depends on is not done".into()),
        };
    }
    if occupancy.has_worker(task.id.as_str()) {
        return (ItemState::Turn, "It is between runs, or a chat or a merge is using its folder".into());
    }
    if occupancy.tasks(Some(&task.workspace_id)) >= slots {
        return (ItemState::WorkspaceBusy, format!("Its workspace is full: it runs {slots} at a time"));
    }
    match max_runs.filter(|most| occupancy.tasks(None) >= *most) {
        Some(most) => (ItemState::MaxRuns, format!("The server is full: --max-runs is {most}")),
        None => (ItemState::Next, "It is about to start".into()),
    }
}

fn chat_queue(db: &Db) -> Result<Queue> {
    let item = |chat: Chat| {
        let (state, why) = match (&chat.current_run_id, &chat.task_id) {
            (Some(_), _) => (ItemState::Running, "The agent is answering"),
            (None, Some(_)) => (ItemState::Turn, "It takes turns with its task's agents"),
            (None, None) => (ItemState::Next, "It starts once a CLI has been chosen"),
        };
        let Chat { id, title, workspace_id, task_id, .. } = chat;
        QueueItem { id: id.into(), title, workspace_id, task_id, state, why: why.into(), until: None }
    };
    let chats = db.chats_to_answer()?;
    let total = chats.len() as u64;
    Ok(Queue { name: QueueName::Chats, total, items: chats.into_iter().take(MOST_ITEMS as usize).map(item).collect() })
}

fn delivery_item((alert, due_at): (Alert, Timestamp)) -> QueueItem {
    let until = Some(due_at).filter(|due_at| due_at.0 > 0);
    let (state, why) = match until {
        Some(_) => (ItemState::Retry, "Sending failed, and the server's log says why"),
        None => (ItemState::Next, "It is being sent, or is behind one that is"),
    };
    let (id, title) = (alert.task_id.to_string(), alert.title());
    QueueItem {
        id,
        title,
        workspace_id: alert.workspace_id,
        task_id: Some(alert.task_id),
        state,
        why: why.into(),
        until,
    }
}

fn workers(db: &Db, occupancy: &Occupancy) -> Result<Vec<WorkerState>> {
    let (runs, mut workers) = (db.unfinished_runs()?, occupancy.describe());
    for worker in &mut workers {
        worker.run = runs.iter().find(|run| run.owner_id() == worker.id).cloned();
    }
    workers.sort_by_key(|worker| worker.started_at);
    Ok(workers)
}
