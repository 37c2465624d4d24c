//! The audit log: who did what, to what, and when.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use crate::{actor::ActorType, id::WorkspaceId, time::Timestamp};

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AuditEntry {
    /// Counted from 1, without holes.
    pub seq: u64,
    pub at: Timestamp,
    pub actor_type: ActorType,
    #[schema(required)]
    pub actor_id: Option<String>,
    pub actor_name: String,
    /// Such as `task.status_changed`.
    pub action: String,
    pub subject_type: String,
    #[schema(required)]
    pub subject_id: Option<String>,
    /// As it was at the time.
    pub subject_name: String,
    #[schema(required)]
    pub workspace_id: Option<WorkspaceId>,
    #[schema(value_type = HashMap<String, Value>)]
    pub details: Value,
}

#[derive(Clone, Debug, Default, PartialEq, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase")]
#[into_params(parameter_in = Query)]
pub struct AuditFilter {
    #[param(inline)]
    pub actor_type: Option<ActorType>,
    pub actor_id: Option<String>,
    /// An action, such as `task.created`, or all those of one noun, such as `task`.
    pub action: Option<String>,
    pub subject_id: Option<String>,
    pub workspace_id: Option<String>,
    /// A literal part of the actor's name, the action or the subject's name, in any case.
    pub q: Option<String>,
    /// Entries at or after this time.
    #[param(value_type = Option<String>, format = DateTime)]
    pub since: Option<Timestamp>,
    /// Entries before this time.
    #[param(value_type = Option<String>, format = DateTime)]
    pub until: Option<Timestamp>,
    /// Entries with a lower `seq`. Unlike `offset`, it pages steadily while the log grows.
    pub before: Option<u32>,
}
