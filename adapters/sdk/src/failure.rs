//! Telling failures apart, by what model services commonly say.

use crate::{Failure, RateLimit, Reset};

/// Some of these come with status 400 or 429, and no wait mends them.
const ACCOUNT_REFUSED: &[&str] = &[
    "api key not valid",
    "api_key_invalid",
    "credit balance is too low",
    "error 401",
    "incorrect api key",
    "insufficient_quota",
    "invalid api key",
    "invalid x-api-key",
    "invalid_api_key",
    "not logged in",
    "status 401",
    "status: 401",
];
const LIMIT_REACHED: &[&str] = &[
    "error 429",
    "exhausted your",
    "rate limit",
    "resource_exhausted",
    "status 429",
    "status: 429",
    "too many requests",
    "usage limit",
];
const BEFORE_A_WAIT: &[&str] = &["try again in ", "retry in ", "retry after ", "reset after ", "resets in "];

impl Failure {
    /// The failure that an error from a model service stands for. `status` is its HTTP status, or 0 if unknown.
    pub fn classify(status: u64, message: &str) -> Self {
        let lower = message.to_ascii_lowercase();
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| lower.contains(phrase));
        if says(ACCOUNT_REFUSED) {
            Self::Auth(message.into())
        } else if status == 429 || says(LIMIT_REACHED) {
            Self::rate_limit(message, wait_in(&lower).map(Reset::AfterSeconds))
        } else if matches!(status, 401..=403) {
            Self::Auth(message.into())
        } else {
            Self::Other(message.into())
        }
    }

    pub fn rate_limit(message: &str, reset: Option<Reset>) -> Self {
        Self::RateLimit(RateLimit { message: message.into(), reset })
    }

    /// Sets when a rate limit lifts, if that is known. Other failures stay as they are.
    pub fn lifting(self, reset: Option<Reset>) -> Self {
        match self {
            Self::RateLimit(limit) => Self::RateLimit(RateLimit { reset: reset.or(limit.reset), ..limit }),
            other => other,
        }
    }

    /// The explanation.
    pub fn message(&self) -> &str {
        match self {
            Self::Auth(message) | Self::Setup(message) | Self::SessionLost(message) | Self::Other(message) => message,
            Self::RateLimit(limit) => &limit.message,
        }
    }
}

/// The seconds in "try again in 2 hours 5 minutes", "retry in 23.4s" or "reset after 1h2m3s", rounded up.
fn wait_in(message: &str) -> Option<u64> {
    let mut rest = BEFORE_A_WAIT.iter().find_map(|phrase| Some(message.split_once(phrase)?.1))?;
    let mut milliseconds = 0u64;
    loop {
        let (whole, after) = split_while(rest.trim_start_matches([' ', ',']), u8::is_ascii_digit);
        let (fraction, after) = split_while(after.strip_prefix('.').unwrap_or(after), u8::is_ascii_digit);
        let (unit, after) = split_while(after.trim_start_matches(' '), u8::is_ascii_alphabetic);
        let unit: u64 = match unit {
            "d" | "day" | "days" => 86_400_000,
            "h" | "hour" | "hours" => 3_600_000,
            "m" | "min" | "minute" | "minutes" => 60_000,
            "s" | "sec" | "second" | "seconds" => 1000,
            "ms" => 1,
            _ => break,
        };
        let Ok(whole) = whole.parse::<u64>() else { break };
        let amount = whole.saturating_add(fraction.bytes().any(|digit| digit != b'0').into());
        milliseconds = milliseconds.saturating_add(amount.saturating_mul(unit));
        rest = after;
    }
    (milliseconds > 0).then(|| milliseconds.div_ceil(1000))
}

fn split_while(text: &str, ascii: fn(&u8) -> bool) -> (&str, &str) {
    text.split_at(text.bytes().take_while(ascii).count())
}
