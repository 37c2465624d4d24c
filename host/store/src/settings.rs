//! The server's settings.

use std::path::Path;

use malamar_core::{
    Result,
    event::{Event, Subject},
    notification::Channel,
    settings::{Settings, SettingsChange},
};

use crate::{
    Db, Tx,
    connection::open_reader,
    db::{Json, json},
};

/// Reads the settings without creating, locking or migrating anything.
pub fn peek_settings(database: &Path) -> Result<Settings> {
    Db::new(&open_reader(database)?).settings()
}

impl Db<'_> {
    pub fn settings(&self) -> Result<Settings> {
        Ok(self.one("SELECT json FROM settings", [], |row| json(row, 0))?.unwrap_or_default())
    }
}

impl Tx<'_> {
    /// Gives the settings, and the ids of the CLIs whose own have changed.
    pub fn change_settings(&mut self, change: SettingsChange) -> Result<(Settings, Vec<String>)> {
        let before = self.settings()?;
        let named = change.clis.iter().flat_map(|clis| clis.keys().cloned());
        let mut clis: Vec<_> = named.collect();
        let after = before.changed(change)?;
        clis.retain(|id| before.cli(id) != after.cli(id));
        self.execute("UPDATE settings SET json = ?1", [Json(&after)])?;
        // A new key or program may not be under the old limit.
        for id in &clis {
            self.resume_adapter(id)?;
        }
        self.follow_github_settings(&before.github, &after.github)?;
        if before.mailgun != after.mailgun {
            self.hurry_deliveries(Channel::Email)?;
        }
        if before.webhook != after.webhook {
            self.hurry_deliveries(Channel::Webhook)?;
        }
        self.record(Event::new("settings.updated", Subject::global("settings", None, "Settings")).with("clis", &clis))?;
        Ok((after, clis))
    }
}
