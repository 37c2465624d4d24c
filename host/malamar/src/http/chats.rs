//! Chats, their messages and their attachments.

use axum::{
    Json,
    extract::{Request, State},
    http::StatusCode,
};
use futures_util::TryStreamExt;
use malamar_core::{
    chat::{Attachment, Chat, ChatChange, Message, NewChat},
    id::{ChatId, TaskId, WorkspaceId},
    page::{Page, Pagination},
    text::Content,
};
use malamar_engine::Engine;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    extract::{Body, Caller, Id, Params, Search},
    reply::{NoContent, Reply, Success, WithStatus, created, success},
    upload::{AttachmentForm, broken_form, no_file, read_form},
};

#[derive(Serialize, ToSchema)]
pub struct ChatList {
    chats: Vec<Chat>,
    pagination: Pagination,
}

#[derive(Serialize, ToSchema)]
pub struct MessageList {
    messages: Vec<Message>,
    pagination: Pagination,
}

#[derive(Deserialize, ToSchema)]
pub struct NewMessage {
    message: Content,
}

#[derive(Serialize, ToSchema)]
pub struct SentMessage {
    message: Message,
}

/// List a workspace's chats, newest first
#[utoipa::path(
    get,
    path = "/api/workspaces/{id}/chats",
    params(Search, Page),
    responses((status = OK, body = ChatList))
)]
pub async fn list_chats(
    State(engine): State<Engine>,
    Id(id): Id<WorkspaceId>,
    Params(search): Params<Search>,
    Params(page): Params<Page>,
) -> Reply<ChatList> {
    let (chats, pagination) = engine.chats(id, search.q, page).await?;
    Ok(Json(ChatList { chats, pagination }))
}

/// Start a chat, with the Malamar agent unless another is named
#[utoipa::path(
    post,
    path = "/api/workspaces/{id}/chats",
    request_body = NewChat,
    responses((status = CREATED, body = Chat))
)]
pub async fn create_chat(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<WorkspaceId>,
    Body(new): Body<NewChat>,
) -> WithStatus<Chat> {
    created(engine.create_chat(actor, id, new).await?)
}

/// List a task's chats, newest first
#[utoipa::path(get, path = "/api/tasks/{id}/chats", params(Page), responses((status = OK, body = ChatList)))]
pub async fn list_task_chats(
    State(engine): State<Engine>,
    Id(id): Id<TaskId>,
    Params(page): Params<Page>,
) -> Reply<ChatList> {
    let (chats, pagination) = engine.task_chats(id, page).await?;
    Ok(Json(ChatList { chats, pagination }))
}

/// Start a chat that sees a task's history and works in its sandbox
#[utoipa::path(post, path = "/api/tasks/{id}/chats", request_body = NewChat, responses((status = CREATED, body = Chat)))]
pub async fn create_task_chat(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<TaskId>,
    Body(new): Body<NewChat>,
) -> WithStatus<Chat> {
    created(engine.create_task_chat(actor, id, new).await?)
}

/// Get a chat
#[utoipa::path(get, path = "/api/chats/{id}", responses((status = OK, body = Chat)))]
pub async fn get_chat(State(engine): State<Engine>, Id(id): Id<ChatId>) -> Reply<Chat> {
    Ok(Json(engine.chat(id).await?))
}

/// Rename a chat, or switch its agent or adapter
#[utoipa::path(put, path = "/api/chats/{id}", request_body = ChatChange, responses((status = OK, body = Chat)))]
pub async fn update_chat(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<ChatId>,
    Body(change): Body<ChatChange>,
) -> Reply<Chat> {
    Ok(Json(engine.change_chat(actor, id, change).await?))
}

/// Stop a chat's run, and delete it with its attachments
#[utoipa::path(delete, path = "/api/chats/{id}", responses((status = NO_CONTENT)))]
pub async fn delete_chat(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<ChatId>) -> NoContent {
    engine.delete_chat(actor, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// List a chat's messages, newest first
#[utoipa::path(get, path = "/api/chats/{id}/messages", params(Page), responses((status = OK, body = MessageList)))]
pub async fn list_messages(
    State(engine): State<Engine>,
    Id(id): Id<ChatId>,
    Params(page): Params<Page>,
) -> Reply<MessageList> {
    let (messages, pagination) = engine.messages(id, page).await?;
    Ok(Json(MessageList { messages, pagination }))
}

/// Send a message. The answer comes later, and until then another is refused
#[utoipa::path(
    post,
    path = "/api/chats/{id}/messages",
    request_body = NewMessage,
    responses((status = ACCEPTED, body = SentMessage))
)]
pub async fn send_message(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<ChatId>,
    Body(new): Body<NewMessage>,
) -> WithStatus<SentMessage> {
    Ok((StatusCode::ACCEPTED, Json(SentMessage { message: engine.send_message(actor, id, new.message).await? })))
}

/// Stop the answer that is under way
#[utoipa::path(post, path = "/api/chats/{id}/cancel", responses((status = OK, body = Success)))]
pub async fn cancel_chat(State(engine): State<Engine>, Caller(actor): Caller, Id(id): Id<ChatId>) -> Reply<Success> {
    engine.cancel_chat(actor, id).await?;
    success()
}

/// Give the chat's agent a file of up to 1 GiB, in place of any of the same name
#[utoipa::path(
    post,
    path = "/api/chats/{id}/attachments",
    request_body(content = AttachmentForm, content_type = "multipart/form-data"),
    responses((status = CREATED, body = Attachment))
)]
pub async fn add_attachment(
    State(engine): State<Engine>,
    Caller(actor): Caller,
    Id(id): Id<ChatId>,
    request: Request,
) -> WithStatus<Attachment> {
    let mut form = read_form(request).await?;
    while let Some(field) = form.next_field().await.map_err(broken_form)? {
        if field.name() == Some("file") {
            let name = field.file_name().unwrap_or_default().to_owned();
            return created(engine.attach(actor, id, &name, field.map_err(broken_form)).await?);
        }
    }
    Err(no_file().into())
}
