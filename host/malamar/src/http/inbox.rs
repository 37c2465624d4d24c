//! The caller's own feed, notifications and marks, and who owns a task.

use axum::{Json, extract::State, http::StatusCode};
use malamar_core::{
    id::{ChatId, TaskId, WorkspaceId},
    inbox::{ChatMarks, FeedEntry, Notification},
    page::{Page, Pagination},
    task::Task,
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::{
    extract::{Caller, Id, Me, Params, ShortPage},
    reply::{NoContent, Reply},
};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Feed {
    entries: Vec<FeedEntry>,
    /// Of notifications.
    unread_count: u64,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NotificationList {
    notifications: Vec<Notification>,
    unread_count: u64,
    pagination: Pagination,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct NotificationFilter {
    /// Leave out those that have been read.
    unread: Option<bool>,
}

/// List your recent tasks, the most recently bumped first
#[utoipa::path(get, path = "/api/feed", params(ShortPage), responses((status = OK, body = Feed)))]
pub async fn get_feed(State(engine): State<Engine>, Me(me): Me, Params(page): Params<ShortPage>) -> Reply<Feed> {
    let (entries, unread_count) = engine.feed(me.user.id.clone(), page.into()).await?;
    Ok(Json(Feed { entries, unread_count }))
}

/// List your notifications, newest first
#[utoipa::path(
    get,
    path = "/api/notifications",
    params(NotificationFilter, Page),
    responses((status = OK, body = NotificationList))
)]
pub async fn list_notifications(
    State(engine): State<Engine>,
    Me(me): Me,
    Params(filter): Params<NotificationFilter>,
    Params(page): Params<Page>,
) -> Reply<NotificationList> {
    let ((notifications, pagination), unread_count) =
        engine.notifications(me.user.id.clone(), filter.unread.unwrap_or(false), page).await?;
    Ok(Json(NotificationList { notifications, unread_count, pagination }))
}

/// Mark all of your notifications as read
#[utoipa::path(post, path = "/api/notifications/read", responses((status = NO_CONTENT)))]
pub async fn read_notifications(State(engine): State<Engine>, Me(me): Me) -> NoContent {
    engine.read_all_notifications(me.user.id.clone()).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Move a task up your feed, and clear its unread mark and its notifications
#[utoipa::path(post, path = "/api/tasks/{id}/open", responses((status = NO_CONTENT)))]
pub async fn open_task(State(engine): State<Engine>, Me(me): Me, Id(id): Id<TaskId>) -> NoContent {
    engine.open_task(me.user.id.clone(), id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Become a task's owner, who alone is notified of it
#[utoipa::path(post, path = "/api/tasks/{id}/take-over", responses((status = OK, body = Task)))]
pub async fn take_over_task(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<TaskId>) -> Reply<Task> {
    Ok(Json(engine.take_over_task(actor, id).await?))
}

/// Make a chat your open one, and clear its unread mark
#[utoipa::path(post, path = "/api/chats/{id}/open", responses((status = NO_CONTENT)))]
pub async fn open_chat(State(engine): State<Engine>, Me(me): Me, Id(id): Id<ChatId>) -> NoContent {
    engine.open_chat(me.user.id.clone(), id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Get your open chat and your unread chats in a task
#[utoipa::path(get, path = "/api/tasks/{id}/chats/marks", responses((status = OK, body = ChatMarks)))]
pub async fn get_task_chat_marks(State(engine): State<Engine>, Me(me): Me, Id(id): Id<TaskId>) -> Reply<ChatMarks> {
    Ok(Json(engine.task_chat_marks(me.user.id.clone(), id).await?))
}

/// Get your open chat and your unread chats in a workspace
#[utoipa::path(get, path = "/api/workspaces/{id}/chats/marks", responses((status = OK, body = ChatMarks)))]
pub async fn get_workspace_chat_marks(
    State(engine): State<Engine>,
    Me(me): Me,
    Id(id): Id<WorkspaceId>,
) -> Reply<ChatMarks> {
    Ok(Json(engine.workspace_chat_marks(me.user.id.clone(), id).await?))
}
