//! Puts right what has lost its worker, whether to a crash, a shutdown or an error.

use malamar_core::{
    Result,
    page::Page,
    run::{Run, RunStatus},
    task::QueueStatus,
};
use malamar_store::Tx;

use super::workers::Occupancy;
use crate::{data_dir::DataDir, transcript};

/// A run may be what brings the server down, by using up its memory for one, and a service manager would then restart
/// both for ever.
const MOST_INTERRUPTIONS: u32 = 10;

/// Closes the runs and requeues the passes that nobody is working on. Gives those runs.
pub fn recover(tx: &mut Tx, occupancy: &Occupancy, data_dir: &DataDir) -> Result<Vec<Run>> {
    let mut runs = tx.unfinished_runs()?;
    runs.retain(|run| !occupancy.has_worker(run.owner_id()));
    for run in &mut runs {
        let path = data_dir.transcript(run);
        // What the run had spent still counts towards its budget.
        (run.event_count, run.usage) = transcript::salvage(&path).unwrap_or_default();
        let last_output = std::fs::metadata(&path).and_then(|file| file.modified()).ok();
        let silence = last_output.and_then(|time| time.elapsed().ok()).unwrap_or(std::time::Duration::MAX);
        run.finished_at = Some(run.started_at + tx.now.since(run.started_at).saturating_sub(silence));
        run.status = RunStatus::Interrupted;
        close(tx, run)?;
    }
    for task in tx.passes_in_progress()? {
        if !occupancy.has_worker(task.as_str()) {
            tx.requeue_pass(&tx.task(&task)?)?;
        }
    }
    Ok(runs)
}

fn close(tx: &mut Tx, run: &mut Run) -> Result<()> {
    let newest = Page::first(MOST_INTERRUPTIONS);
    if let Some(id) = run.chat_id.clone() {
        let chat = tx.chat(&id)?;
        let refusal = give_up(run, &tx.chat_runs(&id, newest)?);
        tx.finish_chat_run(&chat, run)?;
        if let Some(message) = refusal.filter(|_| chat.is_processing) {
            tx.add_system_message(&chat, message, Some(run.id.clone()))?;
            tx.end_answer(&chat, QueueStatus::Failed)?;
        }
    } else if let Some(id) = run.task_id.clone() {
        let mut task = tx.task(&id)?;
        let refusal = give_up(run, &tx.task_runs(&id, newest)?);
        tx.finish_task_run(&mut task, run)?;
        if let Some(message) = refusal.filter(|_| task.status.is_open()) {
            tx.apply(&mut task, |task| task.on_setup_failure(message))?;
        }
    }
    Ok(())
}

/// Fails `run`, which is the first of `newest`, if it is one interruption too many. That also starts the count again.
fn give_up(run: &mut Run, newest: &[Run]) -> Option<String> {
    let in_a_row = 1 + newest.iter().skip(1).take_while(|run| run.status == RunStatus::Interrupted).count();
    if in_a_row < MOST_INTERRUPTIONS as usize {
        return None;
    }
    run.status = RunStatus::Failed;
    run.error = Some(format!(
        "Malamar was stopped or killed during {in_a_row} runs in a row. Check whether {} causes that, for example by \
         using up the machine's memory.",
        run.agent_name
    ));
    run.error.clone()
}
