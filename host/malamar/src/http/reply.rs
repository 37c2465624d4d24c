//! The replies that routes share.

use axum::{
    Json,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use malamar_core::{Error, error::ErrorCode};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub type Reply<T> = Result<Json<T>, ApiError>;
pub type WithStatus<T> = Result<(StatusCode, Json<T>), ApiError>;
pub type NoContent = Result<StatusCode, ApiError>;

pub fn created<T>(body: T) -> WithStatus<T> {
    Ok((StatusCode::CREATED, Json(body)))
}

#[derive(Serialize, ToSchema)]
pub struct Success {
    success: bool,
}

pub fn success() -> Reply<Success> {
    Ok(Json(Success { success: true }))
}

#[derive(Debug, Serialize, Deserialize, ToSchema)]
pub struct ApiError {
    pub error: Error,
}

impl From<Error> for ApiError {
    fn from(error: Error) -> Self {
        Self { error }
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let status = match self.error.code {
            ErrorCode::Validation | ErrorCode::EmailFailed | ErrorCode::WebhookFailed => StatusCode::BAD_REQUEST,
            ErrorCode::Unauthorized => StatusCode::UNAUTHORIZED,
            ErrorCode::Forbidden => StatusCode::FORBIDDEN,
            ErrorCode::NotFound => StatusCode::NOT_FOUND,
            ErrorCode::MethodNotAllowed => StatusCode::METHOD_NOT_ALLOWED,
            ErrorCode::Conflict => StatusCode::CONFLICT,
            ErrorCode::PayloadTooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorCode::TooManyRequests => StatusCode::TOO_MANY_REQUESTS,
            ErrorCode::Internal => {
                tracing::error!(error = self.error.message, "A request failed");
                StatusCode::INTERNAL_SERVER_ERROR
            }
        };
        (status, Json(self)).into_response()
    }
}
