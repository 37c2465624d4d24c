//! Files that a user has added to a message and not yet sent. Their folder is the only record of them.

use std::{
    io::{self, ErrorKind},
    path::Path,
};

use bytes::Bytes;
use futures_util::Stream;
use malamar_core::{
    Error, Result,
    actor::Actor,
    chat::{Attachment, Chat, attachment_name},
    id::{ChatId, UserId},
    inbox::MOST_DRAFT_ATTACHMENTS,
};
use malamar_store::Tx;

use super::attachment::{announce, cannot_store, receive};
use crate::{
    Engine,
    data_dir::{DataDir, remove_files},
};

impl Engine {
    /// By name.
    pub(crate) async fn draft_attachments(&self, user: &UserId, chat: &Chat) -> Result<Vec<Attachment>> {
        let folder = self.config.data_dir.draft_attachments(chat, user);
        Ok(tokio::task::spawn_blocking(move || list(&folder)).await.map_err(Error::internal)??)
    }

    /// Nobody else sees the file until the user sends their next message.
    pub async fn attach_to_draft(
        &self,
        user: UserId,
        chat: ChatId,
        name: &str,
        content: impl Stream<Item = Result<Bytes>>,
    ) -> Result<Attachment> {
        let (chat, name) = (self.chat(chat).await?, attachment_name(name));
        let others = self.draft_attachments(&user, &chat).await?;
        if others.iter().filter(|other| other.name != name).count() >= MOST_DRAFT_ATTACHMENTS {
            return Err(Error::conflict(format!("A message can have {MOST_DRAFT_ATTACHMENTS} attachments")));
        }
        let folder = self.config.data_dir.draft_attachments(&chat, &user);
        let chat_folder = self.config.data_dir.workspace(&chat.workspace_id).join(chat.id.as_str());
        let (partial, size) = receive(&self.config.data_dir.uploads(), content).await?;
        tokio::fs::create_dir_all(&folder).await.map_err(cannot_store)?;
        partial.persist(folder.join(&name)).map_err(|error| cannot_store(error.error))?;
        let announced = self.announce_draft(user, chat.id).await;
        if announced == Err(Error::not_found("Chat")) {
            remove_files(chat_folder).await;
        }
        announced.map(|()| Attachment { name, size })
    }

    pub async fn detach_from_draft(&self, user: UserId, chat: ChatId, name: &str) -> Result<()> {
        let chat = self.chat(chat).await?;
        if !self.draft_attachments(&user, &chat).await?.iter().any(|attachment| attachment.name == name) {
            return Err(Error::not_found("Attachment"));
        }
        tokio::fs::remove_file(self.config.data_dir.draft_attachments(&chat, &user).join(name)).await?;
        self.announce_draft(user, chat.id).await
    }

    async fn announce_draft(&self, user: UserId, chat: ChatId) -> Result<()> {
        self.write(Actor::System, move |tx| tx.chat(&chat).map(|chat| tx.announce_draft(&user, chat.id.as_str()))).await
    }
}

/// Makes the actor's draft attachments the chat's. It is done in the message's transaction, so that the agent cannot
/// start without them, and a message that is refused leaves them in the draft.
pub(super) fn send_attachments(tx: &mut Tx, data_dir: &DataDir, chat: &Chat) -> Result<()> {
    let Some(sender) = tx.actor.as_owner() else { return Ok(()) };
    let (from, to) = (data_dir.draft_attachments(chat, &sender.id), data_dir.attachments(chat));
    for attachment in list(&from)? {
        let path = to.join(&attachment.name);
        std::fs::create_dir_all(&to)
            .and_then(|()| std::fs::rename(from.join(&attachment.name), &path))
            .map_err(cannot_store)?;
        announce(tx, chat, &attachment, &path)?;
        tx.announce_draft(&sender.id, chat.id.as_str());
    }
    Ok(())
}

fn list(folder: &Path) -> io::Result<Vec<Attachment>> {
    let entries = match std::fs::read_dir(folder) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries?,
    };
    let describe = |entry: std::fs::DirEntry| {
        Some(Attachment { name: entry.file_name().into_string().ok()?, size: entry.metadata().ok()?.len() })
    };
    let mut attachments: Vec<_> = entries.flatten().filter_map(describe).collect();
    attachments.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(attachments)
}
