//! Runs commands so that no process outlives its run.
//!
//! The server never starts a command itself. It hands it to a [`keeper`], which ends the command's descendants when the
//! command exits, when it is told to, or when the server dies. If a keeper is killed the [`zygote`] does so, and if that
//! is killed too they are found by their [`marker`].

mod helper;
mod keeper;
mod marker;
mod platform;
mod run;
mod tree;
mod wire;
mod zygote;

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;

use malamar_core::inspector::ProcessState;
pub use marker::enclosing_runs;
use parking_lot::Mutex;
pub(crate) use platform::HOMEBREW_FOLDERS;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
pub use zygote::init;

use crate::Sandbox;
use crate::local::Local;

/// The time between SIGTERM and SIGKILL.
const GRACE: Duration = Duration::from_secs(1);
/// The same when nobody is waiting for the run any more. It is enough for git to remove its lock files.
const SHORT_GRACE: Duration = Duration::from_millis(250);

/// All the processes of one server.
#[derive(Clone)]
pub struct Processes(Arc<Supervisor>);

pub(crate) struct Supervisor {
    markers: marker::Markers,
    idle_keepers: Mutex<Vec<run::KeeperHandle>>,
    runs: TaskTracker,
    shutting_down: CancellationToken,
}

impl Processes {
    /// `owner` identifies the data directory. No two servers that run at once may have the same.
    pub fn new(owner: &str) -> Self {
        Self(Arc::new(Supervisor {
            markers: marker::Markers::new(owner),
            idle_keepers: Mutex::default(),
            runs: TaskTracker::new(),
            shutting_down: CancellationToken::new(),
        }))
    }

    pub fn local(&self) -> Arc<dyn Sandbox> {
        Arc::new(Local(self.0.clone()))
    }

    /// Whether one of [`enclosing_runs`] is this server's.
    pub fn is_own_run(&self, marker: &str) -> bool {
        self.0.markers.is_own(marker)
    }

    /// Ends whatever an earlier server with this owner left. This server's own commands may run meanwhile.
    pub async fn sweep(&self) {
        let supervisor = self.0.clone();
        if let Ok(count @ 1..) = tokio::task::spawn_blocking(move || supervisor.markers.sweep()).await {
            tracing::warn!(count, "Ended processes left by an earlier server");
        }
    }

    /// This process and its descendants, each after its parent.
    pub async fn list(&self) -> Vec<ProcessState> {
        let list = || {
            let table = platform::process_table();
            let family = tree::families(&table, |entry| entry.pid.unsigned_abs() == std::process::id());
            let describe = |entry: &platform::Entry| ProcessState {
                pid: entry.pid,
                parent: entry.parent,
                name: String::from_utf8_lossy(&entry.name).into_owned(),
            };
            family.into_iter().filter(|entry| !entry.is_zombie).map(describe).collect()
        };
        tokio::task::spawn_blocking(list).await.unwrap_or_default()
    }

    /// Stops every command, refuses new ones, and returns when all have gone.
    pub async fn shutdown(&self) {
        self.0.shutting_down.cancel();
        self.0.runs.close();
        self.0.runs.wait().await;
        self.0.idle_keepers.lock().clear();
    }
}

/// Whether the process at the other end of a socket had gone before it could read what was sent.
fn is_closed(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::BrokenPipe | ErrorKind::ConnectionReset | ErrorKind::NotConnected)
}
