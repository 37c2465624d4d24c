//! Processes, sandbox providers and git. Every command and file access for a task goes through a [`Sandbox`].

mod bubblewrap;
mod files;
pub mod git;
mod lines;
mod local;
mod output;
mod process;
mod program;
mod sandbox;

pub use bubblewrap::Bubblewrap;
pub use lines::LineSplitter;
pub use output::{Output, run_to_end, run_until};
pub use process::{Processes, enclosing_runs, init};
pub use program::find_program;
pub use sandbox::{Command, Control, Process, Sandbox};
