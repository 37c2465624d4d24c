//! A task's activity log.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::ToSchema;

use crate::{
    actor::ActorType,
    id::{LogId, TaskId, WorkspaceId},
    time::Timestamp,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Log {
    pub id: LogId,
    pub task_id: TaskId,
    pub workspace_id: WorkspaceId,
    /// Such as `task_created`, `task_cancelled`, `task_prioritized`, `task_deprioritized`, `status_changed`,
    /// `comment_added`, `agent_started` or `agent_finished`.
    pub event_type: String,
    pub actor_type: ActorType,
    pub actor_name: String,
    /// Its keys are snake_case.
    #[schema(required, value_type = Option<HashMap<String, Value>>)]
    pub metadata: Option<Value>,
    pub created_at: Timestamp,
}
