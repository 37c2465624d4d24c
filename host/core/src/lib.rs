//! Malamar's types and rules. Nothing here does I/O.

pub mod adapter;
pub mod transcript;
