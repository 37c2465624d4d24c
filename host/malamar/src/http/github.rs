//! GitHub: the catalogue, pull requests, and the webhook.

use axum::{
    Json,
    extract::{Request, State},
    http::StatusCode,
};
use malamar_core::{
    Error,
    github::{
        GithubStatus, NewPullRequest, PullRequest, PullRequestFilter, Repository, RepositoryWorkspace, TaskPullRequest,
        Trust,
    },
    id::TaskId,
    page::{Page, Pagination},
    task::Task,
    workspace::Workspace,
};
use malamar_engine::{Delivery, Engine};
use serde::Serialize;
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params, Search, read_body},
    reply::{Reply, WithStatus, created},
};

/// Far more than any event that Malamar acts on.
const MOST_DELIVERY_BYTES: usize = 5 << 20;

#[derive(Serialize, ToSchema)]
pub struct RepositoryList {
    repositories: Vec<Repository>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PullRequestList {
    pull_requests: Vec<PullRequest>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DeliveryReceipt {
    /// False for a delivery that has come before.
    is_new: bool,
}

fn number(id: &str, noun: &str) -> Result<i64, Error> {
    id.parse().map_err(|_| Error::not_found(noun))
}

fn made_or_found<T>((body, is_new): (T, bool)) -> WithStatus<T> {
    Ok((if is_new { StatusCode::CREATED } else { StatusCode::OK }, Json(body)))
}

/// Get the state of the connection to GitHub, and of its sync
#[utoipa::path(get, path = "/api/github", responses((status = OK, body = GithubStatus)))]
pub async fn get_github(State(engine): State<Engine>) -> Reply<GithubStatus> {
    Ok(Json(engine.github_status().await?))
}

/// Start a sync with GitHub, without waiting for the next poll
#[utoipa::path(post, path = "/api/github/sync", responses((status = ACCEPTED, body = GithubStatus)))]
pub async fn sync_github(State(engine): State<Engine>, Caller(actor): Caller) -> WithStatus<GithubStatus> {
    Ok((StatusCode::ACCEPTED, Json(engine.sync_github(actor).await?)))
}

/// Take a delivery from GitHub. It needs `X-Hub-Signature-256`, and no sign-in
#[utoipa::path(
    post,
    path = "/api/github/webhook",
    request_body = Object,
    responses((status = ACCEPTED, body = DeliveryReceipt))
)]
pub async fn take_github_delivery(State(engine): State<Engine>, request: Request) -> WithStatus<DeliveryReceipt> {
    let [id, event, signature] = ["x-github-delivery", "x-github-event", "x-hub-signature-256"]
        .map(|name| request.headers().get(name).and_then(|value| value.to_str().ok()).unwrap_or_default().to_owned());
    let body = read_body(request, MOST_DELIVERY_BYTES).await?;
    let is_new = engine.take_delivery(Delivery { id, event, signature, body }).await?;
    Ok((StatusCode::ACCEPTED, Json(DeliveryReceipt { is_new })))
}

/// List the repositories that the connection can see
#[utoipa::path(get, path = "/api/repositories", params(Search, Page), responses((status = OK, body = RepositoryList)))]
pub async fn list_repositories(
    State(engine): State<Engine>,
    Params(search): Params<Search>,
    Params(page): Params<Page>,
) -> Reply<RepositoryList> {
    let (repositories, pagination) = engine.repositories(search.q, page).await?;
    Ok(Json(RepositoryList { repositories, pagination }))
}

/// Clone a repository and make a workspace for it, or get the one that it has
#[utoipa::path(
    post,
    path = "/api/repositories/{id}/workspace",
    request_body = Option<RepositoryWorkspace>,
    responses((status = CREATED, body = Workspace), (status = OK, body = Workspace))
)]
pub async fn create_repository_workspace(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<String>,
    Body(new): Body<RepositoryWorkspace>,
) -> WithStatus<Workspace> {
    made_or_found(engine.repository_workspace(actor, number(&id, "Repository")?, new).await?)
}

/// List pull requests, the most recently updated first. One without a task is a virtual task
#[utoipa::path(
    get,
    path = "/api/pull-requests",
    params(PullRequestFilter, Page),
    responses((status = OK, body = PullRequestList))
)]
pub async fn list_pull_requests(
    State(engine): State<Engine>,
    Params(filter): Params<PullRequestFilter>,
    Params(page): Params<Page>,
) -> Reply<PullRequestList> {
    let (pull_requests, pagination) = engine.pull_requests(filter, page).await?;
    Ok(Json(PullRequestList { pull_requests, pagination }))
}

/// Make a virtual task real, or get the task that the pull request has. Nothing runs
#[utoipa::path(
    post,
    path = "/api/pull-requests/{id}/task",
    responses((status = CREATED, body = Task), (status = OK, body = Task))
)]
pub async fn create_pull_request_task(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<String>,
) -> WithStatus<Task> {
    made_or_found(engine.pull_request_task(actor, number(&id, "Pull request")?).await?)
}

/// Get a task's pull request, with its checks and reviews
#[utoipa::path(get, path = "/api/tasks/{id}/pull-request", responses((status = OK, body = TaskPullRequest)))]
pub async fn get_task_pull_request(State(engine): State<Engine>, Id(id): Id<TaskId>) -> Reply<TaskPullRequest> {
    Ok(Json(engine.task_pull_request(id).await?))
}

/// Push a task's branch, and open a pull request from it
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/pull-request",
    request_body = Option<NewPullRequest>,
    responses((status = CREATED, body = TaskPullRequest))
)]
pub async fn open_pull_request(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(new): Body<NewPullRequest>,
) -> WithStatus<TaskPullRequest> {
    created(engine.open_pull_request(actor, id, new).await?)
}

/// Allow the code of a pull request from a fork to run
#[utoipa::path(
    post,
    path = "/api/tasks/{id}/pull-request/trust",
    request_body = Option<Trust>,
    responses((status = OK, body = TaskPullRequest))
)]
pub async fn trust_pull_request(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(trust): Body<Trust>,
) -> Reply<TaskPullRequest> {
    Ok(Json(engine.trust_pull_request(actor, id, trust).await?))
}
