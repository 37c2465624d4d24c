//! Keeps what was made from the database until the next commit. One event makes every open board ask for the same list.

use std::collections::HashMap;

use bytes::Bytes;
use malamar_core::Result;
use parking_lot::Mutex;

use crate::Engine;

const MOST_BYTES: usize = 2 << 20;

#[derive(Default)]
pub(crate) struct Memo(Mutex<Generation>);

#[derive(Default)]
struct Generation {
    commits: u64,
    bytes: usize,
    entries: HashMap<String, Bytes>,
}

impl Memo {
    fn get(&self, commits: u64, key: &str) -> Option<Bytes> {
        let generation = self.0.lock();
        generation.entries.get(key).filter(|_| generation.commits == commits).cloned()
    }

    fn put(&self, commits: u64, key: &str, value: &Bytes) {
        let (mut generation, bytes) = (self.0.lock(), key.len() + value.len());
        if commits < generation.commits || bytes > MOST_BYTES {
            return;
        }
        if commits > generation.commits || generation.bytes + bytes > MOST_BYTES {
            *generation = Generation { commits, ..Generation::default() };
        }
        generation.bytes += bytes;
        generation.entries.insert(key.into(), value.clone());
    }
}

impl Engine {
    /// `make` must depend only on `key` and the database, and so not on the time or on who asks.
    pub async fn until_next_commit(&self, key: &str, make: impl Future<Output = Result<Vec<u8>>>) -> Result<Bytes> {
        // Counted first, so that what is made is at least as new as its label.
        let commits = self.store.commits();
        if let Some(kept) = self.memo.get(commits, key) {
            return Ok(kept);
        }
        let made = make.await?.into();
        self.memo.put(commits, key, &made);
        Ok(made)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_ends_with_its_commit_and_a_slow_reader_cannot_bring_an_old_one_back() {
        let (memo, old, new) = (Memo::default(), Bytes::from("old"), Bytes::from("new"));
        memo.put(1, "list", &old);
        assert_eq!((memo.get(1, "list"), memo.get(1, "other"), memo.get(2, "list")), (Some(old.clone()), None, None));
        memo.put(2, "list", &new);
        memo.put(1, "list", &old);
        assert_eq!(memo.get(2, "list"), Some(new));
    }

    #[test]
    fn what_is_kept_is_bounded() {
        let (memo, third) = (Memo::default(), Bytes::from(vec![0; MOST_BYTES / 3]));
        ["a", "b", "c"].into_iter().for_each(|key| memo.put(0, key, &third));
        memo.put(0, "huge", &Bytes::from(vec![0; MOST_BYTES]));
        assert_eq!(["a", "b", "c", "huge"].map(|key| memo.get(0, key).is_some()), [false, false, true, false]);
    }
}
