//! `malamar mcp`: a user's own agent files and reads tasks, over stdio. Each tool is a call to the running server.

use std::time::Duration;

use anyhow::Result;
use malamar_core::{
    task::{Comment, Task},
    text::shorten,
};
use rmcp::{
    ServerHandler, ServiceExt,
    handler::server::wrapper::Parameters,
    model::{CallToolResult, ContentBlock},
    schemars::{self, JsonSchema},
    tool, tool_handler, tool_router,
};
use serde::Deserialize;
use serde_json::{Value, json};

use super::task::state;
use crate::client::Client;

/// Clients give up on a tool after a minute.
const DEFAULT_WAIT_SECONDS: u64 = 50;
const MOST_WAIT_SECONDS: u64 = 3600;
/// What a tool returns takes up the agent's context.
const DEFAULT_ITEMS: u32 = 20;
const MOST_ITEMS: u32 = 100;
const MOST_PURPOSE_CHARACTERS: usize = 300;

pub async fn run(client: Client) -> Result<()> {
    Tools { client: client.naming_runs() }.serve(rmcp::transport::stdio()).await?.waiting().await?;
    Ok(())
}

#[derive(Deserialize, JsonSchema)]
struct ListTasks {
    /// A workspace's title or id. All workspaces, if left out.
    workspace: Option<String>,
    /// todo, in_progress, in_review or done.
    status: Option<String>,
    /// 20 if left out, and at most 100.
    limit: Option<u32>,
}

#[derive(Deserialize, JsonSchema)]
struct CreateTask {
    /// The workspace's title or id.
    workspace: String,
    /// One line, of at most 255 characters.
    summary: String,
    /// Markdown. The agents know nothing of your conversation, so say all that they need.
    description: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
struct SearchTasks {
    /// Words that must all appear. Quotes make a phrase.
    query: String,
    /// A workspace's title or id. All workspaces, if left out.
    workspace: Option<String>,
    /// 20 if left out, and at most 100.
    limit: Option<u32>,
}

#[derive(Deserialize, JsonSchema)]
struct GetTask {
    task_id: String,
    /// How many of the latest comments to give: 20 if left out, and at most 100.
    comment_limit: Option<u32>,
    /// How many of the latest comments to pass over, to read earlier ones.
    comment_offset: Option<u32>,
}

#[derive(Deserialize, JsonSchema)]
struct WaitForTask {
    task_id: String,
    /// 50 if left out, and at most 3600.
    timeout_seconds: Option<u64>,
}

#[derive(Deserialize, JsonSchema)]
struct CommentOnTask {
    task_id: String,
    /// Markdown.
    content: String,
}

struct Tools {
    client: Client,
}

#[tool_router]
impl Tools {
    /// List the workspaces. Each is a team of agents with its own tasks.
    #[tool(annotations(read_only_hint = true))]
    async fn list_workspaces(&self) -> CallToolResult {
        answer(async {
            let workspaces = self.client.workspaces().await?.into_iter().map(|workspace| {
                json!({
                    "id": workspace.id,
                    "title": workspace.title,
                    "description": shorten(&workspace.description, MOST_PURPOSE_CHARACTERS),
                    "workingDirectory": workspace.working_directory,
                    "agentCount": workspace.agent_count,
                    "taskCounts": workspace.task_counts,
                })
            });
            Ok(json!({"workspaces": workspaces.collect::<Vec<_>>()}))
        })
        .await
    }

    /// List tasks, newest first. Those that are in_review are waiting for a human.
    #[tool(annotations(read_only_hint = true))]
    async fn list_tasks(&self, Parameters(asked): Parameters<ListTasks>) -> CallToolResult {
        answer(async {
            let status = serde_json::from_value(json!(asked.status))?;
            let reply = self.client.tasks(asked.workspace.as_deref(), status, bounded(asked.limit)).await?;
            let tasks: Vec<_> = Vec::deserialize(&reply["tasks"])?.iter().map(|task| self.brief(task)).collect();
            Ok(json!({"tasks": tasks, "total": reply["pagination"]["total"]}))
        })
        .await
    }

    /// File a task. The workspace's agents start on it at once, which costs money and changes files.
    #[tool]
    async fn create_task(&self, Parameters(asked): Parameters<CreateTask>) -> CallToolResult {
        answer(async {
            let description = asked.description.unwrap_or_default();
            Ok(self.brief(&self.client.add_task(&asked.workspace, &asked.summary, &description).await?))
        })
        .await
    }

    /// Search the summaries, descriptions and comments of tasks.
    #[tool(annotations(read_only_hint = true))]
    async fn search_tasks(&self, Parameters(asked): Parameters<SearchTasks>) -> CallToolResult {
        let SearchTasks { query, workspace, limit } = asked;
        answer(async { Ok(json!(self.client.search(&query, workspace.as_deref(), bounded(limit)).await?)) }).await
    }

    /// Read a task with its latest comments, oldest first. The agents' results are in the comments.
    #[tool(annotations(read_only_hint = true))]
    async fn get_task(&self, Parameters(asked): Parameters<GetTask>) -> CallToolResult {
        answer(self.read(&asked.task_id, bounded(asked.comment_limit), asked.comment_offset.unwrap_or(0))).await
    }

    /// Wait until the agents hand a task over, then read it. If it is still todo or in_progress, call this again.
    #[tool(annotations(read_only_hint = true))]
    async fn wait_for_task(&self, Parameters(asked): Parameters<WaitForTask>) -> CallToolResult {
        let patience =
            Duration::from_secs(asked.timeout_seconds.unwrap_or(DEFAULT_WAIT_SECONDS).min(MOST_WAIT_SECONDS));
        answer(async {
            tokio::time::timeout(patience, self.wait(&asked.task_id)).await.unwrap_or(Ok(()))?;
            self.read(&asked.task_id, DEFAULT_ITEMS, 0).await
        })
        .await
    }

    /// Comment on a task. Unless it is done, the agents read the comment and go round again.
    #[tool]
    async fn comment_on_task(&self, Parameters(asked): Parameters<CommentOnTask>) -> CallToolResult {
        answer(async {
            self.client.comment(&asked.task_id, &asked.content).await?;
            Ok(self.brief(&self.client.task(&asked.task_id).await?))
        })
        .await
    }
}

#[tool_handler(
    name = "malamar",
    instructions = "Malamar runs teams of coding agents on tasks. File one with create_task, then call wait_for_task. \
                    A task in_review needs a human: read its comments, and comment to send it back."
)]
impl ServerHandler for Tools {}

impl Tools {
    async fn wait(&self, id: &str) -> Result<()> {
        let mut changes = self.client.changes(id).await?;
        while self.client.task(id).await?.status.is_open() && changes.next().await {}
        Ok(())
    }

    async fn read(&self, id: &str, limit: u32, offset: u32) -> Result<Value> {
        let task = self.client.task(id).await?;
        let request = self.client.get(&["tasks", id, "comments"]).query(&[("limit", limit), ("offset", offset)]);
        let comments = self.client.list::<Comment>(request, "comments").await?.into_iter().rev().map(|comment| {
            let Comment { author_name, author_type, content, created_at, .. } = comment;
            json!({"authorName": author_name, "authorType": author_type, "content": content, "createdAt": created_at})
        });
        let mut whole = self.brief(&task);
        whole["description"] = json!(task.description);
        whole["branch"] = json!(task.branch);
        whole["usage"] = json!(task.usage);
        whole["comments"] = comments.collect();
        Ok(whole)
    }

    fn brief(&self, task: &Task) -> Value {
        json!({
            "id": task.id,
            "workspaceId": task.workspace_id,
            "summary": task.summary,
            "status": task.status,
            "state": state(task),
            "commentCount": task.comment_count,
            "url": self.client.link(&task.id).as_str(),
        })
    }
}

fn bounded(limit: Option<u32>) -> u32 {
    limit.unwrap_or(DEFAULT_ITEMS).min(MOST_ITEMS)
}

/// A failure is a result that the agent can read, and not an error of the protocol.
async fn answer(work: impl Future<Output = Result<Value>>) -> CallToolResult {
    match work.await {
        Ok(value) => CallToolResult::structured(value),
        Err(error) => CallToolResult::error(vec![ContentBlock::text(format!("{error:#}"))]),
    }
}
