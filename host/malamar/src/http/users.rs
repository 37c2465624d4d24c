//! Accounts, the caller's own among them, and API tokens.

use axum::{Json, extract::State, http::StatusCode};
use malamar_core::{
    credential::Credential,
    id::{CredentialId, UserId},
    request::{Patch, present},
    text::Title,
    user::{NewUser, Password, User, UserChange},
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Me},
    reply::{NoContent, Reply, WithStatus, created},
};

#[derive(Serialize, ToSchema)]
pub struct UserList {
    users: Vec<User>,
}

#[derive(Deserialize, ToSchema)]
pub struct ProfileChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    email: Patch<Title>,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PasswordChange {
    #[schema(format = Password)]
    current_password: String,
    password: Password,
}

#[derive(Serialize, ToSchema)]
pub struct TokenList {
    tokens: Vec<Credential>,
}

#[derive(Deserialize, ToSchema)]
pub struct NewToken {
    name: Title,
}

#[derive(Serialize, ToSchema)]
pub struct IssuedToken {
    #[serde(flatten)]
    credential: Credential,
    /// Send it as `Authorization: Bearer <token>`. It cannot be read again.
    token: String,
}

/// List the accounts, by name
#[utoipa::path(get, path = "/api/users", responses((status = OK, body = UserList)))]
pub async fn list_users(State(engine): State<Engine>) -> Reply<UserList> {
    Ok(Json(UserList { users: engine.users().await? }))
}

/// Add an account. The first switches accounts on, and takes over the single user's data
#[utoipa::path(post, path = "/api/users", request_body = NewUser, responses((status = CREATED, body = User)))]
pub async fn create_user(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Body(new): Body<NewUser>,
) -> WithStatus<User> {
    created(engine.add_user(actor, new).await?)
}

/// Change an account, or reset its password
#[utoipa::path(put, path = "/api/users/{id}", request_body = UserChange, responses((status = OK, body = User)))]
pub async fn update_user(
    State(engine): State<Engine>,
    Me(me): Me,
    Id(id): Id<UserId>,
    Body(change): Body<UserChange>,
) -> Reply<User> {
    Ok(Json(engine.change_user(me.user.actor(), id, change, me.session()).await?))
}

/// Remove an account, unless it is the last admin. What its user wrote stays
#[utoipa::path(delete, path = "/api/users/{id}", responses((status = NO_CONTENT)))]
pub async fn delete_user(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<UserId>) -> NoContent {
    engine.remove_user(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Change where your emails go
#[utoipa::path(put, path = "/api/me", request_body = ProfileChange, responses((status = OK, body = User)))]
pub async fn update_me(State(engine): State<Engine>, Me(me): Me, Body(change): Body<ProfileChange>) -> Reply<User> {
    let change = UserChange { email: change.email, ..UserChange::default() };
    Ok(Json(engine.change_user(me.user.actor(), me.user.id.clone(), change, me.session()).await?))
}

/// Change your password, which signs you out of every other browser
#[utoipa::path(put, path = "/api/me/password", request_body = PasswordChange, responses((status = OK, body = User)))]
pub async fn change_password(
    State(engine): State<Engine>,
    Me(me): Me,
    Body(change): Body<PasswordChange>,
) -> Reply<User> {
    Ok(Json(engine.change_own_password(&me, change.current_password, change.password).await?))
}

/// List your API tokens, newest first
#[utoipa::path(get, path = "/api/tokens", responses((status = OK, body = TokenList)))]
pub async fn list_tokens(State(engine): State<Engine>, Me(me): Me) -> Reply<TokenList> {
    Ok(Json(TokenList { tokens: engine.tokens(Some(me.user.id.clone())).await? }))
}

/// Make an API token, which can do all that you can
#[utoipa::path(post, path = "/api/tokens", request_body = NewToken, responses((status = CREATED, body = IssuedToken)))]
pub async fn create_token(
    State(engine): State<Engine>,
    Me(me): Me,
    Body(new): Body<NewToken>,
) -> WithStatus<IssuedToken> {
    let (credential, token) = engine.add_token(me.user.actor(), me.user.id.clone(), new.name).await?;
    created(IssuedToken { credential, token })
}

/// Revoke an API token of yours, and end its open streams
#[utoipa::path(delete, path = "/api/tokens/{id}", responses((status = NO_CONTENT)))]
pub async fn revoke_token(State(engine): State<Engine>, Me(me): Me, Id(id): Id<CredentialId>) -> NoContent {
    engine.revoke_token(me.user.actor(), id, Some(me.user.id.clone())).await?;
    Ok(StatusCode::NO_CONTENT)
}
