//! Runs one git command, in a way that never waits for a person and leaves nothing in the background.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use malamar_core::adapter::Exit;

use super::Access;
use crate::{Command, Output, Sandbox, run_to_end};

/// Long enough to clone a large repository.
pub(super) const TIMEOUT: Duration = Duration::from_secs(30 * 60);
const OUTPUT_LIMIT: usize = 32 << 20;
const MESSAGE_LINES: usize = 20;
const MESSAGE_CHARACTERS: usize = 2000;

/// A server started from a git hook or alias inherits these, and they would aim every command at that repository.
const REPOSITORY_VARIABLES: &[&str] =
    &["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX"];
const VARIABLES: &[(&str, &str)] =
    &[("GIT_TERMINAL_PROMPT", "0"), ("GIT_EDITOR", ":"), ("GIT_OPTIONAL_LOCKS", "0"), ("LANGUAGE", "en")];
const SETTINGS: &[&str] = &[
    "gc.auto=0",
    "maintenance.auto=false",
    "core.fsmonitor=false",
    "core.quotePath=false",
    "submodule.recurse=false",
    "rerere.enabled=false",
];

pub type Result<T> = std::result::Result<T, GitError>;

/// Each message is fit to show.
#[derive(Debug, thiserror::Error)]
pub enum GitError {
    #[error("The changes conflict in {}. Nothing was changed.", list(.0))]
    Conflict(Vec<String>),
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Git refuses because of the state that a repository is in, which the user can mend.
impl From<GitError> for malamar_core::Error {
    fn from(error: GitError) -> Self {
        Self::conflict(error)
    }
}

fn list(paths: &[String]) -> String {
    match paths.split_at_checked(10) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => paths.join(", "),
    }
}

#[derive(Clone)]
pub struct Git {
    pub(super) sandbox: Arc<dyn Sandbox>,
    program: PathBuf,
    environment: Arc<[(OsString, OsString)]>,
}

impl Git {
    pub fn new(sandbox: Arc<dyn Sandbox>, program: PathBuf, mut environment: Vec<(OsString, OsString)>) -> Self {
        environment.retain(|(name, _)| !REPOSITORY_VARIABLES.iter().any(|variable| name == variable));
        environment.extend(VARIABLES.iter().map(|&(name, value)| (name.into(), value.into())));
        Self { sandbox, program, environment: environment.into() }
    }

    /// Such as "2.47.3".
    pub async fn version(&self) -> Result<String> {
        Ok(self.call(Path::new("/"), &["version"]).text().await?.trim_start_matches("git version ").to_owned())
    }

    pub(super) fn unconfined(&self) -> Self {
        Self { sandbox: self.sandbox.unconfined().unwrap_or_else(|| self.sandbox.clone()), ..self.clone() }
    }

    pub(super) fn variable(&self, wanted: &str) -> Option<&OsStr> {
        self.environment.iter().rfind(|(name, _)| name == wanted).map(|(_, value)| value.as_os_str())
    }

    pub(super) fn call(&self, directory: &Path, arguments: &[&str]) -> Call<'_> {
        let command = Command {
            program: self.program.clone(),
            arguments: arguments.iter().map(|&argument| argument.to_owned()).collect(),
            environment: self.environment.to_vec(),
            directory: directory.to_owned(),
            ..Command::default()
        };
        Call { git: self, command, stdin: Vec::new(), runs_hooks: false }
    }
}

pub(super) struct Call<'a> {
    git: &'a Git,
    command: Command,
    stdin: Vec<u8>,
    runs_hooks: bool,
}

impl Call<'_> {
    pub fn arguments(mut self, arguments: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.command.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    pub fn variable(mut self, name: impl Into<OsString>, value: impl Into<OsString>) -> Self {
        self.command.environment.push((name.into(), value.into()));
        self
    }

    pub fn stdin(self, bytes: impl Into<Vec<u8>>) -> Self {
        Self { stdin: bytes.into(), ..self }
    }

    pub fn access(mut self, access: &Access) -> Self {
        access.grant_to(&mut self.command);
        self
    }

    pub fn run_hooks(self, runs_hooks: bool) -> Self {
        Self { runs_hooks, ..self }
    }

    /// Commits as `name`, whether or not the user has told git who they are.
    pub fn authored_by(self, name: &str) -> Self {
        // Git drops punctuation around a name, and refuses one of which nothing is left.
        let is_usable = name.chars().any(|character| character.is_alphanumeric() || !character.is_ascii());
        let name = if is_usable { name.replace(char::is_control, " ") } else { "Malamar".to_owned() };
        self.variable("GIT_AUTHOR_NAME", name).variable("GIT_AUTHOR_EMAIL", "agent@malamar.invalid").host_commits()
    }

    pub fn host_commits(self) -> Self {
        self.variable("GIT_COMMITTER_NAME", "Malamar").variable("GIT_COMMITTER_EMAIL", "agent@malamar.invalid")
    }

    pub fn into_command(mut self) -> Command {
        let no_hooks = (!self.runs_hooks).then_some("core.hooksPath=/dev/null");
        let settings = SETTINGS.iter().copied().chain(no_hooks).flat_map(|setting| ["-c", setting]);
        self.command.arguments.splice(..0, settings.map(String::from));
        self.command
    }

    /// Gives the outcome whatever the exit code.
    pub async fn outcome(mut self) -> Result<Outcome> {
        let name = self.command.arguments.first().cloned().unwrap_or_default();
        let (git, stdin) = (self.git, std::mem::take(&mut self.stdin));
        let output = run_to_end(&*git.sandbox, self.into_command(), stdin, OUTPUT_LIMIT, TIMEOUT).await?;
        match output {
            Output { timed_out: true, .. } => Err(GitError::Failed(format!("git {name} timed out"))),
            Output { truncated: true, .. } => {
                Err(GitError::Failed(format!("git {name} printed more than {} MB", OUTPUT_LIMIT >> 20)))
            }
            Output { exit: Exit::Code(code), stdout, stderr, .. } => Ok(Outcome { name, code, stdout, stderr }),
            _ => Err(GitError::Failed(format!("git {name} was interrupted"))),
        }
    }

    pub async fn bytes(self) -> Result<Vec<u8>> {
        let outcome = self.outcome().await?;
        if outcome.code == 0 { Ok(outcome.stdout) } else { Err(outcome.error()) }
    }

    pub async fn run(self) -> Result<()> {
        self.bytes().await.map(drop)
    }

    pub async fn text(self) -> Result<String> {
        Ok(line(&self.bytes().await?))
    }

    /// For commands that exit with 1 to say "no".
    pub async fn answer(self) -> Result<Option<String>> {
        let outcome = self.outcome().await?;
        match outcome.code {
            0 => Ok(Some(line(&outcome.stdout))),
            1 => Ok(None),
            _ => Err(outcome.error()),
        }
    }
}

pub(super) struct Outcome {
    name: String,
    pub code: i32,
    pub stdout: Vec<u8>,
    stderr: Vec<u8>,
}

impl Outcome {
    /// The end of what git said, without its advice on commands to type.
    pub fn reason(&self) -> String {
        let said = String::from_utf8_lossy(if self.stderr.is_empty() { &self.stdout } else { &self.stderr });
        let lines: Vec<_> = said.lines().filter(|line| !line.is_empty() && !line.starts_with("hint:")).collect();
        lines[lines.len().saturating_sub(MESSAGE_LINES)..].join("\n").chars().take(MESSAGE_CHARACTERS).collect()
    }

    pub fn error(&self) -> GitError {
        GitError::Failed(format!("git {} failed: {}", self.name, self.reason()))
    }
}

fn line(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_end_matches('\n').to_owned()
}

/// The fields of output that was asked for with `-z`.
pub(super) fn fields(bytes: &[u8]) -> impl Iterator<Item = String> + '_ {
    let bytes = bytes.strip_suffix(b"\0").unwrap_or(bytes);
    bytes.split(|&byte| byte == 0).filter(|_| !bytes.is_empty()).map(|field| String::from_utf8_lossy(field).into())
}

pub(super) fn branch_reference(branch: &str) -> String {
    format!("refs/heads/{branch}")
}
