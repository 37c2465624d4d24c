//! One pass over a task: each agent in turn, with one transaction between a run and the next.

use malamar_core::{
    Result,
    actor::Actor,
    agent::Agent,
    agent_loop::Step,
    answer::TaskAnswer,
    event::Event,
    id::TaskId,
    input::{TaskHistory, task_input},
    run::{Run, RunStatus},
    settings::Settings,
    task::{Task, Wait},
    text::shorten,
    workspace::Workspace,
};
use malamar_store::Tx;

use super::{turns, workers::Worker};
use crate::{
    Config, Engine,
    execution::{Job, Trouble},
    workplace::note_sandbox,
};

/// A longer history is read beside the writer, so as not to hold it up.
const MOST_COMMENTS_READ_BY_WRITER: u32 = 30;

/// Everything that a run needs, as it was just before the run.
struct Assignment {
    workspace: Workspace,
    agents: Vec<Agent>,
    agent: Agent,
    task: Task,
    history: Option<TaskHistory>,
    settings: Settings,
}

impl Engine {
    pub(super) async fn run_pass(&self, task: TaskId, worker: &Worker) -> Result<()> {
        while let Some(turn) = worker.stop.run_until_cancelled(self.turns.take(&task)).await {
            let (id, engine) = (task.clone(), self.clone());
            let mut next = self.write(Actor::System, move |tx| begin(tx, &id, &engine.config)).await?;
            loop {
                let Some((assignment, mut run)) = next else { return Ok(()) };
                let agent = assignment.agent.clone();
                let outcome = self.run_agent(assignment, &mut run, worker).await;
                run.conclude(outcome.as_ref().err().map(Trouble::verdict));
                let goes_on = !worker.stop.is_cancelled() && !turns::is_awaited(&turn);
                let (id, engine) = (task.clone(), self.clone());
                let saved = self.write_until_saved(Actor::System, worker, move |tx| {
                    tx.acting_as(agent.actor(), |tx| finish(tx, &id, &agent, run, outcome))?;
                    // A failure to begin must not undo an answer that has been paid for.
                    goes_on.then(|| tx.attempt(|tx| begin(tx, &id, &engine.config))).transpose()
                });
                let Some(begun) = saved.await? else { break };
                next = begun?;
            }
        }
        Ok(())
    }

    async fn run_agent(&self, assignment: Assignment, run: &mut Run, worker: &Worker) -> Result<TaskAnswer, Trouble> {
        let Assignment { mut workspace, agents, agent, task, history, settings } = assignment;
        let cli = self.cli_for_run(settings, &agent.cli_type, worker).await?;
        let workplace = self.task_workplace(&workspace, &task, worker).await?;
        workplace.brief(&mut workspace);
        let spent = Some(task.loop_state.spent);
        let history = match history {
            Some(history) => history,
            None => self.read(move |db| db.task_history(&task.id)).await.map_err(Trouble::cannot("read the task"))?,
        };
        let job = Job {
            input: task_input(&workspace, &agents, &agent, &history, &self.run_folder(run).output),
            instruction: agent.instruction,
            permission: agent.permission,
            spent,
            ..Job::new::<TaskAnswer>(&cli, &workplace, &workspace.settings)
        };
        drop(history);
        let outcome = self.execute(job, run, worker).await.outcome;
        self.leave_workplace(workplace, run).await;
        outcome
    }
}

/// Why the task's next agent cannot start now, if so.
pub(super) fn reason_to_wait(tx: &Tx, task: &Task, workspace: &Workspace) -> Result<Option<Wait>> {
    let pauses = tx.pauses(tx.now)?;
    if pauses.is_empty() {
        return Ok(None);
    }
    Ok(match task.next_step(&tx.agents(&workspace.id)?, &workspace.settings) {
        Step::Run(agent) => pauses.get(&agent.cli_type).map(|until| Wait::rate_limit(&agent.cli_type, *until)),
        Step::End(_) => None,
    })
}

/// Starts the next agent's run, or ends the pass.
fn begin(tx: &mut Tx, task: &TaskId, config: &Config) -> Result<Option<(Assignment, Run)>> {
    if !tx.has_pass_in_progress(task)? {
        return Ok(None);
    }
    let mut task = tx.task(task)?;
    let workspace = tx.workspace(&task.workspace_id)?;
    if let Some(wait) = reason_to_wait(tx, &task, &workspace)? {
        return tx.apply(&mut task, |task| task.on_wait(wait)).map(|()| None);
    }
    let agents = tx.agents(&workspace.id)?;
    let agent = match task.next_step(&agents, &workspace.settings) {
        Step::Run(agent) => agent.clone(),
        Step::End(end) => return tx.apply(&mut task, |_| *end).map(|()| None),
    };
    note_sandbox(tx, config, &workspace, &task)?;
    let run = tx.start_task_run(&mut task, &agent)?;
    let history =
        (task.comment_count <= MOST_COMMENTS_READ_BY_WRITER).then(|| tx.task_history(&task.id)).transpose()?;
    Ok(Some((Assignment { workspace, agents, agent, task, history, settings: tx.settings()? }, run)))
}

fn finish(tx: &mut Tx, task: &TaskId, agent: &Agent, mut run: Run, outcome: Result<TaskAnswer, Trouble>) -> Result<()> {
    let Some(mut task) = tx.find_task(task)? else { return Ok(()) };
    if !tx.has_pass_in_progress(&task.id)? || !tx.has_agent(&agent.id)? {
        // A user has ended the pass or deleted the agent, so only the cost is kept.
        (run.status, run.error) = (RunStatus::Cancelled, None);
        return tx.finish_task_run(&mut task, &run);
    }
    match outcome {
        Ok(answer) => {
            run.action_type = Some(answer.action_type());
            for comment in &answer.comments {
                tx.add_comment(&mut task, comment.clone())?;
            }
            tx.finish_task_run(&mut task, &run)?;
            tx.forget_elapsed_pause(&run.cli_type)?;
            tx.apply(&mut task, |task| task.on_answer(&agent.id, &answer))
        }
        Err(trouble) => {
            tx.finish_task_run(&mut task, &run)?;
            tx.acting_as(Actor::System, |tx| deal_with(tx, &mut task, &run, trouble))
        }
    }
}

fn deal_with(tx: &mut Tx, task: &mut Task, run: &Run, trouble: Trouble) -> Result<()> {
    let (settings, now) = (tx.workspace(&task.workspace_id)?.settings, tx.now);
    let failed = |task: &Task, message: &str| {
        Event::new("task.error_occurred", task)
            .with("errorMessage", shorten(message, 500))
            .with("agentName", &run.agent_name)
    };
    match trouble {
        Trouble::Failed(message) | Trouble::SessionLost(message) => {
            tx.record(failed(task, &message))?;
            tx.apply(task, |task| task.on_failure(message, &settings, now))
        }
        Trouble::Setup(message) => {
            tx.record(failed(task, &message))?;
            tx.apply(task, |task| task.on_setup_failure(message))
        }
        Trouble::RateLimited { reset, .. } => {
            let until = tx.pause_adapter(&run.cli_type, reset, settings.rate_limit_wait_seconds.duration())?;
            tx.apply(task, |task| task.on_wait(Wait::rate_limit(&run.cli_type, until)))
        }
        // The pass's next step finds the budget passed, or runs the same agent again.
        Trouble::OverBudget(_) | Trouble::Stopped => Ok(()),
    }
}
