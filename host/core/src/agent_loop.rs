//! The loop's rules, as a state machine: a task and something that happened give a [`Transition`].

use std::time::Duration;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    agent::Agent,
    answer::TaskAnswer,
    id::AgentId,
    task::{QueueStatus, Task, TaskStatus, Wait, WaitReason},
    time::Timestamp,
    transcript::Usage,
    workspace::WorkspaceSettings,
};

const RESUME_HINT: &str = "Add a comment to let the agents go on.";

text_enum! {
    /// Why the loop handed the task to a human.
    StopReason {
        /// An agent asked for a review, or all of them skipped.
        Finished = "finished",
        Cancelled = "cancelled",
        Failures = "failures",
        /// Something must be mended first, such as a login or a missing program.
        Setup = "setup",
        PassLimit = "pass_limit",
        Budget = "budget",
    }
}

/// Where a task is in its loop. The counts start again when a user comments or reopens the task.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct LoopState {
    /// Finished passes.
    pub passes: u32,
    /// The agents that have answered in the current pass.
    pub done_agent_ids: Vec<AgentId>,
    /// Whether anyone has commented in the current pass.
    pub commented: bool,
    /// Whether a user has commented since an agent last started.
    pub unread_comment: bool,
    /// Failed runs in a row.
    pub failures: u32,
    /// What counts towards the budget.
    pub spent: Usage,
    /// Set while the task is in review because the loop ended.
    #[schema(required)]
    pub stop_reason: Option<StopReason>,
}

/// Everything that must change, in one transaction.
#[derive(Clone, Debug, PartialEq)]
pub struct Transition {
    pub status: TaskStatus,
    pub state: LoopState,
    pub wait: Option<Wait>,
    /// Ends the pass that is in progress, and so stops its run.
    pub end_pass: Option<QueueStatus>,
    pub enqueue: bool,
    pub system_comments: Vec<String>,
    /// Set when the task needs a human who has not asked for that.
    pub alert: Option<StopReason>,
}

pub enum Step<'a> {
    Run(&'a Agent),
    End(Box<Transition>),
}

impl Transition {
    fn end_pass(self, outcome: QueueStatus) -> Self {
        Self { end_pass: Some(outcome), ..self }
    }

    fn comment(mut self, text: String) -> Self {
        self.system_comments.push(text);
        self
    }

    fn wait(self, wait: Wait) -> Self {
        Self { wait: Some(wait), enqueue: true, ..self }
    }

    fn next_pass(mut self) -> Self {
        self.state.done_agent_ids.clear();
        self.state.commented = false;
        self.enqueue = true;
        self.end_pass(QueueStatus::Completed)
    }

    fn stop(mut self, reason: StopReason) -> Self {
        let failed = matches!(reason, StopReason::Failures | StopReason::Setup);
        self.status = TaskStatus::InReview;
        self.state.stop_reason = Some(reason);
        self.wait = None;
        self.alert = Some(reason).filter(|reason| *reason != StopReason::Cancelled);
        self.end_pass(if failed { QueueStatus::Failed } else { QueueStatus::Completed })
    }
}

impl WorkspaceSettings {
    /// Says which budget `spent` has passed.
    pub fn passed_budget(&self, spent: &Usage) -> Option<String> {
        let (cost, tokens) = (spent.cost_usd.unwrap_or(0.0), spent.budgeted_tokens());
        if let Some(budget) = self.budget_usd.filter(|budget| cost > budget.0) {
            return Some(format!("the task has cost ${cost:.4}, which is over its budget of ${}", budget.0));
        }
        let budget = self.budget_tokens.filter(|budget| tokens > budget.0)?;
        Some(format!("the task has used {tokens} tokens, which is over its budget of {}", budget.0))
    }

    fn retry_delay(&self, failures: u32) -> Duration {
        let mut delays = self.retry_delays_seconds.iter().take(failures as usize);
        delays.next_back().map_or(Duration::ZERO, |delay| delay.duration())
    }
}

impl Task {
    fn unchanged(&self) -> Transition {
        Transition {
            status: self.status,
            state: self.loop_state.clone(),
            wait: self.wait.clone(),
            end_pass: None,
            enqueue: false,
            system_comments: Vec::new(),
            alert: None,
        }
    }

    /// A user's say ends a retry's delay, but not a wait for something that they cannot hurry.
    fn with_fresh_counts(&self, status: TaskStatus) -> Transition {
        let mut state = LoopState::default();
        if self.status.is_open() {
            state.done_agent_ids.clone_from(&self.loop_state.done_agent_ids);
            state.commented = self.loop_state.commented;
            state.unread_comment = self.loop_state.unread_comment;
        }
        let wait = self.wait.clone().filter(|wait| wait.reason != WaitReason::Retry);
        Transition { status, state, wait, enqueue: true, ..self.unchanged() }
    }

    pub fn on_user_comment(&self) -> Transition {
        let mut transition = match self.status {
            TaskStatus::Done => return self.unchanged(),
            TaskStatus::InReview => self.with_fresh_counts(TaskStatus::Todo),
            status => self.with_fresh_counts(status),
        };
        let is_mid_pass = self.current_run.is_some() || !transition.state.done_agent_ids.is_empty();
        transition.state.commented |= is_mid_pass && self.status.is_open();
        transition.state.unread_comment = true;
        transition
    }

    pub fn on_user_move(&self, status: TaskStatus) -> Transition {
        if status == self.status {
            return self.unchanged();
        }
        if status.is_open() {
            return self.with_fresh_counts(status).end_pass(QueueStatus::Completed);
        }
        let state = LoopState { stop_reason: None, ..self.loop_state.clone() };
        Transition { status, state, wait: None, ..self.unchanged() }.end_pass(QueueStatus::Completed)
    }

    pub fn on_cancel(&self) -> Transition {
        self.unchanged().comment("Task cancelled by user".into()).stop(StopReason::Cancelled)
    }

    pub fn on_picked_up(&self) -> Transition {
        Transition { status: TaskStatus::InProgress, wait: None, ..self.unchanged() }
    }

    pub fn on_displaced(&self) -> Transition {
        Transition { status: TaskStatus::Todo, ..self.unchanged() }
    }

    /// What a pass does next. `agents` are the workspace's as they are now, by position.
    pub fn next_step<'a>(&self, agents: &'a [Agent], settings: &WorkspaceSettings) -> Step<'a> {
        let state = &self.loop_state;
        let mut end = self.unchanged();
        let end = match agents.iter().find(|agent| !state.done_agent_ids.contains(&agent.id)) {
            Some(agent) => match settings.passed_budget(&state.spent) {
                None => return Step::Run(agent),
                Some(why) => self.on_budget_passed(&why),
            },
            None if agents.is_empty() || !(state.commented || state.unread_comment) => end.stop(StopReason::Finished),
            None if state.unread_comment => end.next_pass(),
            None => {
                end.state.passes += 1;
                if end.state.passes < settings.max_passes.0 {
                    end.next_pass()
                } else {
                    let why = format!("Stopped after {} passes: the agents kept commenting.", end.state.passes);
                    end.comment(format!("{why} {RESUME_HINT}")).stop(StopReason::PassLimit)
                }
            }
        };
        Step::End(Box::new(end))
    }

    pub fn on_run_started(&self) -> Transition {
        let mut transition = self.unchanged();
        transition.state.unread_comment = false;
        transition
    }

    pub fn on_answer(&self, agent: &AgentId, answer: &TaskAnswer) -> Transition {
        let mut transition = self.unchanged();
        transition.state.failures = 0;
        transition.state.done_agent_ids.push(agent.clone());
        transition.state.commented |= !answer.comments.is_empty();
        match (answer.wants_review, self.loop_state.unread_comment) {
            (true, true) => transition.next_pass(),
            (true, false) => transition.stop(StopReason::Finished),
            (false, _) => transition,
        }
    }

    pub fn on_failure(&self, message: String, settings: &WorkspaceSettings, now: Timestamp) -> Transition {
        let mut transition = self.unchanged().comment(message);
        transition.state.failures += 1;
        let failures = transition.state.failures;
        if failures >= settings.max_failures.0 {
            let why = format!("Stopped after {failures} failure{} in a row.", if failures == 1 { "" } else { "s" });
            return transition.comment(format!("{why} {RESUME_HINT}")).stop(StopReason::Failures);
        }
        let until = Some(now + settings.retry_delay(failures));
        transition.wait(Wait { reason: WaitReason::Retry, until, cli_type: None }).end_pass(QueueStatus::Failed)
    }

    /// A failure that no retry can mend.
    pub fn on_setup_failure(&self, message: String) -> Transition {
        self.unchanged()
            .comment(format!("{message}\n\nWhen that is mended, add a comment to try again."))
            .stop(StopReason::Setup)
    }

    pub fn on_budget_passed(&self, why: &str) -> Transition {
        self.unchanged().comment(format!("Stopped: {why}. {RESUME_HINT}")).stop(StopReason::Budget)
    }

    /// Calls a human to something outside the loop. Agents that are at work go on.
    pub fn on_outside_trouble(&self, message: String, reason: StopReason) -> Transition {
        let mut transition = Transition { alert: Some(reason), ..self.unchanged().comment(message) };
        if self.status == TaskStatus::InReview && reason == StopReason::PassLimit {
            transition.state.stop_reason = Some(reason);
        }
        transition
    }

    /// Sets the pass aside, to go on with the same agent.
    pub fn on_wait(&self, wait: Wait) -> Transition {
        self.unchanged().wait(wait).end_pass(QueueStatus::Completed)
    }
}

#[cfg(test)]
mod tests;
