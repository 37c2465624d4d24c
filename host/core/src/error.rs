//! The one error that use cases return. Its message is always fit to show.

use std::fmt::Display;

pub type Result<T, E = Error> = std::result::Result<T, E>;

text_enum! {
    ErrorCode {
        Validation = "VALIDATION_ERROR",
        Unauthorized = "UNAUTHORIZED",
        Forbidden = "FORBIDDEN",
        NotFound = "NOT_FOUND",
        MethodNotAllowed = "METHOD_NOT_ALLOWED",
        Conflict = "CONFLICT",
        PayloadTooLarge = "PAYLOAD_TOO_LARGE",
        TooManyRequests = "TOO_MANY_REQUESTS",
        EmailFailed = "EMAIL_FAILED",
        WebhookFailed = "WEBHOOK_FAILED",
        Internal = "INTERNAL_ERROR",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
#[error("{message}")]
pub struct Error {
    pub code: ErrorCode,
    pub message: String,
}

impl Error {
    pub fn new(code: ErrorCode, message: impl Display) -> Self {
        Self { code, message: message.to_string() }
    }

    pub fn invalid(message: impl Display) -> Self {
        Self::new(ErrorCode::Validation, message)
    }

    pub fn forbidden(message: impl Display) -> Self {
        Self::new(ErrorCode::Forbidden, message)
    }

    pub fn not_found(noun: &str) -> Self {
        Self::new(ErrorCode::NotFound, format!("{noun} not found"))
    }

    pub fn conflict(message: impl Display) -> Self {
        Self::new(ErrorCode::Conflict, message)
    }

    pub fn internal(message: impl Display) -> Self {
        Self::new(ErrorCode::Internal, message)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::internal(error)
    }
}

#[cfg(feature = "rusqlite")]
impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let advice = match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::DatabaseCorrupt) => ". The file is damaged: stop Malamar and restore a backup.",
            _ => "",
        };
        Self::internal(format!("Database error: {error}{advice}"))
    }
}
