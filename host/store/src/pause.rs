//! Adapters that are waiting out a rate limit.

use std::{collections::HashMap, time::Duration};

use malamar_core::{
    Result,
    adapter::Reset,
    event::{Event, Subject},
    rate_limit,
    time::Timestamp,
};

use crate::{Db, Tx};

impl Db<'_> {
    /// Until when each paused adapter waits, by its id.
    pub fn pauses(&self, now: Timestamp) -> Result<HashMap<String, Timestamp>> {
        let sql = "SELECT cli_type, until FROM adapter_pauses WHERE until > ?1";
        Ok(self.all(sql, [now], |row| Ok((row.get(0)?, row.get(1)?)))?.into_iter().collect())
    }
}

impl Tx<'_> {
    pub fn pause_adapter(&mut self, cli_type: &str, reset: Option<Reset>, first_wait: Duration) -> Result<Timestamp> {
        let sql = "SELECT until, strikes FROM adapter_pauses WHERE cli_type = ?1";
        let last =
            self.one(sql, [cli_type], |row| Ok(rate_limit::Pause { until: row.get(0)?, strikes: row.get(1)? }))?;
        let pause = last.unwrap_or_default().after_limit(reset, first_wait, self.now);
        let sql = "INSERT OR REPLACE INTO adapter_pauses (cli_type, until, strikes) VALUES (?1, ?2, ?3)";
        self.execute(sql, (cli_type, pause.until, pause.strikes))?;
        self.record(
            Event::new("adapter.paused", Subject::global("adapter", Some(cli_type), cli_type))
                .with("until", pause.until),
        )?;
        Ok(pause.until)
    }

    /// Starts the backoff afresh after a run got through, unless a newer limit is in force.
    pub fn forget_elapsed_pause(&mut self, cli_type: &str) -> Result<()> {
        self.execute("DELETE FROM adapter_pauses WHERE cli_type = ?1 AND until <= ?2", (cli_type, self.now)).map(drop)
    }

    pub fn resume_adapter(&mut self, cli_type: &str) -> Result<()> {
        self.execute("DELETE FROM adapter_pauses WHERE cli_type = ?1", [cli_type])?;
        self.end_waits(|_, wait| wait.cli_type.as_deref() == Some(cli_type))
    }
}
