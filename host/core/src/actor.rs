//! Who makes a change.

use crate::id::{AgentId, UserId};

text_enum! {
    ActorType {
        User = "user",
        Agent = "agent",
        System = "system",
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Actor {
    User {
        id: UserId,
        name: String,
    },
    /// The built-in Malamar agent has no id.
    Agent {
        id: Option<AgentId>,
        name: String,
    },
    System,
}

impl Actor {
    pub fn kind(&self) -> ActorType {
        match self {
            Self::User { .. } => ActorType::User,
            Self::Agent { .. } => ActorType::Agent,
            Self::System => ActorType::System,
        }
    }

    pub fn id(&self) -> Option<&str> {
        match self {
            Self::User { id, .. } => Some(id.as_str()),
            Self::Agent { id, .. } => id.as_ref().map(AgentId::as_str),
            Self::System => None,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::User { name, .. } | Self::Agent { name, .. } => name,
            Self::System => "System",
        }
    }
}
