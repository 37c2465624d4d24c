//! `malamar manual`, for packagers.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use clap::CommandFactory;

use super::CommandLine;

/// Writes `malamar.1`, and a page for each command.
pub fn run(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(CommandLine::command(), folder))
        .with_context(|| format!("Cannot write the man pages into {}", folder.display()))
}
