//! Lets one thing at a time use a task's working directory, in the order of asking.

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
};

use malamar_core::id::TaskId;
use parking_lot::Mutex;
use tokio::sync::{Mutex as AsyncMutex, OwnedMutexGuard};

#[derive(Default)]
pub struct Turns(Mutex<HashMap<TaskId, Weak<AsyncMutex<()>>>>);

impl Turns {
    /// The turn lasts until the guard is dropped.
    pub async fn take(&self, task: &TaskId) -> OwnedMutexGuard<()> {
        let turn = {
            let mut turns = self.0.lock();
            turns.retain(|_, turn| turn.strong_count() > 0);
            let turn = turns.get(task).and_then(Weak::upgrade).unwrap_or_default();
            turns.insert(task.clone(), Arc::downgrade(&turn));
            turn
        };
        turn.lock_owned().await
    }
}
