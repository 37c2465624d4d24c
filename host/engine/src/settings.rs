//! The server's settings. Secrets go in, and never come out.

use malamar_core::{
    Result,
    actor::Actor,
    settings::{Settings, SettingsChange},
};

use crate::Engine;

impl Engine {
    pub async fn settings(&self) -> Result<Settings> {
        self.read(|db| Ok(db.settings()?.masked())).await
    }

    pub async fn change_settings(&self, actor: Actor, change: SettingsChange) -> Result<Settings> {
        let (settings, changed_clis) = self.write(actor, |tx| tx.change_settings(change)).await?;
        self.health.forget(&changed_clis);
        Ok(settings.masked())
    }
}
