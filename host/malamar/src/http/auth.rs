//! Signing in and out.

use axum::{
    Json,
    extract::State,
    http::{HeaderMap, StatusCode},
    response::{AppendHeaders, IntoResponse, Redirect, Response},
};
use malamar_core::user::User;
use malamar_engine::{Engine, GithubRefusal};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    cookie::{GITHUB_ATTEMPT, SESSION},
    extract::{Body, Me, Params, Visitor},
    reply::{ApiError, Reply},
};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Session {
    /// Without accounts, everyone is the single user and nobody signs in.
    has_accounts: bool,
    offers_github: bool,
    /// Null until the caller has signed in.
    #[schema(required)]
    user: Option<User>,
}

#[derive(Deserialize, ToSchema)]
pub struct SignIn {
    name: String,
    #[schema(format = Password)]
    password: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct GithubReply {
    code: Option<String>,
    state: Option<String>,
    error: Option<String>,
}

/// Say who the caller is, and how they can sign in
#[utoipa::path(get, path = "/api/auth/session", responses((status = OK, body = Session)))]
pub async fn get_session(State(engine): State<Engine>, Visitor(identity): Visitor) -> Reply<Session> {
    Ok(Json(Session {
        has_accounts: identity.as_ref().is_none_or(|identity| identity.user.is_account()),
        offers_github: engine.offers_github_sign_in().await?,
        user: identity.map(|identity| identity.user.clone()),
    }))
}

/// Sign in with a password, and get a session cookie
#[utoipa::path(post, path = "/api/auth/login", request_body = SignIn, responses((status = OK, body = User)))]
pub async fn sign_in(
    State(engine): State<Engine>,
    headers: HeaderMap,
    Body(request): Body<SignIn>,
) -> Result<Response, ApiError> {
    let (user, secret) = engine.sign_in(request.name, request.password).await?;
    Ok(([SESSION.set(&secret, &headers)], Json(user)).into_response())
}

/// End the session
#[utoipa::path(post, path = "/api/auth/logout", responses((status = NO_CONTENT)))]
pub async fn sign_out(State(engine): State<Engine>, Me(me): Me, headers: HeaderMap) -> Result<Response, ApiError> {
    engine.sign_out(&me).await?;
    Ok((StatusCode::NO_CONTENT, [SESSION.clear(&headers)]).into_response())
}

/// Send a browser to GitHub to sign in
#[utoipa::path(get, path = "/api/auth/github", responses((status = SEE_OTHER)))]
pub async fn begin_github_sign_in(State(engine): State<Engine>, headers: HeaderMap) -> Result<Response, ApiError> {
    let attempt = engine.begin_github_sign_in().await?;
    Ok(([GITHUB_ATTEMPT.set(&attempt.verifier, &headers)], Redirect::to(attempt.url.as_str())).into_response())
}

/// Where GitHub sends the browser back to
///
/// It leads to the web app, with `signInError` set to `denied`, `expired`, `not_let_in` or `failed` if it did not work.
#[utoipa::path(get, path = "/api/auth/github/callback", params(GithubReply), responses((status = SEE_OTHER)))]
pub async fn finish_github_sign_in(
    State(engine): State<Engine>,
    Params(reply): Params<GithubReply>,
    headers: HeaderMap,
) -> Response {
    let verifier = GITHUB_ATTEMPT.read(&headers).unwrap_or_default();
    let outcome = match (reply.code, reply.error.as_deref()) {
        (Some(code), _) => {
            engine.finish_github_sign_in(verifier, &reply.state.unwrap_or_default(), &code).await.map_err(code_of)
        }
        (None, Some("access_denied")) => Err("denied"),
        (None, error) => {
            tracing::warn!(error = ?error.map(|error| malamar_core::text::shorten(error, 100)), "GitHub sent no code");
            Err("failed")
        }
    };
    let mut cookies = vec![GITHUB_ATTEMPT.clear(&headers)];
    cookies.extend(outcome.as_ref().ok().map(|secret| SESSION.set(secret, &headers)));
    let page = outcome.err().map_or("/".into(), |code| format!("/?signInError={code}"));
    (AppendHeaders(cookies), Redirect::to(&page)).into_response()
}

/// The page has its own words for each, so that no link can put text on it.
fn code_of(refusal: GithubRefusal) -> &'static str {
    match refusal {
        GithubRefusal::Expired => "expired",
        GithubRefusal::NotLetIn => "not_let_in",
        GithubRefusal::Failed(error) => {
            tracing::warn!(%error, "Signing in with GitHub failed");
            "failed"
        }
    }
}
