//! Workspaces, and the templates that they start from.

use axum::{Json, extract::State, http::StatusCode};
use malamar_core::{
    id::WorkspaceId,
    page::Page,
    template::{TEMPLATES, Template},
    workspace::{NewWorkspace, Workspace, WorkspaceChange},
};
use malamar_engine::Engine;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params, Search},
    reply::{NoContent, Reply, WithStatus, created},
};

#[derive(Serialize, ToSchema)]
pub struct WorkspaceList {
    workspaces: Vec<Workspace>,
}

#[derive(Serialize, ToSchema)]
pub struct TemplateList {
    #[schema(value_type = Vec<Template>)]
    templates: &'static [Template],
}

/// List workspaces, the most recently active first
#[utoipa::path(get, path = "/api/workspaces", params(Search, Page), responses((status = OK, body = WorkspaceList)))]
pub async fn list_workspaces(
    State(engine): State<Engine>,
    Params(search): Params<Search>,
    Params(page): Params<Page>,
) -> Reply<WorkspaceList> {
    Ok(Json(WorkspaceList { workspaces: engine.workspaces(search.q, page).await? }))
}

/// Create a workspace, which has no agents unless a template is named
#[utoipa::path(
    post,
    path = "/api/workspaces",
    request_body = NewWorkspace,
    responses((status = CREATED, body = Workspace))
)]
pub async fn create_workspace(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Body(new): Body<NewWorkspace>,
) -> WithStatus<Workspace> {
    created(engine.create_workspace(actor, new).await?)
}

/// Get a workspace
#[utoipa::path(get, path = "/api/workspaces/{id}", responses((status = OK, body = Workspace)))]
pub async fn get_workspace(State(engine): State<Engine>, Id(id): Id<WorkspaceId>) -> Reply<Workspace> {
    Ok(Json(engine.workspace(id).await?))
}

/// Change a workspace
#[utoipa::path(
    put,
    path = "/api/workspaces/{id}",
    request_body = WorkspaceChange,
    responses((status = OK, body = Workspace))
)]
pub async fn update_workspace(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(change): Body<WorkspaceChange>,
) -> Reply<Workspace> {
    Ok(Json(engine.change_workspace(actor, id, change).await?))
}

/// Stop a workspace's runs, and delete it with all that it holds
#[utoipa::path(delete, path = "/api/workspaces/{id}", responses((status = NO_CONTENT)))]
pub async fn delete_workspace(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
) -> NoContent {
    engine.delete_workspace(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List the templates
#[utoipa::path(get, path = "/api/templates", responses((status = OK, body = TemplateList)))]
pub async fn list_templates() -> Reply<TemplateList> {
    Ok(Json(TemplateList { templates: TEMPLATES }))
}
