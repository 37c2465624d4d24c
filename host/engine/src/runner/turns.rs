//! Lets one thing at a time use a task's working directory, or a repository, in the order of asking.

use std::{
    collections::HashMap,
    hash::Hash,
    sync::{Arc, Weak},
};

use parking_lot::Mutex;
use tokio::sync::{Mutex as AsyncMutex, OwnedMutexGuard};

pub struct Turns<Key>(Mutex<HashMap<Key, Weak<AsyncMutex<()>>>>);

impl<Key> Default for Turns<Key> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: Clone + Eq + Hash> Turns<Key> {
    /// The turn lasts until the guard is dropped.
    pub async fn take(&self, key: &Key) -> OwnedMutexGuard<()> {
        let turn = {
            let mut turns = self.0.lock();
            turns.retain(|_, turn| turn.strong_count() > 0);
            let turn = turns.get(key).and_then(Weak::upgrade).unwrap_or_default();
            turns.insert(key.clone(), Arc::downgrade(&turn));
            turn
        };
        turn.lock_owned().await
    }
}

pub fn is_awaited(turn: &OwnedMutexGuard<()>) -> bool {
    Arc::strong_count(OwnedMutexGuard::mutex(turn)) > 1
}
