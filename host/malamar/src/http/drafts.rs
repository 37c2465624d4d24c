//! What the caller has typed or attached, and not yet sent.

use axum::{
    Json,
    extract::{Request, State},
    http::StatusCode,
};
use futures_util::TryStreamExt;
use malamar_core::{
    chat::Attachment,
    id::ChatId,
    inbox::{Draft, DraftChange},
};
use malamar_engine::Engine;

use super::{
    extract::{Body, Id, Me},
    reply::{NoContent, Reply, WithStatus, created},
    upload::{AttachmentForm, broken_form, no_file, read_form},
};

/// Get your draft for the task, chat or workspace with this id
#[utoipa::path(get, path = "/api/drafts/{id}", responses((status = OK, body = Draft)))]
pub async fn get_draft(State(engine): State<Engine>, Me(me): Me, Id(id): Id<String>) -> Reply<Draft> {
    Ok(Json(engine.draft(me.user.id.clone(), id).await?))
}

/// Save one field of your draft
#[utoipa::path(put, path = "/api/drafts/{id}", request_body = DraftChange, responses((status = NO_CONTENT)))]
pub async fn save_draft(
    State(engine): State<Engine>,
    Me(me): Me,
    Id(id): Id<String>,
    Body(change): Body<DraftChange>,
) -> NoContent {
    engine.save_draft(me.user.id.clone(), id, change).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Add a file to your draft in a chat. It becomes the chat's when you send your next message
#[utoipa::path(
    post,
    path = "/api/drafts/{id}/attachments",
    request_body(content = AttachmentForm, content_type = "multipart/form-data"),
    responses((status = CREATED, body = Attachment))
)]
pub async fn add_draft_attachment(
    State(engine): State<Engine>,
    Me(me): Me,
    Id(id): Id<ChatId>,
    request: Request,
) -> WithStatus<Attachment> {
    let mut form = read_form(request).await?;
    while let Some(field) = form.next_field().await.map_err(broken_form)? {
        if field.name() == Some("file") {
            let name = field.file_name().unwrap_or_default().to_owned();
            return created(engine.attach_to_draft(me.user.id.clone(), id, &name, field.map_err(broken_form)).await?);
        }
    }
    Err(no_file().into())
}

/// Remove a file from your draft in a chat
#[utoipa::path(delete, path = "/api/drafts/{id}/attachments/{name}", responses((status = NO_CONTENT)))]
pub async fn remove_draft_attachment(
    State(engine): State<Engine>,
    Me(me): Me,
    Id((id, name)): Id<(ChatId, String)>,
) -> NoContent {
    engine.detach_from_draft(me.user.id.clone(), id, &name).await?;
    Ok(StatusCode::NO_CONTENT)
}
