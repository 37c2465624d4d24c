//! `malamar adapters test`.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use malamar_core::{
    adapter::{CheckKind, CheckOutput, CheckRequest, Exit, Launch, Line, PermissionLevel, Resume, RunRequest},
    text::shorten,
    transcript::{Stream, Usage},
};
use malamar_engine::adapters::{
    Adapter, AdapterError, CONTRACT_VERSION,
    replay::{Recording, replay, sample_request},
};

#[derive(Default)]
struct Report {
    failures: usize,
}

impl Report {
    /// Prints a line for one check, and hands on its result if it passed.
    fn note<T>(&mut self, check: &str, result: Result<T>) -> Result<Option<T>> {
        match &result {
            Ok(_) => say!("✓ {}", one_line(check)),
            Err(error) => say!("✗ {}", one_line(&shorten(&format!("{check}: {error:#}"), 2000))),
        }
        self.failures += usize::from(result.is_err());
        Ok(result.ok())
    }
}

pub async fn run(adapter: &Adapter, recordings: Option<&Path>, update: bool) -> Result<()> {
    let (info, mut report) = (adapter.info(), Report::default());
    say!("✓ {} {} implements malamar:adapter@{CONTRACT_VERSION}", info.id, info.version);

    let edit = RunRequest { permission: PermissionLevel::Edit, model: Some("a-model".into()), ..sample_request() };
    let mut requests = vec![("a run", sample_request()), ("a run at the edit level, with a model", edit)];
    if info.capabilities.resume {
        let resume = Some(Resume { session_id: "a-session".into(), earlier_usage: Usage::default() });
        requests.push(("a resumed run", RunRequest { resume, ..sample_request() }));
    }
    for (name, request) in &requests {
        match adapter.start(request).await {
            // The contract lets an adapter say that its CLI cannot do something.
            Err(AdapterError::Refused { reason, .. }) => say!("- {name} is refused: {}", one_line(&reason)),
            result => {
                if let Some((_, launch)) = report.note(name, result.map_err(Into::into))? {
                    print_launch(adapter, &launch)?;
                }
            }
        }
    }
    for (name, kind) in [("version", CheckKind::Version), ("login", CheckKind::Login), ("prompt", CheckKind::Prompt)] {
        match health_check(adapter, kind).await.transpose() {
            None => say!("- there is no {name} check"),
            Some(result) => {
                if let Some(launch) = report.note(&format!("the {name} check"), result)? {
                    print_launch(adapter, &launch)?;
                }
            }
        }
    }
    report.note("unexpected output", unexpected_output(adapter).await)?;

    if let Some(folder) = recordings {
        let recordings = Recording::read_all(folder).with_context(|| format!("Cannot read {}", folder.display()))?;
        ensure!(!recordings.is_empty(), "{} has no recordings (NAME.stdout or NAME.stderr)", folder.display());
        for mut recording in recordings {
            let result = compare(adapter, &mut recording, update).await;
            report.note(&format!("recording {}", recording.name), result)?;
        }
    }
    ensure!(report.failures == 0, "{} of the checks failed", report.failures);
    Ok(())
}

async fn health_check(adapter: &Adapter, kind: CheckKind) -> Result<Option<Launch>> {
    let request = CheckRequest { kind, folder: sample_request().run_folder, options: Vec::new() };
    let Some(launch) = adapter.check(&request).await? else { return Ok(None) };
    for exit in [Exit::Code(0), Exit::Code(1), Exit::Ended] {
        adapter.read_check(kind, &CheckOutput { exit, stdout: String::new(), stderr: String::new() }).await?;
    }
    Ok(Some(launch))
}

/// CLIs print warnings, banners and new kinds of event, and none of that may trap an adapter.
async fn unexpected_output(adapter: &Adapter) -> Result<()> {
    let texts = ["", "plain text", "\u{1b}[31mré😀", "{", "{}", "[]", "null", r#"{"type":7}"#, r#"{"type":"new"}"#];
    let on = |stream| texts.map(|text| Line { stream, text: text.into() });
    let lines = [on(Stream::Stdout), on(Stream::Stderr)].concat();
    for exit in [Exit::Code(0), Exit::Code(1), Exit::Signal(9), Exit::Ended] {
        for batches in [vec![], vec![&*lines]] {
            match replay(adapter, &sample_request(), batches, exit).await {
                Ok(_) | Err(AdapterError::Refused { .. }) => {}
                Err(error) => bail!(error),
            }
        }
    }
    Ok(())
}

async fn compare(adapter: &Adapter, recording: &mut Recording, update: bool) -> Result<()> {
    let result = recording.replay(adapter, usize::MAX).await?;
    ensure!(result == recording.replay(adapter, 1).await?, "the result depends on how the lines are batched");
    match recording.difference(&result) {
        Some(_) if update => Ok(recording.accept(result)?),
        Some(difference) => bail!("{difference}. If the adapter is right, run this with --update"),
        None => Ok(()),
    }
}

/// The command as it could be typed into a shell, with what else the adapter asks for.
pub fn print_launch(adapter: &Adapter, launch: &Launch) -> Result<()> {
    let program = Some(&*adapter.info().program).filter(|program| !program.is_empty()).unwrap_or("PROGRAM");
    let variables = launch.variables.iter().map(|(name, value)| format!("{name}={}", quoted(value)));
    let words = variables.chain([quoted(program)]).chain(launch.arguments.iter().map(|argument| quoted(argument)));
    say!("    {}", one_line(&words.collect::<Vec<_>>().join(" ")));
    if !launch.stdin.is_empty() {
        let afterwards = if launch.keep_stdin_open { " (kept open)" } else { "" };
        say!("    stdin{afterwards}: {}", one_line(&shorten(launch.stdin.trim_end(), 500)));
    }
    for file in &launch.files {
        say!("    file {}", one_line(&format!("{}: {}", file.name, shorten(file.contents.trim_end(), 500))));
    }
    Ok(())
}

fn quoted(word: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_./=:,@+".contains(character);
    if !word.is_empty() && word.chars().all(is_plain) {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

/// An adapter must not steer the terminal of someone who is deciding whether to trust it.
pub fn one_line(text: &str) -> String {
    let shown =
        |character: char| if character.is_control() { character.escape_debug().to_string() } else { character.into() };
    text.chars().map(shown).collect()
}
