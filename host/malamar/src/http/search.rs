//! Full-text search.

use axum::{Json, extract::State};
use malamar_core::search::{SearchRequest, SearchResults};
use malamar_engine::Engine;

use super::{extract::Params, reply::Reply};

/// Search the summaries, descriptions and comments of tasks, ignoring case and accents
#[utoipa::path(get, path = "/api/search", params(SearchRequest), responses((status = OK, body = SearchResults)))]
pub async fn search(State(engine): State<Engine>, Params(request): Params<SearchRequest>) -> Reply<SearchResults> {
    Ok(Json(engine.search(request).await?))
}
