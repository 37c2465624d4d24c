//! The `malamar` binary: its command line, and the server that it runs by default.

mod client;
mod commands;
mod config;
mod http;
mod logging;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    // It forks, so it must come before any thread.
    malamar_engine::init();
    let command_line = commands::CommandLine::parse();
    let outcome = tokio::runtime::Runtime::new().map_err(Into::into).and_then(|runtime| {
        let outcome = runtime.block_on(command_line.run());
        // Nothing that is left, such as a compile in the background, is worth waiting for.
        runtime.shutdown_background();
        outcome
    });
    logging::flush();
    outcome.unwrap_or_else(|error| {
        // As in `malamar task list | head`: the reader has all that it wants.
        if error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        eprintln!("Error: {error:#}");
        ExitCode::FAILURE
    })
}
