//! A workspace's set-up as a file.

use axum::{
    extract::{Request, State},
    http::header::{CONTENT_DISPOSITION, CONTENT_TYPE},
    response::{IntoResponse, Response},
};
use malamar_core::{Error, id::WorkspaceId, setup::Setup, text::Title, workspace::Workspace};
use malamar_engine::Engine;
use serde::Deserialize;
use utoipa::IntoParams;

use super::{
    extract::{Caller, Id, Params, read_body},
    reply::{ApiError, WithStatus, created},
};

pub const MOST_SETUP_BYTES: usize = 16 << 20;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ImportOptions {
    /// In place of the file's own.
    #[param(value_type = Option<String>)]
    title: Option<Title>,
}

/// Export a workspace's instructions, limits and agents as a file that holds no secret
#[utoipa::path(get, path = "/api/workspaces/{id}/export", responses((status = OK, body = Setup)))]
pub async fn export_workspace(State(engine): State<Engine>, Id(id): Id<WorkspaceId>) -> Result<Response, ApiError> {
    let setup = engine.export_workspace(id).await?;
    let headers = [
        (CONTENT_TYPE, "application/json".into()),
        (CONTENT_DISPOSITION, format!("attachment; filename=\"{}\"", setup.file_name())),
    ];
    Ok((headers, serde_json::to_string_pretty(&setup).map_err(Error::internal)? + "\n").into_response())
}

/// Create a workspace from an exported file, in UTF-8 or UTF-16
#[utoipa::path(
    post,
    path = "/api/workspaces/import",
    params(ImportOptions),
    request_body = Setup,
    responses((status = CREATED, body = Workspace))
)]
pub async fn import_workspace(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Params(options): Params<ImportOptions>,
    request: Request,
) -> WithStatus<Workspace> {
    let mut setup = Setup::parse(&read_body(request, MOST_SETUP_BYTES).await?)?;
    setup.title = options.title.unwrap_or(setup.title);
    created(engine.import_workspace(actor, setup).await?)
}
