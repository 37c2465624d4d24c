//! The queue through which Malamar keeps up with GitHub. A job reads how things are, so running it twice does no harm.

use std::time::Duration;

use crate::time::Timestamp;

const LONGEST_RETRY_DELAY: Duration = Duration::from_secs(15 * 60);

text_enum! {
    GithubJobKind {
        /// Lists the repositories.
        Catalogue = "catalogue",
        /// Lists one repository's open pull requests.
        Repository = "repository",
        /// Reads one pull request, with its reviews and checks if it has a task.
        PullRequest = "pull_request",
        /// Brings a pull request and its task's branch into step.
        Branch = "branch",
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct GithubJob {
    pub kind: GithubJobKind,
    /// The id of the repository or pull request.
    pub subject_id: i64,
    pub due_at: Timestamp,
    pub asked_order: i64,
    /// In a row.
    pub failures: u32,
}

impl GithubJob {
    pub fn retry_delay(&self) -> Duration {
        Duration::from_secs(2 << self.failures.min(16)).min(LONGEST_RETRY_DELAY)
    }
}

/// The part of a reply that Malamar uses.
#[derive(Clone, Debug)]
pub struct SavedReply {
    pub etag: String,
    pub has_next: bool,
    pub json: String,
}
