//! The markdown file that an agent is given for a task.

use serde::Serialize;
use serde_json::Value;

use crate::{
    activity::Log,
    actor::ActorType,
    agent::Agent,
    page::Paged,
    task::{Comment, Task},
    time::Timestamp,
    workspace::Workspace,
};

/// An input file holds this many of the newest comments, and as many activity entries.
pub const MOST_HISTORY_ENTRIES: u32 = 1_000;

pub fn prompt(input_path: &str) -> String {
    format!("Read the file at {input_path} and follow the instruction autonomously.")
}

/// A task with what has happened on it, newest first.
pub struct TaskHistory {
    pub task: Task,
    pub comments: Paged<Comment>,
    pub logs: Paged<Log>,
}

#[derive(Serialize)]
struct CommentLine<'a> {
    author: &'a str,
    author_type: ActorType,
    content: &'a str,
    created_at: Timestamp,
}

#[derive(Serialize)]
struct LogLine<'a> {
    event_type: &'a str,
    actor: &'a str,
    actor_type: ActorType,
    metadata: &'a Option<Value>,
    created_at: Timestamp,
}

impl TaskHistory {
    pub fn markdown(&self) -> String {
        let comments = self.comments.0.iter().rev().map(|comment| CommentLine {
            author: &comment.author_name,
            author_type: comment.author_type,
            content: &comment.content,
            created_at: comment.created_at,
        });
        let logs = self.logs.0.iter().rev().map(|log| LogLine {
            event_type: &log.event_type,
            actor: &log.actor_name,
            actor_type: log.actor_type,
            metadata: &log.metadata,
            created_at: log.created_at,
        });
        format!(
            "# Task\n\n## Summary\n\n{}\n\n## Description\n\n{}\n\n## Comments\n\n{}\n\n## Activity Log\n\n{}",
            self.task.summary,
            or_none(&self.task.description),
            json_lines(comments, self.comments.1.total),
            json_lines(logs, self.logs.1.total),
        )
    }
}

pub fn task_input(
    workspace: &Workspace,
    agents: &[Agent],
    agent: &Agent,
    history: &TaskHistory,
    output_path: &str,
) -> String {
    let others = agents.iter().filter(|other| other.id != agent.id).map(|other| format!("- {}", other.name));
    format!(
        r#"# Malamar Context

You are one of a team of agents that take turns on a task. Nobody is watching, so never wait for an answer: to ask something, say it in a comment. The agents run in order, and go round again for as long as anyone comments. When all of them skip, the task goes to a human for review.

## Workspace

{description}

# Your Role

You are {name}.

{instruction}

## Other Agents in This Workflow

{others}

{task}

# Output Instruction

When your work is done, answer with one JSON object: `{{"actions": [...]}}`. The actions are:

- `{{"type": "skip"}}` when you have nothing to do or to add. Never comment just to agree or to repeat something: every comment costs another pass.
- `{{"type": "comment", "content": "markdown"}}` to tell the team and the user what you did, found or need. They see nothing else that you write.
- `{{"type": "change_status", "status": "in_review"}}` to stop the loop and call the user, because the task is finished or only they can go on. Put a comment before it that says why.

If you have been given a way to return structured output, use that. If you cannot write the file below, make the JSON your final message.

{output}
"#,
        description = or_none(&workspace.description),
        name = agent.name,
        instruction = agent.instruction,
        others = or_none(&others.collect::<Vec<_>>().join("\n")),
        task = history.markdown(),
        output = output_line(output_path),
    )
}

pub(crate) fn output_line(output_path: &str) -> String {
    format!("Write your response as JSON to: {output_path}")
}

pub(crate) fn or_none(text: &str) -> &str {
    if text.trim().is_empty() { "(none)" } else { text }
}

/// One line each, so that nothing in them can pose as a heading.
pub(crate) fn json_lines(entries: impl ExactSizeIterator<Item = impl Serialize>, total: u64) -> String {
    let mut text = match total.saturating_sub(entries.len() as u64) {
        0 => String::new(),
        left_out => format!("The oldest {left_out} are left out.\n\n"),
    };
    text.push_str("```json\n");
    for entry in entries {
        text.push_str(&serde_json::to_string(&entry).unwrap_or_default());
        text.push('\n');
    }
    // JSON allows these three inside a string, but many readers take them for line breaks.
    text.replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029").replace('\u{85}', "\\u0085") + "```"
}
