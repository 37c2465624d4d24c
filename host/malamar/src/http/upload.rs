//! Reads the form in which a file is uploaded.

use axum::{
    extract::{DefaultBodyLimit, FromRequest, Multipart, Request, multipart::MultipartError},
    http::StatusCode,
};
use malamar_core::{
    Error,
    chat::{Attachment, MOST_ATTACHMENT_BYTES},
};
use serde::Serialize;
use utoipa::ToSchema;

use super::extract::declared_length;

/// Room for a form's boundaries and headers.
const MOST_FORM_BYTES: u64 = MOST_ATTACHMENT_BYTES + (1 << 20);

#[derive(Serialize, ToSchema)]
pub struct AttachmentForm {
    #[schema(format = Binary, content_media_type = "application/octet-stream")]
    file: String,
}

pub async fn read_form(mut request: Request) -> Result<Multipart, Error> {
    if declared_length(request.headers()).is_some_and(|length| length > MOST_FORM_BYTES) {
        return Err(Attachment::too_large());
    }
    DefaultBodyLimit::max(MOST_FORM_BYTES as usize).apply(&mut request);
    Multipart::from_request(request, &()).await.map_err(|_| no_file())
}

pub fn no_file() -> Error {
    Error::invalid("file is required, as a part of a multipart/form-data body")
}

pub fn broken_form(error: MultipartError) -> Error {
    match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => Attachment::too_large(),
        _ => Error::invalid(format!("The upload is not a whole multipart/form-data body: {}", error.body_text())),
    }
}
