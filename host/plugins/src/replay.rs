//! Replays what a CLI once printed through an adapter, and compares the result with what is expected.
//!
//! A recording is `NAME.stdout`, `NAME.stderr` or both, with `NAME.json` beside them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use malamar_core::adapter::*;
use malamar_core::transcript::Stream;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Adapter, AdapterError};

const SAMPLE_SCHEMA: &str = r#"{"type":"object","additionalProperties":false,"required":["actions"],"properties":{"actions":{"type":"array"}}}"#;

/// A request with made-up paths.
pub fn sample_request() -> RunRequest {
    RunRequest {
        prompt: "Read the file at /tmp/malamar/input.md and follow the instruction autonomously.".into(),
        instruction: "echo hello".into(),
        input_path: "/tmp/malamar/input.md".into(),
        output_path: "/tmp/malamar/output.json".into(),
        run_folder: "/tmp/malamar".into(),
        working_directory: "/home/user/project".into(),
        answer_schema: SAMPLE_SCHEMA.into(),
        ..RunRequest::default()
    }
}

/// The contents of `NAME.json`.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Script {
    /// Where the recording comes from.
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    permission: Option<PermissionLevel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    resume: Option<Resume>,
    exit: RecordedExit,
    expected: Value,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
enum RecordedExit {
    Code(i32),
    Signal(i32),
    Ended,
}

impl Default for RecordedExit {
    fn default() -> Self {
        Self::Code(0)
    }
}

pub struct Recording {
    pub name: String,
    /// All of stdout, then all of stderr.
    pub lines: Vec<Line>,
    script_file: PathBuf,
    script: Script,
}

impl Recording {
    /// Every recording in a folder, by name.
    pub fn read_all(folder: &Path) -> io::Result<Vec<Self>> {
        let mut names = BTreeSet::new();
        for entry in fs::read_dir(folder)? {
            let file = entry?.file_name().to_string_lossy().into_owned();
            if let Some((name, "stdout" | "stderr" | "json")) = file.rsplit_once('.') {
                names.insert(name.to_owned());
            }
        }
        names.into_iter().map(|name| Self::read(folder, name)).collect()
    }

    fn read(folder: &Path, name: String) -> io::Result<Self> {
        let read = |extension: &str| match fs::read(folder.join(format!("{name}.{extension}"))) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(String::new()),
            bytes => bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()),
        };
        let mut lines = Vec::new();
        for (stream, extension) in [(Stream::Stdout, "stdout"), (Stream::Stderr, "stderr")] {
            lines.extend(read(extension)?.lines().map(|text| Line { stream, text: text.into() }));
        }
        let script = match read("json")?.trim() {
            "" => Script::default(),
            text => serde_json::from_str(text).map_err(|error| io::Error::other(format!("{name}.json: {error}")))?,
        };
        Ok(Self { script_file: folder.join(format!("{name}.json")), name, lines, script })
    }

    pub fn request(&self) -> RunRequest {
        let Script { permission, model, resume, .. } = &self.script;
        let permission = permission.unwrap_or_default();
        RunRequest { permission, model: model.clone(), resume: resume.clone(), ..sample_request() }
    }

    /// What the adapter makes of the recording, when it is given this many lines at a time.
    pub async fn replay(&self, adapter: &Adapter, lines_per_call: usize) -> Result<Value, AdapterError> {
        let exit = match self.script.exit {
            RecordedExit::Code(code) => Exit::Code(code),
            RecordedExit::Signal(signal) => Exit::Signal(signal),
            RecordedExit::Ended => Exit::Ended,
        };
        replay(adapter, &self.request(), self.lines.chunks(lines_per_call.max(1)).collect(), exit).await
    }

    /// Where a result first departs from the expected one.
    pub fn difference(&self, result: &Value) -> Option<String> {
        if self.script.expected.is_null() {
            return Some(format!("{}.json has no expected result yet", self.name));
        }
        difference("expected", &self.script.expected, result)
    }

    /// Saves a result as the expected one.
    pub fn accept(&mut self, result: Value) -> io::Result<()> {
        self.script.expected = result;
        fs::write(&self.script_file, serde_json::to_string_pretty(&self.script)? + "\n")
    }
}

/// A whole run, with one call of `parse` for each batch, summed up as JSON.
pub async fn replay(
    adapter: &Adapter,
    request: &RunRequest,
    batches: Vec<&[Line]>,
    exit: Exit,
) -> Result<Value, AdapterError> {
    let (mut session, _) = adapter.start(request).await?;
    let mut whole = Parsed::default();
    for batch in batches {
        let parsed = session.parse(batch.to_vec()).await?;
        whole.events.extend(parsed.events);
        whole.reply += &parsed.reply;
        whole.progress = parsed.progress;
    }
    let conclusion = session.conclude(exit).await?;
    let progress = match whole.progress {
        Progress::Working => "working",
        Progress::Answered => "answered",
        Progress::Hopeless => "hopeless",
    };
    Ok(json!({
        "events": whole.events,
        "replies": whole.reply.lines().collect::<Vec<_>>(),
        "progress": progress,
        "outcome": outcome(conclusion.outcome),
        "usage": conclusion.usage,
    }))
}

fn outcome(outcome: Result<Reply, Failure>) -> Value {
    match outcome {
        Ok(reply) => json!({ "answer": { "structured": reply.structured, "finalText": reply.final_text } }),
        Err(Failure::Auth(message)) => json!({ "auth": message }),
        Err(Failure::Setup(message)) => json!({ "setup": message }),
        Err(Failure::RateLimit { message, reset }) => {
            let reset = reset.map(|reset| match reset {
                Reset::AtUnixSeconds(seconds) => json!({ "atUnixSeconds": seconds }),
                Reset::AfterSeconds(seconds) => json!({ "afterSeconds": seconds }),
            });
            json!({ "rateLimit": { "message": message, "reset": reset } })
        }
        Err(Failure::SessionLost(message)) => json!({ "sessionLost": message }),
        Err(Failure::Other(message)) => json!({ "other": message }),
    }
}

fn difference(path: &str, expected: &Value, actual: &Value) -> Option<String> {
    match (expected, actual) {
        (Value::Array(left), Value::Array(right)) => (0..left.len().max(right.len()))
            .find_map(|index| difference(&format!("{path}[{index}]"), &expected[index], &actual[index])),
        (Value::Object(left), Value::Object(right)) if left.keys().eq(right.keys()) => {
            left.iter().find_map(|(key, value)| difference(&format!("{path}.{key}"), value, &actual[key]))
        }
        // A cost may lose its last digit on the way through a file.
        (Value::Number(left), Value::Number(right)) if (left.as_f64()? - right.as_f64()?).abs() < 1e-9 => None,
        _ if expected == actual => None,
        _ => Some(format!("{path} is {expected}, but the adapter gave {actual}")),
    }
}
