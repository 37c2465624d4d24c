//! A run's private folder in the temp directory, which is removed when the run ends.

use std::{path::PathBuf, sync::Arc};

use malamar_core::{id::RunId, run::Run};
use malamar_sandbox::Sandbox;

use crate::Engine;

const PREFIX: &str = "malamar_run_";

pub(crate) struct RunFolder {
    pub path: PathBuf,
    pub input: String,
    pub output: String,
}

impl Engine {
    pub(crate) fn run_folder(&self, run: &Run) -> RunFolder {
        let path = self.run_folder_path(&run.id);
        let file = |name| path.join(name).to_string_lossy().into_owned();
        RunFolder { input: file("input.md"), output: file("output.json"), path }
    }

    fn run_folder_path(&self, run: &RunId) -> PathBuf {
        self.config.temp_dir.join(format!("{PREFIX}{run}"))
    }

    /// In the background, since freeing a folder can wait on the disk for longer than a quick run takes.
    pub(crate) fn remove_run_folder(&self, sandbox: Arc<dyn Sandbox>, run: &RunId) {
        let path = self.run_folder_path(run);
        self.background.spawn(async move {
            if let Err(error) = sandbox.remove_folder(&path).await {
                tracing::debug!(%error, "Cannot remove a run's folder");
            }
        });
    }

    /// Removes what a crash left of finished runs. Other servers may share the temp directory, so only known runs count.
    pub(crate) async fn sweep_run_folders(self) {
        let temp_dir = self.config.temp_dir.clone();
        let left = self.read(move |db| {
            let names = temp_dir.read_dir()?.flatten().map(|entry| entry.file_name());
            let runs = names.filter_map(|name| db.run(&RunId(name.to_str()?.strip_prefix(PREFIX)?.into())).ok());
            Ok(runs.filter(|run| run.finished_at.is_some()).collect::<Vec<_>>())
        });
        for run in left.await.unwrap_or_default() {
            self.remove_run_folder(self.processes.local(), &run.id);
        }
    }
}
