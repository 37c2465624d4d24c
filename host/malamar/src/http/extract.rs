//! Reads the parts of a request, and refuses a bad one in the API's own error format.

use axum::{
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Path, Request},
    http::{HeaderMap, header::CONTENT_LENGTH, request::Parts},
};
use futures_util::TryStreamExt;
use malamar_core::{Error, actor::Actor, error::ErrorCode, request};
use malamar_engine::Engine;
use serde::{Deserialize, de::DeserializeOwned};
use utoipa::{IntoParams, PartialSchema};

use super::reply::ApiError;

/// Room for the longest text, with every character escaped.
const MOST_JSON_BYTES: usize = 2 << 20;

/// Who is asking.
pub struct Caller(pub Actor);

impl FromRequestParts<Engine> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(_: &mut Parts, _: &Engine) -> Result<Self, ApiError> {
        Ok(Self(Actor::single_user()))
    }
}

/// The `{id}` in the path.
pub struct Id<T>(pub T);

impl<T: DeserializeOwned + Send> FromRequestParts<Engine> for Id<T> {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, engine: &Engine) -> Result<Self, ApiError> {
        let Path(id) =
            Path::from_request_parts(parts, engine).await.map_err(|rejection| Error::invalid(rejection.body_text()))?;
        Ok(Self(id))
    }
}

/// Some of the query string. A handler can take several.
pub struct Params<T>(pub T);

impl<T: DeserializeOwned> FromRequestParts<Engine> for Params<T> {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &Engine) -> Result<Self, ApiError> {
        let query = axum::extract::Query::try_from_uri(&parts.uri).map_err(|rejection| {
            Error::invalid(
                rejection.body_text().replace("Failed to deserialize query string", "The query string is not valid"),
            )
        })?;
        Ok(Self(query.0))
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Search {
    /// A literal part of the title, in any case.
    #[serde(default)]
    pub q: String,
}

/// A JSON body, whatever its `Content-Type` says.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned + PartialSchema> FromRequest<Engine> for Body<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, _: &Engine) -> Result<Self, ApiError> {
        Ok(Self(request::from_bytes(&read_body(request, MOST_JSON_BYTES).await?)?))
    }
}

pub fn declared_length(headers: &HeaderMap) -> Option<u64> {
    headers.get(CONTENT_LENGTH)?.to_str().ok()?.parse().ok()
}

/// `most` is a whole number of MiB. A body that says it is larger is refused unread.
pub async fn read_body(request: Request, most: usize) -> Result<Bytes, Error> {
    let too_large =
        || Error::new(ErrorCode::PayloadTooLarge, format!("The request body must be at most {} MiB", most >> 20));
    if declared_length(request.headers()).is_some_and(|length| length > most as u64) {
        return Err(too_large());
    }
    let (mut chunks, mut body) = (request.into_body().into_data_stream(), Vec::new());
    while let Some(chunk) =
        chunks.try_next().await.map_err(|error| Error::invalid(format!("The request body broke off: {error}")))?
    {
        if body.len() + chunk.len() > most {
            return Err(too_large());
        }
        body.extend_from_slice(&chunk);
    }
    Ok(body.into())
}
