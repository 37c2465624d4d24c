//! Where agents work: sandboxes and folders.

use axum::{Json, extract::State};
use malamar_core::{
    id::TaskId,
    sandbox::{FolderListing, ProviderStatus, SandboxRecord},
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Id, Params},
    reply::Reply,
};

#[derive(Serialize, ToSchema)]
pub struct ProviderList {
    providers: Vec<ProviderStatus>,
}

#[derive(Serialize, ToSchema)]
pub struct SandboxList {
    sandboxes: Vec<SandboxRecord>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct FolderQuery {
    /// The home folder if left out.
    path: Option<String>,
    /// Whether to list folders whose names begin with a dot.
    hidden: Option<bool>,
}

/// List the sandbox providers, and whether each works on this machine
#[utoipa::path(get, path = "/api/sandboxes", responses((status = OK, body = ProviderList)))]
pub async fn list_providers(State(engine): State<Engine>) -> Reply<ProviderList> {
    Ok(Json(ProviderList { providers: engine.providers.statuses().await }))
}

/// List the sandboxes in which a task has worked, newest first
#[utoipa::path(get, path = "/api/tasks/{id}/sandboxes", responses((status = OK, body = SandboxList)))]
pub async fn list_sandboxes(State(engine): State<Engine>, Id(id): Id<TaskId>) -> Reply<SandboxList> {
    Ok(Json(SandboxList { sandboxes: engine.sandboxes(id).await? }))
}

/// List the folders in a folder of the server's machine
#[utoipa::path(get, path = "/api/folders", params(FolderQuery), responses((status = OK, body = FolderListing)))]
pub async fn list_folders(State(engine): State<Engine>, Params(query): Params<FolderQuery>) -> Reply<FolderListing> {
    Ok(Json(engine.folders(query.path.unwrap_or_default(), query.hidden.unwrap_or_default()).await?))
}
