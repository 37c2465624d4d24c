//! `malamar service`: has the system start the server at login, and again after a crash.

mod launchd;
mod systemd;

use std::{
    env, fs,
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    process::Stdio,
};

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand, ValueEnum};

use crate::config::Config;

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Start the server now and at each login, with this shell's PATH and configuration
    Install {
        /// Print the service's file, and change nothing
        #[arg(long)]
        print: bool,
        #[command(flatten)]
        system: System,
    },
    /// Stop the server and remove the service. The data stays
    Uninstall {
        #[command(flatten)]
        system: System,
    },
}

#[derive(Debug, Args)]
pub struct System {
    /// The service manager
    #[arg(long, value_enum, default_value = if cfg!(target_os = "macos") { "launchd" } else { "systemd" })]
    manager: ManagerName,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ManagerName {
    Systemd,
    Launchd,
}

/// What the service runs. No text in it has a control character.
struct Service {
    program: String,
    variables: Vec<(String, String)>,
}

trait Manager {
    fn file(&self) -> PathBuf;
    fn definition(&self, service: &Service) -> Result<String>;
    /// Starts what the file defines, in place of a copy that is running.
    fn start(&self) -> Result<()>;
    fn stop(&self) -> Result<()>;
    /// How to read the log, and what else is worth knowing.
    fn advice(&self) -> String;
}

pub fn run(command: Command, config: &Config) -> Result<()> {
    match command {
        Command::Install { print, system } => {
            let manager = system.manager()?;
            let definition = manager.definition(&Service::new(config)?)?;
            if print {
                say!("{}", definition.trim_end());
                return Ok(());
            }
            install(&*manager, &definition)?;
            say!("Installed {}.", manager.file().display());
            say!("Malamar is starting on port {}, and will start at each login.", config.port);
            say!("It has this shell's PATH and Malamar's configuration, but no other variable, such as an API key.");
            say!("{}", manager.advice());
            Ok(())
        }
        Command::Uninstall { system } => uninstall(&*system.manager()?),
    }
}

impl System {
    fn manager(&self) -> Result<Box<dyn Manager>> {
        let home = env::home_dir().filter(|home| home.is_absolute()).context("HOME must name your home folder")?;
        Ok(match self.manager {
            ManagerName::Systemd => Box::new(systemd::Systemd { home }),
            ManagerName::Launchd => Box::new(launchd::Launchd { home }),
        })
    }
}

impl Service {
    fn new(config: &Config) -> Result<Self> {
        ensure!(config.port != 0, "A service needs a port that stays the same. Choose one with --port");
        let program = env::current_exe().context("Cannot tell where this program is")?;
        ensure!(
            !program.iter().any(|folder| folder == "_npx"),
            "This copy of Malamar is in npx's cache, which may be cleared. Install it first: npm install --global malamar"
        );
        // A relative entry would find programs in whichever repository an agent is working on.
        let path = env::var_os("PATH").unwrap_or_default();
        let path = env::join_paths(env::split_paths(&path).filter(|folder| folder.is_absolute()))?;
        let mut variables = vec![("PATH".to_owned(), plain_text("PATH", Path::new(&path))?)];
        let of_server = config.origins.iter().filter(|origin| !origin.is_for_clients());
        for origin in of_server.filter(|origin| origin.source != "default") {
            // The service has another working directory, so folders go in as absolute paths.
            let value = match origin.name {
                "data-dir" => &config.engine.data_dir.0,
                "temp-dir" => &config.engine.temp_dir,
                _ => Path::new(&origin.value),
            };
            variables.push((origin.variable.clone(), plain_text(&origin.variable, value)?));
        }
        Ok(Self { program: plain_text("The program's path", &program)?, variables })
    }
}

fn plain_text(what: &str, value: &Path) -> Result<String> {
    let text = value.to_str().filter(|text| !text.contains(char::is_control));
    text.map(Into::into).with_context(|| format!("{what} has a character that a service cannot be given: {value:?}"))
}

/// If the manager refuses, the file is put back as it was.
fn install(manager: &dyn Manager, definition: &str) -> Result<()> {
    let file = manager.file();
    let earlier = match fs::read(&file) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        contents => Some(contents.with_context(|| format!("Cannot read {}", file.display()))?),
    };
    save(&file, definition.as_bytes())?;
    let Err(error) = manager.start() else { return Ok(()) };
    match earlier {
        Some(contents) => {
            save(&file, &contents)?;
            let _as_far_as_it_goes = manager.start();
        }
        None => {
            let _as_far_as_it_goes = manager.stop();
            fs::remove_file(&file)?;
        }
    }
    Err(error.context("The service was not installed"))
}

fn save(file: &Path, contents: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = file.parent().unwrap_or(file);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(contents)?;
        draft.persist(file)?;
        Ok(())
    };
    write().with_context(|| format!("Cannot write {}", file.display()))
}

fn uninstall(manager: &dyn Manager) -> Result<()> {
    let file = manager.file();
    if !file.exists() {
        say!("The service is not installed: there is no {}.", file.display());
        return Ok(());
    }
    manager.stop().with_context(|| format!("The service could not be stopped, so {} stays", file.display()))?;
    fs::remove_file(&file).with_context(|| format!("Cannot remove {}", file.display()))?;
    say!("Stopped Malamar and removed {}. The data stays.", file.display());
    Ok(())
}

/// Runs a service manager's command. The error has what it said.
fn call(program: &str, arguments: &[&str]) -> Result<()> {
    let output = std::process::Command::new(program).args(arguments).stdin(Stdio::null()).output();
    let output = output.with_context(|| format!("Cannot run {program}"))?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{program} {}` failed: {}", arguments.join(" "), said.trim());
    Ok(())
}
