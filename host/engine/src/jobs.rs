//! How the background jobs are doing, for the inspector.

use std::{collections::BTreeMap, time::Duration};

use malamar_core::{Result, inspector::JobState, time::Timestamp};
use parking_lot::Mutex;

#[derive(Default)]
pub(crate) struct Jobs(Mutex<BTreeMap<&'static str, JobState>>);

impl Jobs {
    /// Call it after each round of a job.
    pub fn report<T>(&self, name: &'static str, outcome: &Result<T>, next_run_in: Option<Duration>) {
        let now = Timestamp::now();
        let error = outcome.as_ref().err().map(ToString::to_string);
        let state =
            JobState { name: name.into(), last_run_at: now, next_run_at: next_run_in.map(|wait| now + wait), error };
        self.0.lock().insert(name, state);
    }

    pub fn list(&self) -> Vec<JobState> {
        self.0.lock().values().cloned().collect()
    }
}
