//! A chat with one agent, and its messages.

mod answer;
mod input;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

pub use self::{
    answer::{ChatAction, ChatAnswer},
    input::{ChatInput, context},
};
use crate::{
    Error,
    actor::ActorType,
    adapter::Resume,
    error::ErrorCode,
    id::{AgentId, ChatId, MessageId, RunId, TaskId, WorkspaceId},
    request::{Patch, present},
    text::Title,
    time::Timestamp,
};

pub const MOST_ATTACHMENT_BYTES: u64 = 1 << 30;
pub const DEFAULT_TITLE: &str = "Untitled chat";
/// The built-in agent, which answers a chat that has no other.
pub const MALAMAR_AGENT: &str = "Malamar";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Chat {
    pub id: ChatId,
    pub workspace_id: WorkspaceId,
    /// The task in whose sandbox it runs, if any.
    #[schema(required)]
    pub task_id: Option<TaskId>,
    /// Null for the Malamar agent.
    #[schema(required)]
    pub agent_id: Option<AgentId>,
    /// Overrides the agent's adapter.
    #[schema(required)]
    pub cli_type: Option<String>,
    pub title: String,
    pub is_processing: bool,
    #[schema(required)]
    pub current_run_id: Option<RunId>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

impl Chat {
    pub fn new(workspace_id: WorkspaceId, new: NewChat, now: Timestamp) -> Self {
        Self {
            id: ChatId::generate(),
            workspace_id,
            task_id: None,
            agent_id: new.agent_id,
            cli_type: new.cli_type.map(Into::into),
            title: new.title.map_or_else(|| DEFAULT_TITLE.into(), Into::into),
            is_processing: false,
            current_run_id: None,
            created_at: now,
            updated_at: now,
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewChat {
    pub title: Option<Title>,
    pub agent_id: Option<AgentId>,
    pub cli_type: Option<Title>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ChatChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub title: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<AgentId>)]
    pub agent_id: Patch<AgentId>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub cli_type: Patch<Title>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Message {
    pub id: MessageId,
    pub chat_id: ChatId,
    pub role: ActorType,
    pub author_name: String,
    pub message: String,
    /// What the agent asked for, each with a `type`. Their keys are snake_case.
    #[schema(required, value_type = Option<Vec<HashMap<String, Value>>>)]
    pub actions: Option<Vec<Value>>,
    /// The run that gave this answer or this failure.
    #[schema(required)]
    pub run_id: Option<RunId>,
    pub created_at: Timestamp,
}

/// The CLI's own conversation, and what must be unchanged for it to be resumed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChatSession {
    pub cli_type: String,
    pub agent_id: Option<AgentId>,
    pub directory: String,
    pub resume: Resume,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Attachment {
    /// The name that it is stored under.
    pub name: String,
    pub size: u64,
}

impl Attachment {
    pub fn too_large() -> Error {
        Error::new(ErrorCode::PayloadTooLarge, "An attachment must be at most 1 GiB")
    }
}

/// One file name that every file system takes, whatever the client sent.
pub fn attachment_name(sent: &str) -> String {
    const MOST_BYTES: usize = 255;
    let last_part = sent.rsplit(['/', '\\']).find(|part| !part.trim().is_empty()).unwrap_or_default();
    let name = last_part.trim().replace(char::is_control, "_");
    if name.chars().all(|letter| letter == '.') {
        return "attachment".into();
    }
    let extension =
        name.rfind('.').map(|dot| &name[dot..]).filter(|extension| extension.len() <= 16).unwrap_or_default();
    let stem = &name[..name.len() - extension.len()];
    format!("{}{extension}", &stem[..stem.floor_char_boundary(MOST_BYTES - extension.len())])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_attachments_name_is_one_safe_file_name() {
        let names = ["../../x", "C:\\docs\\報告.pdf", "..", "a/", "a\nb"].map(attachment_name);
        assert_eq!(names, ["x", "報告.pdf", "attachment", "a", "a_b"]);
        assert_eq!(attachment_name(&format!("{}.txt", "é".repeat(200))), format!("{}.txt", "é".repeat(125)));
    }
}
