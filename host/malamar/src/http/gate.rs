//! Finds out who sent a request, and lets it through only if the route table allows them.

use std::{collections::HashMap, sync::Arc};

use axum::{
    extract::{MatchedPath, Request, State},
    http::{HeaderMap, Method, header::AUTHORIZATION},
    middleware::Next,
    response::Response,
};
use malamar_core::{Error, error::ErrorCode, user::Access};
use malamar_engine::Engine;

use super::{cookie, reply::ApiError};

/// By the route's path.
pub type Rules = HashMap<String, Vec<(Method, Access)>>;

pub struct Gate {
    pub engine: Engine,
    pub rules: Rules,
}

impl Gate {
    /// None for the web app's own files. What the table does not name is closed.
    fn access_to(&self, request: &Request) -> Option<Access> {
        let Some(route) = request.extensions().get::<MatchedPath>() else {
            return super::is_api(request.uri()).then_some(Access::Member);
        };
        let Some(methods) = self.rules.get(route.as_str()) else { return Some(Access::Admin) };
        let asked = if request.method() == Method::HEAD { &Method::GET } else { request.method() };
        Some(methods.iter().find(|(method, _)| method == asked).map_or(Access::Member, |(_, access)| *access))
    }
}

/// Another scheme in `Authorization` is a proxy's own, and leaves the cookie to decide.
fn secret(headers: &HeaderMap) -> Option<&str> {
    let authorization = headers.get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
    let token = authorization.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    token.map(|(_, token)| token.trim()).or_else(|| cookie::SESSION.read(headers))
}

pub fn not_signed_in(headers: &HeaderMap) -> Error {
    let message = match secret(headers) {
        Some(_) => "The session has ended, or the API token is not valid",
        None => "Sign in first",
    };
    Error::new(ErrorCode::Unauthorized, message)
}

pub async fn admit(State(gate): State<Arc<Gate>>, mut request: Request, next: Next) -> Result<Response, ApiError> {
    let Some(access) = gate.access_to(&request) else { return Ok(next.run(request).await) };
    let identity = gate.engine.identify(secret(request.headers())).await?;
    match identity {
        None if access == Access::Public => {}
        None => return Err(not_signed_in(request.headers()).into()),
        Some(identity) if access == Access::Admin && !identity.user.is_admin => {
            return Err(Error::forbidden("Only an admin can do that").into());
        }
        Some(identity) => drop(request.extensions_mut().insert(identity)),
    }
    Ok(next.run(request).await)
}
