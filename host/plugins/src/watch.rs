//! Notices changes in the adapters folder.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use crate::registry::Registry;

/// Most copies are over by then, so that few files are read half-written.
const SETTLING_TIME: Duration = Duration::from_millis(150);
/// For a folder that cannot be watched: it is gone, or the system has no watches left.
const POLL_INTERVAL: Duration = Duration::from_secs(1);
/// For changes that no event tells of, as on a network drive or behind a symbolic link.
const SAFETY_INTERVAL: Duration = Duration::from_secs(30);

pub(crate) async fn follow(registry: Weak<Registry>, folder: PathBuf) {
    let changed = Arc::new(Notify::new());
    let mut watcher = None;
    loop {
        let (watched, signal) = (folder.clone(), Arc::clone(&changed));
        let renewed = tokio::task::spawn_blocking(move || renew(watcher, &watched, signal)).await;
        watcher = renewed.ok().and_then(Result::ok);
        match registry.upgrade() {
            Some(registry) => registry.scan().await,
            None => return,
        }
        let interval = if watcher.is_some() { SAFETY_INTERVAL } else { POLL_INTERVAL };
        if timeout(interval, changed.notified()).await.is_ok() {
            sleep(SETTLING_TIME).await;
        }
    }
}

/// A watch follows one folder, and by now another may have that name.
fn renew(old: Option<RecommendedWatcher>, folder: &Path, changed: Arc<Notify>) -> notify::Result<RecommendedWatcher> {
    let mut watcher = match old {
        Some(watcher) => watcher,
        None => notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Loading a file is an access too.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                changed.notify_one();
            }
        })?,
    };
    watcher.unwatch(folder).ok();
    watcher.watch(folder, RecursiveMode::NonRecursive)?;
    Ok(watcher)
}
