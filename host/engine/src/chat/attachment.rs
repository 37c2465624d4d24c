//! Files that a user gives a chat's agent to read.

use std::{io, path::Path, pin::pin};

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use malamar_core::{
    Error, Result,
    actor::Actor,
    chat::{Attachment, Chat, MOST_ATTACHMENT_BYTES, attachment_name},
    event::Event,
    id::ChatId,
};
use malamar_store::Tx;
use tempfile::NamedTempFile;
use tokio::io::AsyncWriteExt;

use crate::{Engine, data_dir::remove_files};

impl Engine {
    /// Streams the file to disk. It replaces one of the same name only once it has arrived whole.
    pub async fn attach(
        &self,
        actor: Actor,
        chat: ChatId,
        name: &str,
        content: impl Stream<Item = Result<Bytes>>,
    ) -> Result<Attachment> {
        let chat = self.chat(chat).await?;
        let (folder, name) = (self.config.data_dir.attachments(&chat), attachment_name(name));
        let chat_folder = folder.parent().unwrap_or(&folder).to_owned();
        let (partial, size) = receive(&self.config.data_dir.uploads(), content).await?;
        tokio::fs::create_dir_all(&folder).await.map_err(cannot_store)?;
        let path = folder.join(&name);
        partial.persist(&path).map_err(|error| cannot_store(error.error))?;

        let attachment = Attachment { name, size };
        let attached = attachment.clone();
        let write = self.write(actor, move |tx| announce(tx, &tx.chat(&chat.id)?, &attached, &path));
        match write.await {
            Err(error) if error == Error::not_found("Chat") => {
                remove_files(chat_folder).await;
                Err(error)
            }
            result => result.map(|()| attachment),
        }
    }
}

pub(super) fn announce(tx: &mut Tx, chat: &Chat, Attachment { name, size }: &Attachment, path: &Path) -> Result<()> {
    tx.add_system_message(chat, format!("Attached {name} ({size} bytes), stored at {}", path.display()), None)?;
    tx.record(Event::new("chat.attachment_added", chat).with("name", name).with("size", size))
}

pub(super) async fn receive(folder: &Path, content: impl Stream<Item = Result<Bytes>>) -> Result<(NamedTempFile, u64)> {
    tokio::fs::create_dir_all(folder).await.map_err(cannot_store)?;
    let partial = NamedTempFile::new_in(folder).map_err(cannot_store)?;
    let mut file = tokio::fs::File::from_std(partial.reopen().map_err(cannot_store)?);
    let (mut content, mut size) = (pin!(content), 0);
    while let Some(chunk) = content.try_next().await? {
        size += chunk.len() as u64;
        if size > MOST_ATTACHMENT_BYTES {
            return Err(Attachment::too_large());
        }
        file.write_all(&chunk).await.map_err(cannot_store)?;
    }
    file.flush().await.map_err(cannot_store)?;
    Ok((partial, size))
}

pub(super) fn cannot_store(error: io::Error) -> Error {
    Error::internal(format!("Cannot store the attachment: {error}"))
}
