//! Where a task's commands run, and the folders that a user can choose from.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{id::SandboxId, time::Timestamp};

text_enum! {
    #[derive(Default)]
    SandboxProvider {
        /// Plain child processes, with the user's rights.
        #[default]
        Local = "local",
        /// Linux only: a read-only system, in which Malamar's data is hidden.
        Bubblewrap = "bubblewrap",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProviderStatus {
    pub id: SandboxProvider,
    pub is_available: bool,
    #[schema(required)]
    pub error: Option<String>,
}

/// A provider and a folder in which a task has worked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SandboxRecord {
    pub id: SandboxId,
    pub provider: SandboxProvider,
    pub directory: String,
    pub created_at: Timestamp,
    /// Null for the task's active sandbox.
    #[schema(required)]
    pub ended_at: Option<Timestamp>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct FolderListing {
    pub path: String,
    #[schema(required)]
    pub parent: Option<String>,
    pub is_repository: bool,
    pub folders: Vec<Folder>,
    /// Whether it holds more folders than are listed.
    pub truncated: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Folder {
    pub name: String,
    pub path: String,
    pub is_repository: bool,
}
