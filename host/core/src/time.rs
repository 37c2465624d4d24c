//! Points in time and lengths of time, as the API and the database hold them.

use std::{fmt, ops::Add, time::Duration};

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use utoipa::ToSchema;

/// Milliseconds since 1970 in the database, and RFC 3339 in UTC everywhere else.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, ToSchema)]
#[schema(value_type = String, format = DateTime)]
pub struct Timestamp(pub i64);

column!(Timestamp);

impl Timestamp {
    pub fn now() -> Self {
        Self(jiff::Timestamp::now().as_millisecond())
    }

    pub fn parse(text: &str) -> Result<Self, jiff::Error> {
        Ok(Self(text.parse::<jiff::Timestamp>()?.as_millisecond()))
    }

    /// Zero if `earlier` is later.
    pub fn since(self, earlier: Self) -> Duration {
        Duration::from_millis(u64::try_from(self.0.saturating_sub(earlier.0)).unwrap_or(0))
    }

    pub fn days_earlier(self, days: u32) -> Self {
        Self(self.0 - i64::from(days) * 86_400_000)
    }

    /// The UTC date, such as `2025-01-18`.
    pub fn day(self) -> String {
        self.instant().strftime("%F").to_string()
    }

    pub(crate) fn instant(self) -> jiff::Timestamp {
        jiff::Timestamp::from_millisecond(self.0).unwrap_or(jiff::Timestamp::MAX)
    }
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    fn add(self, duration: Duration) -> Self {
        Self(self.0.saturating_add(i64::try_from(duration.as_millis()).unwrap_or(i64::MAX)))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.3}", self.instant())
    }
}

impl Serialize for Timestamp {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Timestamp {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

bounded! {
    /// A length of time, of at most a week.
    Seconds(f64, 0.0..=604800.0)
}

impl Seconds {
    pub fn duration(self) -> Duration {
        Duration::try_from_secs_f64(self.0).unwrap_or_default()
    }
}

/// In the largest whole unit, such as "30 minutes".
impl fmt::Display for Seconds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole =
            [(3600.0, "hour"), (60.0, "minute")].into_iter().find(|(size, _)| self.0 >= *size && self.0 % size == 0.0);
        let (size, unit) = whole.unwrap_or((1.0, "second"));
        write!(formatter, "{} {unit}{}", self.0 / size, if self.0 == size { "" } else { "s" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_always_shows_its_milliseconds() {
        assert_eq!(Timestamp(1_737_196_200_000).to_string(), "2025-01-18T10:30:00.000Z");
    }

    #[test]
    fn a_length_of_time_is_shown_in_its_largest_whole_unit() {
        let shown = [1800.0, 3600.0, 90.0, 0.5].map(|seconds| Seconds(seconds).to_string());
        assert_eq!(shown, ["30 minutes", "1 hour", "90 seconds", "0.5 seconds"]);
    }
}
