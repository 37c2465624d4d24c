//! The HTTP API and the web app. A handler only translates: the work is the engine's.

mod adapters;
mod agents;
mod auth;
mod branches;
mod chats;
mod comments;
mod cookie;
mod document;
mod drafts;
mod events;
mod extract;
mod front_door;
mod gate;
mod github;
mod health;
mod inbox;
mod inspector;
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
mod upload;
mod users;
mod web;
mod workspaces;

use std::sync::Arc;

use axum::{
    Router,
    extract::Request,
    http::{Method, Uri},
    middleware,
    response::{IntoResponse, Response},
};
use malamar_core::{Error, error::ErrorCode};
use malamar_engine::Engine;

pub use self::{document::openapi, front_door::FrontDoor, own_agents::RUNS_HEADER, setups::MOST_SETUP_BYTES};
use self::{gate::Gate, reply::ApiError};

pub fn app(engine: Engine, front_door: FrontDoor) -> Router {
    let (api, rules) = routes::table().into_router();
    let gate = Gate { engine: engine.clone(), rules };
    api.method_not_allowed_fallback(wrong_method)
        .fallback(page_or_unknown_route)
        .layer(middleware::from_fn_with_state(engine.clone(), own_agents::refuse_changes))
        .layer(middleware::from_fn_with_state(Arc::new(gate), gate::admit))
        .layer(middleware::from_fn_with_state(Arc::new(front_door), front_door::guard))
        .with_state(engine)
}

fn is_api(uri: &Uri) -> bool {
    uri.path().split('/').nth(1) == Some("api")
}

async fn wrong_method(method: Method) -> ApiError {
    Error::new(ErrorCode::MethodNotAllowed, format!("This route does not take {method}")).into()
}

async fn page_or_unknown_route(request: Request) -> Response {
    let (request, _) = request.into_parts();
    if is_api(&request.uri) || !matches!(request.method, Method::GET | Method::HEAD) {
        return ApiError::from(Error::not_found("Route")).into_response();
    }
    web::serve(request.uri, request.headers).await
}
