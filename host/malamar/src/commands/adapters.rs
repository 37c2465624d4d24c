//! `malamar adapters`.

use anyhow::Result;
use clap::Subcommand;
use malamar_core::health::{AdapterStatus, AdapterSummary};
use malamar_engine::Clis;

use super::table;
use crate::config::Config;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the adapters, the program that each runs, and where that was found
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

pub async fn run(command: Command, config: Config) -> Result<()> {
    match command {
        Command::List { json } => list(&Clis::inspect(&config.engine.data_dir).await?.list(), json),
    }
}

fn list(adapters: &[AdapterSummary], json: bool) -> Result<()> {
    if json {
        say!("{:#}", serde_json::json!({"adapters": adapters}));
        return Ok(());
    }
    let (failed, loaded): (Vec<_>, Vec<_>) =
        adapters.iter().partition(|adapter| adapter.status == AdapterStatus::Failed);
    let rows = loaded.into_iter().map(|adapter| {
        let (program, found) = match adapter.program.as_str() {
            "" => ("(from the settings)", "-"),
            program => (program, adapter.binary_path.as_deref().unwrap_or("not found")),
        };
        let source = adapter.source.as_str().replace('_', "-")
            + if adapter.overrides_bundled { ", overrides bundled" } else { "" };
        [adapter.id.clone(), adapter.version.clone(), program.into(), found.into(), source]
    });
    table::print(["ID", "VERSION", "PROGRAM", "FOUND AT", "SOURCE"], rows)?;
    for adapter in failed {
        say!("✗ {}: {}", adapter.file.as_ref().unwrap_or(&adapter.id), adapter.error.as_deref().unwrap_or_default());
    }
    Ok(())
}
