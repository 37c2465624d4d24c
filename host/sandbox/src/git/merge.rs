//! Merging, in two steps so that a crash between them harms nothing: build the commit, then move the branch to it.

use std::collections::HashSet;

use super::command::{branch_reference, fields};
use super::{GitError, Repository, Result};

/// The line that ends a conflict left by [`super::Worktree::merge_in`]. Documents about git do not have the id.
const CONFLICT_MARKER: &str = "^>>>>>>> [0-9a-f]{40}";

pub struct MergeCommit<'a> {
    pub base: &'a str,
    pub head: &'a str,
    pub message: &'a str,
    pub is_squash: bool,
}

impl Repository {
    /// Builds the commit without touching any checkout or branch. Gives `None` if it would change nothing.
    pub async fn build_merge(&self, merge: MergeCommit<'_>) -> Result<Option<String>> {
        let MergeCommit { base, head, message, is_squash } = merge;
        let tree = self.merged_tree(base, head).await?;
        if tree == self.call(&["rev-parse", &format!("{base}^{{tree}}")]).text().await? {
            return Ok(None);
        }
        let unresolved = self.files_with_conflict_markers(base, &tree).await?;
        if !unresolved.is_empty() {
            return Err(GitError::Conflict(unresolved));
        }
        let signs = self.call(&["config", "--type=bool", "commit.gpgSign"]).answer().await?.as_deref() == Some("true");
        let has_identity = self.call(&["var", "GIT_COMMITTER_IDENT"]).outcome().await?.code == 0;
        let call = self
            .call(&["commit-tree", &tree, "-p", base])
            .arguments((!is_squash).then_some(["-p", head]).into_iter().flatten())
            .arguments(signs.then_some("-S"))
            .stdin(format!("{}\n", message.trim().replace('\0', "")));
        if has_identity { call } else { call.authored_by("Malamar") }.text().await.map(Some)
    }

    pub(super) async fn merged_tree(&self, base: &str, head: &str) -> Result<String> {
        let arguments = ["merge-tree", "--write-tree", "--name-only", "--no-messages", "-z", base, head];
        let outcome = self.call(&arguments).outcome().await?;
        let mut fields = fields(&outcome.stdout);
        match (outcome.code, fields.next()) {
            (0, Some(tree)) => Ok(tree),
            (1, Some(_)) => Err(GitError::Conflict(fields.filter(|path| !path.is_empty()).collect())),
            _ if outcome.reason().contains("usage: git merge-tree") => {
                Err(GitError::Failed("Merging needs git 2.38 or later.".into()))
            }
            _ => Err(outcome.error()),
        }
    }

    /// The files of `tree` with an unresolved conflict that `base` does not have.
    pub async fn files_with_conflict_markers(&self, base: &str, tree: &str) -> Result<Vec<String>> {
        let search = format!("-G{CONFLICT_MARKER}");
        let touched = self.call(&["diff-tree", "-r", "-z", "--name-only", &search, base, tree]).bytes().await?;
        let mut unresolved = Vec::new();
        for path in fields(&touched) {
            let is_left = ["grep", "--quiet", "-E", CONFLICT_MARKER, tree, "--", &format!(":(literal){path}")];
            if self.call(&is_left).answer().await?.is_some() {
                unresolved.push(path);
            }
        }
        Ok(unresolved)
    }

    /// Moves a branch forward to `commit`, and with it the checkout that has it, unless that would touch a file with
    /// uncommitted changes, an untracked file or an ignored one.
    pub async fn advance(&self, branch: &str, commit: &str) -> Result<()> {
        let Some(checkout) = self.checkout_of(branch).await? else {
            // Unlike `update-ref`, this refuses a branch that the user is rebasing or bisecting.
            let target = format!("{commit}:{}", branch_reference(branch));
            let options = ["--quiet", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules"];
            return self.call(&["fetch"]).arguments(options).arguments([".", &target]).run().await;
        };
        let options = ["--ff-only", "--quiet", "--no-autostash", "--no-overwrite-ignore", "--no-verify-signatures"];
        let call = self.git.call(&checkout, &["merge"]).arguments(options).arguments(["--no-squash", commit]);
        let outcome = call.outcome().await?;
        if outcome.code == 0 {
            return Ok(());
        }
        let (checkout, reason) = (checkout.display(), outcome.reason());
        Err(GitError::Failed(if reason.contains("would be overwritten") {
            let paths: Vec<_> = reason.lines().filter_map(|line| line.strip_prefix('\t')).collect();
            let paths = paths.join(", ");
            format!("Merging would overwrite uncommitted changes in {checkout}: {paths}. Commit or stash them first.")
        } else {
            format!("Could not merge into {checkout}: {reason}")
        }))
    }

    /// Finishes an [`Self::advance`] that was cut short after it had written files, which git would take for the
    /// user's edits. Says whether there was one.
    pub async fn resume_advance(&self, branch: &str, commit: &str) -> Result<bool> {
        let Some(checkout) = self.checkout_of(branch).await? else { return Ok(false) };
        let tip = self.tip(branch).await?;
        if self.find_commit(&format!("{commit}^")).await?.as_ref() != Some(&tip) {
            return Ok(false);
        }
        let compare = ["diff-tree", "-r", "-z", "--name-only", "--diff-filter=d", &tip, commit];
        let changed = self.call(&compare).bytes().await?;

        let index = self.git_folder.join("malamar-index");
        self.git.sandbox.remove_file(&index.with_extension("lock")).await?;
        let against_commit =
            |arguments: &[&str]| self.git.call(&checkout, arguments).variable("GIT_INDEX_FILE", &index);
        against_commit(&["read-tree", commit]).run().await?;
        against_commit(&["update-index", "-q", "--refresh"]).run().await?;
        let differing = against_commit(&["diff-files", "-z", "--name-only"]).bytes().await?;
        self.git.sandbox.remove_file(&index).await?;

        let differing: HashSet<_> = fields(&differing).collect();
        let written: String =
            fields(&changed).filter(|path| !differing.contains(path)).map(|path| path + "\0").collect();
        if written.is_empty() {
            return Ok(false);
        }
        self.git.call(&checkout, &["update-index", "--add", "--replace", "-z", "--stdin"]).stdin(written).run().await?;
        self.advance(branch, commit).await.map(|()| true)
    }
}
