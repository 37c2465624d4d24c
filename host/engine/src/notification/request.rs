//! Makes a channel's request, and words its failure without the secrets that a reply may quote.

use std::{fmt::Display, time::Duration};

use malamar_core::text::shorten;
use reqwest::{
    RequestBuilder, StatusCode,
    header::{AUTHORIZATION, RETRY_AFTER},
};
use serde_json::Value;

use crate::http::{cause, read_start};

const MOST_REPLY_BYTES: usize = 64 << 10;
const MOST_DETAIL_CHARACTERS: usize = 300;
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(3600);

pub struct Failure {
    pub details: String,
    pub status: Option<StatusCode>,
    /// How long the service asked to be left alone.
    pub retry_after: Duration,
}

impl Failure {
    pub fn new(details: impl Display) -> Self {
        Self { details: details.to_string(), status: None, retry_after: Duration::ZERO }
    }
}

pub async fn send(request: RequestBuilder, mut secrets: Vec<String>) -> Result<(), Failure> {
    let (client, request) = request.build_split();
    let request = request.map_err(|error| Failure::new(cause(error)))?;
    let credentials = request.headers().get(AUTHORIZATION).and_then(|value| value.to_str().ok()?.split(' ').nth(1));
    secrets.extend(credentials.map(String::from));
    let response = client.execute(request).await.map_err(|error| Failure::new(cause(error)))?;
    let status = response.status();
    if status.is_success() {
        return Ok(());
    }
    let seconds = response.headers().get(RETRY_AFTER).and_then(|value| value.to_str().ok()?.parse().ok());
    let retry_after = Duration::from_secs(seconds.unwrap_or(0)).min(LONGEST_RETRY_AFTER);
    let said = if status.is_redirection() {
        "the address redirects, so set the one that it leads to".into()
    } else {
        explanation(&read_start(response, MOST_REPLY_BYTES).await, secrets)
    };
    let is_news = !said.is_empty() && Some(said.as_str()) != status.canonical_reason();
    let details = if is_news { format!("{status}: {said}") } else { status.to_string() };
    Err(Failure { details, status: Some(status), retry_after })
}

/// Mailgun and Discord explain in `message`, ntfy in `error`, and Slack in plain text.
fn explanation(reply: &[u8], mut secrets: Vec<String>) -> String {
    let json: Value = serde_json::from_slice(reply).unwrap_or_default();
    let text = json["message"].as_str().or(json["error"].as_str());
    let text = text.map_or_else(|| String::from_utf8_lossy(reply).into_owned(), String::from);
    secrets.retain(|secret| !secret.is_empty());
    secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
    let text = secrets.iter().fold(text, |text, secret| text.replace(secret, "********"));
    shorten(&text.split_whitespace().collect::<Vec<_>>().join(" "), MOST_DETAIL_CHARACTERS)
}
