//! The command line.

/// Like `println!`, but a closed pipe is an error to return and not a panic.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($text)*)?
    }};
}

mod adapters;
mod config;
mod doctor;
mod serve;
mod table;

use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::config::{Config, Flags};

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
            Command::Doctor => return doctor::run(resolved).await,
            Command::Config { json } => config::run(&resolved?, json)?,
            Command::Adapters(command) => adapters::run(command, resolved?).await?,
            Command::Openapi => say!("{:#}", crate::http::openapi()),
            Command::Version => say!("malamar {}", env!("CARGO_PKG_VERSION")),
        }
        Ok(ExitCode::SUCCESS)
    }
}
