//! What an adapter may use. `docs/adapters.md` states the same figures.

use std::time::Duration;

pub(crate) const MEBIBYTE: usize = 1 << 20;

/// The size of a component's file.
pub const COMPONENT_BYTES: usize = 64 * MEBIBYTE;
/// How long one call may take, whether it computes or sleeps.
pub const CALL_DEADLINE: Duration = Duration::from_secs(5);
/// All of an instance's memories together.
pub const MEMORY_BYTES: usize = 256 * MEBIBYTE;
pub const STACK_BYTES: usize = MEBIBYTE;
/// All of an instance's tables together.
pub const TABLE_ELEMENTS: usize = 100_000;
/// WASI streams, timers and the like that an instance holds at once.
pub const HANDLES: usize = 1000;
/// What one call may return.
pub const RETURNED_BYTES: usize = 64 * MEBIBYTE;
/// What an instance writes to stdout and stderr goes to the debug log up to here, and is then dropped.
pub const LOGGED_BYTES: usize = 64 << 10;
/// An adapter's whole description.
pub const DESCRIPTION_BYTES: usize = 8 << 10;
/// One argument or variable. Linux passes on no more.
pub const ARGUMENT_BYTES: usize = (128 << 10) - 1;
pub const LAUNCH_FILES: usize = 32;
