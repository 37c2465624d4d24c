//! The HTTP API and the web app. A handler only translates: the work is the engine's.

mod adapters;
mod agents;
mod branches;
mod chats;
mod comments;
mod document;
mod events;
mod extract;
mod front_door;
mod health;
mod own_agents;
mod reply;
mod routes;
mod runs;
mod sandboxes;
mod schedules;
mod search;
mod settings;
mod setups;
mod table;
mod tasks;
mod web;
mod workspaces;

use std::sync::Arc;

use axum::{
    Router,
    extract::Request,
    http::Method,
    middleware,
    response::{IntoResponse, Response},
};
use malamar_core::{Error, error::ErrorCode};
use malamar_engine::Engine;

use self::reply::ApiError;
pub use self::{document::openapi, front_door::FrontDoor, own_agents::RUNS_HEADER, setups::MOST_SETUP_BYTES};

pub fn app(engine: Engine, front_door: FrontDoor) -> Router {
    let (api, _) = routes::table().router.split_for_parts();
    api.method_not_allowed_fallback(wrong_method)
        .fallback(page_or_unknown_route)
        .layer(middleware::from_fn_with_state(engine.clone(), own_agents::refuse_changes))
        .layer(middleware::from_fn_with_state(Arc::new(front_door), front_door::guard))
        .with_state(engine)
}

async fn wrong_method(method: Method) -> ApiError {
    Error::new(ErrorCode::MethodNotAllowed, format!("This route does not take {method}")).into()
}

async fn page_or_unknown_route(request: Request) -> Response {
    let (request, _) = request.into_parts();
    let is_api = request.uri.path().split('/').nth(1) == Some("api");
    if is_api || !matches!(request.method, Method::GET | Method::HEAD) {
        return ApiError::from(Error::not_found("Route")).into_response();
    }
    web::serve(request.uri, request.headers).await
}
