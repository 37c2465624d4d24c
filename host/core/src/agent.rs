//! An agent: an instruction, and the CLI that follows it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    actor::Actor,
    adapter::PermissionLevel,
    id::{AgentId, WorkspaceId},
    request::{Patch, present},
    text::{Content, Title},
    time::Timestamp,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Agent {
    pub id: AgentId,
    pub workspace_id: WorkspaceId,
    pub name: String,
    pub instruction: String,
    /// The id of an adapter.
    pub cli_type: String,
    /// Null leaves the choice to the CLI.
    #[schema(required)]
    pub model: Option<String>,
    pub permission: PermissionLevel,
    /// The agent's place in a pass. Lower goes first.
    pub order: u32,
    pub created_at: Timestamp,
    pub updated_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewAgent {
    pub name: Title,
    pub instruction: Content,
    pub cli_type: Title,
    pub model: Option<Title>,
    pub permission: Option<PermissionLevel>,
    /// The place to take, from 1. Last, if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<u32>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AgentChange {
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub name: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub instruction: Option<Content>,
    #[serde(default, deserialize_with = "present")]
    #[schema(nullable = false)]
    pub cli_type: Option<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub model: Patch<Title>,
    pub permission: Option<PermissionLevel>,
    /// The place to move to, from 1.
    pub order: Option<u32>,
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AgentOrder {
    /// All of the workspace's agents.
    pub agent_ids: Vec<AgentId>,
}

impl Agent {
    pub fn actor(&self) -> Actor {
        Actor::Agent { id: Some(self.id.clone()), name: self.name.clone() }
    }

    pub fn apply(&mut self, change: AgentChange) {
        let texts = [
            (&mut self.name, change.name.map(String::from)),
            (&mut self.instruction, change.instruction.map(String::from)),
            (&mut self.cli_type, change.cli_type.map(String::from)),
        ];
        for (field, text) in texts {
            if let Some(text) = text {
                *field = text;
            }
        }
        if let Some(model) = change.model {
            self.model = model.map(Into::into);
        }
        self.permission = change.permission.unwrap_or(self.permission);
    }
}
