//! A Malamar adapter for a CLI that reads a prompt on stdin and prints plain text.

use malamar_adapter::*;

struct Cli;

impl Adapter for Cli {
    fn describe() -> Description {
        Description {
            login_hint: "Run `my-cli` in a terminal and log in.".into(),
            // The id, the name that people see, the adapter's version, and the program to run.
            ..Description::new("my-cli", "my-cli", env!("CARGO_PKG_VERSION"), "my-cli")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        // Put the flags here that make the CLI run without asking questions.
        let launch = Launch::new(&[]).flag("--model", &request.model).stdin(&request.prompt);
        Ok((Self, launch))
    }

    // For a CLI that prints JSON lines, implement `read_json` too.
    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        match line.pipe {
            // The host looks for the agent's answer in this text.
            Pipe::Stdout => run.text_piece(&format!("{}\n", line.text)),
            Pipe::Stderr if line.text.to_ascii_lowercase().contains("not logged in") => {
                run.give_up(Failure::Auth(line.text.clone()));
            }
            Pipe::Stderr => return false,
        }
        true
    }
}

export_adapter!(Cli);
