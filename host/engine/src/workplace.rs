//! Where a task or chat is worked on.

use std::{path::PathBuf, sync::Arc};

use malamar_core::{chat::Chat, task::Task, workspace::Workspace};
use malamar_sandbox::Sandbox;

use crate::{Engine, execution::Trouble};

pub(crate) struct Workplace {
    pub sandbox: Arc<dyn Sandbox>,
    pub directory: PathBuf,
}

impl Engine {
    pub(crate) async fn task_workplace(&self, workspace: &Workspace, task: &Task) -> Result<Workplace, Trouble> {
        self.workplace(workspace, &format!("malamar_task_{}", task.id)).await
    }

    pub(crate) async fn chat_workplace(&self, workspace: &Workspace, chat: &Chat) -> Result<Workplace, Trouble> {
        self.workplace(workspace, &format!("malamar_chat_{}", chat.id)).await
    }

    async fn workplace(&self, workspace: &Workspace, temp_name: &str) -> Result<Workplace, Trouble> {
        let sandbox = self.processes.local();
        let Some(directory) = workspace.working_directory.as_ref().map(PathBuf::from) else {
            let directory = self.config.temp_dir.join(temp_name);
            sandbox.create_private_folder(&directory).await.map_err(Trouble::cannot("make the working directory"))?;
            return Ok(Workplace { sandbox, directory });
        };
        if !sandbox.is_folder(&directory).await {
            tracing::warn!(workspace = %workspace.id, directory = %directory.display(), "The working directory does not exist");
            return Err(Trouble::Setup(format!(
                "The working directory {} does not exist. Put it back, or choose another in the workspace's settings.",
                directory.display()
            )));
        }
        Ok(Workplace { sandbox, directory })
    }
}
