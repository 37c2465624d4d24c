//! Advances the engine's epoch while a call runs, so that running code is interrupted. At other times it is parked.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Thread};
use std::time::Duration;

use wasmtime::Engine;

/// The longest that an adapter holds an async thread.
const TICK: Duration = Duration::from_millis(5);

pub(crate) struct Ticker {
    calls: Arc<AtomicUsize>,
    thread: Thread,
}

pub(crate) struct Ticking<'a>(&'a AtomicUsize);

/// Counts as a call, and tells the thread to end.
const DROPPED: usize = usize::MAX;

impl Ticker {
    pub(crate) fn start(engine: Engine) -> std::io::Result<Self> {
        let calls = Arc::new(AtomicUsize::new(0));
        let running = Arc::clone(&calls);
        let handle = thread::Builder::new().name("adapter-ticker".into()).spawn(move || {
            loop {
                match running.load(Ordering::SeqCst) {
                    DROPPED => return,
                    0 => thread::park(),
                    _ => {}
                }
                // Even if the call that woke it is over, so that a burst of short calls costs one wake-up.
                thread::sleep(TICK);
                engine.increment_epoch();
            }
        })?;
        Ok(Self { calls, thread: handle.thread().clone() })
    }

    /// Keeps the epoch moving until the result is dropped.
    pub(crate) fn tick(&self) -> Ticking<'_> {
        if self.calls.fetch_add(1, Ordering::SeqCst) == 0 {
            self.thread.unpark();
        }
        Ticking(&self.calls)
    }
}

impl Drop for Ticking<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::SeqCst);
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.calls.store(DROPPED, Ordering::SeqCst);
        self.thread.unpark();
    }
}
