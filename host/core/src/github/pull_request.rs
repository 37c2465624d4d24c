//! Pull requests: as virtual tasks, and as what a real task follows.

use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    id::TaskId,
    text::{Text, Title},
    time::Timestamp,
};

text_enum! {
    PullRequestState {
        Open = "open",
        Closed = "closed",
        Merged = "merged",
    }
}

text_enum! {
    CheckState {
        Pending = "pending",
        Passed = "passed",
        Failed = "failed",
        /// Skipped, cancelled or neutral.
        Skipped = "skipped",
    }
}

text_enum! {
    ReviewState {
        Requested = "requested",
        Approved = "approved",
        ChangesRequested = "changes_requested",
    }
}

/// What GitHub says of a pull request.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PullRequestFacts {
    pub id: i64,
    pub repository_id: i64,
    pub number: i64,
    pub title: String,
    pub url: String,
    pub state: PullRequestState,
    pub is_draft: bool,
    /// Null if the account has been deleted.
    #[schema(required)]
    pub author: Option<String>,
    pub base_branch: String,
    pub head_branch: String,
    pub head_commit: String,
    pub is_fork: bool,
    /// Logins, and teams as `@slug`.
    pub requested_reviewers: Vec<String>,
    #[schema(required)]
    pub merge_commit: Option<String>,
    pub updated_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PullRequest {
    #[serde(flatten)]
    pub facts: PullRequestFacts,
    /// `owner/name`.
    pub repository: String,
    /// Null while it is a virtual task.
    #[schema(required)]
    pub task_id: Option<TaskId>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Check {
    pub name: String,
    pub state: CheckState,
    #[schema(required)]
    pub url: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Review {
    pub author: String,
    pub state: ReviewState,
}

/// What is kept for a pull request that has a task.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Tracking {
    pub checks: Vec<Check>,
    /// Each reviewer's last verdict.
    pub reviews: Vec<Review>,
    /// Whether what was said before the task was made is yet to be read. That wakes and notifies nobody.
    pub has_unread_history: bool,
    /// Whether the task's branch is the pull request's. That of a fork is not.
    pub can_push: bool,
    /// How often GitHub has woken the agents, or would have, since a user last did.
    pub wakes: u32,
    pub owes_push: bool,
    pub owes_reply: bool,
}

/// What a task's card shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PullRequestSummary {
    pub id: i64,
    pub number: i64,
    pub url: String,
    pub state: PullRequestState,
    pub is_draft: bool,
    #[schema(required)]
    pub checks: Option<CheckState>,
    #[schema(required)]
    pub review: Option<ReviewState>,
}

impl Tracking {
    /// A reviewer who has been asked again counts as not having answered.
    pub fn current_reviews(&self, facts: &PullRequestFacts) -> Vec<Review> {
        let asked = &facts.requested_reviewers;
        let given = self.reviews.iter().filter(|review| !asked.contains(&review.author)).cloned();
        given
            .chain(asked.iter().map(|author| Review { author: author.clone(), state: ReviewState::Requested }))
            .collect()
    }

    /// Of the checks and of the reviews, the worst counts.
    pub fn summary(&self, facts: &PullRequestFacts) -> PullRequestSummary {
        let reviews = self.current_reviews(facts);
        let mut checks = [CheckState::Failed, CheckState::Pending, CheckState::Passed].into_iter();
        let mut verdicts = [ReviewState::ChangesRequested, ReviewState::Requested, ReviewState::Approved].into_iter();
        PullRequestSummary {
            id: facts.id,
            number: facts.number,
            url: facts.url.clone(),
            state: facts.state,
            is_draft: facts.is_draft,
            checks: checks.find(|state| self.checks.iter().any(|check| check.state == *state)),
            review: verdicts.find(|state| reviews.iter().any(|review| review.state == *state)),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TaskPullRequest {
    #[serde(flatten)]
    pub pull_request: PullRequest,
    pub checks: Vec<Check>,
    pub reviews: Vec<Review>,
    /// Whether the agents' work is pushed to it.
    pub can_push: bool,
    /// It holds code from a fork that nobody has allowed to run.
    pub needs_trust: bool,
    /// Why it may be out of date, or why a push failed.
    #[schema(required)]
    pub error: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(rename_all = "camelCase")]
pub struct PullRequestFilter {
    pub repository_id: Option<i64>,
    /// `open` by default.
    pub state: Option<PullRequestState>,
    /// A literal part of the title, in any case, or a number.
    pub q: Option<String>,
    /// A login whose review has been requested.
    pub reviewer: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewPullRequest {
    /// The task's summary by default.
    pub title: Option<Title>,
    /// By default, the task's description and each agent's last comment.
    pub body: Option<Text>,
    pub is_draft: Option<bool>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct Trust {
    /// The commit that was read. If the branch has moved on, the request is refused.
    pub commit: Option<Title>,
}
