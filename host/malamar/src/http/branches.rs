//! A task's branch: its diff, comments on its lines, and merging it.

use axum::{Json, extract::State};
use malamar_core::{
    branch::{BranchStatus, MergeRequest},
    diff::{Diff, NewLineComment},
    id::{RunId, TaskId},
    task::Comment,
};
use malamar_engine::Engine;
use serde::Deserialize;
use utoipa::IntoParams;

use super::{
    extract::{Body, Caller, Id, Params},
    reply::{Reply, WithStatus, created},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(rename_all = "camelCase")]
pub struct DiffScope {
    /// Only what this run changed.
    run_id: Option<String>,
    /// Only this file, with a higher limit on its size.
    path: Option<String>,
}

/// Get a task's branch, and how it stands against its base
#[utoipa::path(get, path = "/api/tasks/{id}/branch", responses((status = OK, body = BranchStatus)))]
pub async fn get_branch(State(engine): State<Engine>, Id(id): Id<TaskId>) -> Reply<BranchStatus> {
    Ok(Json(engine.branch(id).await?))
}

/// Get what a task has changed
#[utoipa::path(get, path = "/api/tasks/{id}/diff", params(DiffScope), responses((status = OK, body = Diff)))]
pub async fn get_diff(
    State(engine): State<Engine>,
    Id(id): Id<TaskId>,
    Params(scope): Params<DiffScope>,
) -> Reply<Diff> {
    let given = |text: Option<String>| text.filter(|text| !text.is_empty());
    Ok(Json(engine.diff(id, given(scope.run_id).map(RunId), given(scope.path)).await?))
}

/// Comment on a line. The agents get its file, number and code
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/diff/comments",
    request_body = NewLineComment,
    responses((status = CREATED, body = Comment))
)]
pub async fn create_line_comment(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(new): Body<NewLineComment>,
) -> WithStatus<Comment> {
    created(engine.comment_on_line(actor, id, new).await?)
}

/// Merge a task's branch into its base, which makes the task done
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/merge",
    request_body = Option<MergeRequest>,
    responses((status = OK, body = BranchStatus))
)]
pub async fn merge_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(request): Body<MergeRequest>,
) -> Reply<BranchStatus> {
    Ok(Json(engine.merge(actor, id, request).await?))
}

/// Replay a task's branch on the tip of its base
#[utoipa::path(post, path = "/api/tasks/{id}/rebase", responses((status = OK, body = BranchStatus)))]
pub async fn rebase_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
) -> Reply<BranchStatus> {
    Ok(Json(engine.rebase(actor, id).await?))
}

/// Push a task's branch to the repository's remote
#[utoipa::path(post, path = "/api/tasks/{id}/push", responses((status = OK, body = BranchStatus)))]
pub async fn push_task(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<TaskId>) -> Reply<BranchStatus> {
    Ok(Json(engine.push(actor, id).await?))
}

/// Bring the base into a task's branch, and ask the agents to resolve the conflicts
#[utoipa::path(post, path = "/api/tasks/{id}/resolve-conflicts", responses((status = OK, body = BranchStatus)))]
pub async fn resolve_conflicts(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
) -> Reply<BranchStatus> {
    Ok(Json(engine.resolve_conflicts(actor, id).await?))
}

/// Undo what a run changed, with a new commit
#[utoipa::path(post, path = "/api/runs/{id}/revert", responses((status = OK, body = BranchStatus)))]
pub async fn revert_run(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<RunId>) -> Reply<BranchStatus> {
    Ok(Json(engine.revert_run(actor, id).await?))
}
