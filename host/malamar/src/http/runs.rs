//! Runs, their transcripts, and what they used.

use axum::{Json, extract::State};
use malamar_core::{
    id::{ChatId, RunId, TaskId, WorkspaceId},
    page::Page,
    run::{DailyUsage, Run},
};
use malamar_engine::{Engine, TranscriptPage};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Id, Params},
    reply::Reply,
};

const DEFAULT_EVENTS: u32 = 500;
const MOST_EVENTS: u32 = 5_000;

#[derive(Serialize, ToSchema)]
pub struct RunList {
    runs: Vec<Run>,
}

#[derive(Serialize, ToSchema)]
pub struct UsageList {
    days: Vec<DailyUsage>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct EventRange {
    /// The `seq` of the last event that is not wanted.
    after: Option<u64>,
    /// 500 if left out, and at most 5,000.
    limit: Option<u32>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Period {
    /// Today included. 30 if left out.
    days: Option<u32>,
}

/// List a task's runs, newest first
#[utoipa::path(get, path = "/api/tasks/{id}/runs", params(Page), responses((status = OK, body = RunList)))]
pub async fn list_task_runs(
    State(engine): State<Engine>,
    Id(id): Id<TaskId>,
    Params(page): Params<Page>,
) -> Reply<RunList> {
    Ok(Json(RunList { runs: engine.task_runs(id, page).await? }))
}

/// List a chat's runs, newest first
#[utoipa::path(get, path = "/api/chats/{id}/runs", params(Page), responses((status = OK, body = RunList)))]
pub async fn list_chat_runs(
    State(engine): State<Engine>,
    Id(id): Id<ChatId>,
    Params(page): Params<Page>,
) -> Reply<RunList> {
    Ok(Json(RunList { runs: engine.chat_runs(id, page).await? }))
}

/// Get a run
#[utoipa::path(get, path = "/api/runs/{id}", responses((status = OK, body = Run)))]
pub async fn get_run(State(engine): State<Engine>, Id(id): Id<RunId>) -> Reply<Run> {
    Ok(Json(engine.run(id).await?))
}

/// Get a page of a run's transcript, oldest first
#[utoipa::path(
    get,
    path = "/api/runs/{id}/events",
    params(EventRange),
    responses((status = OK, body = TranscriptPage))
)]
pub async fn list_run_events(
    State(engine): State<Engine>,
    Id(id): Id<RunId>,
    Params(range): Params<EventRange>,
) -> Reply<TranscriptPage> {
    let limit = range.limit.unwrap_or(DEFAULT_EVENTS).min(MOST_EVENTS);
    Ok(Json(engine.transcript(id, range.after.unwrap_or(0), limit as usize).await?))
}

/// Get a workspace's usage by day, agent and adapter
#[utoipa::path(get, path = "/api/workspaces/{id}/usage", params(Period), responses((status = OK, body = UsageList)))]
pub async fn get_usage(
    State(engine): State<Engine>,
    Id(id): Id<WorkspaceId>,
    Params(period): Params<Period>,
) -> Reply<UsageList> {
    Ok(Json(UsageList { days: engine.daily_usage(id, period.days.unwrap_or(30)).await? }))
}
