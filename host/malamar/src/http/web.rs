//! Serves the web app, which `build.rs` builds and compresses.

use std::borrow::Cow;
use std::path::{Component, Path};

use axum::body::Body;
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use rust_embed::{EmbeddedFile, RustEmbed};

#[derive(RustEmbed)]
#[folder = "$OUT_DIR/assets"]
struct Assets;

/// A debug build serves this folder in place of its own copy, so that a change to the web app needs no compiling.
const OVERRIDE_VARIABLE: &str = "MALAMAR_WEB_OVERRIDE";
const INDEX: &str = "index.html";
/// Files in here have a hash of their contents in their name.
const HASHED_FOLDER: &str = "assets/";
/// Content codings and their files' endings, smallest first.
const ENCODINGS: [(&str, &str); 2] = [("br", ".br"), ("gzip", ".gz")];

/// Pages show text that agents wrote, so nothing inline runs and nothing loads from another host.
const SECURITY_HEADERS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; \
         connect-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::X_FRAME_OPTIONS, "DENY"),
    (header::REFERRER_POLICY, "same-origin"),
];

/// Answers with the named file, or with the app itself for any other page.
pub async fn serve(uri: Uri, headers: HeaderMap) -> Response {
    let path = uri.path().trim_start_matches('/');
    let mut response = match find(path) {
        Some(file) => send(path, file, &headers),
        // A tab that outlived an upgrade asks for old scripts, and must not be given HTML to keep for a year.
        None if path.starts_with(HASHED_FOLDER) => not_found(),
        None => find(INDEX).map_or_else(not_found, |file| send(INDEX, file, &headers)),
    };
    for (name, value) in SECURITY_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn find(path: &str) -> Option<EmbeddedFile> {
    let Some(folder) = std::env::var_os(OVERRIDE_VARIABLE).filter(|_| cfg!(debug_assertions)) else {
        return Assets::get(path);
    };
    if !Path::new(path).components().all(|part| matches!(part, Component::Normal(_))) {
        return None;
    }
    rust_embed::utils::read_file_from_fs(&Path::new(&folder).join(path)).ok()
}

fn not_found() -> Response {
    (StatusCode::NOT_FOUND, "Not found").into_response()
}

fn send(path: &str, file: EmbeddedFile, request: &HeaderMap) -> Response {
    let hash: String = file.metadata.sha256_hash().iter().take(12).map(|byte| format!("{byte:02x}")).collect();
    let caching = if path.starts_with(HASHED_FOLDER) { "public, max-age=31536000, immutable" } else { "no-cache" };
    let mut response = Response::builder()
        .header(header::CACHE_CONTROL, caching)
        .header(header::VARY, "Accept-Encoding")
        // Weak, because one tag stands for every encoding.
        .header(header::ETAG, format!("W/\"{hash}\""));

    let body = if text_of(request, header::IF_NONE_MATCH).contains(&hash) {
        response = response.status(StatusCode::NOT_MODIFIED);
        Cow::Borrowed(&[][..])
    } else {
        response = response.header(header::CONTENT_TYPE, file.metadata.mimetype());
        match compressed(path, text_of(request, header::ACCEPT_ENCODING)) {
            Some((encoding, smaller)) => {
                response = response.header(header::CONTENT_ENCODING, encoding);
                smaller.data
            }
            None => file.data,
        }
    };
    response.body(Body::from(body)).unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

fn text_of(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

fn compressed(path: &str, accept_encoding: &str) -> Option<(&'static str, EmbeddedFile)> {
    ENCODINGS
        .into_iter()
        .filter(|(encoding, _)| accepts(accept_encoding, encoding))
        .find_map(|(encoding, ending)| Some((encoding, find(&format!("{path}{ending}"))?)))
}

fn accepts(accept_encoding: &str, encoding: &str) -> bool {
    accept_encoding.split(',').any(|offer| {
        let (name, weight) = offer.split_once(';').unwrap_or((offer, ""));
        let refused = weight.trim().strip_prefix("q=").is_some_and(|weight| weight.parse() == Ok(0.0_f32));
        name.trim().eq_ignore_ascii_case(encoding) && !refused
    })
}

#[cfg(test)]
mod tests {
    use super::accepts;

    #[test]
    fn an_encoding_is_used_only_when_offered_with_some_weight() {
        assert!(accepts("gzip, deflate, br", "br"));
        assert!(accepts("br;q=0, GZIP; q=0.5", "gzip"));
        assert!(!accepts("br;q=0, gzip", "br"));
        assert!(!accepts("brotli", "br"));
        assert!(!accepts("", "gzip"));
    }
}
