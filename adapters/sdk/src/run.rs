//! What every adapter keeps track of during a run.

use std::mem::take;

use crate::*;

/// Collects the transcript, the answer and the failure as an adapter reads lines.
#[derive(Default)]
pub struct Run {
    events: Vec<Event>,
    reply: String,
    session_id: String,
    /// The kind of the last event, if it was a streamed piece that the next one may continue.
    streaming: Option<Voice>,
    final_text: Option<String>,
    structured: Option<String>,
    usage: Option<Usage>,
    failure: Option<Failure>,
    answered: bool,
    hopeless: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Voice {
    Text,
    Thinking,
}

impl Run {
    fn push(&mut self, event: Event) {
        self.streaming = None;
        self.events.push(event);
    }

    /// A whole message from the agent. The last one is the final text.
    pub fn text(&mut self, text: &str) {
        self.end_message();
        self.text_piece(text);
        self.end_message();
    }

    /// Makes the next streamed piece begin a new message.
    pub fn end_message(&mut self) {
        self.streaming = None;
    }

    /// A streamed piece of a message. Pieces are joined until a tool is used or the agent thinks.
    pub fn text_piece(&mut self, text: &str) {
        if !text.is_empty() {
            let continues = self.streaming.replace(Voice::Text) == Some(Voice::Text);
            let joined = self.final_text.take().filter(|_| continues).unwrap_or_default();
            self.final_text = Some(joined + text);
            self.events.push(Event::Text(Passage { text: text.into(), continues }));
        }
    }

    /// A whole thought.
    pub fn thinking(&mut self, text: &str) {
        if !text.is_empty() {
            self.push(Event::Thinking(Passage { text: text.into(), continues: false }));
        }
    }

    /// A streamed piece of a thought.
    pub fn thinking_piece(&mut self, text: &str) {
        if !text.is_empty() {
            let continues = self.streaming.replace(Voice::Thinking) == Some(Voice::Thinking);
            self.events.push(Event::Thinking(Passage { text: text.into(), continues }));
        }
    }

    /// A tool began. What the agent said before it was not its answer.
    pub fn tool_call(&mut self, id: &str, name: &str, input: String) {
        self.final_text = None;
        self.push(Event::ToolCall(ToolCall { id: id.into(), name: name.into(), input }));
    }

    pub fn tool_result(&mut self, id: &str, output: String, is_error: bool) {
        self.push(Event::ToolResult(ToolResult { id: id.into(), output, is_error }));
    }

    /// Reads content blocks as Anthropic's Messages API has them, which several CLIs print.
    pub fn content_blocks(&mut self, blocks: &Json) {
        for block in blocks.items() {
            match block["type"].text() {
                "text" => self.text(block["text"].text()),
                "thinking" => self.thinking(block["thinking"].text()),
                "tool_use" => self.tool_call(block["id"].text(), block["name"].text(), block["input"].tool_input()),
                "tool_result" => self.result_block(block),
                _ => {}
            }
        }
    }

    /// Reads the tool results among content blocks, and leaves out what the user is said to have written.
    pub fn result_blocks(&mut self, blocks: &Json) {
        let results = blocks.items().iter().filter(|block| block["type"].text() == "tool_result");
        results.for_each(|block| self.result_block(block));
    }

    fn result_block(&mut self, block: &Json) {
        self.tool_result(block["tool_use_id"].text(), block["content"].readable(), block["is_error"].is_true());
    }

    /// A remark by the CLI or the adapter. It may fall between the pieces of a message without parting them.
    pub fn notice(&mut self, level: NoticeLevel, text: &str) {
        if !text.is_empty() {
            self.events.push(Event::Notice(Notice { level, text: text.into() }));
        }
    }

    pub(crate) fn raw(&mut self, line: Line) {
        self.events.push(Event::Raw(line));
    }

    /// The CLI's id for the conversation. Repeats are dropped, and so is an id that would pass for a flag.
    pub fn session(&mut self, id: &str) {
        if !id.is_empty() && !id.starts_with('-') && id != self.session_id {
            self.session_id = id.into();
            self.events.push(Event::Session(id.into()));
        }
    }

    /// Sets the run's total so far.
    pub fn set_usage(&mut self, total: Usage) {
        if self.usage.replace(total) != Some(total) {
            self.events.push(Event::Usage(total));
        }
    }

    /// Adds to the run's total.
    pub fn add_usage(&mut self, more: Usage) {
        self.set_usage(self.usage.unwrap_or_default() + more);
    }

    /// Sends a line to the CLI's stdin.
    pub fn send_line(&mut self, line: &str) {
        self.reply.push_str(line);
        self.reply.push('\n');
    }

    /// Sets the final text, for a CLI that repeats it in its closing event.
    pub fn set_final_text(&mut self, text: &str) {
        if !text.is_empty() {
            self.final_text = Some(text.into());
        }
    }

    /// Sets the CLI's own structured output, unless it is null.
    pub fn set_structured(&mut self, answer: &Json) {
        if !answer.is_null() {
            self.structured = Some(answer.to_string());
        }
    }

    /// The CLI has finished its turn. Unless it also failed, the answer counts however it exits.
    pub fn answered(&mut self) {
        self.answered = true;
    }

    /// The run has failed, and the CLI is left to exit. The first failure of a known kind is the one reported.
    pub fn fail(&mut self, failure: Failure) {
        if matches!(self.failure, None | Some(Failure::Other(_))) {
            self.notice(NoticeLevel::Error, failure.message());
            self.failure = Some(failure);
        }
    }

    /// The run has failed, and the host should end the CLI at once.
    pub fn give_up(&mut self, failure: Failure) {
        self.fail(failure);
        self.hopeless = true;
    }

    /// Takes back a failure that the CLI has got over.
    pub fn recover(&mut self) {
        self.failure.take_if(|_| !self.hopeless);
    }

    pub(crate) fn take_parsed(&mut self) -> Parsed {
        let progress = match (self.hopeless, self.answered) {
            (true, _) => Progress::Hopeless,
            (_, true) => Progress::Answered,
            _ => Progress::Working,
        };
        Parsed { events: take(&mut self.events), reply: take(&mut self.reply), progress }
    }

    /// The failure, if there was one; else the answer, if the CLI finished its turn or exited with 0.
    pub fn conclude(self, exit: Exit) -> Conclusion {
        let outcome = match self.failure {
            Some(failure) => Err(failure),
            None if self.answered || exit.succeeded() => {
                Ok(Answer { structured: self.structured, final_text: self.final_text })
            }
            None => Err(Failure::Other(String::new())),
        };
        Conclusion { outcome, usage: self.usage }
    }
}
