//! Sums of tokens and cost.

use std::ops::Add;

use crate::{Json, RunRequest, Usage};

#[allow(clippy::derivable_impls, reason = "the type is generated")]
impl Default for Usage {
    fn default() -> Self {
        Self { input_tokens: 0, output_tokens: 0, cache_read_tokens: 0, cache_write_tokens: 0, cost_usd: None }
    }
}

impl Usage {
    /// Reads the counts under these keys: input, output, cache read, cache write.
    pub fn read(object: &Json, keys: [&str; 4]) -> Self {
        let [input_tokens, output_tokens, cache_read_tokens, cache_write_tokens] = keys.map(|key| object[key].count());
        Self { input_tokens, output_tokens, cache_read_tokens, cache_write_tokens, cost_usd: None }
    }

    /// For a CLI whose input count includes the cached tokens, which the contract counts apart.
    pub fn without_cached_input(self) -> Self {
        let cached = self.cache_read_tokens.saturating_add(self.cache_write_tokens);
        Self { input_tokens: self.input_tokens.saturating_sub(cached), ..self }
    }

    /// This run's share of a session's running total. A figure below the earlier one cannot be a running total, so it
    /// is taken as it is.
    pub fn since(self, earlier: Self) -> Self {
        let cost = |total: f64| earlier.cost_usd.filter(|cost| *cost <= total).map_or(total, |cost| total - cost);
        let share = self.combine(earlier, |total, earlier| total.checked_sub(earlier).unwrap_or(total));
        Self { cost_usd: self.cost_usd.map(cost), ..share }
    }

    /// Combines each pair of counts, and keeps this one's cost.
    pub fn combine(self, other: Self, counts: fn(u64, u64) -> u64) -> Self {
        Self {
            input_tokens: counts(self.input_tokens, other.input_tokens),
            output_tokens: counts(self.output_tokens, other.output_tokens),
            cache_read_tokens: counts(self.cache_read_tokens, other.cache_read_tokens),
            cache_write_tokens: counts(self.cache_write_tokens, other.cache_write_tokens),
            cost_usd: self.cost_usd,
        }
    }
}

impl Add for Usage {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let cost_usd = self.cost_usd.into_iter().chain(other.cost_usd).reduce(f64::add);
        Self { cost_usd, ..self.combine(other, u64::saturating_add) }
    }
}

impl RunRequest {
    /// What the session's earlier runs used: nothing, unless this run resumes one.
    pub fn earlier_usage(&self) -> Usage {
        self.resume.as_ref().map(|resume| resume.earlier_usage).unwrap_or_default()
    }
}
