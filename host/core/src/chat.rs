//! A chat with one agent, and its messages.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::{
    actor::ActorType,
    adapter::Resume,
    id::{AgentId, ChatId, MessageId, RunId, TaskId, WorkspaceId},
    request::{Patch, present},
    text::Title,
    time::Timestamp,
};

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
