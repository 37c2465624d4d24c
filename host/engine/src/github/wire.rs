//! The fields of GitHub's replies that Malamar uses. A deleted account or fork is null in them.

use malamar_core::{
    github::{PullRequestFacts, PullRequestState, RepositoryFacts},
    time::Timestamp,
};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct User {
    pub login: String,
}

#[derive(Serialize, Deserialize)]
pub struct Identified {
    pub id: i64,
}

#[derive(Serialize, Deserialize)]
pub struct Slugged {
    pub slug: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Repository {
    id: i64,
    full_name: String,
    description: Option<String>,
    html_url: String,
    clone_url: String,
    default_branch: String,
    private: bool,
    #[serde(default)]
    archived: bool,
}

impl From<Repository> for RepositoryFacts {
    fn from(repository: Repository) -> Self {
        Self {
            id: repository.id,
            full_name: repository.full_name,
            description: repository.description,
            url: repository.html_url,
            clone_url: repository.clone_url,
            default_branch: repository.default_branch,
            is_private: repository.private,
            is_archived: repository.archived,
        }
    }
}

#[derive(Serialize, Deserialize)]
struct End {
    #[serde(rename = "ref")]
    branch: String,
    sha: String,
    repo: Option<Identified>,
}

#[derive(Serialize, Deserialize)]
pub struct PullRequest {
    id: i64,
    number: i64,
    title: String,
    html_url: String,
    state: String,
    draft: Option<bool>,
    user: Option<User>,
    base: End,
    head: End,
    requested_reviewers: Option<Vec<Option<User>>>,
    requested_teams: Option<Vec<Slugged>>,
    merged_at: Option<Timestamp>,
    merge_commit_sha: Option<String>,
    updated_at: Timestamp,
}

/// Apart, so that a listing keeps no descriptions.
#[derive(Serialize, Deserialize)]
pub struct DescribedPullRequest {
    #[serde(flatten)]
    pub pull_request: PullRequest,
    pub body: Option<String>,
}

impl From<PullRequest> for PullRequestFacts {
    fn from(pull: PullRequest) -> Self {
        let repository_id = pull.base.repo.map_or(0, |repository| repository.id);
        let people = pull.requested_reviewers.into_iter().flatten().flatten().map(|user| user.login);
        let teams = pull.requested_teams.into_iter().flatten().filter_map(|team| Some(format!("@{}", team.slug?)));
        Self {
            id: pull.id,
            repository_id,
            number: pull.number,
            title: pull.title,
            url: pull.html_url,
            state: match (pull.merged_at, pull.state.as_str()) {
                (Some(_), _) => PullRequestState::Merged,
                (None, "open") => PullRequestState::Open,
                (None, _) => PullRequestState::Closed,
            },
            is_draft: pull.draft.unwrap_or(false),
            author: pull.user.map(|user| user.login),
            base_branch: pull.base.branch,
            head_branch: pull.head.branch,
            head_commit: pull.head.sha,
            is_fork: pull.head.repo.is_none_or(|repository| repository.id != repository_id),
            requested_reviewers: people.chain(teams).collect(),
            // Until the merge, it is the commit of a trial.
            merge_commit: pull.merged_at.and(pull.merge_commit_sha),
            updated_at: pull.updated_at,
        }
    }
}

/// On the conversation, or on the code.
#[derive(Serialize, Deserialize)]
pub struct Comment {
    pub id: i64,
    pub user: Option<User>,
    pub body: Option<String>,
    pub created_at: Timestamp,
    pub pull_request_review_id: Option<i64>,
    pub path: Option<String>,
    pub diff_hunk: Option<String>,
    pub original_line: Option<u32>,
    pub original_commit_id: Option<String>,
    pub side: Option<String>,
    pub subject_type: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Review {
    pub id: i64,
    pub user: Option<User>,
    pub body: Option<String>,
    pub state: String,
    pub author_association: Option<String>,
    pub submitted_at: Option<Timestamp>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Permission {
    pub permission: String,
}

#[derive(Serialize, Deserialize)]
pub struct CheckRuns {
    pub check_runs: Vec<CheckRun>,
}

#[derive(Serialize, Deserialize)]
pub struct CheckRun {
    pub id: i64,
    pub name: String,
    pub conclusion: Option<String>,
    pub html_url: Option<String>,
    pub output: CheckOutput,
    pub app: Option<Slugged>,
}

#[derive(Serialize, Deserialize)]
pub struct CheckOutput {
    pub title: Option<String>,
    pub summary: Option<String>,
    pub text: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Statuses {
    pub statuses: Vec<Status>,
}

#[derive(Serialize, Deserialize)]
pub struct Status {
    pub id: i64,
    pub context: String,
    pub state: String,
    pub description: Option<String>,
    pub target_url: Option<String>,
}
