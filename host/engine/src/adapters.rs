//! The adapters, as a running server has them.

use std::sync::Arc;

use malamar_core::{
    Error, Result,
    actor::Actor,
    adapter::{AdapterInfo, Capabilities},
    event::{Event, Subject},
    health::{AdapterSource, AdapterSummary},
    time::Timestamp,
};
use malamar_plugins::Source;
pub use malamar_plugins::{
    Adapter, AdapterError, CONTRACT_VERSION, is_adapter_id, limits, read_component, replay, scaffold,
};
use serde::Serialize;
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use crate::{Clis, Engine};

/// What someone needs to know before trusting an adapter.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AdapterPreview {
    pub id: String,
    pub name: String,
    pub version: String,
    /// It may run this with any arguments. Empty if the settings must name the program.
    pub program: String,
    pub capabilities: Capabilities,
    /// Relative to the home folder. A sandbox lets the program write to these.
    pub state_paths: Vec<String>,
    /// The kind of adapter that has this id already.
    #[schema(required)]
    pub replaces: Option<AdapterSource>,
}

impl Clis {
    pub fn preview(&self, info: &AdapterInfo) -> AdapterPreview {
        let AdapterInfo { id, name, version, program, capabilities, state_paths, .. } = info.clone();
        let existing = self.registry.list().into_iter().find(|listing| listing.id == id && listing.info.is_some());
        let replaces = existing.map(|listing| match listing.source {
            Source::Bundled => AdapterSource::Bundled,
            Source::DropIn => AdapterSource::DropIn,
        });
        AdapterPreview { id, name, version, program, capabilities, state_paths, replaces }
    }

    /// The adapter that agents with this `cliType` go through.
    pub async fn adapter(&self, id: &str) -> Result<Arc<Adapter>, AdapterError> {
        Ok(self.get(id).await?.adapter)
    }
}

impl Engine {
    pub async fn adapters(&self) -> Result<Vec<AdapterSummary>> {
        let pauses = self.read(|db| db.pauses(Timestamp::now())).await?;
        let mut adapters = self.clis().await?.list();
        for adapter in &mut adapters {
            adapter.paused_until = pauses.get(&adapter.id).copied();
        }
        Ok(adapters)
    }

    /// Checks a component, and installs nothing. `name` is for messages.
    pub async fn inspect_adapter(&self, name: &str, component: Vec<u8>) -> Result<AdapterPreview> {
        let adapter = self.registry.inspect(name, component).await.map_err(refusal)?;
        Ok(self.clis().await?.preview(adapter.info()))
    }

    /// Installs a component, in place of any drop-in with its id. `name` is for messages.
    pub async fn add_adapter(&self, actor: Actor, name: String, component: Vec<u8>) -> Result<AdapterPreview> {
        let engine = self.clone();
        self.to_the_end(async move {
            engine.registry.settled().await;
            let preview = engine.inspect_adapter(&name, component.clone()).await?;
            let event = Event::new("adapter.added", Subject::global("adapter", Some(&preview.id), &preview.name))
                .with("version", &preview.version)
                .with("program", &preview.program)
                .with("sha256", hex::encode(Sha256::digest(&component)));
            engine.registry.install(&name, component).await.map_err(refusal)?;
            engine.write(actor, move |tx| tx.record(event)).await?;
            Ok(preview)
        })
        .await
    }

    /// Deletes a drop-in's file. Runs in flight carry on.
    pub async fn remove_adapter(&self, actor: Actor, id: String) -> Result<()> {
        let engine = self.clone();
        self.to_the_end(async move {
            engine.registry.remove(&id).await.map_err(refusal)?;
            let event = Event::new("adapter.removed", Subject::global("adapter", Some(&id), &id));
            engine.write(actor, move |tx| tx.record(event)).await
        })
        .await
    }

    /// Waits for the bundled adapters, which load in a moment, but not for a drop-in, which may take long.
    pub(crate) async fn clis(&self) -> Result<Clis> {
        self.registry.bundled_settled().await;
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

fn refusal(error: AdapterError) -> Error {
    match error {
        AdapterError::Missing { .. } => Error::not_found("Adapter"),
        AdapterError::Bundled { .. } => Error::conflict(error),
        AdapterError::Host(_) => Error::internal(error),
        _ => Error::invalid(error),
    }
}
