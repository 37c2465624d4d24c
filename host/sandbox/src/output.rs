//! Runs a short command and collects what it prints.

use std::io;
use std::pin::pin;
use std::time::Duration;

use malamar_core::adapter::Exit;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWriteExt};

use crate::{Command, Process, Sandbox};

/// Once the tree is gone its pipes close at once, unless it handed them to a process outside it.
const LAST_OUTPUT_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub exit: Exit,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// One of the pipes gave more than the limit. Its start was kept.
    pub truncated: bool,
    pub timed_out: bool,
}

/// Keeps the first `output_limit` bytes of each pipe, and stops the command if it is still running after `timeout`.
pub async fn run_to_end(
    sandbox: &dyn Sandbox,
    command: Command,
    stdin: Vec<u8>,
    output_limit: usize,
    timeout: Duration,
) -> io::Result<Output> {
    run_until(sandbox, command, stdin, output_limit, tokio::time::sleep(timeout)).await
}

/// As [`run_to_end`], but the command's time is up when `give_up` completes.
pub async fn run_until(
    sandbox: &dyn Sandbox,
    command: Command,
    stdin: Vec<u8>,
    output_limit: usize,
    give_up: impl Future<Output = ()>,
) -> io::Result<Output> {
    let Process { stdin: mut input, stdout: output, stderr: errors, mut control } = sandbox.spawn(command).await?;
    let (mut stdout, mut stderr) = (Collected::default(), Collected::default());
    let (exit, timed_out) = {
        let feed = async move {
            // A command is free to exit without reading.
            let _ = input.write_all(&stdin).await;
        };
        let mut pipes =
            pin!(async { tokio::join!(feed, stdout.fill(output, output_limit), stderr.fill(errors, output_limit)) });
        let mut ending = pin!(async {
            tokio::select! {
                biased;
                exit = control.wait() => return (exit, false),
                () = give_up => control.stop(),
            }
            (control.wait().await, true)
        });
        tokio::select! {
            _ = &mut pipes => ending.await,
            ended = &mut ending => {
                let _ = tokio::time::timeout(LAST_OUTPUT_WAIT, pipes).await;
                ended
            }
        }
    };
    let truncated = stdout.truncated || stderr.truncated;
    Ok(Output { exit, stdout: stdout.bytes, stderr: stderr.bytes, truncated, timed_out })
}

#[derive(Default)]
struct Collected {
    bytes: Vec<u8>,
    truncated: bool,
}

impl Collected {
    async fn fill(&mut self, mut pipe: impl AsyncRead + Unpin, limit: usize) {
        let mut chunk = Vec::with_capacity(64 * 1024);
        while let Ok(length @ 1..) = pipe.read_buf(&mut chunk).await {
            let room = limit - self.bytes.len();
            self.truncated |= length > room;
            self.bytes.extend_from_slice(&chunk[..length.min(room)]);
            chunk.clear();
        }
    }
}
