//! Reads the parts of a request, and refuses a bad one in the API's own error format.

use std::sync::Arc;

use axum::{
    body::Bytes,
    extract::{FromRequest, FromRequestParts, Path, Query, Request, rejection::QueryRejection},
    http::{HeaderMap, header::CONTENT_LENGTH, request::Parts},
};
use futures_util::TryStreamExt;
use malamar_core::{Error, actor::Actor, error::ErrorCode, page::Page, request};
use malamar_engine::{Engine, Identity};
use serde::{Deserialize, de::DeserializeOwned};
use utoipa::{IntoParams, PartialSchema};

use super::{gate, reply::ApiError};

/// Room for the longest text, with every character escaped.
const MOST_JSON_BYTES: usize = 2 << 20;
const MOST_PARAMETERS_TRIED: usize = 20;

/// Who is asking.
pub struct Caller(pub Actor);

impl FromRequestParts<Engine> for Caller {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, engine: &Engine) -> Result<Self, ApiError> {
        Ok(Self(Me::from_request_parts(parts, engine).await?.0.user.actor()))
    }
}

/// Who is asking, with their account and their session.
pub struct Me(pub Arc<Identity>);

impl FromRequestParts<Engine> for Me {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &Engine) -> Result<Self, ApiError> {
        Ok(Self(parts.extensions.get().cloned().ok_or_else(|| gate::not_signed_in(&parts.headers))?))
    }
}

/// Who is asking for a public route, if they have signed in.
pub struct Visitor(pub Option<Arc<Identity>>);

impl FromRequestParts<Engine> for Visitor {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, _: &Engine) -> Result<Self, ApiError> {
        Ok(Self(parts.extensions.get().cloned()))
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
        let query = Query::try_from_uri(&parts.uri).map_err(|rejection| {
            let pairs = parts.uri.query().unwrap_or_default().split('&').take(MOST_PARAMETERS_TRIED);
            let alone = pairs.filter_map(|pair| Query::<T>::try_from_uri(&format!("/?{pair}").parse().ok()?).err());
            let mut problems: Vec<_> = alone.map(reason).filter(|why| !why.starts_with("missing field")).collect();
            if problems.is_empty() {
                problems.push(reason(rejection));
            }
            Error::invalid(format!("The query string is not valid: {}", problems.join("; ")))
        })?;
        Ok(Self(query.0))
    }
}

fn reason(rejection: QueryRejection) -> String {
    rejection.body_text().replace("Failed to deserialize query string: ", "")
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Search {
    /// A literal part of the title, in any case.
    #[serde(default)]
    pub q: String,
}

/// A page of a list that is too long to be given whole.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ShortPage {
    /// 100 if left out, and at most 1,000.
    limit: Option<u32>,
    offset: Option<u32>,
}

impl From<ShortPage> for Page {
    fn from(page: ShortPage) -> Self {
        Self { limit: Some(page.limit.unwrap_or(100).min(1000)), offset: page.offset }
    }
}

/// A JSON body, whatever its `Content-Type` says.
pub struct Body<T>(pub T);

impl<T: DeserializeOwned + PartialSchema> FromRequest<Engine> for Body<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, engine: &Engine) -> Result<Self, ApiError> {
        let body = read_body(request, MOST_JSON_BYTES).await?;
        let refusal = match request::from_bytes(&body) {
            Ok(request) => return Ok(Self(request)),
            Err(refusal) => refusal,
        };
        let mut problems = vec![refusal.message];
        problems.extend(engine.unknown_references(|key| request::text_field::<T>(&body, key)).await);
        Err(Error::invalid(problems.join("; ")).into())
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
