//! Puts right what has lost its worker, whether to a crash, a shutdown or an error.

use malamar_core::{
    Result,
    run::{Run, RunStatus},
};
use malamar_store::Tx;

use super::workers::Occupancy;
use crate::{data_dir::DataDir, transcript};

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
        match (&run.task_id, &run.chat_id) {
            (_, Some(chat)) => tx.finish_chat_run(&tx.chat(chat)?, run)?,
            (Some(task), None) => tx.finish_task_run(&mut tx.task(task)?, run)?,
            (None, None) => {}
        }
    }
    for task in tx.passes_in_progress()? {
        if !occupancy.has_worker(task.as_str()) {
            tx.requeue_pass(&tx.task(&task)?)?;
        }
    }
    Ok(runs)
}
