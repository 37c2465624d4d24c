//! Malamar's types and rules. Nothing here does I/O.

#[macro_use]
mod macros;

pub mod activity;
pub mod actor;
pub mod adapter;
pub mod agent;
pub mod agent_loop;
pub mod answer;
pub mod audit;
pub mod branch;
pub mod chat;
pub mod credential;
pub mod diff;
pub mod encoding;
pub mod error;
pub mod event;
pub mod github;
pub mod health;
pub mod id;
pub mod inbox;
pub mod input;
pub mod inspector;
pub mod notification;
pub mod page;
pub mod rate_limit;
pub mod request;
pub mod run;
pub mod sandbox;
pub mod schedule;
pub mod search;
pub mod settings;
pub mod setup;
pub mod task;
pub mod template;
pub mod text;
pub mod time;
pub mod timetable;
pub mod transcript;
pub mod user;
pub mod workspace;

pub use error::{Error, Result};
