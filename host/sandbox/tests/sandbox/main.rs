//! Tests of the crate against real processes and files. They share one binary, to link only once.
#![allow(clippy::unwrap_used, clippy::panic, reason = "the helpers of tests may panic too")]

#[cfg(target_os = "linux")]
mod bubblewrap;
mod diffs;
mod files;
mod merges;
mod processes;
mod programs;
mod remotes;
mod repository;
#[cfg(target_os = "linux")]
mod server_death;
mod support;
mod worktrees;
