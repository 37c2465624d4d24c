//! The server's settings.

use axum::{Json, extract::State};
use malamar_core::{
    notification::Channel,
    settings::{Settings, SettingsChange},
};
use malamar_engine::Engine;

use super::{
    extract::{Body, Caller},
    reply::{Reply, Success, success},
};

/// Get the settings, with secrets masked
#[utoipa::path(get, path = "/api/settings", responses((status = OK, body = Settings)))]
pub async fn get_settings(State(engine): State<Engine>) -> Reply<Settings> {
    Ok(Json(engine.settings().await?))
}

/// Change the settings
#[utoipa::path(put, path = "/api/settings", request_body = SettingsChange, responses((status = OK, body = Settings)))]
pub async fn update_settings(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Body(change): Body<SettingsChange>,
) -> Reply<Settings> {
    Ok(Json(engine.change_settings(actor, change).await?))
}

/// Send a test email with the saved settings
#[utoipa::path(post, path = "/api/settings/test-email", responses((status = OK, body = Success)))]
pub async fn send_test_email(State(engine): State<Engine>, Caller(actor): Caller) -> Reply<Success> {
    engine.test_channel(actor, Channel::Email).await?;
    success()
}

/// Send a test message to the saved webhook
#[utoipa::path(post, path = "/api/settings/test-webhook", responses((status = OK, body = Success)))]
pub async fn send_test_webhook(State(engine): State<Engine>, Caller(actor): Caller) -> Reply<Success> {
    engine.test_channel(actor, Channel::Webhook).await?;
    success()
}
