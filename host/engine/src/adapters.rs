//! The adapters, as a running server has them.

use malamar_core::{Result, health::AdapterSummary, time::Timestamp};
use malamar_plugins::Source;

use crate::{Clis, Engine};

impl Engine {
    pub async fn adapters(&self) -> Result<Vec<AdapterSummary>> {
        let pauses = self.read(|db| db.pauses(Timestamp::now())).await?;
        let mut adapters = self.clis().await?.list();
        for adapter in &mut adapters {
            adapter.paused_until = pauses.get(&adapter.id).copied();
        }
        Ok(adapters)
    }

    /// Waits for the bundled adapters, which load in a moment, but not for a drop-in, which may take long.
    pub(crate) async fn clis(&self) -> Result<Clis> {
        for listing in self.registry.list().iter().filter(|listing| listing.source == Source::Bundled) {
            let _listed_if_it_failed = self.registry.get(&listing.id).await;
        }
        Ok(Clis { registry: self.registry.clone(), settings: self.read(|db| db.settings()).await? })
    }

    /// Refuses an id that no adapter has.
    pub(crate) async fn require_cli(&self, id: &str) -> Result<AdapterSummary> {
        let clis = self.clis().await?;
        if let Ok(cli) = clis.require(id) {
            return Ok(cli);
        }
        // A drop-in's id is not known until it has compiled.
        self.registry.settled().await;
        clis.require(id)
    }
}
