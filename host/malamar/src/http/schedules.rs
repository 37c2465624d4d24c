//! Recurring tasks.

use axum::{Json, extract::State, http::StatusCode};
use malamar_core::{
    id::{ScheduleId, WorkspaceId},
    page::Page,
    schedule::{NewSchedule, Schedule, ScheduleChange, SchedulePreview, Timing},
    task::Task,
    time::Timestamp,
};
use malamar_engine::Engine;
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params},
    reply::{NoContent, Reply, WithStatus, created},
};

#[derive(Serialize, ToSchema)]
pub struct ScheduleList {
    schedules: Vec<Schedule>,
}

/// List a workspace's schedules, newest first
#[utoipa::path(get, path = "/api/workspaces/{id}/schedules", params(Page), responses((status = OK, body = ScheduleList)))]
pub async fn list_schedules(
    State(engine): State<Engine>,
    Id(id): Id<WorkspaceId>,
    Params(page): Params<Page>,
) -> Reply<ScheduleList> {
    Ok(Json(ScheduleList { schedules: engine.schedules(id, page).await? }))
}

/// Create a schedule, which files a task at each of its times
#[utoipa::path(
    post,
    path = "/api/workspaces/{id}/schedules",
    request_body = NewSchedule,
    responses((status = CREATED, body = Schedule))
)]
pub async fn create_schedule(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(new): Body<NewSchedule>,
) -> WithStatus<Schedule> {
    created(engine.create_schedule(actor, id, new).await?)
}

/// Say what a cron pattern means, and when it next comes
#[utoipa::path(get, path = "/api/schedules/preview", params(Timing), responses((status = OK, body = SchedulePreview)))]
pub async fn preview_schedule(Params(timing): Params<Timing>) -> Reply<SchedulePreview> {
    Ok(Json(timing.preview(Timestamp::now())?))
}

/// Get a schedule
#[utoipa::path(get, path = "/api/schedules/{id}", responses((status = OK, body = Schedule)))]
pub async fn get_schedule(State(engine): State<Engine>, Id(id): Id<ScheduleId>) -> Reply<Schedule> {
    Ok(Json(engine.schedule(id).await?))
}

/// Change, pause or resume a schedule
#[utoipa::path(put, path = "/api/schedules/{id}", request_body = ScheduleChange, responses((status = OK, body = Schedule)))]
pub async fn update_schedule(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<ScheduleId>,
    Body(change): Body<ScheduleChange>,
) -> Reply<Schedule> {
    Ok(Json(engine.change_schedule(actor, id, change).await?))
}

/// Delete a schedule, but not the tasks that it has filed
#[utoipa::path(delete, path = "/api/schedules/{id}", responses((status = NO_CONTENT)))]
pub async fn delete_schedule(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<ScheduleId>) -> NoContent {
    engine.delete_schedule(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// File a schedule's task at once
#[utoipa::path(post, path = "/api/schedules/{id}/run", responses((status = CREATED, body = Task)))]
pub async fn run_schedule(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<ScheduleId>,
) -> WithStatus<Task> {
    created(engine.run_schedule(actor, id).await?)
}
