//! The two files that an agent is given for a chat.

use serde_json::json;

use super::Message;
use crate::{
    agent::Agent,
    health::{AdapterSummary, CliHealth},
    input::{TaskHistory, json_lines, or_none, output_line},
    page::Paged,
    workspace::Workspace,
};

const GUIDE: &str = include_str!("guide.md");
const MALAMAR_ACTIONS: &str = include_str!("actions.md");

pub struct ChatInput<'a> {
    pub workspace: &'a Workspace,
    /// None for the Malamar agent.
    pub agent: Option<&'a Agent>,
    /// The task that the chat is in.
    pub task: Option<&'a TaskHistory>,
    /// Newest first.
    pub messages: &'a Paged<Message>,
    pub may_rename: bool,
    pub context_path: &'a str,
    pub output_path: &'a str,
}

impl ChatInput<'_> {
    pub fn markdown(&self) -> String {
        let role = self
            .agent
            .map_or_else(|| GUIDE.trim().into(), |agent| format!("You are {}.\n\n{}", agent.name, agent.instruction));
        let messages = self.messages.0.iter().rev().map(|message| {
            json!({
                "role": message.role,
                "author": message.author_name,
                "message": message.message,
                "actions": message.actions,
                "created_at": message.created_at,
            })
        });
        let rename = r#"- `{"type": "rename_chat", "title": "…"}` gives this chat a title of a few words. Do that in this answer."#;
        let actions = [self.may_rename.then_some(rename), self.agent.is_none().then_some(MALAMAR_ACTIONS.trim())];
        format!(
            r#"# Malamar Chat Context

You are in a chat with a user. Answer their last message.

## Workspace

{description}

The workspace's settings, agents and adapters are in this file: {context_path}

# Your Role

{role}

{task}# Conversation

{conversation}

# Output Instruction

Answer with one JSON object: `{{"message": "markdown", "actions": [...]}}`. The user sees only `message`. The actions open to you are:

{actions}

If you have been given a way to return structured output, use that. If you cannot write the file below, make the JSON your final message.

{output}
"#,
            description = or_none(&self.workspace.description),
            task = self
                .task
                .map(|task| format!(
                    "This chat is about the task below, and runs in its working directory.\n\n{}\n\n",
                    task.markdown()
                ))
                .unwrap_or_default(),
            context_path = self.context_path,
            conversation = json_lines(messages, self.messages.1.total),
            actions = or_none(&actions.into_iter().flatten().collect::<Vec<_>>().join("\n")),
            output = output_line(self.output_path),
        )
    }
}

/// The file about the workspace. It holds no secret, and none of the server's settings.
pub fn context(workspace: &Workspace, agents: &[Agent], adapters: &[AdapterSummary], health: &[CliHealth]) -> String {
    let agent_lines = agents.iter().map(|agent| {
        json!({
            "id": agent.id,
            "order": agent.order,
            "name": agent.name,
            "cli_type": agent.cli_type,
            "model": agent.model,
            "permission": agent.permission,
            "instruction": agent.instruction,
        })
    });
    let adapter_lines = adapters.iter().map(|adapter| {
        let health = health.iter().find(|health| health.id == adapter.id);
        json!({
            "cli_type": adapter.id,
            "name": adapter.name,
            "installed": adapter.binary_path.is_some(),
            "health": health.map(|health| health.status),
            "error": health.and_then(|health| health.error.as_ref()),
            "install_hint": adapter.install_hint,
            "login_hint": adapter.login_hint,
        })
    });
    format!(
        "# Workspace\n\n{}\n\n# Agents\n\n{}\n\n# Adapters\n\n{}\n",
        json_lines(std::iter::once(json!(workspace)), 0),
        json_lines(agent_lines, 0),
        json_lines(adapter_lines, 0),
    )
}
