//! Git, by way of the `git` program, so that the user's configuration and credentials apply.
//!
//! A [`Worktree`] holds what agents wrote, so git runs there inside the task's sandbox. Commands on the [`Repository`]
//! need the user's own rights, and so never look into a worktree that an agent has touched, nor run a hook from one.

mod command;
mod diff;
mod merge;
mod remote;
mod repository;
mod rewrite;
mod worktree;

pub use command::{Git, GitError, Result};
pub use diff::DiffLimits;
pub use merge::MergeCommit;
pub use remote::Credential;
pub use repository::Repository;
pub use worktree::{Access, Snapshot, Worktree};
