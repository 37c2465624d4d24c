//! One check of one CLI.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use malamar_core::{
    adapter::{CheckKind, CheckOutput, CheckReading, CheckRequest, Exit, Failure},
    health::{CliHealth, HealthStatus, NOT_FOUND},
    id::RunId,
    text::{shorten, tail},
    time::Timestamp,
};
use malamar_sandbox::{Processes, Sandbox, run_to_end};

use crate::{Clis, cli::Cli};

const MOST_OUTPUT_BYTES: usize = 256 << 10;

pub struct Probe {
    pub(crate) clis: Clis,
    pub(crate) sandbox: Arc<dyn Sandbox>,
    pub(crate) temp_dir: PathBuf,
}

struct Unwell {
    error: String,
    detail: Option<String>,
}

impl<E: std::fmt::Display> From<E> for Unwell {
    fn from(error: E) -> Self {
        Self { error: error.to_string(), detail: None }
    }
}

impl Probe {
    /// Sends every AI CLI a prompt, with no server.
    pub async fn check_all(clis: Clis, temp_dir: PathBuf) -> Vec<CliHealth> {
        // Not the server's owner, whose next start would sweep these processes away.
        let processes = Processes::new(RunId::generate().as_str());
        let (ai, probe) = (clis.ai(), Self { clis, sandbox: processes.local(), temp_dir });
        let healths = futures_util::future::join_all(ai.iter().map(|cli| probe.check(&cli.id, true))).await;
        processes.shutdown().await;
        healths
    }

    pub(crate) async fn check(&self, id: &str, with_prompt: bool) -> CliHealth {
        let mut health = CliHealth::unknown(id);
        match self.examine(&mut health, with_prompt).await {
            Ok(()) => health.status = HealthStatus::Healthy,
            Err(Unwell { error, detail }) => (health.error, health.detail) = (Some(error), detail),
        }
        health.last_checked_at = Some(Timestamp::now());
        health
    }

    async fn examine(&self, health: &mut CliHealth, with_prompt: bool) -> Result<(), Unwell> {
        let cli = self.clis.get(&health.id).await?;
        let program = cli.program().map_err(|advice| Unwell { error: NOT_FOUND.into(), detail: Some(advice) })?;
        health.binary_path = Some(program.to_string_lossy().into_owned());
        let second = if with_prompt { CheckKind::Prompt } else { CheckKind::Login };
        let (version, second) =
            tokio::join!(self.run(&cli, &program, CheckKind::Version), self.run(&cli, &program, second));
        health.version = version.as_ref().ok().and_then(Option::as_deref).map(|version| shorten(version.trim(), 100));
        match second? {
            Some(_) => Ok(()),
            None => version.map(drop),
        }
    }

    /// Gives the version or the reply, or nothing if the adapter has no such check or cannot tell.
    async fn run(&self, cli: &Cli, program: &Path, kind: CheckKind) -> Result<Option<String>, Unwell> {
        let folder = self.temp_dir.join(format!("malamar_check_{}", RunId::generate()));
        let request = CheckRequest { kind, folder: folder.to_string_lossy().into_owned(), options: cli.options() };
        let Some(launch) = cli.adapter.check(&request).await? else { return Ok(None) };
        let output = async {
            self.sandbox.create_private_folder(&folder).await?;
            for file in &launch.files {
                self.sandbox.write_file(&folder.join(&file.name), file.contents.clone().into()).await?;
            }
            let (command, timeout) =
                (cli.command(program.into(), &launch, &folder), self.clis.settings.health.timeout());
            run_to_end(&*self.sandbox, command, launch.stdin.clone().into(), MOST_OUTPUT_BYTES, timeout).await
        };
        let output = output.await;
        let _left_in_the_temp_directory = self.sandbox.remove_folder(&folder).await;
        let output = output?;

        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let exit = if output.timed_out { Exit::Ended } else { output.exit };
        let seen = CheckOutput { exit, stdout: text(&output.stdout), stderr: text(&output.stderr) };
        let reading = cli.adapter.read_check(kind, &seen).await?;
        let is_empty = |text: &str| kind == CheckKind::Prompt && text.trim().is_empty();
        let error = match &reading {
            _ if output.timed_out => "CLI health check timed out".into(),
            CheckReading::Inconclusive if kind != CheckKind::Prompt => return Ok(None),
            // A free check may pass with any exit code: the adapter knows which.
            CheckReading::Passed(text) if kind != CheckKind::Prompt => return Ok(Some(text.clone())),
            _ if exit != Exit::Code(0) => exit.to_string(),
            _ if is_empty(&seen.stdout) => "CLI returned empty response".into(),
            CheckReading::Passed(text) => return Ok(Some(text.clone())),
            CheckReading::Inconclusive => return Ok(Some(String::new())),
            CheckReading::Failed(_) => "CLI returned empty response".into(),
        };
        let explained = if let CheckReading::Failed(failure) = &reading { explain(cli, failure) } else { None };
        let stderr = Some(cli.redact(tail(seen.stderr.trim(), 1_000))).filter(|stderr| !stderr.is_empty());
        Err(Unwell { error, detail: explained.or(stderr) })
    }
}

pub(super) fn explain(cli: &Cli, failure: &Failure) -> Option<String> {
    let advice = if matches!(failure, Failure::Auth(_)) { cli.login_advice() } else { String::new() };
    let text = format!("{} {advice}", shorten(&cli.redact(failure.message()), 1_000));
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}
