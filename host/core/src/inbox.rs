//! What differs between two people: their feed, notifications, marks and drafts.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    agent_loop::StopReason,
    chat::Attachment,
    id::{ChatId, NotificationId, TaskId, WorkspaceId},
    task::Task,
    text::Text,
    time::Timestamp,
};

pub const MOST_DRAFT_ATTACHMENTS: usize = 20;

text_enum! {
    NotificationKind {
        Finished = "finished",
        Failed = "failed",
        /// The agents reached a limit, and wait for a person's word.
        NeedsInput = "needs_input",
        ReviewRequested = "review_requested",
        PullRequestComment = "pull_request_comment",
        PullRequestMerged = "pull_request_merged",
    }
}

impl From<StopReason> for NotificationKind {
    fn from(reason: StopReason) -> Self {
        match reason {
            StopReason::Finished => Self::Finished,
            StopReason::Failures | StopReason::Setup => Self::Failed,
            _ => Self::NeedsInput,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Notification {
    pub id: NotificationId,
    pub kind: NotificationKind,
    pub task_id: TaskId,
    pub task_summary: String,
    pub workspace_id: WorkspaceId,
    pub workspace_title: String,
    pub message: String,
    pub created_at: Timestamp,
    #[schema(required)]
    pub read_at: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FeedEntry {
    pub task: Task,
    pub bumped_at: Timestamp,
    /// It has a comment or a notification that the user has not seen.
    pub is_unread: bool,
}

/// Where a user is in the chats of one task or workspace.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ChatMarks {
    #[schema(required)]
    pub open_chat_id: Option<ChatId>,
    /// Those that the user has opened, and that have newer messages.
    pub unread_chat_ids: Vec<ChatId>,
}

text_enum! {
    /// `comment` belongs to a task, `chat` to a chat, and the rest to a workspace's next task.
    DraftField {
        Comment = "comment",
        Chat = "chat",
        Summary = "summary",
        Description = "description",
        Quick = "quick",
    }
}

/// What a user has not yet sent to one task, chat or workspace.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct Draft {
    /// By field.
    pub texts: BTreeMap<String, String>,
    /// In a chat, the files that go with the user's next message.
    pub attachments: Vec<Attachment>,
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct DraftChange {
    pub field: DraftField,
    /// An empty text removes the draft.
    pub text: Text,
}

bounded! {
    InboxDays(u32, 1..=3650)
}

changeable! {
    InboxSettings, InboxSettingsChange {
        /// How long a notification is kept once it has been read.
        read_notification_days: InboxDays = InboxDays(30),
    }
}
