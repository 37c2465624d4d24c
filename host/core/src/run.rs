//! A run: one launch of one CLI, for a task or a chat.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    id::{AgentId, ChatId, RunId, TaskId, WorkspaceId},
    time::Timestamp,
    transcript::{TranscriptEvent, Usage},
};

text_enum! {
    RunStatus {
        Running = "running",
        Succeeded = "succeeded",
        Failed = "failed",
        RateLimited = "rate_limited",
        /// A user or a budget stopped it.
        Cancelled = "cancelled",
        /// The server stopped, so the agent runs again.
        Interrupted = "interrupted",
    }
}

text_enum! {
    ActionType {
        Skip = "skip",
        Comment = "comment",
        InReview = "in_review",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Run {
    pub id: RunId,
    pub workspace_id: WorkspaceId,
    #[schema(required)]
    pub task_id: Option<TaskId>,
    #[schema(required)]
    pub chat_id: Option<ChatId>,
    /// Null for the Malamar agent.
    #[schema(required)]
    pub agent_id: Option<AgentId>,
    pub agent_name: String,
    pub cli_type: String,
    #[schema(required)]
    pub model: Option<String>,
    /// Counted from 1 since a user last commented. 0 in a chat.
    pub pass: u32,
    pub status: RunStatus,
    /// What the agent answered, in a task.
    #[schema(required)]
    pub action_type: Option<ActionType>,
    #[schema(required)]
    pub error: Option<String>,
    pub usage: Usage,
    /// The length of the transcript, once the run has finished.
    pub event_count: u64,
    /// The program and its arguments, for the inspector alone: a user's own arguments may hold a secret.
    #[serde(skip)]
    pub command: Vec<String>,
    pub started_at: Timestamp,
    #[schema(required)]
    pub finished_at: Option<Timestamp>,
}

impl Run {
    /// A run that belongs to no task or chat yet.
    pub fn new(workspace_id: WorkspaceId, agent_name: String, cli_type: String, now: Timestamp) -> Self {
        Self {
            id: RunId::generate(),
            workspace_id,
            task_id: None,
            chat_id: None,
            agent_id: None,
            agent_name,
            cli_type,
            model: None,
            pass: 0,
            status: RunStatus::Running,
            action_type: None,
            error: None,
            usage: Usage::default(),
            event_count: 0,
            command: Vec::new(),
            started_at: now,
            finished_at: None,
        }
    }

    /// `trouble` is the status and error of a run that gave no answer.
    pub fn conclude(&mut self, trouble: Option<(RunStatus, Option<String>)>) {
        (self.status, self.error) = trouble.unwrap_or((RunStatus::Succeeded, None));
        self.finished_at = Some(Timestamp::now());
    }

    /// The id of its task or chat.
    pub fn owner_id(&self) -> &str {
        let task = self.task_id.as_ref().map(TaskId::as_str);
        task.or(self.chat_id.as_ref().map(ChatId::as_str)).unwrap_or(self.id.as_str())
    }
}

/// A line of a transcript.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct RunEvent {
    /// Counted from 1, without holes.
    pub seq: u64,
    pub at: Timestamp,
    #[serde(flatten)]
    pub event: TranscriptEvent,
}

/// What one agent used through one adapter on one day. It outlives the runs that it sums.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DailyUsage {
    /// The UTC date.
    #[schema(format = Date)]
    pub day: String,
    pub agent_name: String,
    pub cli_type: String,
    pub runs: u64,
    pub duration_ms: u64,
    pub usage: Usage,
}
