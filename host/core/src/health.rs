//! What is known about each adapter and its CLI.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{adapter::Capabilities, time::Timestamp};

pub const NOT_FOUND: &str = "Binary not found in PATH";

text_enum! {
    HealthStatus {
        Healthy = "healthy",
        Unhealthy = "unhealthy",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct CliHealth {
    /// The adapter's id.
    #[serde(rename = "type")]
    pub id: String,
    pub status: HealthStatus,
    #[schema(required)]
    pub error: Option<String>,
    /// The CLI's own explanation of the error, and how to mend it.
    #[schema(required)]
    pub detail: Option<String>,
    /// Null until the first check has finished.
    #[schema(required)]
    pub last_checked_at: Option<Timestamp>,
    #[schema(required)]
    pub binary_path: Option<String>,
    #[schema(required)]
    pub version: Option<String>,
}

impl CliHealth {
    pub fn unknown(id: &str) -> Self {
        Self {
            id: id.into(),
            status: HealthStatus::Unhealthy,
            error: None,
            detail: None,
            last_checked_at: None,
            binary_path: None,
            version: None,
        }
    }

    /// What can be said before the first check has finished.
    pub fn unchecked(cli: &AdapterSummary) -> Self {
        let error = if cli.binary_path.is_some() { "Not checked yet" } else { NOT_FOUND };
        Self { error: Some(error.into()), binary_path: cli.binary_path.clone(), ..Self::unknown(&cli.id) }
    }
}

text_enum! {
    AdapterSource {
        Bundled = "bundled",
        /// A file in the data directory.
        DropIn = "drop_in",
        /// Another adapter, under an id and with a program that the settings give it.
        Setting = "setting",
    }
}

text_enum! {
    AdapterStatus {
        Ready = "ready",
        Compiling = "compiling",
        Failed = "failed",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AdapterSummary {
    pub id: String,
    pub name: String,
    pub version: String,
    /// The program that the adapter is trusted to run. Empty if the settings must name one.
    pub program: String,
    /// Where the program was found.
    #[schema(required)]
    pub binary_path: Option<String>,
    pub source: AdapterSource,
    pub status: AdapterStatus,
    /// Why it did not load.
    #[schema(required)]
    pub error: Option<String>,
    /// The file of a drop-in.
    #[schema(required)]
    pub file: Option<String>,
    pub overrides_bundled: bool,
    pub capabilities: Capabilities,
    pub install_hint: String,
    pub login_hint: String,
    /// Inherited variables that make the CLI bill an API key in place of a subscription.
    pub billing_variables: Vec<String>,
    /// Until when it waits out a rate limit.
    #[schema(required)]
    pub paused_until: Option<Timestamp>,
}
