//! `malamar task`.

mod follow;
mod printer;
mod show;

use std::{path::PathBuf, process::ExitCode};

use anyhow::Result;
use clap::{
    Args, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use malamar_core::{
    search::SearchResults,
    task::{Task, TaskStatus},
    text::shorten,
};
use reqwest::Method;
use serde::Deserialize;
use serde_json::{Value, json};

pub use self::show::state;
use super::{table, text::typed_or_file};
use crate::client::Client;

#[derive(Args, Debug)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print JSON; while following, one object a line
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Args, Debug)]
struct Which {
    /// The task's id
    #[arg(allow_hyphen_values = true, value_name = "TASK", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    id: String,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// File a task, and print its id
    Add {
        /// The workspace's title or id
        #[arg(allow_hyphen_values = true)]
        workspace: String,
        /// Without it, the file's first line is the summary
        #[arg(required_unless_present = "file")]
        summary: Option<String>,
        /// The description, in markdown
        #[arg(long, short, allow_hyphen_values = true, value_name = "TEXT", conflicts_with = "file")]
        description: Option<String>,
        /// Read the description from a file, or from standard input with -
        #[arg(long, short)]
        file: Option<PathBuf>,
        /// Then follow the task
        #[arg(long)]
        follow: bool,
    },
    /// List tasks, newest first
    List {
        /// A workspace's title or id [default: all]
        #[arg(allow_hyphen_values = true)]
        workspace: Option<String>,
        /// Only those with this status
        #[arg(long, value_parser = status_parser())]
        status: Option<TaskStatus>,
        /// How many to list
        #[arg(long, default_value_t = 50, value_name = "NUMBER")]
        limit: u32,
    },
    /// Search the summaries, descriptions and comments of tasks
    Search {
        /// Words that must all appear
        #[arg(required = true)]
        words: Vec<String>,
        /// A workspace's title or id [default: all]
        #[arg(long, allow_hyphen_values = true)]
        workspace: Option<String>,
        /// How many to list, at most 100
        #[arg(long, default_value_t = 20, value_name = "NUMBER")]
        limit: u32,
    },
    /// Show a task and its comments
    Show(Which),
    /// Comment, which sends the agents round again unless the task is done
    Comment {
        #[command(flatten)]
        task: Which,
        /// The comment, in markdown
        #[arg(required_unless_present = "file", conflicts_with = "file")]
        text: Option<String>,
        /// Read the comment from a file, or from standard input with -
        #[arg(long, short)]
        file: Option<PathBuf>,
        /// Then follow the task
        #[arg(long)]
        follow: bool,
    },
    /// Stop a task's run and move it to review
    Cancel(Which),
    /// Mark a task as done
    Done(Which),
    /// Stream the agents' work until the task needs a human. Exits with 3 if it stopped unfinished
    Follow(Which),
}

fn status_parser() -> impl TypedValueParser<Value = TaskStatus> {
    let statuses = [TaskStatus::Todo, TaskStatus::InProgress, TaskStatus::InReview, TaskStatus::Done];
    PossibleValuesParser::new(statuses.map(TaskStatus::as_str)).try_map(|name| TaskStatus::deserialize(json!(name)))
}

pub async fn run(Arguments { command, json }: Arguments, client: Client) -> Result<ExitCode> {
    match command {
        Command::Add { workspace, summary, description, file, follow } => {
            let text = typed_or_file(description, file)?;
            let (summary, description) =
                summary.as_deref().map_or_else(|| split_summary(&text), |typed| (typed, &text));
            let task = client.add_task(&workspace, summary, description).await?;
            if follow {
                return follow::run(&client, task.id.as_str(), json).await;
            }
            say!("{}", if json { serde_json::to_string_pretty(&task)? } else { task.id.into() });
        }
        Command::List { workspace, status, limit } => {
            let reply = client.tasks(workspace.as_deref(), status, limit).await?;
            if json { say!("{reply:#}") } else { list(&client, &reply).await? }
        }
        Command::Search { words, workspace, limit } => {
            let results = client.search(&words.join(" "), workspace.as_deref(), limit).await?;
            if json { say!("{:#}", json!(results)) } else { list_hits(results)? }
        }
        Command::Show(task) => show::run(&client, &task.id, json).await?,
        Command::Comment { task, text, file, follow } => {
            let comment = client.comment(&task.id, &typed_or_file(text, file)?).await?;
            if follow {
                return follow::run(&client, &task.id, json).await;
            }
            if json { say!("{comment:#}") } else { say!("Commented. {}", show::state(&client.task(&task.id).await?)) }
        }
        Command::Cancel(task) => {
            client.send(client.post(&["tasks", &task.id, "cancel"])).await?;
            report(&client.task(&task.id).await?, json)?;
        }
        Command::Done(task) => {
            let request = client.request(Method::PUT, &["tasks", &task.id]).json(&json!({"status": TaskStatus::Done}));
            report(&client.fetch(request).await?, json)?;
        }
        Command::Follow(task) => return follow::run(&client, &task.id, json).await,
    }
    Ok(ExitCode::SUCCESS)
}

/// As in a commit message. The marks of a markdown heading are left out.
fn split_summary(text: &str) -> (&str, &str) {
    let (first, rest) = text.trim_start().split_once('\n').unwrap_or((text, ""));
    let heading = first.trim_start_matches('#').strip_prefix(char::is_whitespace);
    (heading.unwrap_or(first), rest.trim_start_matches('\n'))
}

fn report(task: &Task, json: bool) -> Result<()> {
    say!("{}", if json { serde_json::to_string_pretty(task)? } else { show::state(task) });
    Ok(())
}

async fn list(client: &Client, reply: &Value) -> Result<()> {
    let (tasks, workspaces) = (Vec::<Task>::deserialize(&reply["tasks"])?, client.workspaces().await?);
    let shown = tasks.len();
    let rows = tasks.into_iter().map(|task| {
        let workspace = workspaces.iter().find(|workspace| workspace.id == task.workspace_id);
        let title = workspace.map(|workspace| workspace.title.clone()).unwrap_or_default();
        [task.id.into(), task.status.to_string(), title, task.summary]
    });
    table::print(["ID", "STATUS", "WORKSPACE", "SUMMARY"], rows)?;
    if reply["pagination"]["hasMore"] == true {
        eprintln!("The newest {shown} of {}. Pass --limit for more.", reply["pagination"]["total"]);
    }
    Ok(())
}

fn list_hits(results: SearchResults) -> Result<()> {
    let rows = results.hits.into_iter();
    let rows = rows
        .map(|hit| [hit.task_id.into(), hit.status.to_string(), shorten(&hit.summary, 50), shorten(&hit.excerpt, 70)]);
    table::print(["ID", "STATUS", "SUMMARY", "EXCERPT"], rows)?;
    if !results.is_complete {
        eprintln!("The index is still catching up, so there may be more.");
    }
    Ok(())
}
