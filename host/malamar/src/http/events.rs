//! The event stream.

use std::{convert::Infallible, fmt::Write, time::Duration};

use axum::{
    body::Body,
    extract::State,
    http::{HeaderMap, header},
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use malamar_core::{Error, id::UserId};
use malamar_engine::{
    Engine,
    events::{Delivery, Subscription},
};
use serde::Deserialize;
use utoipa::IntoParams;

use super::{
    extract::{Me, Params},
    reply::ApiError,
};

/// Well inside the minute after which nginx gives up on a silent connection.
const KEEP_ALIVE: Duration = Duration::from_secs(15);
const MOST_WATCHED: usize = 100;

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct StreamOptions {
    /// Catch up from this event. The header `Last-Event-ID` does the same, and wins.
    last_event_id: Option<String>,
    /// Ids of tasks, chats or runs, with commas between them, whose transcripts are sent as `run.output`.
    watch: Option<String>,
}

/// Server-sent events
///
/// An event is sent after its change has committed. `resync` means that some were missed, so fetch everything again.
/// The stream ends when its user, session or token is removed.
#[utoipa::path(get, path = "/api/events", params(StreamOptions), responses((status = OK, content_type = "text/event-stream", body = String)))]
pub async fn stream_events(
    State(engine): State<Engine>,
    Me(me): Me,
    Params(options): Params<StreamOptions>,
    headers: HeaderMap,
) -> Result<Response, ApiError> {
    let watched = options.watch.iter().flat_map(|ids| ids.split(',')).filter(|id| !id.is_empty());
    let watched: Vec<_> = watched.map(String::from).collect();
    if watched.len() > MOST_WATCHED {
        return Err(Error::invalid(format!("watch must hold at most {MOST_WATCHED} ids")).into());
    }
    let last_seen = headers.get("last-event-id").and_then(|id| id.to_str().ok()).or(options.last_event_id.as_deref());
    // An id that is not ours is older than all of ours, and so gets a resync.
    let last_seen = last_seen.filter(|id| !id.is_empty()).map(|id| id.parse().unwrap_or(0));
    let subscription = engine.events.subscribe(last_seen, watched);
    let opening = format!(":ok\n\nretry: 3000\nid: {}\n\n", subscription.place());
    let frames = stream::unfold((subscription, me.user.id.clone()), async |(mut subscription, user)| {
        let frames = tokio::time::timeout(KEEP_ALIVE, next_frames(&mut subscription, &user)).await;
        Some((frames.unwrap_or_else(|_| ":keep-alive\n\n".into()), (subscription, user)))
    });
    let frames = frames.take_until(engine.until_shut_out(me));
    let frames = stream::iter([opening]).chain(frames).take_until(engine.stopping.clone().cancelled_owned());
    let headers = [
        (header::CONTENT_TYPE, "text/event-stream"),
        (header::CACHE_CONTROL, "no-cache, no-transform"),
        (header::HeaderName::from_static("x-accel-buffering"), "no"),
    ];
    Ok((headers, Body::from_stream(frames.map(Ok::<_, Infallible>))).into_response())
}

/// Cancel-safe. It passes over the events that are for someone else.
async fn next_frames(subscription: &mut Subscription, user: &UserId) -> String {
    let mut frames = String::new();
    while frames.is_empty() {
        match subscription.next().await {
            Delivery::Output(data) => frames = format!("event: run.output\ndata: {data}\n\n"),
            Delivery::Resync { id } => frames = format!("event: resync\ndata: {{}}\nid: {id}\n\n"),
            Delivery::Events(events) => {
                for published in events.iter().filter(|published| published.event.is_for(user)) {
                    let (kind, id) = (published.event.kind, published.id);
                    let _ = write!(frames, "event: {kind}\ndata: {}\nid: {id}\n\n", published.data());
                }
            }
        }
    }
    frames
}
