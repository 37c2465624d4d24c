//! The worker that answers a chat.

use malamar_core::{
    Result,
    actor::Actor,
    adapter::{LaunchFile, PermissionLevel, Resume},
    agent::Agent,
    chat::{self, Chat, ChatAction, ChatAnswer, ChatInput, ChatSession, MALAMAR_AGENT},
    id::ChatId,
    input::MOST_HISTORY_ENTRIES,
    page::Page,
    run::{Run, RunStatus},
    settings::Settings,
    task::QueueStatus,
    workspace::Workspace,
};
use malamar_store::Tx;

use super::action::{self, Checked};
use crate::{
    Engine,
    execution::{Job, Trouble},
    runner::workers::Worker,
    workplace::Workplace,
};

const NO_CLI: &str = "No AI CLI is installed, so nobody can answer. The settings say how to install one.";

/// Everything that a run needs, as it was just before the run.
#[derive(Clone)]
struct Assignment {
    chat: Chat,
    workspace: Workspace,
    agent: Option<Agent>,
    session: Option<ChatSession>,
    is_first_answer: bool,
    settings: Settings,
}

#[derive(Clone)]
struct Answered {
    answer: ChatAnswer,
    actions: Vec<Checked>,
    session: Option<ChatSession>,
}

impl Engine {
    /// Goes round again only when the session to resume was lost, and then starts afresh.
    pub(crate) async fn answer(&self, id: ChatId, worker: &Worker) -> Result<()> {
        while !worker.stop.is_cancelled() {
            let chat = self.chat(id.clone()).await?;
            let default_cli = match (&chat.cli_type, &chat.agent_id) {
                (None, None) => match worker.stop.run_until_cancelled(self.default_chat_cli()).await {
                    Some(cli) => Some(cli?),
                    None => break,
                },
                _ => None,
            };
            let turn = async { Some(self.turns.take(chat.task_id.as_ref()?).await) };
            let Some(_turn) = worker.stop.run_until_cancelled(turn).await else { break };
            let write = self.write(Actor::System, move |tx| begin(tx, &chat.id, default_cli));
            let Some((assignment, mut run)) = write.await? else { break };
            let outcome = self.run_chat_agent(&assignment, &mut run, worker).await;
            run.conclude(outcome.as_ref().err().map(Trouble::verdict));
            let actor = Actor::Agent { id: run.agent_id.clone(), name: run.agent_name.clone() };
            self.write_until_saved(actor, worker, move |tx| finish(tx, &assignment, run, outcome)).await?;
        }
        Ok(())
    }

    async fn run_chat_agent(
        &self,
        assignment: &Assignment,
        run: &mut Run,
        worker: &Worker,
    ) -> Result<Answered, Trouble> {
        let Assignment { chat, workspace, agent, .. } = assignment;
        let cli = self.cli_for_run(assignment.settings.clone(), &run.cli_type, worker).await?;
        let capabilities = cli.adapter.info().capabilities;
        if !capabilities.chat {
            return Err(Trouble::Setup(format!(
                "{} cannot chat. Choose another agent or adapter for this chat.",
                cli.name
            )));
        }
        let workplace = self.chat_workplace(workspace, chat, worker).await?;
        let directory = workplace.directory.to_string_lossy().into_owned();
        let fits = |session: &ChatSession| {
            capabilities.resume
                && (&session.cli_type, &session.agent_id, &session.directory)
                    == (&run.cli_type, &run.agent_id, &directory)
        };
        let resume = assignment.session.clone().filter(fits).map(|session| session.resume);
        let earlier_usage = resume.as_ref().map(|resume| resume.earlier_usage).unwrap_or_default();
        let (input, context) =
            self.chat_files(assignment, &workplace, run).await.map_err(Trouble::cannot("read the chat"))?;
        let attachments = self.config.data_dir.attachments(chat);
        let job = Job {
            answer_schema: ChatAnswer::schema_for(agent.is_none()),
            input,
            files: vec![context],
            readable_folders: Some(attachments).filter(|folder| folder.is_dir()).into_iter().collect(),
            instruction: agent.as_ref().map(|agent| agent.instruction.clone()).unwrap_or_default(),
            // The Malamar agent acts through its answer, so it needs no shell.
            permission: agent.as_ref().map_or(PermissionLevel::Edit, |agent| agent.permission),
            resume,
            ..Job::new::<ChatAnswer>(&cli, &workplace, &workspace.settings)
        };
        let executed = self.execute::<ChatAnswer>(job, run, worker).await;
        self.leave_workplace(workplace, run).await;
        let mut answer = executed.outcome?;
        answer.actions.retain(|action| assignment.is_first_answer || ChatAction::type_of(action) != "rename_chat");
        let session = executed.session_id.map(|session_id| ChatSession {
            cli_type: run.cli_type.clone(),
            agent_id: run.agent_id.clone(),
            directory,
            resume: Resume { session_id, earlier_usage: earlier_usage + run.usage },
        });
        Ok(Answered { actions: self.check_actions(&answer.actions, workspace, agent.is_none()).await, answer, session })
    }

    /// The input file's text, and the file about the workspace.
    async fn chat_files(
        &self,
        assignment: &Assignment,
        workplace: &Workplace,
        run: &Run,
    ) -> Result<(String, LaunchFile)> {
        const CONTEXT_FILE: &str = "workspace.md";
        let (folder, chat) = (self.run_folder(run), assignment.chat.clone());
        let read = self.read(move |db| {
            let task = chat.task_id.as_ref().map(|task| db.task_history(task)).transpose()?;
            Ok((db.messages(&chat, Page::first(MOST_HISTORY_ENTRIES))?, db.agents(&chat.workspace_id)?, task))
        });
        let (messages, agents, task) = read.await?;
        let mut workspace = assignment.workspace.clone();
        workplace.brief(&mut workspace);
        let input = ChatInput {
            workspace: &workspace,
            task: task.as_ref(),
            agent: assignment.agent.as_ref(),
            messages: &messages,
            may_rename: assignment.is_first_answer,
            context_path: &folder.path.join(CONTEXT_FILE).to_string_lossy(),
            output_path: &folder.output,
        }
        .markdown();
        let contents =
            chat::context(&assignment.workspace, &agents, &self.adapters().await?, &self.cli_health().await?);
        Ok((input, LaunchFile { name: CONTEXT_FILE.into(), contents }))
    }
}

/// `default_cli` is given if the chat had neither an override nor an agent when it was last read.
fn begin(tx: &mut Tx, chat: &ChatId, default_cli: Option<Option<String>>) -> Result<Option<(Assignment, Run)>> {
    let chat = tx.chat(chat)?;
    if !chat.is_processing {
        return Ok(None);
    }
    let agent = chat.agent_id.as_ref().map(|id| tx.agent(id)).transpose()?;
    let cli_type = match (chat.cli_type.clone().or(agent.as_ref().map(|agent| agent.cli_type.clone())), default_cli) {
        (Some(cli_type), _) | (None, Some(Some(cli_type))) => cli_type,
        (None, Some(None)) => {
            tx.add_system_message(&chat, NO_CLI.into(), None)?;
            return tx.end_answer(&chat, QueueStatus::Failed).map(|()| None);
        }
        // The chat has just changed hands, and a new worker will see that.
        (None, None) => return Ok(None),
    };
    let name = agent.as_ref().map_or(MALAMAR_AGENT, |agent| &agent.name);
    let run = Run {
        chat_id: Some(chat.id.clone()),
        agent_id: chat.agent_id.clone(),
        // A model's name means nothing to another CLI.
        model: agent.as_ref().filter(|agent| agent.cli_type == cli_type).and_then(|agent| agent.model.clone()),
        ..Run::new(chat.workspace_id.clone(), name.into(), cli_type.clone(), tx.now)
    };
    let session = tx.chat_session(&chat.id)?;
    // Only a run that ends well leaves a session whose usage so far is known.
    tx.save_chat_session(&chat.id, None)?;
    tx.start_answer(&chat)?;
    tx.start_chat_run(&chat, &run)?;
    let assignment = Assignment {
        workspace: tx.workspace(&chat.workspace_id)?,
        is_first_answer: !tx.has_agent_message(&chat.id)?,
        settings: tx.settings()?,
        agent,
        session,
        chat,
    };
    Ok(Some((assignment, run)))
}

fn finish(tx: &mut Tx, assignment: &Assignment, mut run: Run, outcome: Result<Answered, Trouble>) -> Result<()> {
    let chat = tx.chat(&assignment.chat.id)?;
    if !tx.is_answer_in_progress(&chat)? {
        (run.status, run.error) = (RunStatus::Cancelled, None);
        return tx.finish_chat_run(&chat, &run);
    }
    tx.finish_chat_run(&chat, &run)?;
    let Answered { answer, actions, session } = match outcome {
        Ok(answered) => answered,
        Err(Trouble::Stopped) => return Ok(()),
        Err(Trouble::SessionLost(_)) if assignment.session.is_some() => return Ok(()),
        Err(_) => {
            tx.add_system_message(&chat, run.error.unwrap_or_default(), Some(run.id))?;
            return tx.end_answer(&chat, QueueStatus::Failed);
        }
    };
    tx.save_chat_session(&chat.id, session.as_ref())?;
    let asked_for = Some(answer.actions).filter(|actions| !actions.is_empty());
    tx.add_message(&chat, answer.message, asked_for, Some(run.id.clone()))?;
    let failures = action::apply_all(tx, &chat, actions)?;
    if !failures.is_empty() {
        tx.add_system_message(&chat, failures.join("\n"), Some(run.id))?;
    }
    tx.end_answer(&tx.chat(&chat.id)?, QueueStatus::Completed)
}
