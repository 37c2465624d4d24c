//! The audit log and the inspector.

use axum::{Json, extract::State};
use malamar_core::{
    audit::{AuditEntry, AuditFilter},
    id::{RunId, TaskId},
    inspector::{Inspection, RunInspection, TitledRun},
    page::Pagination,
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Id, Params, ShortPage},
    reply::Reply,
};

#[derive(Serialize, ToSchema)]
pub struct AuditList {
    entries: Vec<AuditEntry>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
pub struct RunHistory {
    runs: Vec<TitledRun>,
}

#[derive(Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct RunFilter {
    task_id: Option<String>,
}

/// List the audit log, newest first
#[utoipa::path(get, path = "/api/audit", params(AuditFilter, ShortPage), responses((status = OK, body = AuditList)))]
pub async fn list_audit(
    State(engine): State<Engine>,
    Params(filter): Params<AuditFilter>,
    Params(page): Params<ShortPage>,
) -> Reply<AuditList> {
    let (entries, pagination) = engine.audit(filter, page.into()).await?;
    Ok(Json(AuditList { entries, pagination }))
}

/// Show the queues and why each item waits, the workers, processes, paused adapters and jobs
#[utoipa::path(get, path = "/api/inspector", responses((status = OK, body = Inspection)))]
pub async fn inspect_server(State(engine): State<Engine>) -> Reply<Inspection> {
    Ok(Json(engine.inspect().await?))
}

/// List the runs of one task, or of all tasks and chats, newest first
#[utoipa::path(
    get,
    path = "/api/inspector/runs",
    params(RunFilter, ShortPage),
    responses((status = OK, body = RunHistory))
)]
pub async fn list_run_history(
    State(engine): State<Engine>,
    Params(filter): Params<RunFilter>,
    Params(page): Params<ShortPage>,
) -> Reply<RunHistory> {
    Ok(Json(RunHistory { runs: engine.run_history(filter.task_id.map(TaskId), page.into()).await? }))
}

/// Show the command and the input file of a run
#[utoipa::path(get, path = "/api/inspector/runs/{id}", responses((status = OK, body = RunInspection)))]
pub async fn inspect_run(State(engine): State<Engine>, Id(id): Id<RunId>) -> Reply<RunInspection> {
    Ok(Json(engine.inspect_run(id).await?))
}
