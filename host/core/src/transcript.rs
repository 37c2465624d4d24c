//! One transcript model for every CLI.

use std::ops::Add;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// One of a process's two output pipes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Stream {
    Stdout,
    Stderr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum NoticeLevel {
    Info,
    Warning,
    Error,
}

/// What was consumed. The four counts do not overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Usage {
    pub input_tokens: u64,
    pub output_tokens: u64,
    pub cache_read_tokens: u64,
    pub cache_write_tokens: u64,
    /// Null where the CLI reports no cost.
    #[schema(required)]
    pub cost_usd: Option<f64>,
}

impl Usage {
    /// The largest count that both SQLite and JavaScript hold exactly.
    const MOST_TOKENS: u64 = 1 << 53;
    const MOST_USD: f64 = 1e12;

    /// The tokens that count towards a budget. Cache reads are left out: they are cheap, and repeat on every request.
    pub fn budgeted_tokens(&self) -> u64 {
        self.input_tokens.saturating_add(self.output_tokens).saturating_add(self.cache_write_tokens)
    }
}

/// Adapters are not trusted with the figures, so a sum ignores a negative or non-finite cost and cannot overflow.
impl Add for Usage {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let sum = |left: u64, right: u64| left.saturating_add(right).min(Self::MOST_TOKENS);
        let costs = [self.cost_usd, other.cost_usd].into_iter().flatten();
        Self {
            input_tokens: sum(self.input_tokens, other.input_tokens),
            output_tokens: sum(self.output_tokens, other.output_tokens),
            cache_read_tokens: sum(self.cache_read_tokens, other.cache_read_tokens),
            cache_write_tokens: sum(self.cache_write_tokens, other.cache_write_tokens),
            cost_usd: costs.filter(|cost| (0.0..=Self::MOST_USD).contains(cost)).reduce(f64::add),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum TranscriptEvent {
    /// What the agent said. With `continues`, it goes on from the text event before it.
    Text {
        text: String,
        continues: bool,
    },
    Thinking {
        text: String,
        continues: bool,
    },
    /// `input` is for people to read: a command, a path, or the arguments as JSON.
    ToolCall {
        id: String,
        name: String,
        input: String,
    },
    #[serde(rename_all = "camelCase")]
    ToolResult {
        id: String,
        output: String,
        is_error: bool,
    },
    /// The total of this run so far. Each one replaces the one before.
    Usage {
        usage: Usage,
    },
    /// The CLI's own id for the conversation, by which it can be resumed.
    Session {
        id: String,
    },
    Notice {
        level: NoticeLevel,
        text: String,
    },
    /// A line that the adapter did not understand.
    Raw {
        stream: Stream,
        text: String,
    },
}
