//! The event stream.

use std::{convert::Infallible, fmt::Write, time::Duration};

use axum::{
    body::Body,
    extract::State,
    http::{HeaderMap, header},
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use malamar_core::Error;
use malamar_engine::{
    Engine,
    events::{Delivery, Subscription},
};
use serde::Deserialize;
use utoipa::IntoParams;

use super::{extract::Params, reply::ApiError};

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
#[utoipa::path(get, path = "/api/events", params(StreamOptions), responses((status = OK, content_type = "text/event-stream", body = String)))]
pub async fn stream_events(
    State(engine): State<Engine>,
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
    let frames = stream::unfold(subscription, async |mut subscription| {
        Some((next_frames(&mut subscription).await, subscription))
    });
    let frames = stream::iter([opening]).chain(frames).take_until(engine.stopping.clone().cancelled_owned());
    let headers = [
        (header::CONTENT_TYPE, "text/event-stream"),
        (header::CACHE_CONTROL, "no-cache, no-transform"),
        (header::HeaderName::from_static("x-accel-buffering"), "no"),
    ];
    Ok((headers, Body::from_stream(frames.map(Ok::<_, Infallible>))).into_response())
}

async fn next_frames(subscription: &mut Subscription) -> String {
    match tokio::time::timeout(KEEP_ALIVE, subscription.next()).await {
        Err(_) => ":keep-alive\n\n".into(),
        Ok(Delivery::Output(data)) => format!("event: run.output\ndata: {data}\n\n"),
        Ok(Delivery::Resync { id }) => format!("event: resync\ndata: {{}}\nid: {id}\n\n"),
        Ok(Delivery::Events(events)) => events.iter().fold(String::new(), |mut frames, published| {
            let _ =
                write!(frames, "event: {}\ndata: {}\nid: {}\n\n", published.event.kind, published.data(), published.id);
            frames
        }),
    }
}
