//! The workspace in which a repository's tasks run.

use malamar_core::{
    Error, Result,
    actor::Actor,
    github::{Repository, RepositoryWorkspace, repository_name},
    page::Page,
    template::Template,
    text::{MOST_TITLE_CHARACTERS, Text, shorten},
    workspace::{NewWorkspace, Workspace, WorkspaceOptions},
};
use malamar_store::Db;

use crate::Engine;

const DEFAULT_TEMPLATE: &str = "code";

impl Engine {
    /// Clones the repository and makes a workspace for it, unless it has one. Says whether it was made.
    pub async fn repository_workspace(
        &self,
        actor: Actor,
        id: i64,
        new: RepositoryWorkspace,
    ) -> Result<(Workspace, bool)> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _turn = engine.github.turns.take(&format!("repository {id}")).await;
            let read = engine.read(move |db| {
                let repository = db.repository(id)?;
                Ok((existing_workspace(db, &repository)?, repository))
            });
            let (workspace, is_new) = match read.await? {
                (Some(workspace), _) => (workspace, false),
                (None, repository) => (engine.clone_into_workspace(actor.clone(), repository, new).await?, true),
            };
            engine.write(actor, move |tx| tx.link_repository(id, &workspace.id).map(|()| (workspace, is_new))).await
        })
        .await
    }

    async fn clone_into_workspace(
        &self,
        actor: Actor,
        repository: Repository,
        new: RepositoryWorkspace,
    ) -> Result<Workspace> {
        if let Some(error) = repository.error.filter(|_| repository.is_gone) {
            return Err(Error::conflict(error));
        }
        let (facts, template) = (repository.facts, new.template.unwrap_or_else(|| DEFAULT_TEMPLATE.into()));
        Template::find(&template)?;
        self.clone_repository(&facts.clone_url).await?;
        let named = || shorten(&facts.full_name, MOST_TITLE_CHARACTERS).try_into().map_err(Error::invalid);
        let title = new.title.map_or_else(named, Ok)?;
        let mut options = WorkspaceOptions::default();
        options.settings.repository_url = Some(Some(Text::try_from(facts.clone_url).ok()));
        options.settings.base_branch = Some(Some(Text::try_from(facts.default_branch).ok()));
        self.create_workspace(actor, NewWorkspace { title, template: Some(template), options }).await
    }
}

/// The one that was made for it, or else one whose `repositoryUrl` names it.
fn existing_workspace(db: &Db, repository: &Repository) -> Result<Option<Workspace>> {
    if let Some(id) = &repository.workspace_id {
        return db.workspace(id).map(Some);
    }
    let (site, facts) = (db.settings()?.github.site(), &repository.facts);
    let names_it = |url: &Text| {
        let name = site.as_ref().and_then(|site| repository_name(url.as_str(), site));
        url.as_str() == facts.clone_url || name.is_some_and(|name| name.eq_ignore_ascii_case(&facts.full_name))
    };
    let mut workspaces = db.workspaces("", Page::default())?.into_iter();
    Ok(workspaces.find(|workspace| workspace.settings.repository_url.as_ref().is_some_and(names_it)))
}
