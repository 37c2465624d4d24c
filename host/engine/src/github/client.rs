//! Requests to GitHub's REST API: conditional, paged, bounded, and never sent during a rate limit.

use std::time::Duration;

use malamar_core::{
    Error, Result,
    actor::Actor,
    github::{GithubPause, GithubPauseReason, GithubSettings, SavedReply},
    text::shorten,
    time::Timestamp,
};
use malamar_store::Tx;
use reqwest::{Method, RequestBuilder, Response, StatusCode, header};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{Engine, http};

const API_VERSION: &str = "2022-11-28";
const PAGE_SIZE: usize = 100;
const MOST_PAGES: usize = 300;
const MOST_REPLY_BYTES: usize = 16 << 20;
/// Of what is kept of a listing's pages together.
const MOST_LISTING_BYTES: usize = 32 << 20;
const REFUSED_TOKEN_PAUSE: Duration = Duration::from_secs(15 * 60);
/// What GitHub asks for when it names no time.
const RATE_LIMIT_PAUSE: Duration = Duration::from_secs(60);
const LONGEST_PAUSE: Duration = Duration::from_secs(65 * 60);

pub(super) type Outcome<T> = std::result::Result<T, Failure>;

/// The part of a reply that is used. It is saved in the same form, to stand in for a 304's missing body.
pub(super) trait Reply: Serialize + DeserializeOwned + Send + Sync + 'static {}

impl<T: Serialize + DeserializeOwned + Send + Sync + 'static> Reply for T {}

pub(super) enum Failure {
    /// Nothing may be sent for a while, through no fault of this request.
    Paused(String),
    Refused(StatusCode, String),
    Other(Error),
}

impl Failure {
    /// GitHub gives 404 also for what the token may not see.
    pub fn is_out_of_reach(&self) -> bool {
        matches!(self, Self::Refused(StatusCode::FORBIDDEN | StatusCode::NOT_FOUND | StatusCode::GONE, _))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Paused(message) => Self::conflict(message),
            Failure::Refused(status, message) => {
                Self::conflict(format!("GitHub answered {}: {message}", status.as_u16()))
            }
            Failure::Other(error) => error,
        }
    }
}

pub(super) fn not_connected() -> Error {
    Error::conflict("GitHub is not connected. Add a token in the settings.")
}

/// Gives the default for what the token may not see.
pub(super) fn if_within_reach<T: Default>(outcome: Outcome<T>) -> Outcome<T> {
    outcome.or_else(|failure| if failure.is_out_of_reach() { Ok(T::default()) } else { Err(failure) })
}

pub(super) fn encode(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

pub(super) struct Client {
    pub engine: Engine,
    pub settings: GithubSettings,
    token: String,
}

struct Fetched<T> {
    body: T,
    has_next: bool,
    bytes: usize,
}

impl Client {
    pub async fn new(engine: &Engine) -> Result<Self> {
        let settings = engine.read(|db| Ok(db.settings()?.github)).await?;
        Ok(Self { token: engine.github_token(&settings).await?, engine: engine.clone(), settings })
    }

    /// Refuses to keep what was read with a login that has since been replaced.
    pub async fn write<T: Send + 'static>(
        &self,
        actor: Actor,
        change: impl FnOnce(&mut Tx) -> Result<T> + Send + 'static,
    ) -> Outcome<T> {
        let settings = self.settings.clone();
        let write = self.engine.write(actor, move |tx| {
            if tx.settings()?.github.has_same_login(&settings) { change(tx).map(Some) } else { Ok(None) }
        });
        write.await?.ok_or_else(|| Failure::Paused("The connection to GitHub has changed. Try again.".into()))
    }

    pub async fn get<T: Reply>(&self, path: &str) -> Outcome<T> {
        Ok(self.fetch(path).await?.body)
    }

    pub async fn list<T: Reply>(&self, path: &str) -> Outcome<Vec<T>> {
        self.list_within(path, |items: Vec<T>| items).await
    }

    /// All pages, or a failure. Pages are asked for by number, so that no reply can send the token elsewhere.
    pub async fn list_within<Page: Reply, T: Send>(&self, path: &str, items_of: fn(Page) -> Vec<T>) -> Outcome<Vec<T>> {
        let (mut all, mut total_bytes, mut full_size) = (Vec::new(), 0, PAGE_SIZE);
        let separator = if path.contains('?') { '&' } else { '?' };
        for number in 1..=MOST_PAGES {
            let page = self.fetch(&format!("{path}{separator}per_page={PAGE_SIZE}&page={number}")).await?;
            let items = items_of(page.body);
            // A full page keeps its ETag when another appears after it. A server may fill pages with less than is asked.
            let is_last = !page.has_next && items.len() < full_size;
            full_size = items.len().max(1);
            all.extend(items);
            total_bytes += page.bytes;
            if is_last {
                return Ok(all);
            } else if total_bytes > MOST_LISTING_BYTES {
                break;
            }
        }
        Err(Error::conflict(format!("The list is longer than Malamar reads: {MOST_PAGES} pages, or 32 MB.")).into())
    }

    pub async fn post<T: Reply>(&self, path: &str, body: &Value) -> Outcome<T> {
        parse(self.send(self.request(Method::POST, path).await?.json(body)).await?).await
    }

    /// The last `most` bytes of a text, or a few more.
    pub async fn get_end(&self, path: &str, most: usize) -> Outcome<String> {
        let mut response = self.send(self.request(Method::GET, path).await?).await?;
        let mut end = Vec::new();
        while let Ok(Some(chunk)) = response.chunk().await {
            if end.len() > 2 * most {
                end.drain(..end.len() - most);
            }
            end.extend_from_slice(&chunk);
        }
        Ok(String::from_utf8_lossy(&end).into_owned())
    }

    async fn fetch<T: Reply>(&self, path: &str) -> Outcome<Fetched<T>> {
        let key = path.to_owned();
        let saved = self.engine.read(move |db| db.saved_reply(&key)).await?;
        let saved = saved.and_then(|saved| Some((serde_json::from_str::<T>(&saved.json).ok()?, saved)));
        let mut request = self.request(Method::GET, path).await?;
        if let Some((_, saved)) = &saved {
            request = request.header(header::IF_NONE_MATCH, &saved.etag);
        }
        let response = self.send(request).await?;
        if let Some((body, saved)) = saved.filter(|_| response.status() == StatusCode::NOT_MODIFIED) {
            return Ok(Fetched { body, has_next: saved.has_next, bytes: saved.json.len() });
        }
        let has_next = header_of(&response, "link").is_some_and(|links| links.contains("rel=\"next\""));
        let etag = header_of(&response, "etag").map(str::to_owned);
        let body: T = parse(response).await?;
        let json = serde_json::to_string(&body).map_err(Error::internal)?;
        let (bytes, path) = (json.len(), path.to_owned());
        if let Some(etag) = etag {
            self.write(Actor::System, move |tx| tx.save_reply(&path, &SavedReply { etag, has_next, json })).await?;
        }
        Ok(Fetched { body, has_next, bytes })
    }

    /// A renamed repository redirects. The client drops the token from a redirect to another host.
    async fn request(&self, method: Method, path: &str) -> Outcome<RequestBuilder> {
        if let Some(pause) = self.engine.read(|db| db.github_connection()).await?.pause {
            return Err(Failure::Paused(pause.message));
        }
        let request = self.engine.http.client().await?.request(method, format!("{}{path}", self.settings.api_url()));
        Ok(request
            .bearer_auth(&self.token)
            .header(header::ACCEPT, "application/vnd.github+json")
            .header("x-github-api-version", API_VERSION))
    }

    async fn send(&self, request: RequestBuilder) -> Outcome<Response> {
        let response = request.send().await.map_err(unreachable)?;
        let (status, wait) = (response.status(), requested_wait(&response));
        if status.is_success() || status == StatusCode::NOT_MODIFIED {
            if let Some(wait) = wait {
                self.pause_for_rate_limit(wait).await?;
            }
            return Ok(response);
        }
        let message = explain(status, &http::read_start(response, 64 << 10).await).replace(&self.token, "********");
        let message = shorten(&message, 500);
        let names_a_limit = wait.is_some() || message.to_lowercase().contains("rate limit");
        if status == StatusCode::TOO_MANY_REQUESTS || (status == StatusCode::FORBIDDEN && names_a_limit) {
            return Err(self.pause_for_rate_limit(wait.unwrap_or(RATE_LIMIT_PAUSE)).await?);
        }
        if status == StatusCode::UNAUTHORIZED {
            self.engine.github.gh_login.forget();
            let message = format!("GitHub refused the token ({message}). Replace it in the settings.");
            return Err(self.pause(GithubPauseReason::Unauthorized, REFUSED_TOKEN_PAUSE, message).await?);
        }
        Err(Failure::Refused(status, message))
    }

    async fn pause_for_rate_limit(&self, wait: Duration) -> Outcome<Failure> {
        let message = "GitHub's rate limit has been reached. Malamar goes on when it ends.".into();
        self.pause(GithubPauseReason::RateLimit, wait.clamp(Duration::from_secs(1), LONGEST_PAUSE), message).await
    }

    async fn pause(&self, reason: GithubPauseReason, wait: Duration, message: String) -> Outcome<Failure> {
        let pause = GithubPause { reason, until: Timestamp::now() + wait, message: message.clone() };
        tracing::warn!(until = %pause.until, "{message}");
        let write = self.write(Actor::System, move |tx| {
            tx.change_github_connection(|connection| {
                // Of two lanes that are refused at once, the longer wait counts.
                if connection.pause.as_ref().is_none_or(|other| other.until < pause.until) {
                    connection.pause = Some(pause);
                }
            })
        });
        write.await.map(|()| Failure::Paused(message))
    }
}

fn unreachable(error: reqwest::Error) -> Error {
    Error::conflict(format!("Cannot reach GitHub: {}", http::cause(error)))
}

fn header_of<'a>(response: &'a Response, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// How long GitHub wants no request, if it says so.
fn requested_wait(response: &Response) -> Option<Duration> {
    let number = |name| header_of(response, name)?.parse::<u32>().ok();
    if let Some(seconds) = number("retry-after") {
        return Some(Duration::from_secs(seconds.into()));
    }
    let reset = number("x-ratelimit-reset").filter(|_| number("x-ratelimit-remaining") == Some(0))?;
    // A reset that has passed means that the clocks differ.
    let wait = Timestamp(i64::from(reset) * 1000).since(Timestamp::now());
    Some(if wait.is_zero() { RATE_LIMIT_PAUSE } else { wait })
}

async fn parse<T: Reply>(mut response: Response) -> Outcome<T> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(unreachable)? {
        if body.len() + chunk.len() > MOST_REPLY_BYTES {
            return Err(Error::conflict(format!("GitHub's reply is over {} MB.", MOST_REPLY_BYTES >> 20)).into());
        }
        body.extend_from_slice(&chunk);
    }
    // A page of pull requests is megabytes long.
    let parsed = tokio::task::spawn_blocking(move || serde_json::from_slice(&body)).await.map_err(Error::internal)?;
    parsed.map_err(|error| {
        let reason = shorten(&error.to_string(), 200);
        Error::conflict(format!("The reply is not one of GitHub's API, so check the base URL: {reason}")).into()
    })
}

fn explain(status: StatusCode, body: &[u8]) -> String {
    let body: Value = serde_json::from_slice(body).unwrap_or_default();
    let details = body["errors"].as_array().into_iter().flatten();
    let details = details.filter_map(|error| error["message"].as_str().or(error.as_str()));
    let summary = body["message"].as_str().or(status.canonical_reason());
    summary.into_iter().chain(details).collect::<Vec<_>>().join(": ")
}
