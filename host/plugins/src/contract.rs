//! Version 0.1.0 of the contract, and its translation to and from the host's types.

use malamar_core::adapter::*;
use malamar_core::transcript::{NoticeLevel, Stream, TranscriptEvent, Usage};

mod generated {
    wasmtime::component::bindgen!({ path: "../../wit/0.1.0", world: "adapter", exports: { default: async } });
}

pub(crate) use generated::exports::malamar::adapter::cli::Guest;
pub(crate) use generated::malamar::adapter::types as wit;
pub(crate) use generated::{Adapter as Bindings, AdapterPre as BindingsPre};

/// The version of `malamar:adapter` that this host runs.
pub const CONTRACT_VERSION: &str = "0.1.0";
/// The name of the interface that a component exports, up to its version.
pub(crate) const INTERFACE: &str = "malamar:adapter/cli@";

fn pairs(pairs: &[(String, String)]) -> Vec<wit::Pair> {
    pairs.iter().cloned().map(|(name, value)| wit::Pair { name, value }).collect()
}

impl From<wit::Description> for AdapterInfo {
    fn from(description: wit::Description) -> Self {
        let wit::Capabilities { native_schema, resume, chat, usage, ai } = description.capabilities;
        Self {
            id: description.id,
            name: description.name,
            version: description.version,
            program: description.program,
            capabilities: Capabilities { native_schema, resume, chat, usage, ai },
            state_paths: description.state_paths,
            billing_variables: description.billing_variables,
            install_hint: description.install_hint,
            login_hint: description.login_hint,
            rank: description.rank,
        }
    }
}

impl From<&RunRequest> for wit::RunRequest {
    fn from(request: &RunRequest) -> Self {
        let resume = |resume: &Resume| wit::Resume {
            session_id: resume.session_id.clone(),
            earlier_usage: resume.earlier_usage.into(),
        };
        Self {
            prompt: request.prompt.clone(),
            instruction: request.instruction.clone(),
            input_path: request.input_path.clone(),
            output_path: request.output_path.clone(),
            run_folder: request.run_folder.clone(),
            working_directory: request.working_directory.clone(),
            readable_folders: request.readable_folders.clone(),
            answer_schema: request.answer_schema.clone(),
            model: request.model.clone(),
            permission: match request.permission {
                PermissionLevel::Full => wit::PermissionLevel::Full,
                PermissionLevel::Edit => wit::PermissionLevel::Edit,
            },
            resume: request.resume.as_ref().map(resume),
            options: pairs(&request.options),
        }
    }
}

impl From<Usage> for wit::Usage {
    fn from(Usage { input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, cost_usd }: Usage) -> Self {
        Self { input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, cost_usd }
    }
}

impl From<wit::Usage> for Usage {
    fn from(usage: wit::Usage) -> Self {
        let wit::Usage { input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, cost_usd } = usage;
        // A sum drops figures that make no sense.
        Self::default() + Self { input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, cost_usd }
    }
}

impl From<wit::Launch> for Launch {
    fn from(launch: wit::Launch) -> Self {
        let file = |wit::LaunchFile { name, contents }| LaunchFile { name, contents };
        Self {
            arguments: launch.arguments,
            variables: launch.variables.into_iter().map(|pair| (pair.name, pair.value)).collect(),
            files: launch.files.into_iter().map(file).collect(),
            stdin: launch.stdin,
            keep_stdin_open: launch.keep_stdin_open,
        }
    }
}

impl From<Line> for wit::Line {
    fn from(line: Line) -> Self {
        let pipe = match line.stream {
            Stream::Stdout => wit::Pipe::Stdout,
            Stream::Stderr => wit::Pipe::Stderr,
        };
        Self { pipe, text: line.text }
    }
}

impl From<wit::Event> for TranscriptEvent {
    fn from(event: wit::Event) -> Self {
        match event {
            wit::Event::Text(wit::Passage { text, continues }) => Self::Text { text, continues },
            wit::Event::Thinking(wit::Passage { text, continues }) => Self::Thinking { text, continues },
            wit::Event::ToolCall(wit::ToolCall { id, name, input }) => Self::ToolCall { id, name, input },
            wit::Event::ToolResult(wit::ToolResult { id, output, is_error }) => {
                Self::ToolResult { id, output, is_error }
            }
            wit::Event::Usage(usage) => Self::Usage { usage: usage.into() },
            wit::Event::Session(id) => Self::Session { id },
            wit::Event::Notice(wit::Notice { level, text }) => {
                let level = match level {
                    wit::NoticeLevel::Info => NoticeLevel::Info,
                    wit::NoticeLevel::Warning => NoticeLevel::Warning,
                    wit::NoticeLevel::Error => NoticeLevel::Error,
                };
                Self::Notice { level, text }
            }
            wit::Event::Raw(wit::Line { pipe: wit::Pipe::Stdout, text }) => Self::Raw { stream: Stream::Stdout, text },
            wit::Event::Raw(wit::Line { pipe: wit::Pipe::Stderr, text }) => Self::Raw { stream: Stream::Stderr, text },
        }
    }
}

impl From<wit::Progress> for Progress {
    fn from(progress: wit::Progress) -> Self {
        match progress {
            wit::Progress::Working => Self::Working,
            wit::Progress::Answered => Self::Answered,
            wit::Progress::Hopeless => Self::Hopeless,
        }
    }
}

impl From<Exit> for wit::Exit {
    fn from(exit: Exit) -> Self {
        match exit {
            Exit::Code(code) => Self::Code(code),
            Exit::Signal(signal) => Self::Signal(signal),
            Exit::Ended => Self::Ended,
        }
    }
}

impl From<wit::Conclusion> for Conclusion {
    fn from(conclusion: wit::Conclusion) -> Self {
        let reply = |wit::Answer { structured, final_text }| Reply { structured, final_text };
        Self { outcome: conclusion.outcome.map(reply).map_err(Failure::from), usage: conclusion.usage.map(Usage::from) }
    }
}

impl From<wit::Failure> for Failure {
    fn from(failure: wit::Failure) -> Self {
        // An explanation becomes a comment, which every later agent reads.
        let short = |message: String| crate::error::excerpt(&message, 4000);
        match failure {
            wit::Failure::Auth(message) => Self::Auth(short(message)),
            wit::Failure::Setup(message) => Self::Setup(short(message)),
            wit::Failure::RateLimit(limit) => {
                let reset = limit.reset.map(|reset| match reset {
                    wit::Reset::AtUnixSeconds(seconds) => Reset::AtUnixSeconds(seconds),
                    wit::Reset::AfterSeconds(seconds) => Reset::AfterSeconds(seconds),
                });
                Self::RateLimit { message: short(limit.message), reset }
            }
            wit::Failure::SessionLost(message) => Self::SessionLost(short(message)),
            wit::Failure::Other(message) => Self::Other(short(message)),
        }
    }
}

impl From<CheckKind> for wit::CheckKind {
    fn from(kind: CheckKind) -> Self {
        match kind {
            CheckKind::Version => Self::Version,
            CheckKind::Login => Self::Login,
            CheckKind::Prompt => Self::Prompt,
        }
    }
}

impl From<&CheckRequest> for wit::CheckRequest {
    fn from(request: &CheckRequest) -> Self {
        Self { kind: request.kind.into(), folder: request.folder.clone(), options: pairs(&request.options) }
    }
}

impl From<&CheckOutput> for wit::CheckOutput {
    fn from(output: &CheckOutput) -> Self {
        Self { exit: output.exit.into(), stdout: output.stdout.clone(), stderr: output.stderr.clone() }
    }
}

impl From<wit::CheckReading> for CheckReading {
    fn from(reading: wit::CheckReading) -> Self {
        match reading {
            wit::CheckReading::Passed(text) => Self::Passed(crate::error::excerpt(&text, 200)),
            wit::CheckReading::Failed(failure) => Self::Failed(failure.into()),
            wit::CheckReading::Inconclusive => Self::Inconclusive,
        }
    }
}
