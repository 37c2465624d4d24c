//! What `malamar task follow` prints: text for people, or a line of JSON for each thing that happens.

use std::io::Write;

use anyhow::Result;
use malamar_core::{
    run::{Run, RunEvent},
    task::{Comment, Task, Wait},
    text::shorten,
    transcript::TranscriptEvent,
};
use serde_json::json;

use super::show;
use crate::commands::text::{indented, one_line, printable};

const MOST_TOOL_CHARACTERS: usize = 160;

pub enum News<'a> {
    Started(&'a Task),
    Run(&'a Run),
    Event(&'a Run, &'a RunEvent),
    Comment(&'a Comment),
    Wait(&'a Wait),
    Stopped(&'a Task),
}

pub struct Printer {
    json: bool,
    /// An agent's text comes in pieces, so its last line is left open.
    is_in_text: bool,
}

impl Printer {
    pub fn new(json: bool) -> Self {
        Self { json, is_in_text: false }
    }

    pub fn print(&mut self, news: News) -> Result<()> {
        if self.json {
            let line = match news {
                News::Started(task) => json!({"type": "started", "task": task}),
                News::Run(run) => json!({"type": "run", "run": run}),
                News::Event(run, event) => json!({"type": "event", "runId": run.id, "event": event}),
                News::Comment(comment) => json!({"type": "comment", "comment": comment}),
                News::Wait(wait) => json!({"type": "wait", "wait": wait}),
                News::Stopped(task) => json!({"type": "stopped", "task": task}),
            };
            say!("{line}");
            return Ok(());
        }
        match news {
            News::Started(task) => self.line(&format!("{} ({})", one_line(&task.summary), task.id)),
            News::Run(run) => {
                self.line(&format!("\n▶ {} ({}, pass {})", one_line(&run.agent_name), run.cli_type, run.pass))
            }
            News::Event(_, event) => self.event(&event.event),
            News::Comment(comment) => {
                self.line(&format!("\n● {}:\n{}", one_line(&comment.author_name), indented(&comment.content)))
            }
            News::Wait(wait) => self.line(&format!("\n{}", show::waiting(wait))),
            News::Stopped(task) => self.line(&format!("\n{}", show::state(task))),
        }
    }

    fn event(&mut self, event: &TranscriptEvent) -> Result<()> {
        let brief = |text: &str| shorten(&one_line(text), MOST_TOOL_CHARACTERS);
        match event {
            TranscriptEvent::Text { text, continues } => {
                let opening = match (self.is_in_text, continues) {
                    (true, true) => "",
                    (true, false) => "\n  ",
                    (false, _) => "  ",
                };
                self.is_in_text = true;
                let mut stdout = std::io::stdout();
                write!(stdout, "{opening}{}", printable(text).replace('\n', "\n  "))?;
                Ok(stdout.flush()?)
            }
            TranscriptEvent::ToolCall { name, input, .. } => {
                self.line(&format!("  → {} {}", brief(name), brief(input)))
            }
            TranscriptEvent::ToolResult { output, is_error: true, .. } => self.line(&format!("  ✗ {}", brief(output))),
            TranscriptEvent::Notice { text, .. } | TranscriptEvent::Raw { text, .. } => self.line(&indented(text)),
            _ => Ok(()),
        }
    }

    fn line(&mut self, text: &str) -> Result<()> {
        say!("{}{text}", if std::mem::take(&mut self.is_in_text) { "\n" } else { "" });
        Ok(())
    }
}
