//! The runner: takes work from the queues and gives each piece a worker.

mod pass;
mod recovery;
pub mod turns;
pub mod workers;

use std::time::Duration;

use malamar_core::{
    Result, actor::Actor, agent_loop::Transition, chat::Chat, id::WorkspaceId, run::Run, task::Task, time::Timestamp,
};
use malamar_store::Tx;

use self::workers::{Occupancy, Work, Worker};
use crate::{Engine, data_dir::DataDir};

/// How many blocked tasks one look at a workspace may set aside, so that the transaction stays short.
const MOST_BLOCKED_PER_ROUND: usize = 50;
const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(1);

/// What one look at the queues has decided.
struct Round {
    tasks: Vec<Task>,
    chats: Vec<Chat>,
    interrupted: Vec<Run>,
    next_wait_end: Option<Timestamp>,
}

impl Engine {
    pub(crate) async fn run_queues(self) {
        // Nothing may start beside a process that a killed server left behind.
        self.processes.sweep().await;
        self.spawn_job(self.clone().sweep_run_folders());
        self.spawn_job(self.clone().recover_branches());
        let mut last_error = None;
        loop {
            let round = self.start_work().await;
            self.jobs.report("Queues", &round, Some(self.config.poll_interval));
            match round {
                Ok(next_wait_end) => {
                    last_error = None;
                    let until_due = next_wait_end.map_or(Duration::MAX, |end| end.since(Timestamp::now()));
                    let _ = tokio::time::timeout(until_due.min(self.config.poll_interval), self.workers.woken()).await;
                }
                Err(error) => {
                    if last_error.replace(error.clone()).as_ref() != Some(&error) {
                        tracing::error!(%error, "Cannot read the queues; trying again every second");
                    }
                    tokio::time::sleep(PAUSE_AFTER_ERROR).await;
                }
            }
        }
    }

    async fn start_work(&self) -> Result<Option<Timestamp>> {
        // Only this loop starts workers, so the snapshot can be wrong only about one that has ended, which wakes it.
        let occupancy = self.workers.occupancy();
        let free = self.config.max_runs.map_or(usize::MAX, |most| most.saturating_sub(occupancy.tasks(None)));
        let data_dir = self.config.data_dir.clone();
        let round = self.write(Actor::System, move |tx| claim(tx, &occupancy, free, &data_dir)).await?;
        for run in &round.interrupted {
            self.remove_run_folder(self.processes.local(), &run.id);
        }
        for task in round.tasks {
            self.spawn_worker(Work::task(&task), |engine, worker| async move {
                (engine.run_pass(task.id, &worker).await, worker)
            });
        }
        for chat in round.chats {
            self.spawn_worker(Work::chat(&chat), |engine, worker| async move {
                (engine.answer(chat.id, &worker).await, worker)
            });
        }
        Ok(round.next_wait_end)
    }

    /// Work that is refused a worker, or that loses it, is still in progress in its queue, and a later round finds it.
    fn spawn_worker<F>(&self, work: Work, body: impl FnOnce(Engine, Worker) -> F)
    where
        F: Future<Output = (Result<()>, Worker)> + Send + 'static,
    {
        let Some(worker) = self.workers.hire(work) else { return };
        let working = body(self.clone(), worker);
        self.background.spawn(async move {
            if let (Err(error), worker) = working.await {
                tracing::error!(%error, "A worker failed, and its work returns to the queue");
                worker.stop.run_until_cancelled(tokio::time::sleep(PAUSE_AFTER_ERROR)).await;
            }
        });
    }

    /// For the result of a run, which has been paid for: waits out a full disk rather than run the agent again.
    pub(crate) async fn write_until_saved<T: Send + 'static>(
        &self,
        actor: Actor,
        worker: &Worker,
        change: impl FnOnce(&mut Tx) -> Result<T> + Clone + Send + 'static,
    ) -> Result<T> {
        let mut has_warned = false;
        loop {
            match self.write(actor.clone(), change.clone()).await {
                Err(error) if !worker.stop.is_cancelled() => {
                    if !std::mem::replace(&mut has_warned, true) {
                        tracing::error!(%error, "Cannot save the result of a run; trying again every second");
                    }
                    worker.stop.run_until_cancelled(tokio::time::sleep(PAUSE_AFTER_ERROR)).await;
                }
                result => return result,
            }
        }
    }
}

fn claim(tx: &mut Tx, occupancy: &Occupancy, free: usize, data_dir: &DataDir) -> Result<Round> {
    let interrupted = recovery::recover(tx, occupancy, data_dir)?;
    tx.end_elapsed_waits()?;
    let mut tasks = Vec::new();
    for workspace in tx.workspaces_with_work()? {
        if tasks.len() < free {
            tasks.extend(claim_tasks(tx, &workspace, occupancy, free - tasks.len())?);
        }
    }
    let mut chats = tx.chats_to_answer()?;
    chats.retain(|chat| occupancy.admits(&Work::chat(chat)));
    Ok(Round { tasks, chats, interrupted, next_wait_end: tx.next_wait_end()? })
}

fn claim_tasks(tx: &mut Tx, workspace: &WorkspaceId, occupancy: &Occupancy, free: usize) -> Result<Vec<Task>> {
    let workspace = tx.workspace(workspace)?;
    let slots = workspace.parallel_tasks().saturating_sub(occupancy.tasks(Some(&workspace.id)));
    let (mut claimed, mut blocked) = (Vec::<Task>::new(), 0);
    while claimed.len() < slots.min(free) {
        let candidates = tx.runnable_tasks(&workspace.id, occupancy.most_refused(&workspace.id) + 1)?;
        let Some(mut task) = candidates.into_iter().find(|task| occupancy.admits(&Work::task(task))) else { break };
        let Some(wait) = pass::reason_to_wait(tx, &task, &workspace)? else {
            tx.start_pass(&mut task)?;
            claimed.push(task);
            continue;
        };
        // It keeps its status and its place in the queue.
        tx.apply(&mut task, |task| Transition { enqueue: false, ..task.on_wait(wait) })?;
        blocked += 1;
        if blocked == MOST_BLOCKED_PER_ROUND {
            tx.wake_runner();
            break;
        }
    }
    if !claimed.is_empty() && claimed.len() == slots {
        for mut task in tx.tasks_in_progress(&workspace.id)? {
            if !tx.has_pass_in_progress(&task.id)? {
                tx.apply(&mut task, Task::on_displaced)?;
            }
        }
    }
    Ok(claimed)
}
