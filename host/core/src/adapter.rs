//! The adapter contract as the host sees it, whichever version of the WIT a component was built against.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::transcript::{Stream, TranscriptEvent, Usage};

/// What an adapter says of itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AdapterInfo {
    pub id: String,
    pub name: String,
    pub version: String,
    /// A bare program name. Empty for an adapter that only runs programs that the user names in the settings.
    pub program: String,
    pub capabilities: Capabilities,
    /// Files and folders, relative to the home folder, in which the CLI keeps its state.
    pub state_paths: Vec<String>,
    /// Variables that switch the CLI from a subscription to API billing.
    pub billing_variables: Vec<String>,
    pub install_hint: String,
    pub login_hint: String,
    /// Lower comes first, in lists and when a default is chosen.
    pub rank: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Capabilities {
    /// The CLI itself holds the model to the answer's schema.
    pub native_schema: bool,
    pub resume: bool,
    pub chat: bool,
    pub usage: bool,
    /// The CLI talks to a model, so it has a login and its health is checked.
    pub ai: bool,
}

text_enum! {
    #[derive(Default)]
    PermissionLevel {
        #[default]
        Full = "full",
        /// Files, but no free shell, where the CLI can do that.
        Edit = "edit",
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct RunRequest {
    pub prompt: String,
    pub instruction: String,
    pub input_path: String,
    pub output_path: String,
    pub run_folder: String,
    pub working_directory: String,
    /// Other folders that the agent must be able to read, such as a chat's attachments.
    pub readable_folders: Vec<String>,
    /// A JSON Schema that also satisfies OpenAI's strict mode.
    pub answer_schema: String,
    pub model: Option<String>,
    pub permission: PermissionLevel,
    pub resume: Option<Resume>,
    pub options: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resume {
    pub session_id: String,
    /// What the session's earlier runs used, for the adapter to subtract where its CLI reports running totals.
    pub earlier_usage: Usage,
}

/// How to start the CLI. The host chooses the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Launch {
    pub arguments: Vec<String>,
    pub variables: Vec<(String, String)>,
    pub files: Vec<LaunchFile>,
    pub stdin: String,
    pub keep_stdin_open: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LaunchFile {
    /// A plain file name, inside the run folder.
    pub name: String,
    pub contents: String,
}

/// A whole line of output, without its ending.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub stream: Stream,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parsed {
    pub events: Vec<TranscriptEvent>,
    /// Text to send to the CLI's stdin.
    pub reply: String,
    pub progress: Progress,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Progress {
    #[default]
    Working,
    /// The CLI has answered. The host closes stdin, and ends the CLI if it lingers.
    Answered,
    /// Nothing good can follow, as after a refused key. The host ends the CLI at once.
    Hopeless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Code(i32),
    Signal(i32),
    /// The host ended the CLI, so its exit status says nothing.
    Ended,
}

/// How failure messages begin. A signal is shown as a shell would show it.
impl std::fmt::Display for Exit {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Code(code) => write!(formatter, "CLI exited with code {code}"),
            Self::Signal(signal) => write!(formatter, "CLI exited with code {}", 128 + signal),
            Self::Ended => formatter.write_str("CLI could not go on, so it was ended"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Conclusion {
    pub outcome: Result<Reply, Failure>,
    /// What this run alone used.
    pub usage: Option<Usage>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reply {
    /// The CLI's own structured output, as JSON.
    pub structured: Option<String>,
    pub final_text: Option<String>,
}

/// Each message is the adapter's explanation, and may be empty.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// Not logged in, or the account was refused.
    Auth(String),
    /// The CLI will not run as it is set up, so a retry is pointless.
    Setup(String),
    RateLimit {
        message: String,
        reset: Option<Reset>,
    },
    SessionLost(String),
    Other(String),
}

impl Failure {
    pub fn message(&self) -> &str {
        match self {
            Self::Auth(message)
            | Self::Setup(message)
            | Self::RateLimit { message, .. }
            | Self::SessionLost(message)
            | Self::Other(message) => message,
        }
    }
}

/// When a limit lifts. Adapters have no clock to rely on, so they pass on whichever form the CLI gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    AtUnixSeconds(u64),
    AfterSeconds(u64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CheckKind {
    Version,
    /// Whether the CLI is logged in, without a model request.
    Login,
    /// A minimal prompt, which costs money.
    Prompt,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CheckRequest {
    pub kind: CheckKind,
    /// An empty folder that is both the working directory and the run folder.
    pub folder: String,
    pub options: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct CheckOutput {
    pub exit: Exit,
    pub stdout: String,
    pub stderr: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum CheckReading {
    /// Holds the version, or the model's reply.
    Passed(String),
    Failed(Failure),
    /// The check cannot tell, as when a key in the environment is invisible to the CLI's login command.
    Inconclusive,
}
