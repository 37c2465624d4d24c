//! A task's comments and activity.

use axum::{Json, extract::State};
use malamar_core::{
    activity::Log,
    id::TaskId,
    page::{Page, Pagination},
    task::Comment,
    text::Content,
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params},
    reply::{Reply, WithStatus, created},
};

#[derive(Serialize, ToSchema)]
pub struct CommentList {
    comments: Vec<Comment>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
pub struct LogList {
    logs: Vec<Log>,
    pagination: Pagination,
}

#[derive(Deserialize, ToSchema)]
pub struct NewComment {
    content: Content,
}

/// List a task's comments, newest first
#[utoipa::path(get, path = "/api/tasks/{id}/comments", params(Page), responses((status = OK, body = CommentList)))]
pub async fn list_comments(
    State(engine): State<Engine>,
    Id(id): Id<TaskId>,
    Params(page): Params<Page>,
) -> Reply<CommentList> {
    let (comments, pagination) = engine.comments(id, page).await?;
    Ok(Json(CommentList { comments, pagination }))
}

/// Comment, which sends the agents round again unless the task is done
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/comments",
    request_body = NewComment,
    responses((status = CREATED, body = Comment))
)]
pub async fn create_comment(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(new): Body<NewComment>,
) -> WithStatus<Comment> {
    created(engine.comment(actor, id, new.content).await?)
}

/// List a task's activity, newest first
#[utoipa::path(get, path = "/api/tasks/{id}/logs", params(Page), responses((status = OK, body = LogList)))]
pub async fn list_logs(State(engine): State<Engine>, Id(id): Id<TaskId>, Params(page): Params<Page>) -> Reply<LogList> {
    let (logs, pagination) = engine.logs(id, page).await?;
    Ok(Json(LogList { logs, pagination }))
}
