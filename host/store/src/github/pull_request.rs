//! Pull requests, and their ties to tasks.

use std::collections::HashSet;

use malamar_core::{
    Error, Result,
    actor::ActorType,
    agent_loop::StopReason,
    event::Event,
    github::{
        GithubJobKind, PullRequest, PullRequestFacts, PullRequestFilter, PullRequestState, REPOSITORY_GONE,
        TaskPullRequest, Tracking,
    },
    id::TaskId,
    page::{Page, Paged},
    task::{Task, TaskStatus},
    text::fold_case,
};
use rusqlite::{Row, params};
use serde_json::json;

use crate::{
    Db, Tx,
    db::{Json, json},
    task,
};

const SELECT: &str = "SELECT pull.json, full_name, task_id FROM github_pull_requests AS pull
    CROSS JOIN github_repositories AS repository ON repository.id = repository_id";

fn read(row: &Row) -> rusqlite::Result<PullRequest> {
    Ok(PullRequest { facts: row.get::<_, Json<PullRequestFacts>>(0)?.0, repository: row.get(1)?, task_id: row.get(2)? })
}

impl Db<'_> {
    pub fn pull_request(&self, id: i64) -> Result<PullRequest> {
        self.find_pull_request(id)?.ok_or_else(|| Error::not_found("Pull request"))
    }

    pub fn find_pull_request(&self, id: i64) -> Result<Option<PullRequest>> {
        self.one(&format!("{SELECT} WHERE pull.id = ?1"), [id], read)
    }

    pub fn pull_request_numbered(&self, repository: i64, number: i64) -> Result<Option<PullRequest>> {
        self.one(&format!("{SELECT} WHERE repository_id = ?1 AND number = ?2"), (repository, number), read)
    }

    /// The open ones that have a task.
    pub fn pull_requests_at(&self, repository: i64, commit: &str) -> Result<Vec<i64>> {
        let sql = "SELECT id FROM github_pull_requests WHERE repository_id = ?1 AND state = 'open'
            AND task_id IS NOT NULL AND json ->> 'headCommit' = ?2";
        self.all(sql, (repository, commit), |row| row.get(0))
    }

    /// The most recently updated first. Those of repositories that are gone are left out.
    pub fn pull_requests(&self, filter: &PullRequestFilter, page: Page) -> Result<Paged<PullRequest>> {
        let matching = format!(
            "WHERE state = ?1 AND {} AND repository_id NOT IN (SELECT id FROM github_repositories WHERE gone_at IS NOT NULL)
             AND (?3 = '' OR instr(fold_case(title), ?3) OR ltrim(?3, '#') = CAST(number AS TEXT))
             AND (?4 = '' OR EXISTS (SELECT 1 FROM json_each(pull.json, '$.requestedReviewers') WHERE value = ?4 COLLATE NOCASE))",
            if filter.repository_id.is_some() { "repository_id = ?2" } else { "1" }
        );
        let (state, repository) = (filter.state.unwrap_or(PullRequestState::Open), filter.repository_id);
        let search = fold_case(filter.q.as_deref().unwrap_or_default());
        let reviewer = filter.reviewer.as_deref().unwrap_or_default();
        let count = format!("SELECT count(*) FROM github_pull_requests AS pull {matching}");
        let total = self.value(&count, (state, repository, &search, reviewer))?;
        let sql = format!(
            "{SELECT} {matching} ORDER BY updated_at DESC, repository_id DESC, pull.id DESC LIMIT ?5 OFFSET ?6"
        );
        let parameters = (state, repository, &search, reviewer, page.sql_limit(), page.sql_offset());
        Ok(page.of(self.all(&sql, parameters, read)?, total))
    }

    pub fn tracking(&self, id: i64) -> Result<Tracking> {
        let sql = "SELECT tracking FROM github_pull_requests WHERE id = ?1";
        Ok(self.one(sql, [id], |row| json(row, 0))?.unwrap_or_default())
    }

    pub fn task_pull_request(&self, task: &TaskId) -> Result<TaskPullRequest> {
        let id = self.task(task)?.pull_request.ok_or_else(|| Error::not_found("Pull request"))?.id;
        let (pull_request, tracking) = (self.pull_request(id)?, self.tracking(id)?);
        let errors = [
            (!self.settings()?.github.is_connected()).then(|| "GitHub is not connected.".to_owned()),
            self.repository(pull_request.facts.repository_id)?.is_gone.then(|| REPOSITORY_GONE.to_owned()),
            self.github_connection()?.pause.map(|pause| pause.message),
            self.github_job_error(GithubJobKind::Branch, id)?,
            self.github_job_error(GithubJobKind::PullRequest, id)?,
        ];
        Ok(TaskPullRequest {
            reviews: tracking.current_reviews(&pull_request.facts),
            pull_request,
            checks: tracking.checks,
            can_push: tracking.can_push,
            needs_trust: self.branch(task)?.is_some_and(|branch| branch.hold.is_some()),
            error: errors.into_iter().flatten().next(),
        })
    }

    /// The task whose branch has this name, if it has no pull request.
    pub fn task_without_pull_request(&self, branch: &str) -> Result<Option<Task>> {
        self.one(&format!("{} WHERE branch = ?1 AND pull_request IS NULL", task::SELECT), [branch], task::read)
    }

    pub fn seen_keys(&self, task: &TaskId) -> Result<HashSet<String>> {
        Ok(self.all("SELECT key FROM github_seen WHERE task_id = ?1", [task], |row| row.get(0))?.into_iter().collect())
    }

    pub fn has_been_run(&self, task: &TaskId) -> Result<bool> {
        self.value("SELECT 1 FROM runs WHERE task_id = ?1 LIMIT 1", [task])
    }
}

impl Tx<'_> {
    /// News that is older than what is stored changes nothing, and neither does any that would undo a merge.
    pub fn save_pull_request(&mut self, facts: &PullRequestFacts) -> Result<()> {
        let changed = self.execute(
            "INSERT INTO github_pull_requests (id, repository_id, state, updated_at, number, title, json)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)
             ON CONFLICT (id) DO UPDATE SET state = ?3, updated_at = ?4, title = ?6, json = ?7
             WHERE json != ?7 AND updated_at <= ?4 AND (state != 'merged' OR ?3 = 'merged')",
            params![
                facts.id,
                facts.repository_id,
                facts.state,
                facts.updated_at,
                facts.number,
                facts.title,
                Json(facts)
            ],
        )?;
        if changed > 0 {
            self.announce_github();
        }
        Ok(())
    }

    /// Makes it the task's pull request, in place of any that the task had.
    pub fn link_pull_request(&mut self, id: i64, task: &mut Task, tracking: Tracking) -> Result<()> {
        let pull_request = self.pull_request(id)?;
        match &pull_request.task_id {
            Some(linked) if *linked == task.id => return Ok(()),
            Some(_) => return Err(Error::conflict("The pull request belongs to another task.")),
            None => {}
        }
        self.execute("UPDATE github_pull_requests SET task_id = NULL WHERE task_id = ?1", [&task.id])?;
        self.execute(
            "UPDATE github_pull_requests SET task_id = ?2, tracking = ?3 WHERE id = ?1",
            (id, &task.id, Json(&tracking)),
        )?;
        self.summarize_pull_request(id, task)?;
        self.ask_for_github_job(GithubJobKind::PullRequest, id)?;
        self.announce_github();
        let PullRequestFacts { number, url, .. } = pull_request.facts;
        self.log(task, "pull_request_opened", Some(json!({"number": number, "url": url})))?;
        self.record(Event::new("task.pull_request_opened", &*task).with("number", number).with("url", url))
    }

    /// Brings the task's card up to date.
    pub fn summarize_pull_request(&mut self, id: i64, task: &mut Task) -> Result<()> {
        let summary = self.tracking(id)?.summary(&self.pull_request(id)?.facts);
        if task.pull_request.as_ref() != Some(&summary) {
            self.execute("UPDATE tasks SET pull_request = ?2 WHERE id = ?1", (&task.id, Json(&summary)))?;
            task.pull_request = Some(summary);
            self.emit(Event::new("task.updated", &*task));
        }
        Ok(())
    }

    pub fn change_tracking<T>(&mut self, id: i64, change: impl FnOnce(&mut Tracking) -> T) -> Result<T> {
        let mut tracking = self.tracking(id)?;
        let result = change(&mut tracking);
        let sql = "UPDATE github_pull_requests SET tracking = ?2 WHERE id = ?1 AND tracking IS NOT ?2";
        if self.execute(sql, (id, Json(&tracking)))? > 0 {
            self.announce_github();
        }
        Ok(result)
    }

    /// Says whether this is the first time that the task sees it.
    pub fn note_seen(&mut self, task: &TaskId, key: &str) -> Result<bool> {
        Ok(self.execute("INSERT OR IGNORE INTO github_seen (task_id, key) VALUES (?1, ?2)", (task, key))? > 0)
    }

    /// What a step of the loop means for the task's pull request. Only work that the agents call finished is pushed.
    pub(crate) fn follow_task(
        &mut self,
        task: &Task,
        was: TaskStatus,
        is_queued: bool,
        alert: Option<StopReason>,
    ) -> Result<()> {
        let Some(id) = task.pull_request.as_ref().map(|summary| summary.id) else { return Ok(()) };
        if is_queued && self.actor.kind() == ActorType::User {
            self.change_tracking(id, |tracking| tracking.wakes = 0)?;
        }
        if was == task.status {
            return Ok(());
        }
        self.change_tracking(id, |tracking| tracking.owes_push = alert == Some(StopReason::Finished))?;
        if task.status == TaskStatus::InReview && self.settings()?.github.is_connected() {
            // Earlier failures were not of this work, whose owner is yet to hear of any.
            self.execute("UPDATE github_jobs SET failures = 0 WHERE kind = 'branch' AND subject_id = ?1", [id])?;
            self.ask_for_github_job(GithubJobKind::Branch, id)?;
        }
        Ok(())
    }
}
