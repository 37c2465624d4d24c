//! Tests of the crate against real processes and files. They share one binary, to link only once.
#![allow(clippy::unwrap_used, clippy::panic, reason = "the helpers of tests may panic too")]

mod files;
mod processes;
mod programs;
#[cfg(target_os = "linux")]
mod server_death;
mod support;
