//! Keeps a pull request and its task's branch in step, whenever the agents are at rest.

use std::time::Duration;

use malamar_core::{
    Result,
    actor::Actor,
    agent_loop::StopReason,
    branch::conflict_comment,
    github::{GithubJob, GithubJobKind, PullRequest, PullRequestState, Tracking, reply_body},
    page::Page,
    task::{Task, TaskStatus},
};
use malamar_store::{Db, Tx};
use serde_json::json;

use super::{
    Again,
    client::{Client, Outcome, if_within_reach},
    feedback::wake,
    wire,
};
use crate::branch::Checkout;

/// Long enough for a pass that has just ended to let go of the task.
const TURN_WAIT: Duration = Duration::from_secs(3);
const BUSY_RETRY: Duration = Duration::from_secs(5);
const FAILURES_BEFORE_ALERT: u32 = 3;

/// None while the agents have work: the end of it asks for this job again.
fn at_rest(db: &Db, id: i64) -> Result<Option<(PullRequest, Tracking, Task)>> {
    let Some(pull_request) = db.find_pull_request(id)? else { return Ok(None) };
    let task = pull_request.task_id.as_ref().map(|task| db.task(task)).transpose()?;
    let tracking = db.tracking(id)?;
    Ok(task.filter(|task| !task.status.is_open()).map(|task| (pull_request, tracking, task)))
}

/// The job goes on trying, ever less often. The owner hears of it once.
pub(super) fn report_failure(tx: &mut Tx, job: &GithubJob, error: &str) -> Result<()> {
    if job.kind == GithubJobKind::Branch
        && job.failures + 1 == FAILURES_BEFORE_ALERT
        && let Some((pull_request, tracking, mut task)) = at_rest(tx, job.subject_id)?
        && tracking.owes_push
    {
        let why =
            format!("Cannot update pull request #{} with the agents' work yet. {error}", pull_request.facts.number);
        tx.apply(&mut task, |task| task.on_outside_trouble(why, StopReason::Setup))?;
    }
    Ok(())
}

impl Client {
    pub async fn sync_branch(&self, id: i64) -> Outcome<Again> {
        let engine = &self.engine;
        let Some((_, _, task)) = engine.read(move |db| at_rest(db, id)).await? else { return Ok(None) };
        let Ok(_turn) = tokio::time::timeout(TURN_WAIT, engine.turns.take(&task.id)).await else {
            return Ok(Some(BUSY_RETRY));
        };
        let state = engine.read(move |db| at_rest(db, id)).await?.filter(|(_, _, current)| current.id == task.id);
        let Some((pull_request, tracking, task)) = state else { return Ok(None) };
        let mut checkout = engine.checkout(&task.id).await?;
        checkout.recover().await?;
        match (pull_request.facts.state, task.status) {
            (PullRequestState::Merged, TaskStatus::Done) => checkout.follow_merge(&pull_request.facts).await?,
            (PullRequestState::Open, TaskStatus::InReview) => {
                self.exchange(&mut checkout, &pull_request, &tracking).await?
            }
            _ => {}
        }
        Ok(None)
    }

    /// Takes in what others have pushed, then pushes what the agents have finished.
    async fn exchange(&self, checkout: &mut Checkout, pull_request: &PullRequest, tracking: &Tracking) -> Outcome<()> {
        let (facts, _) = self.read_pull_request(pull_request).await?;
        let id = facts.id;
        // A push would bring back the branch of a pull request that has just been merged.
        if facts.state != PullRequestState::Open {
            return self.write(Actor::System, move |tx| tx.ask_for_github_job(GithubJobKind::PullRequest, id)).await;
        }
        let conflicts = checkout.follow_pull_request(&facts).await?;
        if !conflicts.is_empty() {
            let comment = conflict_comment(&format!("origin/{}", facts.head_branch), &conflicts);
            return self.write(Actor::System, move |tx| hand_over_conflicts(tx, id, comment)).await;
        }
        if !tracking.owes_push {
            return Ok(());
        }
        let mut pushed = None;
        if tracking.can_push {
            let head = checkout.push_finished_work().await?;
            pushed = Some(head).filter(|head| *head != facts.head_commit);
            if tracking.owes_reply && self.settings.post_replies {
                if_within_reach(self.reply(pull_request, pushed.as_deref()).await)?;
            }
        }
        let write = self.write(Actor::System, move |tx| {
            // If the agents have been woken meanwhile, their next answer is owed as well.
            if at_rest(tx, id)?.is_some() {
                tx.change_tracking(id, |tracking| (tracking.owes_push, tracking.owes_reply) = (false, false))?;
            }
            if pushed.is_some() { tx.ask_for_github_job(GithubJobKind::PullRequest, id) } else { Ok(()) }
        });
        write.await
    }

    async fn reply(&self, pull_request: &PullRequest, pushed: Option<&str>) -> Outcome<()> {
        let Some(task) = pull_request.task_id.clone() else { return Ok(()) };
        let comments = self.engine.comments(task, Page::first(100)).await?.0;
        let Some(body) = reply_body(&comments, pushed) else { return Ok(()) };
        let path = format!("/repos/{}/issues/{}/comments", pull_request.repository, pull_request.facts.number);
        // An attempt whose answer was lost may have posted it.
        let posted: Vec<wire::Comment> = self.list(&path).await?;
        if !posted.iter().flat_map(|comment| &comment.body).any(|text| text.lines().next() == body.lines().next()) {
            self.post::<wire::Identified>(&path, &json!({"body": body})).await?;
        }
        Ok(())
    }
}

fn hand_over_conflicts(tx: &mut Tx, id: i64, comment: String) -> Result<()> {
    let Some(task) = tx.pull_request(id)?.task_id else { return Ok(()) };
    let mut task = tx.task(&task)?;
    tx.add_comment(&mut task, comment)?;
    wake(tx, &mut task, id).map(drop)
}
