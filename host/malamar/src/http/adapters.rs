//! Adapters.

use axum::{Json, extract::State};
use malamar_core::health::AdapterSummary;
use malamar_engine::Engine;
use serde::Serialize;
use utoipa::ToSchema;

use super::reply::Reply;

#[derive(Serialize, ToSchema)]
pub struct AdapterList {
    adapters: Vec<AdapterSummary>,
}

/// List the adapters, with the program that each is trusted to run
#[utoipa::path(get, path = "/api/adapters", responses((status = OK, body = AdapterList)))]
pub async fn list_adapters(State(engine): State<Engine>) -> Reply<AdapterList> {
    Ok(Json(AdapterList { adapters: engine.adapters().await? }))
}
