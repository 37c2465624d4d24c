//! How long an adapter waits after a rate or usage limit.

use std::time::Duration;

use crate::{adapter::Reset, time::Timestamp};

const LONGEST_BACKOFF: Duration = Duration::from_secs(30 * 60);
/// Weekly limits are the longest that exist, so a later reset is a misreading.
const LONGEST_RESET: Duration = Duration::from_secs(8 * 24 * 3600);
/// No setting or reset time may turn a rate limit into a busy loop.
const SHORTEST_WAIT: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pause {
    pub until: Timestamp,
    /// Limits in a row.
    pub strikes: u32,
}

impl Pause {
    pub fn after_limit(self, reset: Option<Reset>, first_wait: Duration, now: Timestamp) -> Self {
        // Runs that were side by side meet one limit, which counts once.
        let strikes = if self.until > now { self.strikes.max(1) } else { self.strikes.saturating_add(1) };
        let doubled = |first: Duration| first.saturating_mul(1 << (strikes - 1).min(20)).min(LONGEST_BACKOFF);
        let named = reset.map(|reset| match reset {
            Reset::AfterSeconds(seconds) => Duration::from_secs(seconds),
            Reset::AtUnixSeconds(seconds) => Duration::from_secs(seconds).saturating_sub(now.since(Timestamp(0))),
        });
        let wait = match named.filter(|wait| !wait.is_zero()) {
            // A CLI that keeps naming a reset that does not come is backed off from too.
            Some(wait) => wait.min(LONGEST_RESET).max(doubled(SHORTEST_WAIT)),
            None => doubled(first_wait.max(SHORTEST_WAIT)),
        };
        Self { until: (now + wait).max(self.until), strikes }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn waits(reset: Option<Reset>, count: usize) -> Vec<u64> {
        let mut pause = Pause { until: Timestamp(1_000_000), strikes: 0 };
        let mut next = || {
            let now = pause.until;
            pause = pause.after_limit(reset, Duration::from_secs(30), now);
            pause.until.since(now).as_secs()
        };
        (0..count).map(|_| next()).collect()
    }

    #[test]
    fn without_a_reset_time_the_wait_doubles_up_to_half_an_hour() {
        assert_eq!(waits(None, 8), [30, 60, 120, 240, 480, 960, 1800, 1800]);
    }

    #[test]
    fn a_reset_time_is_obeyed_unless_it_is_past_or_absurd() {
        assert_eq!(waits(Some(Reset::AtUnixSeconds(1_500)), 2), [500, 60]);
        assert_eq!(waits(Some(Reset::AfterSeconds(u64::MAX)), 1), [LONGEST_RESET.as_secs()]);
    }

    #[test]
    fn a_reset_that_never_comes_is_backed_off_from() {
        assert_eq!(waits(Some(Reset::AfterSeconds(1)), 20).last(), Some(&1800));
    }
}
