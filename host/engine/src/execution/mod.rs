//! One launch of one CLI: its input files, its command, and the judging of what it left.

mod folder;
mod supervisor;
mod trouble;

use std::path::PathBuf;

use malamar_core::{
    adapter::{Launch, LaunchFile, PermissionLevel, Resume, RunRequest},
    answer::{Answer, MOST_ANSWER_BYTES, judge},
    input::prompt,
    run::Run,
    settings::Settings,
    transcript::Usage,
    workspace::WorkspaceSettings,
};
use malamar_sandbox::Command;

pub(crate) use self::trouble::Trouble;
use self::{
    folder::RunFolder,
    supervisor::{Ending, Supervisor},
};
use crate::{Clis, Engine, cli::Cli, runner::workers::Worker, transcript::TranscriptWriter, workplace::Workplace};

pub(crate) struct Job<'a> {
    pub cli: &'a Cli,
    pub workplace: &'a Workplace,
    pub limits: &'a WorkspaceSettings,
    pub answer_schema: String,
    /// The input file's text.
    pub input: String,
    /// More files for the run's folder.
    pub files: Vec<LaunchFile>,
    pub readable_folders: Vec<PathBuf>,
    pub instruction: String,
    pub permission: PermissionLevel,
    pub resume: Option<Resume>,
    /// What already counts towards the budget, if the run is under one.
    pub spent: Option<Usage>,
}

impl<'a> Job<'a> {
    pub fn new<A: Answer>(cli: &'a Cli, workplace: &'a Workplace, limits: &'a WorkspaceSettings) -> Self {
        Self {
            cli,
            workplace,
            limits,
            answer_schema: A::schema(),
            input: String::new(),
            files: Vec::new(),
            readable_folders: Vec::new(),
            instruction: String::new(),
            permission: PermissionLevel::default(),
            resume: None,
            spent: None,
        }
    }
}

pub(crate) struct Executed<A> {
    pub outcome: Result<A, Trouble>,
    /// The CLI's own id for the conversation.
    pub session_id: Option<String>,
}

impl Engine {
    pub(crate) async fn cli_for_run(&self, settings: Settings, id: &str, worker: &Worker) -> Result<Cli, Trouble> {
        let clis = Clis { registry: self.registry.clone(), settings };
        Ok(worker.stop.run_until_cancelled(clis.get(id)).await.ok_or(Trouble::Stopped)??)
    }

    /// Runs the job, and notes in `run` what it used. No process of it is left afterwards.
    pub(crate) async fn execute<A: Answer>(&self, job: Job<'_>, run: &mut Run, worker: &Worker) -> Executed<A> {
        let (cli, sandbox) = (job.cli, job.workplace.sandbox.clone());
        let (task, chat) = (run.task_id.as_ref().map(|id| id.as_str()), run.chat_id.as_ref().map(|id| id.as_str()));
        tracing::info!(run = %run.id, task, chat, agent = run.agent_name, cli = run.cli_type, "Run started");
        let mut session_id = None;
        let outcome = self
            .launch(job, run, worker, &mut session_id)
            .await
            .map_err(|trouble| trouble.reworded(|text| cli.redact(text)));
        self.remove_run_folder(sandbox, &run.id);
        match outcome.as_ref().err().map(Trouble::verdict) {
            None => tracing::info!(run = %run.id, agent = run.agent_name, "Run finished"),
            Some((status, None)) => tracing::info!(run = %run.id, agent = run.agent_name, %status, "Run stopped"),
            Some((status, Some(error))) => {
                tracing::warn!(run = %run.id, agent = run.agent_name, %status, error, "Run failed")
            }
        }
        Executed { outcome, session_id }
    }

    async fn launch<A: Answer>(
        &self,
        mut job: Job<'_>,
        run: &mut Run,
        worker: &Worker,
        session_id: &mut Option<String>,
    ) -> Result<A, Trouble> {
        let (cli, sandbox, folder) = (job.cli, &*job.workplace.sandbox, self.run_folder(run));
        let program = cli.program().map_err(Trouble::Setup)?;
        let (session, mut launch) = cli.adapter.start(&request(&job, run, &folder)).await?;
        let transcript = self.keep_records(run, &job.input).map_err(Trouble::cannot("write to the data directory"))?;
        write_files(&mut job, &mut launch, &folder).await.map_err(Trouble::cannot("write the run's files"))?;
        let command = command(&job, program, &launch, &folder);
        run.command =
            [command.program.to_string_lossy().into_owned()].into_iter().chain(command.arguments.clone()).collect();
        worker.note_command(run);
        if worker.stop.is_cancelled() {
            return Err(Trouble::Stopped);
        }
        let process = sandbox.spawn(command).await.map_err(|error| Trouble::of_spawn(cli, &error))?;

        let report =
            Supervisor::new(&job, run, session, transcript, &self.events).watch(process, launch, &worker.stop).await;
        (run.usage, run.event_count, *session_id) = (report.usage, report.event_count, report.session_id);
        let outcome = match report.ending {
            Ending::Concluded(outcome) => outcome,
            Ending::Aborted(trouble) => return Err(trouble),
        };
        self.learn_health(&run.cli_type, cli, report.exit, outcome.as_ref().err());
        let reply = outcome.map_err(|failure| Trouble::of_failure(cli, failure, report.exit, &report.stderr_tail))?;
        let file = match reply.structured {
            Some(_) => None,
            None => sandbox.read_file(folder.output.as_ref(), MOST_ANSWER_BYTES as u64).await.map_err(|error| {
                Trouble::Failed(format!("CLI output was not valid JSON: the output file cannot be read: {error}"))
            })?,
        };
        judge(&reply, file.as_deref(), &folder.output).map_err(Trouble::Failed)
    }

    fn keep_records(&self, run: &Run, input: &str) -> std::io::Result<TranscriptWriter> {
        let transcript = TranscriptWriter::create(&self.config.data_dir.transcript(run))?;
        std::fs::write(self.config.data_dir.input_copy(run), input)?;
        Ok(transcript)
    }
}

fn request(job: &Job, run: &Run, folder: &RunFolder) -> RunRequest {
    let text = |path: &PathBuf| path.to_string_lossy().into_owned();
    RunRequest {
        prompt: prompt(&folder.input),
        instruction: job.instruction.clone(),
        input_path: folder.input.clone(),
        output_path: folder.output.clone(),
        run_folder: text(&folder.path),
        working_directory: text(&job.workplace.directory),
        readable_folders: job.readable_folders.iter().map(text).collect(),
        answer_schema: job.answer_schema.clone(),
        model: run.model.clone(),
        permission: job.permission,
        resume: job.resume.clone(),
        options: job.cli.options(),
    }
}

async fn write_files(job: &mut Job<'_>, launch: &mut Launch, folder: &RunFolder) -> std::io::Result<()> {
    let sandbox = &job.workplace.sandbox;
    sandbox.create_private_folder(&folder.path).await?;
    // The host's files go last, so that an adapter cannot replace them.
    for file in launch.files.drain(..).chain(job.files.drain(..)) {
        sandbox.write_file(&folder.path.join(file.name), file.contents.into()).await?;
    }
    sandbox.write_file(folder.input.as_ref(), std::mem::take(&mut job.input).into()).await
}

fn command(job: &Job, program: PathBuf, launch: &Launch, folder: &RunFolder) -> Command {
    let mut command = job.cli.command(program, launch, &job.workplace.directory);
    job.workplace.access.grant_to(&mut command);
    command.writable.push(folder.path.clone());
    command.readable.extend(job.readable_folders.iter().cloned());
    command
}
