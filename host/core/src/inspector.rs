//! What the server is doing, for an admin.

use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    id::{TaskId, WorkspaceId},
    notification::Channel,
    run::Run,
    time::Timestamp,
};

text_enum! {
    QueueName {
        Tasks = "tasks",
        Chats = "chats",
        Email = "email",
        Webhook = "webhook",
    }
}

impl From<Channel> for QueueName {
    fn from(channel: Channel) -> Self {
        match channel {
            Channel::Email => Self::Email,
            Channel::Webhook => Self::Webhook,
        }
    }
}

text_enum! {
    ItemState {
        Running = "running",
        /// Nothing holds it back.
        Next = "next",
        /// Something else is using its task's working directory.
        Turn = "turn",
        Retry = "retry",
        RateLimit = "rate_limit",
        Dependencies = "dependencies",
        WorkspaceBusy = "workspace_busy",
        MaxRuns = "max_runs",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct QueueItem {
    /// The id of the chat in the chats' queue, and of the task in the others.
    pub id: String,
    pub title: String,
    pub workspace_id: WorkspaceId,
    #[schema(required)]
    pub task_id: Option<TaskId>,
    pub state: ItemState,
    /// The state as a sentence.
    pub why: String,
    /// When a wait that ends by the clock does.
    #[schema(required)]
    pub until: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Queue {
    pub name: QueueName,
    pub total: u64,
    /// The first 100.
    pub items: Vec<QueueItem>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct WorkerState {
    /// The id of its task or chat.
    pub id: String,
    pub title: String,
    pub is_stopping: bool,
    pub started_at: Timestamp,
    #[schema(required)]
    pub run: Option<Run>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct ProcessState {
    pub pid: i32,
    pub parent: i32,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PausedAdapter {
    pub id: String,
    pub until: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct JobState {
    pub name: String,
    pub last_run_at: Timestamp,
    #[schema(required)]
    pub next_run_at: Option<Timestamp>,
    /// Why the last round failed.
    #[schema(required)]
    pub error: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Inspection {
    pub queues: Vec<Queue>,
    pub workers: Vec<WorkerState>,
    /// The server and its descendants, each after its parent.
    pub processes: Vec<ProcessState>,
    pub paused_adapters: Vec<PausedAdapter>,
    pub jobs: Vec<JobState>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct TitledRun {
    pub run: Run,
    /// That of its task or chat.
    pub title: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct RunInspection {
    pub run: Run,
    /// The program and its arguments. Empty if it was never started, or if the server was killed meanwhile.
    pub command: Vec<String>,
    /// The input file, if the run got as far as having one.
    #[schema(required)]
    pub input: Option<String>,
}
