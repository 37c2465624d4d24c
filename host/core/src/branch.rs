//! A task's branch, in a `worktree` workspace.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Error, Result,
    diff::inline_code,
    id::{RunId, TaskId},
    sandbox::SandboxProvider,
    task::Task,
    text::{Content, Text, shorten},
    time::Timestamp,
    workspace::WorkspaceSettings,
};

pub const BRANCH_PREFIX: &str = "malamar/";
const MOST_SLUG_CHARACTERS: usize = 40;
const MOST_COPIED_PATTERNS: usize = 100;

/// What is stored of a branch. It holds all that is needed to put the worktree away once the workspace is gone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Branch {
    pub name: String,
    pub base_branch: String,
    /// The user's folder, or the server's clone of `repository_url`.
    pub repository: String,
    pub repository_url: Option<String>,
    /// That of the last run.
    pub sandbox: SandboxProvider,
    /// A reference on the remote to start from, in place of the base.
    pub start_reference: Option<String>,
    /// The name to push under, if it is not `name`.
    pub remote_branch: Option<String>,
    /// While this is set, no worktree is made and nothing runs. It says why.
    pub hold: Option<String>,
    pub is_set_up: bool,
    pub operation: Option<Operation>,
    pub conflict_files: Vec<String>,
    pub merged: Option<Merged>,
    /// The tip of a merged branch that has since gained only what the base has.
    pub caught_up_commit: Option<String>,
    pub pushed_commit: Option<String>,
    /// What a push that failed or was cut short may have left on the remote all the same.
    pub unconfirmed_push: Option<String>,
    /// What went amiss in making the worktree.
    pub problems: Vec<String>,
    /// Submodules and nested repositories with changes that are not on the branch.
    pub left_out: Vec<String>,
    /// Why the last changes could not be committed.
    pub commit_error: Option<String>,
}

/// Written down before it begins, so that it can be finished or undone after a crash.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Operation {
    /// The base is being moved to a merge's commit.
    Merge(Merged),
    /// Git is changing the worktree, in which everything was committed.
    Rewrite,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Merged {
    /// The commit on the base that holds the work.
    pub commit: String,
    /// The two ends of what was merged.
    pub from: String,
    pub head: String,
}

impl Branch {
    /// What agents are told, since a plain `git diff` would show them nothing.
    pub fn briefing(&self) -> String {
        let (name, base) = (&self.name, &self.base_branch);
        format!(
            "You work in a git worktree, on the branch `{name}`. Malamar commits what you change after each run, and a \
             human merges it, so do not switch branches, merge or push. `git diff {base}...HEAD` shows the work so far."
        )
    }

    pub fn notice(&self) -> Option<String> {
        let left_out = (!self.left_out.is_empty()).then(|| {
            let paths = self.left_out.join(", ");
            format!("Changes in these submodules or nested repositories are only in the worktree: {paths}")
        });
        let uncommitted =
            self.commit_error.as_ref().map(|error| format!("The latest changes are not committed. {error}"));
        let notices: Vec<_> =
            self.hold.iter().chain(&self.problems).cloned().chain(left_out).chain(uncommitted).collect();
        (!notices.is_empty()).then(|| notices.join("\n"))
    }
}

/// Asks the agents to resolve the conflicts that merging the base has left in `paths`.
pub fn conflict_comment(base: &str, paths: &[String]) -> String {
    const MOST_LISTED: usize = 100;
    let mut lines: Vec<_> =
        paths.iter().take(MOST_LISTED).map(|path| format!("- {}", inline_code(&shorten(path, 300)))).collect();
    if paths.len() > MOST_LISTED {
        lines.push(format!("- and {} more", paths.len() - MOST_LISTED));
    }
    format!(
        "{} has been merged into this branch, with conflicts in:\n\n{}\n\nResolve each so that the intent of both sides \
         is kept, and remove the conflict markers. A file without markers is binary, or was deleted on one side: decide \
         what it should be.",
        inline_code(base),
        lines.join("\n")
    )
}

/// Such as `malamar/fix-the-login-page-V1StGXR8`.
pub fn branch_name(task: &Task) -> String {
    let summary = task.summary.to_lowercase();
    let words: Vec<_> =
        summary.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let slug: String = words.join("-").chars().take(MOST_SLUG_CHARACTERS).collect();
    let slug = Some(slug.trim_end_matches('-')).filter(|slug| !slug.is_empty()).unwrap_or("task");
    format!("{BRANCH_PREFIX}{slug}-{}", task.id.as_str().chars().take(8).collect::<String>())
}

/// Git's rules for a branch's name, which also keep it from being read as an option or a revision.
pub fn is_branch_name(name: &str) -> bool {
    let is_good_part = |part: &str| !part.is_empty() && !part.starts_with('.') && !part.ends_with(".lock");
    name.split('/').all(is_good_part)
        && !name.starts_with('-')
        && !name.ends_with('.')
        && !["..", "@{"].iter().any(|banned| name.contains(banned))
        && !name.contains(|character: char| character.is_ascii_control() || " ~^:?*[\\".contains(character))
}

impl WorkspaceSettings {
    /// Clears the repository's settings that are blank, and refuses those that cannot work.
    pub(crate) fn check_repository(&mut self) -> Result<()> {
        for setting in [&mut self.repository_url, &mut self.base_branch, &mut self.setup_command] {
            setting.take_if(|text| text.as_str().trim().is_empty());
        }
        self.copy_files.retain(|pattern| !pattern.as_str().trim().is_empty());
        let is_inside = |path: &str| !path.starts_with(['/', ':']) && path.split('/').all(|part| part != "..");
        let url = self.repository_url.as_ref().map_or("", Text::as_str);
        let checks = [
            (url.starts_with('-') || url.contains(char::is_control), "repositoryUrl must be a git URL or a path"),
            (has_login(url), "repositoryUrl must not hold a password or token: use a git credential helper or SSH"),
            (
                self.base_branch.as_ref().is_some_and(|name| !is_branch_name(name.as_str())),
                "baseBranch must be the name of a branch",
            ),
            (self.copy_files.len() > MOST_COPIED_PATTERNS, "copyFiles must have at most 100 entries"),
            (
                !self.copy_files.iter().all(|pattern| is_inside(pattern.as_str())),
                "copyFiles must be paths inside the repository",
            ),
        ];
        let problems: Vec<_> = checks.iter().filter(|(is_bad, _)| *is_bad).map(|(_, problem)| *problem).collect();
        if problems.is_empty() { Ok(()) } else { Err(Error::invalid(problems.join("; "))) }
    }
}

/// A bare user name is allowed, as some hosts put it in the URLs that they hand out.
fn has_login(url: &str) -> bool {
    let authority = url.split_once("://").and_then(|(_, rest)| rest.split('/').next()).unwrap_or_default();
    authority.rsplit_once('@').is_some_and(|(login, _)| login.contains(':'))
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BranchStatus {
    pub name: String,
    pub base_branch: String,
    pub head_commit: String,
    /// The commits that the base lacks.
    pub ahead: u32,
    /// The base's commits that the branch lacks.
    pub behind: u32,
    #[schema(required)]
    pub worktree_path: Option<String>,
    /// The files in which the last merge or rebase conflicted.
    pub conflict_files: Vec<String>,
    #[schema(required)]
    pub merged_commit: Option<String>,
    #[schema(required)]
    pub pushed_commit: Option<String>,
    pub has_remote: bool,
    /// A warning to show.
    #[schema(required)]
    pub notice: Option<String>,
    /// The runs that changed something, oldest first.
    pub runs: Vec<RunCommit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RunCommit {
    pub run_id: RunId,
    pub task_id: TaskId,
    pub agent_name: String,
    /// The tip of the branch before the run.
    pub previous_commit: String,
    pub commit: String,
    pub created_at: Timestamp,
}

text_enum! {
    MergeStrategy {
        /// One commit with all the changes.
        Squash = "squash",
        /// A merge commit, which keeps the commit of each run.
        Merge = "merge",
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, ToSchema)]
pub struct MergeRequest {
    /// `squash` by default.
    pub strategy: Option<MergeStrategy>,
    /// The task's summary and description by default.
    pub message: Option<Content>,
}

#[cfg(test)]
mod tests {
    use proptest::{
        prelude::*,
        test_runner::{Config, RngSeed},
    };

    use super::*;
    use crate::id::WorkspaceId;

    fn name(summary: &str, id: &str) -> String {
        let task = Task::new(WorkspaceId::generate(), summary.into(), String::new(), Timestamp(0));
        branch_name(&Task { id: TaskId(id.into()), ..task })
    }

    #[test]
    fn a_branch_is_named_from_the_words_of_the_summary() {
        assert_eq!(name("--Fix the Café's menu.lock", "V1StGXR8_Z5j"), "malamar/fix-the-café-s-menu-lock-V1StGXR8");
        assert_eq!(name("🦑🎉", "-1StGXR8_Z5j"), "malamar/task--1StGXR8");
    }

    #[test]
    fn a_revision_or_option_is_no_branch_name() {
        for bad in ["", "-f", "main~1", "a..b", "a b", "a:b", "main@{1}", "a/", "a/.b", "a.lock", "*"] {
            assert!(!is_branch_name(bad), "{bad}");
        }
    }

    #[test]
    fn only_a_url_with_a_password_has_a_login() {
        assert!(has_login("https://me:secret@example.com/a.git"));
        assert!(
            !["ssh://git@example.com:22/a", "git@example.com:a/b", "https://example.com/a:b@c"]
                .into_iter()
                .any(has_login)
        );
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn any_summary_gives_a_name_that_git_and_the_file_system_accept(summary in ".{1,255}", id in "[-_a-zA-Z0-9]{21}") {
            let name = name(&summary, &id);
            prop_assert!(is_branch_name(&name) && name.len() < 200 && name.matches('/').count() == 1);
        }
    }
}
