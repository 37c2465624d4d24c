//! Where a task or chat is worked on, and in which sandbox.

use std::{path::PathBuf, sync::Arc};

use malamar_core::{
    Result,
    actor::Actor,
    chat::Chat,
    id::TaskId,
    run::Run,
    sandbox::{ProviderStatus, SandboxProvider, SandboxRecord},
    task::Task,
    workspace::{WorkingDirectoryMode, Workspace},
};
use malamar_sandbox::{Bubblewrap, Processes, Sandbox, git::Access};
use malamar_store::Tx;

use crate::{Config, Engine, branch::Checkout, data_dir::DataDir, execution::Trouble, runner::workers::Worker};

pub(crate) struct Workplace {
    pub sandbox: Arc<dyn Sandbox>,
    pub directory: PathBuf,
    pub access: Access,
    /// The task's branch, if it has one, and its tip before the run.
    pub checkout: Option<(Checkout, String)>,
}

impl Workplace {
    /// Adds what agents need to know about this place to what they read about the workspace.
    pub fn brief(&self, workspace: &mut Workspace) {
        if let Some((checkout, _)) = &self.checkout {
            let briefing = checkout.branch.briefing();
            workspace.description = format!("{}\n\n{briefing}", workspace.description).trim_start().into();
        }
    }
}

pub struct Providers {
    local: Arc<dyn Sandbox>,
    bubblewrap: Arc<Bubblewrap>,
}

impl Providers {
    pub(crate) fn new(processes: &Processes, data_dir: &DataDir) -> Self {
        let bubblewrap = Bubblewrap::new(processes.local(), std::env::var_os("PATH"), data_dir.0.clone());
        Self { local: processes.local(), bubblewrap: Arc::new(bubblewrap) }
    }

    /// For commands that only read.
    pub fn inspect(data_dir: &DataDir) -> Self {
        Self::new(&Processes::new(&format!("inspection {}", std::process::id())), data_dir)
    }

    pub(crate) fn get(&self, provider: SandboxProvider) -> Arc<dyn Sandbox> {
        match provider {
            SandboxProvider::Local => self.local.clone(),
            SandboxProvider::Bubblewrap => self.bubblewrap.clone(),
        }
    }

    /// Why the provider cannot be used here, if so.
    async fn problem(&self, provider: SandboxProvider) -> Option<String> {
        match provider {
            SandboxProvider::Local => None,
            SandboxProvider::Bubblewrap => self.bubblewrap.check().await.err().map(|error| error.to_string()),
        }
    }

    pub async fn statuses(&self) -> Vec<ProviderStatus> {
        let mut statuses = Vec::new();
        for id in [SandboxProvider::Local, SandboxProvider::Bubblewrap] {
            let error = self.problem(id).await;
            statuses.push(ProviderStatus { id, is_available: error.is_none(), error });
        }
        statuses
    }
}

/// A task keeps its branch, whatever becomes of the workspace's mode.
fn works_on_a_branch(workspace: &Workspace, task: &Task) -> bool {
    task.branch.is_some() || workspace.working_directory_mode == WorkingDirectoryMode::Worktree
}

/// The user's folder, unless it is a repository, which only merges may change.
fn static_folder(workspace: &Workspace) -> Option<PathBuf> {
    let is_static = workspace.working_directory_mode == WorkingDirectoryMode::Static;
    workspace.working_directory.as_ref().filter(|_| is_static).map(PathBuf::from)
}

fn temp_folder(config: &Config, task: &Task) -> PathBuf {
    config.temp_dir.join(format!("malamar_task_{}", task.id))
}

/// Enters a run's folder in the task's history of sandboxes. A worktree is entered once it has been made.
pub(crate) fn note_sandbox(tx: &mut Tx, config: &Config, workspace: &Workspace, task: &Task) -> Result<()> {
    if works_on_a_branch(workspace, task) {
        return Ok(());
    }
    let directory = static_folder(workspace).unwrap_or_else(|| temp_folder(config, task));
    tx.use_sandbox(&task.id, workspace.settings.sandbox, &directory.to_string_lossy())
}

impl Engine {
    pub async fn sandboxes(&self, task: TaskId) -> Result<Vec<SandboxRecord>> {
        self.read(move |db| db.sandboxes(&db.task(&task)?.id)).await
    }

    /// The caller holds the task's turn until it has called [`Self::leave_workplace`].
    pub(crate) async fn task_workplace(
        &self,
        workspace: &Workspace,
        task: &Task,
        worker: &Worker,
    ) -> Result<Workplace, Trouble> {
        let sandbox = self.working_sandbox(workspace).await?;
        if works_on_a_branch(workspace, task) {
            // Boxed, so that runs without a branch do not carry its state.
            return Box::pin(self.branch_workplace(sandbox, workspace, task, worker)).await;
        }
        folder_workplace(sandbox, workspace, temp_folder(&self.config, task)).await
    }

    pub(crate) async fn chat_workplace(
        &self,
        workspace: &Workspace,
        chat: &Chat,
        worker: &Worker,
    ) -> Result<Workplace, Trouble> {
        if let Some(id) = chat.task_id.clone() {
            let (engine, current) = (self.clone(), workspace.clone());
            let task = self.write(Actor::System, move |tx| {
                let task = tx.task(&id)?;
                note_sandbox(tx, &engine.config, &current, &task).map(|()| task)
            });
            return self
                .task_workplace(workspace, &task.await.map_err(Trouble::cannot("read the task"))?, worker)
                .await;
        }
        let temp = self.config.temp_dir.join(format!("malamar_chat_{}", chat.id));
        folder_workplace(self.working_sandbox(workspace).await?, workspace, temp).await
    }

    /// Commits what the run changed, however it ended.
    pub(crate) async fn leave_workplace(&self, workplace: Workplace, run: &Run) {
        if let Some((checkout, before)) = workplace.checkout
            && let Err(error) = Box::pin(checkout.commit_run(run, before)).await
        {
            tracing::warn!(run = %run.id, %error, "Cannot commit the run's changes; they stay in the worktree");
        }
    }

    async fn working_sandbox(&self, workspace: &Workspace) -> Result<Arc<dyn Sandbox>, Trouble> {
        match self.providers.problem(workspace.settings.sandbox).await {
            None => Ok(self.providers.get(workspace.settings.sandbox)),
            Some(problem) => Err(Trouble::Setup(problem)),
        }
    }
}

async fn folder_workplace(
    sandbox: Arc<dyn Sandbox>,
    workspace: &Workspace,
    temp: PathBuf,
) -> Result<Workplace, Trouble> {
    let directory = match static_folder(workspace) {
        None => sandbox
            .create_private_folder(&temp)
            .await
            .map(|()| temp)
            .map_err(Trouble::cannot("make the working directory"))?,
        Some(directory) if sandbox.is_folder(&directory).await => directory,
        Some(directory) => {
            tracing::warn!(workspace = %workspace.id, directory = %directory.display(), "The working directory does not exist");
            return Err(Trouble::Setup(format!(
                "The working directory {} does not exist. Put it back, or choose another in the workspace's settings.",
                directory.display()
            )));
        }
    };
    Ok(Workplace { sandbox, access: Access::to_folder(&directory), directory, checkout: None })
}
