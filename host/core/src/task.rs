//! A task, and its comments.

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    actor::ActorType,
    agent_loop::LoopState,
    github::PullRequestSummary,
    id::{AgentId, CommentId, RunId, TaskId, WorkspaceId},
    request::{Patch, present},
    text::{Text, Title},
    time::Timestamp,
    transcript::Usage,
    user::Owner,
};

text_enum! {
    TaskStatus {
        Todo = "todo",
        InProgress = "in_progress",
        InReview = "in_review",
        Done = "done",
    }
}

impl TaskStatus {
    /// Whether agents work on a task with this status.
    pub fn is_open(self) -> bool {
        matches!(self, Self::Todo | Self::InProgress)
    }
}

text_enum! {
    /// A queue item stands for one pass of a task, or one answer in a chat.
    QueueStatus {
        Queued = "queued",
        InProgress = "in_progress",
        Completed = "completed",
        Failed = "failed",
    }
}

text_enum! {
    WaitReason {
        Retry = "retry",
        RateLimit = "rate_limit",
        Dependencies = "dependencies",
    }
}

/// Why a queued task is not being picked up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Wait {
    pub reason: WaitReason,
    /// Null if the wait does not end by the clock.
    #[schema(required)]
    pub until: Option<Timestamp>,
    /// The adapter that is rate-limited.
    #[schema(required)]
    pub cli_type: Option<String>,
}

impl Wait {
    pub fn rate_limit(cli_type: &str, until: Timestamp) -> Self {
        Self { reason: WaitReason::RateLimit, until: Some(until), cli_type: Some(cli_type.into()) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CurrentRun {
    pub id: RunId,
    pub agent_id: AgentId,
    pub agent_name: String,
    pub started_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Task {
    pub id: TaskId,
    pub workspace_id: WorkspaceId,
    pub summary: String,
    pub description: String,
    pub status: TaskStatus,
    pub is_priority: bool,
    pub comment_count: u32,
    /// The sum of its finished runs.
    pub usage: Usage,
    #[serde(rename = "loop")]
    pub loop_state: LoopState,
    #[schema(required)]
    pub current_run: Option<CurrentRun>,
    #[schema(required)]
    pub wait: Option<Wait>,
    /// In a `worktree` workspace, from the first run on.
    #[schema(required)]
    pub branch: Option<String>,
    #[schema(required)]
    pub pull_request: Option<PullRequestSummary>,
    /// The tasks that must be done before this one runs.
    pub depends_on: Vec<TaskId>,
    /// Who is notified of it. While it is null, the admins are.
    #[schema(required)]
    pub owner: Option<Owner>,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

impl Task {
    pub fn new(workspace_id: WorkspaceId, summary: String, description: String, now: Timestamp) -> Self {
        Self {
            id: TaskId::generate(),
            workspace_id,
            summary,
            description,
            status: TaskStatus::Todo,
            is_priority: false,
            comment_count: 0,
            usage: Usage::default(),
            loop_state: LoopState::default(),
            current_run: None,
            wait: None,
            branch: None,
            pull_request: None,
            depends_on: Vec::new(),
            owner: None,
            created_at: now,
            updated_at: now,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TaskCounts {
    pub todo: u32,
    pub in_progress: u32,
    pub in_review: u32,
    pub done: u32,
}

impl TaskCounts {
    pub fn of(self, status: Option<TaskStatus>) -> u32 {
        match status {
            Some(TaskStatus::Todo) => self.todo,
            Some(TaskStatus::InProgress) => self.in_progress,
            Some(TaskStatus::InReview) => self.in_review,
            Some(TaskStatus::Done) => self.done,
            None => self.todo + self.in_progress + self.in_review + self.done,
        }
    }
}

#[derive(Clone, Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct TaskFilter {
    pub status: Option<TaskStatus>,
    /// A literal part of the summary, in any case.
    pub q: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewTask {
    pub summary: Title,
    pub description: Option<Text>,
    pub depends_on: Option<Vec<TaskId>>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TaskChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub summary: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Text>)]
    pub description: Patch<Text>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub status: Option<TaskStatus>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Vec<TaskId>>)]
    pub depends_on: Patch<Vec<TaskId>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Comment {
    pub id: CommentId,
    pub task_id: TaskId,
    pub workspace_id: WorkspaceId,
    /// The id of the user or agent, which may since have been deleted.
    #[schema(required)]
    pub author_id: Option<String>,
    pub author_name: String,
    pub author_type: ActorType,
    pub content: String,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}
