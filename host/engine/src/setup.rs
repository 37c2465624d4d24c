//! Export and import of a workspace's set-up.

use malamar_core::{
    Error, Result,
    actor::Actor,
    id::WorkspaceId,
    setup::Setup,
    workspace::{Workspace, WorkspaceOptions},
};

use crate::Engine;

impl Engine {
    pub async fn export_workspace(&self, id: WorkspaceId) -> Result<Setup> {
        self.read(move |db| Setup::of(db.workspace(&id)?, db.agents(&id)?)).await
    }

    /// Makes a new workspace, whole or not at all. It works in temporary folders until it is given a place.
    pub async fn import_workspace(&self, actor: Actor, setup: Setup) -> Result<Workspace> {
        let clis = self.clis().await?;
        for agent in &setup.agents {
            let refuse = |error| Error::invalid(format!("Cannot import the agent '{}': {error}", agent.name));
            clis.require(agent.cli_type.as_str()).map_err(refuse)?;
        }
        let options = WorkspaceOptions {
            description: Some(Some(setup.description)),
            settings: setup.settings.into(),
            ..WorkspaceOptions::default()
        };
        self.create_workspace_with(actor, setup.title, options, setup.agents).await
    }
}
