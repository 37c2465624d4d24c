//! Tests of the compiled components, through the host. They are one program, because linking wasmtime is slow.
#![allow(clippy::unwrap_used, clippy::panic)]

mod acp;
mod cache;
mod commands;
mod containment;
mod loading;
mod output;
mod properties;
mod recordings;
mod shell;
mod support;
