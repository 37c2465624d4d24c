//! What a user does with pull requests: opens one from a task, makes a task of one, and lets a fork's code run.

use malamar_core::{
    Error, Result,
    actor::Actor,
    branch::{Branch, is_branch_name},
    event::Event,
    github::{
        FORK_HOLD, NewPullRequest, PullRequestFacts, PullRequestState, RepositoryFacts, RepositoryWorkspace,
        TaskPullRequest, Tracking, Trust, pull_request_body, repository_name,
    },
    id::TaskId,
    page::Page,
    task::{Task, TaskStatus},
    text::{MOST_TEXT_CHARACTERS, MOST_TITLE_CHARACTERS, shorten},
    time::Timestamp,
};
use reqwest::StatusCode;
use serde_json::{Value, json};

use super::{
    client::{Client, Failure, Outcome, encode},
    wire,
};
use crate::{Engine, branch::preparation::plan_branch};

impl Engine {
    pub async fn task_pull_request(&self, task: TaskId) -> Result<TaskPullRequest> {
        self.read(move |db| db.task_pull_request(&task)).await
    }

    /// Pushes the task's branch, and opens a pull request from it.
    pub async fn open_pull_request(&self, actor: Actor, id: TaskId, new: NewPullRequest) -> Result<TaskPullRequest> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _turn = engine.github.turns.take(&format!("task {id}")).await;
            let task = engine.task(id.clone()).await?;
            if let Some(open) = task.pull_request.as_ref().filter(|known| known.state == PullRequestState::Open) {
                return Err(Error::conflict(format!("The task has an open pull request, #{}.", open.number)));
            }
            let client = Client::new(&engine).await?;
            let checkout = engine.checkout(&id).await?;
            if let Some(hold) = &checkout.branch.hold {
                return Err(Error::conflict(hold));
            }
            let repository = client.repository_at(&checkout.repository.remote_url().await?).await?;
            if !checkout.may_have_work().await? {
                return Err(Error::conflict("The task has changed nothing, so there is nothing to propose."));
            }
            engine.push(actor.clone(), id.clone()).await?;
            let comments = engine.comments(id.clone(), Page::first(100)).await?.0;
            let head = checkout.branch.remote_branch.as_ref().unwrap_or(&checkout.branch.name);
            let request = json!({
                "title": new.title.map_or_else(|| task.summary.clone(), Into::into),
                "body": new.body.map_or_else(|| pull_request_body(&task, &comments), Into::into),
                "head": head,
                "base": checkout.branch.base_branch,
                "draft": new.is_draft.unwrap_or(false),
            });
            let facts = client.create_pull_request(&repository, head, &request).await?;
            let write = client.write(actor, move |tx| {
                tx.save_repository(&repository)?;
                tx.save_pull_request(&facts)?;
                tx.link_pull_request(facts.id, &mut tx.task(&id)?, Tracking { can_push: true, ..Tracking::default() })?;
                tx.task_pull_request(&id)
            });
            Ok(write.await?)
        })
        .await
    }

    /// Makes a virtual task real, with its branch but no worktree, and runs nothing. Says whether it was made.
    pub async fn pull_request_task(&self, actor: Actor, id: i64) -> Result<(Task, bool)> {
        let engine = self.clone();
        self.to_the_end(async move {
            let _turn = engine.github.turns.take(&format!("pull request {id}")).await;
            let known = engine.read(move |db| db.pull_request(id)).await?;
            if let Some(task) = known.task_id {
                return Ok((engine.task(task).await?, false));
            }
            let client = Client::new(&engine).await?;
            let (facts, description) = client.read_pull_request(&known).await?;
            client.make_task(actor, facts, &description).await.map(|task| (task, true))
        })
        .await
    }

    /// Lets the code of a fork run, as it is on the task's branch. New commits need it again.
    pub async fn trust_pull_request(&self, actor: Actor, id: TaskId, trust: Trust) -> Result<TaskPullRequest> {
        let current = self.task_pull_request(id.clone()).await?;
        if !current.needs_trust {
            return Ok(current);
        }
        let _turn = self.turns.take(&id).await;
        let checkout = self.checkout(&id).await?;
        let commit = checkout.repository.tip(&checkout.branch.name).await?;
        if trust.commit.is_some_and(|read| read.as_str() != commit) {
            return Err(Error::conflict("The pull request has changed since you read it. Read it again."));
        }
        let branch = Branch { hold: None, ..checkout.branch };
        self.write(actor, move |tx| {
            let task = tx.task(&id)?;
            tx.save_branch(&id, &branch)?;
            tx.log(&task, "fork_trusted", Some(json!({"commit": commit})))?;
            tx.record(Event::new("task.fork_trusted", &task).with("commit", commit))?;
            tx.task_pull_request(&id)
        })
        .await
    }
}

impl Client {
    async fn repository_at(&self, remote: &str) -> Outcome<RepositoryFacts> {
        let url = remote.to_owned();
        if let Some(repository) = self.engine.read(move |db| db.repository_cloned_from(&url)).await? {
            return Ok(repository.facts);
        }
        let name = self.settings.site().and_then(|site| repository_name(remote, &site));
        let name =
            name.ok_or_else(|| Error::conflict("The repository's remote is not on the GitHub that is connected."))?;
        Ok(self.get::<wire::Repository>(&format!("/repos/{name}")).await?.into())
    }

    async fn create_pull_request(
        &self,
        repository: &RepositoryFacts,
        head: &str,
        request: &Value,
    ) -> Outcome<PullRequestFacts> {
        let path = format!("/repos/{}/pulls", repository.full_name);
        match self.post::<wire::PullRequest>(&path, request).await {
            // It may exist: opened by hand, or by an attempt whose answer was lost.
            Err(refusal @ Failure::Refused(StatusCode::UNPROCESSABLE_ENTITY, _)) => {
                let owner = repository.full_name.split('/').next().unwrap_or_default();
                let search = format!("{path}?state=open&head={}", encode(&format!("{owner}:{head}")));
                let found: Vec<wire::PullRequest> = self.list(&search).await?;
                found
                    .into_iter()
                    .map(PullRequestFacts::from)
                    .find(|facts| facts.head_branch == head && !facts.is_fork)
                    .ok_or(refusal)
            }
            outcome => outcome.map(Into::into),
        }
    }

    async fn make_task(&self, actor: Actor, facts: PullRequestFacts, description: &str) -> Result<Task> {
        let (engine, repository) = (&self.engine, facts.repository_id);
        if !is_branch_name(&facts.base_branch) {
            return Err(Error::conflict("The pull request's base has a name that cannot be used."));
        }
        let (workspace, _) =
            engine.repository_workspace(actor.clone(), repository, RepositoryWorkspace::default()).await?;
        let default_branch = engine.read(move |db| db.repository(repository)).await?.facts.default_branch;
        // A fork's `main` is not this repository's, and agents never push to the default branch.
        let can_push = !facts.is_fork && facts.head_branch != default_branch && is_branch_name(&facts.head_branch);
        let (summary, description) =
            (shorten(&facts.title, MOST_TITLE_CHARACTERS), shorten(description, MOST_TEXT_CHARACTERS));
        let mut task = Task::new(workspace.id.clone(), summary, description, Timestamp::now());
        task.status = if facts.state == PullRequestState::Merged { TaskStatus::Done } else { TaskStatus::InReview };
        task.owner = actor.as_owner();
        let mut branch = Branch {
            base_branch: facts.base_branch.clone(),
            start_reference: Some(format!("refs/pull/{}/head", facts.number)),
            remote_branch: can_push.then(|| facts.head_branch.clone()),
            hold: facts.is_fork.then(|| FORK_HOLD.into()),
            ..plan_branch(&engine.config.data_dir, &workspace, &task)
        };
        branch.pushed_commit = Some(engine.fetch_branch(&branch).await?);
        let write = self.write(actor, move |tx| {
            tx.save_pull_request(&facts)?;
            tx.add_task(&task)?;
            tx.add_branch(&mut task, &branch)?;
            let tracking = Tracking { can_push, has_unread_history: true, ..Tracking::default() };
            tx.link_pull_request(facts.id, &mut task, tracking).map(|()| task)
        });
        Ok(write.await?)
    }
}
