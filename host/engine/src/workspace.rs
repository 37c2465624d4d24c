//! Workspaces.

use std::path::Path;

use malamar_core::{
    Error, Result,
    actor::Actor,
    agent::NewAgent,
    health::HealthStatus,
    id::WorkspaceId,
    page::Page,
    template::{self, Template},
    text::{Text, Title},
    workspace::{NewWorkspace, WorkingDirectoryMode, Workspace, WorkspaceChange, WorkspaceOptions},
};
use malamar_store::Tx;

use crate::{
    Engine,
    data_dir::{expand_home, remove_files},
};

impl Engine {
    pub async fn workspaces(&self, search: String, page: Page) -> Result<Vec<Workspace>> {
        self.read(move |db| db.workspaces(&search, page)).await
    }

    pub async fn workspace(&self, id: WorkspaceId) -> Result<Workspace> {
        self.read(move |db| db.workspace(&id)).await
    }

    pub async fn create_workspace(&self, actor: Actor, mut new: NewWorkspace) -> Result<Workspace> {
        let team = match new.template.as_deref().map(Template::find) {
            Some(Ok(template)) => template.team(&self.default_cli().await?)?,
            Some(Err(unknown)) => {
                let also = self.check_working_directory(&mut new.options, None).await.err();
                return Err(also.map_or(unknown.clone(), |also| Error::invalid(format!("{unknown}; {also}"))));
            }
            None => Vec::new(),
        };
        self.create_workspace_with(actor, new.title, new.options, team).await
    }

    pub(crate) async fn create_workspace_with(
        &self,
        actor: Actor,
        title: Title,
        mut options: WorkspaceOptions,
        team: Vec<NewAgent>,
    ) -> Result<Workspace> {
        self.check_working_directory(&mut options, None).await?;
        self.write(actor, move |tx| {
            let mut workspace = Workspace::new(title, tx.now);
            workspace.apply(options)?;
            tx.add_workspace(&workspace)?;
            for agent in team {
                tx.add_agent(&workspace.id, agent)?;
            }
            tx.workspace(&workspace.id)
        })
        .await
    }

    pub async fn change_workspace(
        &self,
        actor: Actor,
        id: WorkspaceId,
        mut change: WorkspaceChange,
    ) -> Result<Workspace> {
        self.check_working_directory(&mut change.options, Some(&self.workspace(id.clone()).await?)).await?;
        self.write(actor, move |tx| change_workspace(tx, &id, change)).await
    }

    pub async fn delete_workspace(&self, actor: Actor, id: WorkspaceId) -> Result<()> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _hold = engine.workers.hold(vec![id.to_string()]).await;
            let files = engine.config.data_dir.workspace(&id);
            engine.write(actor, move |tx| tx.delete_workspace(&tx.workspace(&id)?)).await?;
            remove_files(files).await;
            engine.put_away_abandoned_worktrees().await;
            Ok(())
        })
        .await
    }

    pub(crate) async fn create_sample_workspace(&self) -> Result<Workspace> {
        let title = template::SAMPLE_TITLE.to_owned().try_into().map_err(Error::internal)?;
        let description = Text::try_from(template::SAMPLE_DESCRIPTION.to_owned()).ok();
        let options = WorkspaceOptions { description: Some(description), ..WorkspaceOptions::default() };
        self.create_workspace_with(Actor::System, title, options, template::CODE.team(&self.default_cli().await?)?)
            .await
    }

    /// Expands `~` in the directory that `options` name, and refuses one that is no folder, or no repository where
    /// the mode needs one.
    pub(crate) async fn check_working_directory(
        &self,
        options: &mut WorkspaceOptions,
        current: Option<&Workspace>,
    ) -> Result<()> {
        self.check_folder(options, current).await?;
        let before = current.map(|current| (current.working_directory_mode, current.working_directory.as_deref()));
        let mode = options.working_directory_mode.or(before.map(|(mode, _)| mode));
        let folder = match &options.working_directory {
            Some(typed) => typed.as_ref().map(Text::as_str).filter(|path| !path.trim().is_empty()),
            None => before.and_then(|(_, folder)| folder).filter(|_| options.settings.repository_url.is_none()),
        };
        match (mode, folder) {
            (Some(mode @ WorkingDirectoryMode::Worktree), Some(path)) if before != Some((mode, folder)) => {
                self.check_repository(path).await
            }
            _ => Ok(()),
        }
    }

    async fn check_folder(&self, options: &mut WorkspaceOptions, current: Option<&Workspace>) -> Result<()> {
        let Some(Some(typed)) = &mut options.working_directory else { return Ok(()) };
        // A form that sends every field can still be saved while the folder is away.
        let is_unchanged = current.and_then(|current| current.working_directory.as_deref()) == Some(typed.as_str());
        if is_unchanged || typed.as_str().trim().is_empty() {
            return Ok(());
        }
        let path = expand_home(Path::new(typed.as_str().trim()));
        if !path.is_absolute() || !self.processes.local().is_folder(&path).await {
            return Err(Error::invalid("The specified path does not exist or is not a valid directory"));
        }
        *typed = path.to_string_lossy().into_owned().try_into().map_err(Error::invalid)?;
        Ok(())
    }

    /// The first AI CLI that is known to work, else the first that is installed, else the first.
    async fn default_cli(&self) -> Result<String> {
        let clis = self.clis().await?.ai();
        let healthy = clis.iter().find(|cli| self.health.of(cli).status == HealthStatus::Healthy);
        let chosen = healthy.or_else(|| clis.iter().find(|cli| cli.binary_path.is_some())).or(clis.first());
        chosen.map(|cli| cli.id.clone()).ok_or_else(|| Error::internal("No adapter for an AI CLI has loaded"))
    }
}

pub(crate) fn change_workspace(tx: &mut Tx, id: &WorkspaceId, change: WorkspaceChange) -> Result<Workspace> {
    let mut workspace = tx.workspace(id)?;
    if let Some(title) = change.title {
        workspace.title = title.into();
    }
    workspace.apply(change.options)?;
    tx.save_workspace(&mut workspace)?;
    Ok(workspace)
}
