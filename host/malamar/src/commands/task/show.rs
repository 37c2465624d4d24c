//! `malamar task show`, and how a task is put into words.

use anyhow::Result;
use malamar_core::{
    agent_loop::StopReason,
    task::{Comment, Task, TaskStatus, Wait, WaitReason},
};
use serde_json::json;

use crate::{
    client::Client,
    commands::text::{indented, one_line},
};

pub async fn run(client: &Client, id: &str, json: bool) -> Result<()> {
    let task = client.task(id).await?;
    let mut comments: Vec<Comment> = client.list(client.get(&["tasks", id, "comments"]), "comments").await?;
    comments.reverse();
    if json {
        let mut task = json!(task);
        task["comments"] = json!(comments);
        say!("{task:#}");
        return Ok(());
    }
    say!("{}\n{}\n{}", one_line(&task.summary), client.link(&task.id), state(&task));
    if let Some(branch) = &task.branch {
        say!("Branch: {}", one_line(branch));
    }
    if task.usage.budgeted_tokens() > 0 {
        let cost = task.usage.cost_usd.map(|cost| format!(", ${cost:.2}")).unwrap_or_default();
        say!("Used: {} tokens{cost}", task.usage.budgeted_tokens());
    }
    if !task.description.trim().is_empty() {
        say!("\n{}", indented(&task.description));
    }
    for comment in comments {
        say!("\n{} at {}:\n{}", one_line(&comment.author_name), comment.created_at, indented(&comment.content));
    }
    Ok(())
}

/// One sentence on where the task is.
pub fn state(task: &Task) -> String {
    match (task.status, &task.current_run, &task.wait) {
        (TaskStatus::Done, ..) => "The task is done.".into(),
        (TaskStatus::InReview, ..) => format!("The task {}.", stop(task.loop_state.stop_reason)),
        (_, Some(run), _) => format!("{} is working on the task.", one_line(&run.agent_name)),
        (_, None, Some(wait)) => waiting(wait),
        (_, None, None) => "The task is queued.".into(),
    }
}

fn stop(reason: Option<StopReason>) -> &'static str {
    match reason {
        None | Some(StopReason::Finished) => "is ready for review",
        Some(StopReason::Cancelled) => "was cancelled, and is in review",
        Some(StopReason::Failures | StopReason::Setup) => "failed, and is in review",
        Some(_) => "reached a limit, and is in review",
    }
}

pub fn waiting(wait: &Wait) -> String {
    let why = match wait.reason {
        WaitReason::Retry => "to retry",
        WaitReason::RateLimit => "for a rate limit",
        WaitReason::Dependencies => "for the tasks that it depends on",
    };
    format!("The task is waiting {why}{}.", wait.until.map(|until| format!(", until {until}")).unwrap_or_default())
}
