//! Runs the agent's instruction as a shell command. Exit 0 is a skip, and anything else a comment.

use std::collections::VecDeque;

use malamar_adapter::*;

/// The command travels in a file, because an argument has a length limit.
const SCRIPT: &str = "command.sh";
/// An adapter cannot look at files, so the shell says whether the command wrote an answer of its own.
const ANSWER_WRITTEN: &str = "[malamar: the command wrote an answer]";
const TAIL_LINES: usize = 100;
const TAIL_BYTES: usize = 8000;

#[derive(Default)]
struct Shell {
    tail: VecDeque<String>,
    tail_bytes: usize,
    is_cut: bool,
    wrote_answer: bool,
}

impl Adapter for Shell {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: false, resume: false, chat: false, usage: false, ai: false },
            rank: 1000,
            ..Description::new("shell", "Shell command", env!("CARGO_PKG_VERSION"), "sh")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        if request.instruction.trim().is_empty() {
            return Err("The agent's instruction is empty. Put the command to run there.".into());
        }
        let wrapper = format!(
            r#"(. "$0"); code=$?; if [ -s "$MALAMAR_OUTPUT" ]; then echo '{ANSWER_WRITTEN}' >&2; fi; exit $code"#
        );
        let launch = Launch::new(&["-c", &wrapper, &request.path_of(SCRIPT)])
            .file(SCRIPT, &(request.instruction.replace("\r\n", "\n") + "\n"))
            .variable("MALAMAR_INPUT", &request.input_path)
            .variable("MALAMAR_OUTPUT", &request.output_path);
        Ok((Self::default(), launch))
    }

    fn read_text(&mut self, line: &Line, _run: &mut Run) -> bool {
        self.wrote_answer |= line.text.ends_with(ANSWER_WRITTEN);
        if line.text == ANSWER_WRITTEN {
            return true;
        }
        self.remember(&line.text);
        false
    }

    fn conclude(self, exit: Exit, run: Run) -> Conclusion {
        let action = match exit {
            Exit::Code(0) if self.wrote_answer => return run.conclude(exit),
            Exit::Ended => return run.conclude(exit),
            Exit::Code(0) => json!({ "type": "skip" }),
            Exit::Code(code) => self.comment(&format!("The command exited with code {code}.")),
            Exit::Signal(signal) => self.comment(&format!("The command was ended by signal {signal}.")),
        };
        let structured = Some(json!({ "actions": [action] }).to_string());
        Conclusion { outcome: Ok(Answer { structured, final_text: None }), usage: None }
    }

    fn check(_request: &CheckRequest) -> Option<Launch> {
        None
    }

    fn read_check(_kind: CheckKind, _output: &CheckOutput) -> CheckReading {
        CheckReading::Inconclusive
    }
}

impl Shell {
    fn remember(&mut self, line: &str) {
        let start = line.ceil_char_boundary(line.len().saturating_sub(TAIL_BYTES));
        self.is_cut |= start > 0;
        self.tail_bytes += line.len() - start;
        self.tail.push_back(line[start..].into());
        while self.tail.len() > TAIL_LINES || self.tail_bytes > TAIL_BYTES {
            self.tail_bytes -= self.tail.pop_front().map_or(0, |dropped| dropped.len());
            self.is_cut = true;
        }
    }

    fn comment(self, verdict: &str) -> Value {
        let output = self.tail.iter().map(|line| without_terminal_codes(line)).collect::<Vec<_>>().join("\n");
        let output = output.trim_matches('\n');
        let content = if output.trim().is_empty() {
            format!("{verdict} It printed nothing.")
        } else {
            // A fence longer than any run of backticks inside keeps the output from being read as markdown.
            let backticks = output.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(backticks.max(2) + 1);
            let label = if self.is_cut { "The end of its output" } else { "Its output" };
            format!("{verdict} {label}:\n\n{fence}\n{output}\n{fence}")
        };
        json!({ "type": "comment", "content": content })
    }
}

export_adapter!(Shell);
