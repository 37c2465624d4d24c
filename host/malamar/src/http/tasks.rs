//! Tasks.

use axum::{
    Json,
    extract::State,
    http::{Uri, header::CONTENT_TYPE},
    response::{IntoResponse, Response},
};
use malamar_core::{
    Error,
    id::{TaskId, WorkspaceId},
    page::{Page, Pagination},
    task::{NewTask, Task, TaskChange, TaskFilter},
    time::Timestamp,
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params},
    reply::{ApiError, Reply, Success, WithStatus, created, success},
};

#[derive(Serialize, ToSchema)]
pub struct TaskList {
    tasks: Vec<Task>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Deleted {
    deleted_count: usize,
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Priority {
    is_priority: bool,
}

/// List a workspace's tasks, newest first
#[utoipa::path(
    get,
    path = "/api/workspaces/{id}/tasks",
    params(TaskFilter, Page),
    responses((status = OK, body = TaskList))
)]
pub async fn list_tasks(
    State(engine): State<Engine>,
    Id(id): Id<WorkspaceId>,
    Params(filter): Params<TaskFilter>,
    Params(page): Params<Page>,
    uri: Uri,
) -> Result<Response, ApiError> {
    task_list(&engine, &uri, Some(id), filter, page).await
}

/// List the tasks of all workspaces, newest first
#[utoipa::path(get, path = "/api/tasks", params(TaskFilter, Page), responses((status = OK, body = TaskList)))]
pub async fn list_all_tasks(
    State(engine): State<Engine>,
    Params(filter): Params<TaskFilter>,
    Params(page): Params<Page>,
    uri: Uri,
) -> Result<Response, ApiError> {
    task_list(&engine, &uri, None, filter, page).await
}

async fn task_list(
    engine: &Engine,
    uri: &Uri,
    workspace: Option<WorkspaceId>,
    filter: TaskFilter,
    page: Page,
) -> Result<Response, ApiError> {
    let key = uri.to_string();
    let json = engine.until_next_commit(&key, async move {
        let (tasks, pagination) = engine.tasks(workspace, filter, page).await?;
        serde_json::to_vec(&TaskList { tasks, pagination }).map_err(Error::internal)
    });
    Ok(([(CONTENT_TYPE, "application/json")], json.await?).into_response())
}

/// File a task, which the agents pick up
#[utoipa::path(
    post,
    path = "/api/workspaces/{id}/tasks",
    request_body = NewTask,
    responses((status = CREATED, body = Task))
)]
pub async fn create_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(new): Body<NewTask>,
) -> WithStatus<Task> {
    created(engine.create_task(actor, id, new).await?)
}

/// Delete a workspace's done tasks
#[utoipa::path(delete, path = "/api/workspaces/{id}/tasks/done", responses((status = OK, body = Deleted)))]
pub async fn delete_done_tasks(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
) -> Reply<Deleted> {
    Ok(Json(Deleted { deleted_count: engine.delete_done_tasks(actor, id, Timestamp(i64::MAX)).await? }))
}

/// Get a task
#[utoipa::path(get, path = "/api/tasks/{id}", responses((status = OK, body = Task)))]
pub async fn get_task(State(engine): State<Engine>, Id(id): Id<TaskId>) -> Reply<Task> {
    Ok(Json(engine.task(id).await?))
}

/// Change a task. Moving a running task stops its run
#[utoipa::path(put, path = "/api/tasks/{id}", request_body = TaskChange, responses((status = OK, body = Task)))]
pub async fn update_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(change): Body<TaskChange>,
) -> Reply<Task> {
    Ok(Json(engine.change_task(actor, id, change).await?))
}

/// Stop a task's run and delete it
#[utoipa::path(delete, path = "/api/tasks/{id}", responses((status = OK, body = Success)))]
pub async fn delete_task(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<TaskId>) -> Reply<Success> {
    engine.delete_task(actor, id).await?;
    success()
}

/// Make a task its workspace's one priority, or take that back
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/prioritize",
    request_body = Priority,
    responses((status = OK, body = Success))
)]
pub async fn prioritize_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(priority): Body<Priority>,
) -> Reply<Success> {
    engine.prioritize(actor, id, priority.is_priority).await?;
    success()
}

/// Stop a task's run and move it to review
#[utoipa::path(post, path = "/api/tasks/{id}/cancel", responses((status = OK, body = Success)))]
pub async fn cancel_task(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<TaskId>) -> Reply<Success> {
    engine.cancel_task(actor, id).await?;
    success()
}
