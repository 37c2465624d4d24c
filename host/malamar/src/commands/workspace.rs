//! `malamar workspace`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, Subcommand};
use malamar_core::{template::TEMPLATES, workspace::Workspace};
use malamar_engine::data_dir::expand_home;
use serde_json::json;

use super::{table, text};
use crate::{client::Client, http::MOST_SETUP_BYTES};

#[derive(Args, Debug)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// List the workspaces, the most recently active first
    List,
    /// Create a workspace, and print its id
    Add {
        title: String,
        /// The team to start with
        #[arg(long, value_parser = TEMPLATES.iter().map(|template| template.id).collect::<Vec<_>>())]
        template: Option<String>,
        /// The folder where the agents work [default: a temporary one for each task]
        #[arg(long, value_name = "FOLDER")]
        directory: Option<PathBuf>,
    },
    /// List the teams that a workspace can start with
    Templates,
    /// Write a workspace's instructions, limits and agents as one file, without secrets
    Export {
        /// Its title or id
        #[arg(allow_hyphen_values = true)]
        workspace: String,
        /// Where to write it [default: standard output]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Create a workspace from an exported file, and print its id
    Import {
        /// The file, or - for standard input
        file: PathBuf,
        /// A title in place of the file's own
        #[arg(long)]
        title: Option<String>,
    },
}

pub async fn run(Arguments { command, json }: Arguments, client: Client) -> Result<()> {
    match command {
        Command::List if json => say!("{:#}", json!({"workspaces": client.workspaces().await?})),
        Command::List => list(client.workspaces().await?)?,
        Command::Add { title, template, directory } => {
            let directory = directory.map(|path| std::path::absolute(expand_home(&path))).transpose()?;
            let directory = directory.map(|path| path.to_string_lossy().into_owned());
            let body = json!({"title": title, "template": template, "workingDirectory": directory});
            announce(&client.fetch(client.post(&["workspaces"]).json(&body)).await?, json)?;
        }
        Command::Templates if json => say!("{:#}", json!({"templates": TEMPLATES})),
        Command::Templates => {
            let rows = TEMPLATES.iter().map(|template| {
                let names: Vec<_> = template.agents.iter().map(|agent| agent.name).collect();
                [template.id.into(), names.join(", ")]
            });
            table::print(["TEMPLATE", "AGENTS"], rows)?;
        }
        Command::Export { workspace, output } => {
            let id = client.workspace(&workspace).await?.id;
            let setup = client.send(client.get(&["workspaces", id.as_str(), "export"])).await?.text().await?;
            match output.filter(|path| path != "-").map(|path| expand_home(&path)) {
                Some(path) => {
                    std::fs::write(&path, setup).with_context(|| format!("Cannot write {}", path.display()))?
                }
                None => say!("{}", setup.trim_end()),
            }
        }
        Command::Import { file, title } => {
            let request = client.post(&["workspaces", "import"]).query(&[("title", title)]);
            announce(&client.fetch(request.body(text::read_bytes(&file, MOST_SETUP_BYTES)?)).await?, json)?;
        }
    }
    Ok(())
}

fn list(workspaces: Vec<Workspace>) -> Result<()> {
    let rows = workspaces.into_iter().map(|Workspace { id, title, agent_count, task_counts: counts, .. }| {
        let numbers = [agent_count, counts.todo, counts.in_progress, counts.in_review, counts.done];
        let [agents, todo, in_progress, in_review, done] = numbers.map(|number| number.to_string());
        [id.into(), agents, todo, in_progress, in_review, done, title]
    });
    table::print(["ID", "AGENTS", "TODO", "IN PROGRESS", "IN REVIEW", "DONE", "TITLE"], rows)
}

fn announce(workspace: &Workspace, json: bool) -> Result<()> {
    say!("{}", if json { serde_json::to_string_pretty(workspace)? } else { workspace.id.to_string() });
    Ok(())
}
