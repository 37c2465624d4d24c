//! Gives a task the news of its pull request, in one transaction, and decides whether that wakes the agents.

use malamar_core::{
    Result,
    agent_loop::StopReason,
    diff::LineComment,
    event::Event,
    github::{Check, FailedCheck, GithubJobKind, PullRequestFacts, PullRequestState, Remark, Review},
    id::TaskId,
    inbox::NotificationKind,
    task::{Task, TaskStatus},
};
use malamar_store::Tx;
use serde_json::json;

#[derive(Default)]
pub(super) struct News {
    pub remarks: Vec<Remark>,
    pub failures: Vec<FailedCheck>,
    pub checks: Vec<Check>,
    pub reviews: Vec<Review>,
}

/// `reader` is the task for which `news` was read. Says whether the pull request is to be polled.
pub(super) fn take_news(tx: &mut Tx, reader: Option<TaskId>, facts: &PullRequestFacts, news: News) -> Result<bool> {
    let id = facts.id;
    let Some(before) = tx.find_pull_request(id)? else { return Ok(false) };
    if before.task_id != reader {
        return Ok(before.task_id.is_some());
    }
    tx.save_pull_request(facts)?;
    let Some(task) = reader else { return Ok(false) };
    // A server that lags behind has answered.
    if tx.pull_request(id)?.facts != *facts {
        return Ok(true);
    }
    let mut task = tx.task(&task)?;
    let is_history = tx.change_tracking(id, |tracking| {
        (tracking.checks, tracking.reviews) = (news.checks, news.reviews);
        std::mem::take(&mut tracking.has_unread_history)
    })?;
    tx.summarize_pull_request(id, &mut task)?;
    let mut asks_for_work = false;
    for remark in &news.remarks {
        if tx.note_seen(&task.id, &remark.key)? {
            add_remark(tx, &mut task, remark, is_history)?;
            asks_for_work |= remark.asks_for_work && remark.has_write_access;
        }
    }
    for failure in &news.failures {
        if tx.note_seen(&task.id, &failure.key)? {
            tx.add_comment(&mut task, failure.markdown(&facts.head_commit))?;
            // One commit's checks fail one after another, often for one reason. A fork's print what its author likes.
            asks_for_work |= !facts.is_fork && tx.note_seen(&task.id, &format!("failed:{}", facts.head_commit))?;
        }
    }
    follow_changes(tx, &mut task, &before.facts, facts)?;
    let is_open = facts.state == PullRequestState::Open;
    if asks_for_work && is_open && !is_history && wake(tx, &mut task, id)? {
        tx.change_tracking(id, |tracking| tracking.owes_reply = true)?;
    }
    Ok(is_open && task.status != TaskStatus::Done)
}

fn add_remark(tx: &mut Tx, task: &mut Task, remark: &Remark, is_history: bool) -> Result<()> {
    let comment = tx.acting_as(remark.actor(), |tx| tx.add_comment(task, remark.markdown()))?;
    if let Some(place) = remark.place.clone()
        && let Some(line) = place.line
    {
        let comment = LineComment {
            id: comment.id,
            path: place.path,
            line,
            side: place.side,
            commit: place.commit,
            content: remark.text.clone(),
            author_name: comment.author_name,
            created_at: tx.now,
        };
        tx.add_line_comment(&task.id, &comment)?;
    }
    if is_history {
        return Ok(());
    }
    tx.tell_owner(task, NotificationKind::PullRequestComment, &format!("{}: {}", remark.author(), remark.text))
}

fn follow_changes(tx: &mut Tx, task: &mut Task, before: &PullRequestFacts, after: &PullRequestFacts) -> Result<()> {
    let number = after.number;
    let asked = after.requested_reviewers.iter().filter(|name| !before.requested_reviewers.contains(name));
    let asked = asked.map(String::as_str).collect::<Vec<_>>().join(", ");
    if !asked.is_empty() {
        tx.tell_owner(
            task,
            NotificationKind::ReviewRequested,
            &format!("A review of #{number} was requested from {asked}."),
        )?;
    }
    if (before.state, &before.head_commit) != (after.state, &after.head_commit) {
        tx.ask_for_github_job(GithubJobKind::Branch, after.id)?;
    }
    if before.state == after.state {
        return Ok(());
    }
    let (activity, event) = match after.state {
        PullRequestState::Open => ("pull_request_reopened", "task.pull_request_reopened"),
        PullRequestState::Closed => ("pull_request_closed", "task.pull_request_closed"),
        PullRequestState::Merged => ("pull_request_merged", "task.pull_request_merged"),
    };
    tx.log(task, activity, Some(json!({"number": number, "url": after.url})))?;
    tx.record(Event::new(event, &*task).with("number", number))?;
    if after.state == PullRequestState::Merged {
        tx.apply(task, |task| task.on_user_move(TaskStatus::Done))?;
        tx.tell_owner(
            task,
            NotificationKind::PullRequestMerged,
            &format!("#{number} was merged into {}.", after.base_branch),
        )?;
    }
    Ok(())
}

/// Wakes the agents if they may be, and says whether it did. Past the limit it calls a human, once.
pub(super) fn wake(tx: &mut Tx, task: &mut Task, id: i64) -> Result<bool> {
    let is_held = tx.branch(&task.id)?.is_some_and(|branch| branch.hold.is_some());
    if is_held || !task.listens_to_github() || !tx.has_been_run(&task.id)? {
        return Ok(false);
    }
    let most = tx.settings()?.github.max_wakes.0;
    let wakes = tx.change_tracking(id, |tracking| {
        tracking.wakes = tracking.wakes.saturating_add(1);
        tracking.wakes
    })?;
    if wakes <= most {
        return tx.apply(task, Task::on_user_comment).map(|()| true);
    }
    if wakes == most + 1 && most > 0 {
        let why = format!(
            "Reviews and checks on GitHub have woken the agents {most} time{} in a row, and there is more. Add a \
             comment to let the agents go on.",
            if most == 1 { "" } else { "s" }
        );
        tx.apply(task, |task| task.on_outside_trouble(why, StopReason::PassLimit))?;
    }
    Ok(false)
}
