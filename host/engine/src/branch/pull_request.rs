//! The git side of a pull request: following what happens to its branch on the remote.

use malamar_core::{
    Error, Result,
    actor::Actor,
    branch::{Branch, Merged, Operation},
    github::{FORK_HOLD, PullRequestFacts},
};

use super::Checkout;
use crate::Engine;

/// Holds what was last fetched. It is used only with the repository's turn.
const FETCHED: &str = "refs/malamar/fetched";

impl Engine {
    pub(crate) async fn clone_repository(&self, url: &str) -> Result<()> {
        let repository = self.config.data_dir.clone_of(url).to_string_lossy().into_owned();
        self.open_repository(&Branch { repository, repository_url: Some(url.into()), ..Branch::default() })
            .await
            .map(drop)
    }

    /// Makes a branch from its `start_reference`, and gives its tip.
    pub(crate) async fn fetch_branch(&self, branch: &Branch) -> Result<String> {
        let repository = self.open_repository(branch).await?;
        let _turn = self.repository_turn(&repository).await;
        self.latest_base(&repository, branch).await?;
        let (start, local) =
            (branch.start_reference.as_deref().unwrap_or("HEAD"), format!("refs/heads/{}", branch.name));
        Ok(repository.fetch(start, &local, self.git_credential().await?.as_ref()).await?)
    }
}

impl Checkout {
    /// Edits that are not committed yet may be work too.
    pub async fn may_have_work(&self) -> Result<bool> {
        Ok(self.status().await?.ahead > 0 || (self.worktree.exists().await? && self.worktree.has_changes().await?))
    }

    async fn fetch_aside(&self, reference: &str) -> Result<String> {
        let _turn = self.engine.repository_turn(&self.repository).await;
        Ok(self.repository.fetch(reference, FETCHED, self.engine.git_credential().await?.as_ref()).await?)
    }

    /// Takes in the commits that others have pushed, and gives the files in which they conflict with the task's.
    pub async fn follow_pull_request(&mut self, facts: &PullRequestFacts) -> Result<Vec<String>> {
        // GitHub moves `refs/pull` some time after a push, so the branch itself is read where that is possible.
        let reference = match facts.is_fork {
            true => format!("refs/pull/{}/head", facts.number),
            false => format!("refs/heads/{}", facts.head_branch),
        };
        let remote = self.fetch_aside(&reference).await?;
        let known = self.branch.pushed_commit.clone();
        if [&known, &self.branch.unconfirmed_push].iter().any(|commit| commit.as_ref() == Some(&remote)) {
            return Ok(Vec::new());
        }
        self.make_branch().await?;
        let local = self.commit_loose_changes().await?;
        let is_behind = self.repository.is_ancestor(&local, &remote).await?;
        let mut conflicts = Vec::new();
        if is_behind && !facts.is_fork && self.worktree.exists().await? {
            self.merge_remote(&remote).await?;
        } else if is_behind || known.as_ref() == Some(&local) {
            self.move_to(&remote, (!is_behind).then_some(&local), facts.is_fork).await?;
        } else if !self.repository.is_ancestor(&remote, &local).await? {
            // With work of its own, the branch takes in neither a fork's code nor a history that was rewritten.
            let Some(known) = known.filter(|_| !facts.is_fork) else { return Ok(conflicts) };
            if !self.repository.is_ancestor(&known, &remote).await? {
                return Ok(conflicts);
            }
            conflicts = self.merge_remote(&remote).await?;
        }
        self.save(|branch| (branch.pushed_commit, branch.unconfirmed_push) = (Some(remote), None)).await?;
        Ok(conflicts)
    }

    async fn merge_remote(&mut self, remote: &str) -> Result<Vec<String>> {
        self.make_worktree().await?;
        self.save(|branch| branch.operation = Some(Operation::Rewrite)).await?;
        let merged = self.worktree.merge_in(remote, "Merge what was pushed to the pull request").await;
        Ok(self.end_rewrite(merged).await??)
    }

    /// The worktree goes, and the next run makes another. A history that is `replaced` stays under a reference.
    async fn move_to(&mut self, commit: &str, replaced: Option<&String>, is_fork: bool) -> Result<()> {
        if is_fork {
            self.save(|branch| branch.hold = Some(FORK_HOLD.into())).await?;
        }
        if self.worktree.exists().await? && !self.remove_worktree().await? {
            return Err(Error::conflict(
                "The worktree holds work that is on no branch, so it cannot follow the pull request.",
            ));
        }
        if let Some(replaced) = replaced {
            self.repository.set_reference(&format!("refs/malamar/replaced/{replaced}"), replaced).await?;
        }
        Ok(self.repository.set_reference(&format!("refs/heads/{}", self.branch.name), commit).await?)
    }

    /// Pushes if there is anything new, and gives the tip of the branch.
    pub async fn push_finished_work(&mut self) -> Result<String> {
        let head = self.commit_loose_changes().await?;
        let pushed = match self.branch.pushed_commit.clone() {
            Some(pushed) => pushed,
            None => self.known_base().await?,
        };
        if head == pushed {
            return Ok(head);
        }
        let marked = self.repository.files_with_conflict_markers(&pushed, &head).await?;
        if let Some(path) = marked.first() {
            return Err(Error::conflict(format!("{path} still holds conflict markers, so nothing was pushed.")));
        }
        self.push(Actor::System).await.map(|()| head)
    }

    /// Notes the merge and removes the worktree. Work that was never pushed stays on the branch.
    pub async fn follow_merge(&mut self, facts: &PullRequestFacts) -> Result<()> {
        let commit = facts.merge_commit.clone().unwrap_or_else(|| facts.head_commit.clone());
        if self.branch.merged.as_ref().is_some_and(|merged| merged.commit == commit) {
            return Ok(());
        }
        let mut head = self.fetch_aside(&format!("refs/pull/{}/head", facts.number)).await?;
        self.make_branch().await?;
        let local = self.commit_loose_changes().await?;
        if self.repository.is_ancestor(&local, &head).await? {
            head = local;
        }
        // The user's own base is theirs to update, but the merge must be known here.
        self.fetch_aside(&format!("refs/heads/{}", facts.base_branch)).await?;
        let before = match self.repository.find_commit(&format!("{commit}~1")).await? {
            Some(parent) => parent,
            None => self.known_base().await?,
        };
        let from = self.repository.merge_base(&before, &head).await?;
        self.finish_merge(Actor::System, Merged { commit, from, head }).await
    }
}
