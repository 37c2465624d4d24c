//! Loads, limits and calls adapter components. No other crate knows wasmtime or the WIT.

mod adapter;
mod bundled;
mod cache;
mod catalog;
mod contract;
mod error;
mod instance;
pub mod limits;
mod loader;
mod registry;
pub mod replay;
pub mod scaffold;
mod ticker;
mod validate;
mod watch;

pub use adapter::{Adapter, Session};
pub use catalog::{Listing, LoadState, Source};
pub use contract::CONTRACT_VERSION;
pub use error::AdapterError;
pub use loader::read_component;
pub use registry::Registry;
pub use validate::is_adapter_id;
