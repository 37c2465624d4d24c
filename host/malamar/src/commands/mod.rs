//! The command line.

/// Like `println!`, but a closed pipe is an error to return and not a panic.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($text)*)?
    }};
}

mod adapters;
mod backup;
mod config;
mod doctor;
mod manual;
mod mcp;
mod serve;
mod service;
mod table;
mod task;
mod text;
mod tokens;
mod users;
mod workspace;

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

use crate::{
    client::Client,
    config::{Config, Flags},
};

/// A team of coding agents that takes turns on your tasks. Without a command, it serves the web app and the API.
#[derive(Debug, Parser)]
#[command(name = "malamar", version)]
pub struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Serve the web app and the API, and run the agents (the default)
    Serve,
    /// File, read, follow and steer tasks on a running server
    Task(task::Arguments),
    /// List, create, export and import the workspaces of a running server
    Workspace(workspace::Arguments),
    /// Let your own agent file and read tasks, by the Model Context Protocol over stdio
    Mcp,
    /// Add, list, change and remove accounts
    #[command(subcommand)]
    Users(users::Command),
    /// Add, list and revoke API tokens
    #[command(subcommand)]
    Tokens(tokens::Command),
    /// Copy the database to a file, which is safe while the server runs
    Backup {
        file: PathBuf,
        /// Replace the file if it exists
        #[arg(long)]
        force: bool,
    },
    /// Put a backup in the database's place, while the server is stopped
    Restore { file: PathBuf },
    /// Check the data directory, the database, the configuration and each AI CLI
    Doctor,
    /// Show each configuration value and where it came from
    Config {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Work with the adapters, which teach Malamar each CLI
    #[command(subcommand)]
    Adapters(adapters::Command),
    /// Print the script that completes commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Have systemd or launchd keep the server running
    #[command(subcommand)]
    Service(service::Command),
    /// Write the man pages into a folder
    #[command(hide = true)]
    Manual { folder: PathBuf },
    /// Print the OpenAPI document of the HTTP API
    Openapi,
    /// Print the version
    Version,
}

impl CommandLine {
    pub async fn run(self) -> Result<ExitCode> {
        let resolved = Config::resolve(self.flags);
        let command = self.command.unwrap_or(Command::Serve);
        // The server says it in its log.
        if let Some(config) = resolved.as_ref().ok().filter(|_| !matches!(command, Command::Serve)) {
            config.warnings.iter().for_each(|warning| eprintln!("Warning: {warning}"));
        }
        match command {
            Command::Serve => serve::run(resolved?).await?,
            Command::Task(arguments) => return task::run(arguments, Client::new(&resolved?)?).await,
            Command::Workspace(arguments) => workspace::run(arguments, Client::new(&resolved?)?).await?,
            Command::Mcp => mcp::run(Client::new(&resolved?)?).await?,
            Command::Users(command) => users::run(command, resolved?).await?,
            Command::Tokens(command) => tokens::run(command, resolved?).await?,
            Command::Backup { file, force } => backup::back_up(&resolved?, &file, force)?,
            Command::Restore { file } => backup::restore(&resolved?, &file)?,
            Command::Doctor => return doctor::run(resolved).await,
            Command::Config { json } => config::run(&resolved?, json)?,
            Command::Adapters(command) => adapters::run(command, resolved?).await?,
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "malamar", &mut script);
                say!("{}", String::from_utf8_lossy(&script).trim_end());
            }
            Command::Service(command) => service::run(command, &resolved?)?,
            Command::Manual { folder } => manual::run(&folder)?,
            Command::Openapi => say!("{:#}", crate::http::openapi()),
            Command::Version => say!("malamar {}", env!("CARGO_PKG_VERSION")),
        }
        Ok(ExitCode::SUCCESS)
    }
}
