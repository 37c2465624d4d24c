//! `malamar adapters`.

mod conformance;
mod new;

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::Result;
use clap::Subcommand;
use malamar_core::{
    actor::Actor,
    health::{AdapterSource, AdapterStatus, AdapterSummary},
};
use malamar_engine::{
    Clis, Engine, Role,
    adapters::{Adapter, AdapterError, AdapterPreview, read_component, replay::sample_request},
    data_dir::DataDir,
};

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
    /// Check a component and install it. A running server picks it up
    Add {
        /// The .wasm file
        file: PathBuf,
    },
    /// Remove an adapter that was added
    Remove {
        /// As `malamar adapters list` shows it
        id: String,
    },
    /// Show what an adapter is and what it would run, without installing it
    Inspect {
        /// A .wasm file, or the id of an installed adapter
        adapter: String,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Start the project of a new adapter, in a folder of that name
    New {
        /// The adapter's id, which is also the program that it runs until you change that
        name: String,
        /// The language to write it in
        #[arg(long, value_enum, default_value = "rust")]
        lang: new::Lang,
    },
    /// Check a component against the contract, print its commands, and replay recorded output. No CLI is started
    Test {
        /// The .wasm file
        file: PathBuf,
        /// A folder of NAME.stdout and NAME.stderr files, with the expected result of each in NAME.json
        #[arg(long, value_name = "FOLDER")]
        recordings: Option<PathBuf>,
        /// Save the results as the expected ones
        #[arg(long, requires = "recordings")]
        update: bool,
    },
}

pub async fn run(command: Command, config: Config) -> Result<()> {
    let data_dir = &config.engine.data_dir;
    match command {
        Command::List { json } => list(&Clis::inspect(data_dir).await?.list(), json),
        Command::Add { file } => add(&file, config).await,
        Command::Remove { id } => remove(id, config).await,
        Command::Inspect { adapter, json } => inspect(&adapter, data_dir, json).await,
        Command::New { name, lang } => new::run(&name, lang),
        Command::Test { file, recordings, update } => {
            conformance::run(&*load(&file, read(&file)?, data_dir).await?, recordings.as_deref(), update).await
        }
    }
}

fn read(file: &Path) -> Result<Vec<u8>, AdapterError> {
    read_component(file).map_err(|reason| AdapterError::Invalid { name: file.display().to_string(), reason })
}

/// Uses the compile cache if there is one, and creates none.
async fn load(file: &Path, component: Vec<u8>, data_dir: &DataDir) -> Result<Arc<Adapter>, AdapterError> {
    Adapter::load(&file.display().to_string(), component, Some(data_dir.cache()).filter(|cache| cache.is_dir())).await
}

async fn add(file: &Path, config: Config) -> Result<()> {
    let component = read(file)?;
    // Before the engine opens, so that a refusal creates no data directory.
    load(file, component.clone(), &config.engine.data_dir).await?;
    let engine = Engine::open(config.engine, Role::Command).await?;
    let preview = engine.add_adapter(Actor::System, file.display().to_string(), component).await?;
    describe(&preview)?;
    let id = preview.id;
    match preview.replaces {
        Some(AdapterSource::Bundled) => say!("\nAdded {id}, which overrides the bundled adapter."),
        Some(_) => say!("\nReplaced {id}."),
        None => say!("\nAdded {id}."),
    }
    say!("It may run that program with any arguments. To undo this: malamar adapters remove {id}");
    Ok(())
}

async fn remove(id: String, config: Config) -> Result<()> {
    anyhow::ensure!(config.engine.data_dir.0.is_dir(), "Adapter not found: none has been added");
    Engine::open(config.engine, Role::Command).await?.remove_adapter(Actor::System, id.clone()).await?;
    say!("Removed {id}.");
    Ok(())
}

async fn inspect(file_or_id: &str, data_dir: &DataDir, json: bool) -> Result<()> {
    let clis = Clis::inspect(data_dir).await?;
    let file = Path::new(file_or_id);
    let is_file = file.is_file() || file_or_id.contains(['/', '.']);
    let adapter = if is_file { load(file, read(file)?, data_dir).await? } else { clis.adapter(file_or_id).await? };
    let mut preview = clis.preview(adapter.info());
    preview.replaces.take_if(|_| !is_file);
    if json {
        say!("{:#}", serde_json::to_value(preview)?);
        return Ok(());
    }
    describe(&preview)?;
    if let Some(source) = preview.replaces {
        say!("Replaces  the {} adapter with this id", source.as_str().replace('_', "-"));
    }
    say!("\nAn example of a run:");
    match adapter.start(&sample_request()).await {
        Ok((_, launch)) => conformance::print_launch(&adapter, &launch)?,
        Err(error) => say!("  {}", conformance::one_line(&error.to_string())),
    }
    Ok(())
}

fn describe(preview: &AdapterPreview) -> Result<()> {
    let AdapterPreview { id, name, version, program, capabilities: can, state_paths, .. } = preview;
    let abilities = [
        (true, "tasks"),
        (can.chat, "chat"),
        (can.native_schema, "native schema"),
        (can.resume, "resume"),
        (can.usage, "usage"),
    ];
    let abilities: Vec<_> = abilities.into_iter().filter_map(|(has, ability)| has.then_some(ability)).collect();
    say!("Adapter   {name} {version} ({id})");
    say!("Program   {}", if program.is_empty() { "(from the settings)" } else { program });
    say!("Supports  {}", abilities.join(", "));
    if !state_paths.is_empty() {
        say!("State     ~/{}", state_paths.join(", ~/"));
    }
    Ok(())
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
