//! The health of the server and of the AI CLIs.

use axum::{Json, extract::State};
use malamar_core::health::CliHealth;
use malamar_engine::Engine;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Caller, Visitor},
    reply::Reply,
};

#[derive(Serialize, ToSchema)]
pub struct Health {
    /// Always `ok`.
    status: &'static str,
    /// Left out for someone who has not signed in.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    clis: Option<Vec<CliHealth>>,
}

#[derive(Serialize, ToSchema)]
pub struct CliHealthList {
    clis: Vec<CliHealth>,
}

/// Check that the server answers
#[utoipa::path(get, path = "/api/health", responses((status = OK, body = Health)))]
pub async fn get_health(State(engine): State<Engine>, Visitor(identity): Visitor) -> Reply<Health> {
    let clis = if identity.is_some() { Some(engine.cli_health().await?) } else { None };
    Ok(Json(Health { status: "ok", clis }))
}

/// Get the last known health of each AI CLI
#[utoipa::path(get, path = "/api/health/cli", responses((status = OK, body = CliHealthList)))]
pub async fn get_cli_health(State(engine): State<Engine>) -> Reply<CliHealthList> {
    Ok(Json(CliHealthList { clis: engine.cli_health().await? }))
}

/// Send each installed AI CLI a minimal prompt, and wait for the results
#[utoipa::path(post, path = "/api/health/cli/refresh", responses((status = OK, body = CliHealthList)))]
pub async fn refresh_cli_health(State(engine): State<Engine>, Caller(actor): Caller) -> Reply<CliHealthList> {
    Ok(Json(CliHealthList { clis: engine.refresh_cli_health(actor).await? }))
}
