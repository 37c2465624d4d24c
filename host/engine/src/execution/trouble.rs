//! The ways in which a run can end without an answer, and the words for each.

use std::{fmt::Display, io};

use malamar_core::{
    adapter::{Exit, Failure, Reset},
    run::RunStatus,
    text::shorten,
};
use malamar_plugins::AdapterError;

use crate::cli::Cli;

const MOST_MESSAGE_CHARACTERS: usize = 10_000;

#[derive(Clone, Debug)]
pub(crate) enum Trouble {
    /// Worth another try.
    Failed(String),
    /// Someone must mend something first.
    Setup(String),
    RateLimited {
        message: String,
        reset: Option<Reset>,
    },
    SessionLost(String),
    OverBudget(String),
    /// The worker was told to stop.
    Stopped,
}

impl Trouble {
    /// For `map_err`, with what Malamar was trying to do.
    pub fn cannot<E: Display>(what: &'static str) -> impl Fn(E) -> Self {
        move |error| Self::Failed(format!("Malamar could not {what}: {error}"))
    }

    pub fn of_spawn(cli: &Cli, error: &io::Error) -> Self {
        let message = format!("{} could not be started: {error}", cli.name);
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::PermissionDenied => Self::Setup(message),
            _ => Self::Failed(message),
        }
    }

    pub fn of_failure(cli: &Cli, failure: Failure, exit: Exit, stderr: &str) -> Self {
        let explain = |explanation: String| {
            let explanation = if explanation.trim().is_empty() { stderr } else { &explanation };
            format!("{exit}. {}", shorten(explanation.trim(), MOST_MESSAGE_CHARACTERS / 2)).trim_end().to_owned()
        };
        match failure {
            Failure::Auth(why) => Self::Setup(format!("{}\n\n{}", explain(why), cli.login_advice())),
            Failure::Setup(why) => Self::Setup(explain(why)),
            Failure::RateLimit { message, reset } => Self::RateLimited {
                message: format!("{} has reached a rate or usage limit. {message}", cli.name),
                reset,
            },
            Failure::SessionLost(why) => Self::SessionLost(explain(why)),
            Failure::Other(why) => Self::Failed(explain(why)),
        }
    }

    pub fn reworded(mut self, reword: impl Fn(&str) -> String) -> Self {
        if let Self::Failed(text)
        | Self::Setup(text)
        | Self::RateLimited { message: text, .. }
        | Self::SessionLost(text) = &mut self
        {
            *text = shorten(&reword(text), MOST_MESSAGE_CHARACTERS);
        }
        self
    }

    /// The run's status and error.
    pub fn verdict(&self) -> (RunStatus, Option<String>) {
        match self {
            Self::Failed(message) | Self::Setup(message) | Self::SessionLost(message) => {
                (RunStatus::Failed, Some(message.clone()))
            }
            Self::RateLimited { message, .. } => (RunStatus::RateLimited, Some(message.clone())),
            Self::OverBudget(why) => (RunStatus::Cancelled, Some(format!("Stopped: {why}."))),
            Self::Stopped => (RunStatus::Interrupted, None),
        }
    }
}

impl From<AdapterError> for Trouble {
    fn from(error: AdapterError) -> Self {
        if error.is_permanent() { Self::Setup(error.to_string()) } else { Self::Failed(error.to_string()) }
    }
}
