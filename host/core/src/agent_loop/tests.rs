use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{id::WorkspaceId, workspace::Tokens};

struct Game {
    task: Task,
    agents: Vec<Agent>,
    settings: WorkspaceSettings,
    runs: Vec<String>,
    alerts: Vec<StopReason>,
}

#[derive(Clone, Copy, Debug)]
enum Turn {
    Skip,
    Comment,
    Review,
    Fail,
}

impl Game {
    fn new(names: &[&str]) -> Self {
        let workspace = WorkspaceId::generate();
        let agent = |name: &&str| Agent {
            id: AgentId::generate(),
            workspace_id: workspace.clone(),
            name: (*name).into(),
            instruction: String::new(),
            cli_type: String::new(),
            model: None,
            permission: Default::default(),
            order: 0,
            created_at: Timestamp(0),
            updated_at: Timestamp(0),
        };
        Self {
            agents: names.iter().map(agent).collect(),
            task: Task::new(workspace, "task".into(), String::new(), Timestamp(0)),
            settings: WorkspaceSettings::default(),
            runs: Vec::new(),
            alerts: Vec::new(),
        }
    }

    fn apply(&mut self, transition: Transition) {
        self.alerts.extend(transition.alert);
        (self.task.status, self.task.loop_state, self.task.wait) =
            (transition.status, transition.state, transition.wait);
    }

    fn start(&mut self) -> Option<AgentId> {
        while self.task.status.is_open() {
            self.apply(self.task.on_picked_up());
            match self.task.next_step(&self.agents, &self.settings) {
                Step::End(end) => self.apply(*end),
                Step::Run(agent) => {
                    let id = agent.id.clone();
                    self.runs.push(agent.name.clone());
                    self.apply(self.task.on_run_started());
                    return Some(id);
                }
            }
        }
        None
    }

    fn finish(&mut self, agent: &AgentId, turn: Turn) {
        let comments = if matches!(turn, Turn::Comment) { vec!["hello".into()] } else { Vec::new() };
        self.apply(match turn {
            Turn::Fail => self.task.on_failure("broke".into(), &self.settings, Timestamp(0)),
            _ => self.task.on_answer(agent, &TaskAnswer { comments, wants_review: matches!(turn, Turn::Review) }),
        });
    }

    fn play(&mut self, turns: impl IntoIterator<Item = Turn>) {
        let mut turns = turns.into_iter();
        while let Some(agent) = self.start() {
            self.finish(&agent, turns.next().unwrap_or(Turn::Skip));
        }
    }
}

#[test]
fn a_comment_earns_a_pass_and_a_pass_of_skips_ends_the_loop() {
    let mut game = Game::new(&["a", "b"]);
    game.play([Turn::Skip, Turn::Comment]);
    assert_eq!(game.runs, ["a", "b", "a", "b"]);
    assert_eq!(game.alerts, [StopReason::Finished]);
}

#[test]
fn an_unread_user_comment_outweighs_a_request_for_review() {
    let mut game = Game::new(&["a", "b"]);
    let agent = game.start().unwrap();
    game.apply(game.task.on_user_comment());
    game.finish(&agent, Turn::Review);
    game.play([]);
    assert_eq!(game.runs, ["a", "a", "b"]);
}

#[test]
fn retries_back_off_and_resume_at_the_agent_that_failed() {
    let mut game = Game::new(&["a", "b"]);
    let first = game.start().unwrap();
    game.finish(&first, Turn::Skip);
    let mut waits = Vec::new();
    while let Some(agent) = game.start() {
        game.finish(&agent, Turn::Fail);
        waits.extend(game.task.wait.as_ref().and_then(|wait| wait.until).map(|until| until.0));
    }
    assert_eq!(waits, [2_000, 8_000, 30_000, 120_000]);
    assert_eq!(game.runs, ["a", "b", "b", "b", "b", "b"]);
    assert_eq!(game.alerts, [StopReason::Failures]);
}

#[test]
fn a_user_comment_gives_a_stopped_task_a_new_budget() {
    let mut game = Game::new(&["a"]);
    game.settings.budget_tokens = Some(Tokens(10));
    game.task.loop_state.spent.output_tokens = 11;
    game.play([]);
    assert_eq!((game.runs.len(), &game.alerts[..]), (0, &[StopReason::Budget][..]));
    game.apply(game.task.on_user_comment());
    game.play([]);
    assert_eq!(game.runs, ["a"]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn whatever_agents_answer_the_loop_ends_and_alerts_once(
        agents in 0..5usize,
        turns in prop::collection::vec(prop::sample::select(vec![Turn::Skip, Turn::Comment, Turn::Review, Turn::Fail]), 1..8),
    ) {
        let mut game = Game::new(&["a", "b", "c", "d"][..agents]);
        game.play(turns.into_iter().cycle().take(10_000));
        prop_assert!(game.runs.len() <= agents * 10 * 5);
        prop_assert_eq!(game.task.status, TaskStatus::InReview);
        prop_assert_eq!(game.alerts.len(), 1);
    }
}
