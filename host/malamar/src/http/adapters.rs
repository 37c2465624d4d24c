//! Adapters.

use axum::{
    Json,
    extract::{Request, State},
    http::StatusCode,
};
use malamar_core::health::AdapterSummary;
use malamar_engine::{
    Engine,
    adapters::{AdapterPreview, limits::COMPONENT_BYTES},
};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Caller, Id, read_body},
    reply::{NoContent, Reply, WithStatus, created},
};

/// What messages call a component until its id is known.
const UPLOAD: &str = "upload";

/// The bytes of a `.wasm` file.
#[derive(ToSchema)]
#[schema(value_type = String, format = Binary)]
struct Component(Vec<u8>);

impl Component {
    async fn read(request: Request) -> malamar_core::Result<Self> {
        Ok(Self(read_body(request, COMPONENT_BYTES).await?.into()))
    }
}

#[derive(Serialize, ToSchema)]
pub struct AdapterList {
    adapters: Vec<AdapterSummary>,
}

/// List the adapters, with the program that each is trusted to run
#[utoipa::path(get, path = "/api/adapters", responses((status = OK, body = AdapterList)))]
pub async fn list_adapters(State(engine): State<Engine>) -> Reply<AdapterList> {
    Ok(Json(AdapterList { adapters: engine.adapters().await? }))
}

/// Check a component and say what it would run, without installing it
#[utoipa::path(
    post,
    path = "/api/adapters/inspect",
    request_body(content = Component, content_type = "application/wasm"),
    responses((status = OK, body = AdapterPreview))
)]
pub async fn inspect_adapter(State(engine): State<Engine>, _: Caller, request: Request) -> Reply<AdapterPreview> {
    Ok(Json(engine.inspect_adapter(UPLOAD, Component::read(request).await?.0).await?))
}

/// Install a component, in place of any other with its id. This trusts it with the program that it names
#[utoipa::path(
    post,
    path = "/api/adapters",
    request_body(content = Component, content_type = "application/wasm"),
    responses((status = CREATED, body = AdapterPreview))
)]
pub async fn add_adapter(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    request: Request,
) -> WithStatus<AdapterPreview> {
    created(engine.add_adapter(actor, UPLOAD.into(), Component::read(request).await?.0).await?)
}

/// Remove a drop-in adapter, or a file that could not be loaded. Runs in flight carry on
#[utoipa::path(delete, path = "/api/adapters/{id}", responses((status = NO_CONTENT)))]
pub async fn remove_adapter(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<String>) -> NoContent {
    engine.remove_adapter(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
