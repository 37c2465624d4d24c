//! The catalogue: repositories and their open pull requests. It makes rows and nothing else.

use std::collections::HashMap;

use malamar_core::{
    Result,
    actor::Actor,
    branch::BRANCH_PREFIX,
    github::{GithubJobKind, PullRequest, PullRequestFacts, PullRequestFilter, Repository, RepositoryFacts, Tracking},
    page::{Page, Paged},
};
use malamar_store::Tx;

use super::{
    Again,
    client::{Client, Outcome},
    wire,
};
use crate::Engine;

/// Few enough that other changes do not wait long behind a sync.
const ROWS_PER_TRANSACTION: usize = 100;
/// A repository without a workspace is polled this many times less often.
const IDLE_SLOWDOWN: u32 = 10;

impl Engine {
    pub async fn repositories(&self, search: String, page: Page) -> Result<Paged<Repository>> {
        self.read(move |db| db.repositories(&search, page)).await
    }

    pub async fn pull_requests(&self, filter: PullRequestFilter, page: Page) -> Result<Paged<PullRequest>> {
        self.read(move |db| db.pull_requests(&filter, page)).await
    }
}

impl Client {
    pub async fn sync_catalogue(&self) -> Outcome<Again> {
        let login = self.get::<wire::User>("/user").await?.login;
        let listed: Vec<wire::Repository> = self.list("/user/repos?sort=full_name").await?;
        let listed: Vec<RepositoryFacts> = listed.into_iter().map(Into::into).collect();
        for some in listed.chunks(ROWS_PER_TRANSACTION) {
            let some = some.to_vec();
            self.write(Actor::System, move |tx| some.iter().try_for_each(|facts| tx.save_repository(facts))).await?;
        }
        let write = self.write(Actor::System, move |tx| {
            tx.mark_repositories_gone(&listed.iter().map(|facts| facts.id).collect::<Vec<_>>())?;
            tx.add_missing_github_jobs()?;
            let now = tx.now;
            tx.change_github_connection(|connection| {
                (connection.login, connection.synced_at) = (Some(login), Some(now))
            })
        });
        write.await.map(|()| Some(self.settings.poll_interval()))
    }

    pub async fn sync_repository(&self, id: i64) -> Outcome<Again> {
        let repository = self.engine.read(move |db| db.find_github_repository(id)).await?;
        let Some(repository) = repository.filter(|repository| !repository.is_gone) else { return Ok(None) };
        // Oldest first, so that a new pull request changes only the last page.
        let path = format!("/repos/{}/pulls?state=open&sort=created&direction=asc", repository.facts.full_name);
        let listed: Vec<wire::PullRequest> = self.list(&path).await?;
        let filter = PullRequestFilter { repository_id: Some(id), ..PullRequestFilter::default() };
        let known = self.engine.pull_requests(filter, Page::default()).await?.0;
        let mut unlisted: HashMap<_, _> = known.into_iter().map(|known| (known.facts.id, known.facts)).collect();
        let mut changed: Vec<PullRequestFacts> = listed.into_iter().map(Into::into).collect();
        // After a rename, another repository may have taken the name.
        changed.retain(|facts| facts.repository_id == id && unlisted.remove(&facts.id).as_ref() != Some(facts));
        for some in changed.chunks(ROWS_PER_TRANSACTION) {
            let some = some.to_vec();
            self.write(Actor::System, move |tx| some.iter().try_for_each(|facts| take_listed(tx, facts))).await?;
        }
        // Pages can shift while they are read, so one that is missing is asked about and not taken for closed.
        let write = self.write(Actor::System, move |tx| {
            unlisted.into_keys().try_for_each(|id| tx.ask_for_github_job(GithubJobKind::PullRequest, id))?;
            tx.note_repository_synced(id)
        });
        let slowdown = if repository.workspace_id.is_some() { 1 } else { IDLE_SLOWDOWN };
        write.await.map(|()| Some(self.settings.poll_interval() * slowdown))
    }
}

fn take_listed(tx: &mut Tx, facts: &PullRequestFacts) -> Result<()> {
    // What a change means for a task is decided in one place.
    if tx.find_pull_request(facts.id)?.is_some_and(|known| known.task_id.is_some()) {
        return tx.ask_for_github_job(GithubJobKind::PullRequest, facts.id);
    }
    tx.save_pull_request(facts)?;
    // Someone has opened it on GitHub, from a branch that a task pushed.
    if facts.head_branch.starts_with(BRANCH_PREFIX)
        && !facts.is_fork
        && let Some(mut task) = tx.task_without_pull_request(&facts.head_branch)?
        && tx.branch(&task.id)?.is_some_and(|branch| branch.pushed_commit.as_ref() == Some(&facts.head_commit))
    {
        tx.link_pull_request(facts.id, &mut task, Tracking { can_push: true, ..Tracking::default() })?;
    }
    Ok(())
}
