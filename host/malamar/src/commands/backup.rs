//! `malamar backup` and `malamar restore`.

use std::path::Path;

use anyhow::{Result, ensure};
use malamar_engine::data_dir::expand_home;

use crate::config::Config;

pub fn back_up(config: &Config, file: &Path, force: bool) -> Result<()> {
    let file = expand_home(file);
    ensure!(force || !file.is_file(), "{} already exists. Pass --force to replace it.", file.display());
    config.engine.data_dir.back_up(&file)?;
    say!("Backed up to {}", file.display());
    Ok(())
}

pub fn restore(config: &Config, file: &Path) -> Result<()> {
    let file = expand_home(file);
    let replaced = config.engine.data_dir.restore(&file)?;
    say!("Restored {}", file.display());
    if let Some(replaced) = replaced {
        say!("The database that it replaces is kept as {}", replaced.display());
    }
    Ok(())
}
