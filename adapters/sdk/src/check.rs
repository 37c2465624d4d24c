//! The health checks that suit most CLIs.

use crate::guest::Session;
use crate::*;

const PROMPT: &str = "Reply with the single word OK. Use no tools.";

/// `--version`; no login check; and a minimal prompt, which goes through the adapter's own `start`.
pub fn default_check<A: Adapter>(request: &CheckRequest) -> Option<Launch> {
    match request.kind {
        CheckKind::Version => Some(Launch::new(&["--version"])),
        CheckKind::Login => None,
        CheckKind::Prompt => {
            let (_, launch) = Session::<A>::start(&prompt_request(&request.folder, &request.options)).ok()?;
            // A check cannot reply to its CLI.
            Some(launch).filter(|launch| !launch.keep_stdin_open)
        }
    }
}

/// Reads what [`default_check`] built.
pub fn default_reading<A: Adapter>(kind: CheckKind, output: &CheckOutput) -> CheckReading {
    match kind {
        CheckKind::Version if output.exit.succeeded() => CheckReading::Passed(version_in(output).into()),
        CheckKind::Version => CheckReading::Failed(Failure::Other(String::new())),
        CheckKind::Login => CheckReading::Inconclusive,
        CheckKind::Prompt => read_prompt::<A>(output),
    }
}

fn prompt_request(folder: &str, options: &[Pair]) -> RunRequest {
    let mut request = RunRequest {
        prompt: PROMPT.into(),
        instruction: String::new(),
        input_path: String::new(),
        output_path: String::new(),
        run_folder: folder.into(),
        working_directory: folder.into(),
        readable_folders: Vec::new(),
        answer_schema: String::new(),
        model: None,
        permission: PermissionLevel::Edit,
        resume: None,
        options: options.to_vec(),
    };
    request.model = request.option("model").map(String::from);
    request
}

fn read_prompt<A: Adapter>(output: &CheckOutput) -> CheckReading {
    let Ok((mut session, _)) = Session::<A>::start(&prompt_request("/", &[])) else {
        return CheckReading::Inconclusive;
    };
    for (pipe, text) in [(Pipe::Stdout, &output.stdout), (Pipe::Stderr, &output.stderr)] {
        text.lines().for_each(|text| session.read(Line { pipe, text: text.into() }));
    }
    match session.conclude(output.exit).outcome {
        Ok(answer) => {
            CheckReading::Passed(answer.final_text.or(answer.structured).unwrap_or_else(|| output.stdout.trim().into()))
        }
        Err(failure) => CheckReading::Failed(failure),
    }
}

/// The number in "codex-cli 0.177.3" or "2.1.353 (Claude Code)", else the whole first line.
fn version_in(output: &CheckOutput) -> &str {
    let lines = output.stdout.lines().chain(output.stderr.lines());
    let line = lines.map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
    line.split(' ').find(|word| word.starts_with(|first: char| first.is_ascii_digit())).unwrap_or(line)
}
