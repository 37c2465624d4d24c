//! The queue of GitHub's jobs, which is also the schedule of its polls.

use std::time::Duration;

use malamar_core::{
    Result,
    github::{GithubJob, GithubJobKind},
};

use crate::{Db, Tx, db::Json, queue::next_order};

impl Db<'_> {
    /// The first to be due, which may not be yet.
    pub fn next_github_job(&self, kinds: &[GithubJobKind]) -> Result<Option<GithubJob>> {
        let sql = "SELECT kind, subject_id, due_at, asked_order, failures FROM github_jobs
            WHERE +kind IN (SELECT value FROM json_each(?1)) ORDER BY due_at, asked_order LIMIT 1";
        self.one(sql, [Json(kinds)], |row| {
            Ok(GithubJob {
                kind: row.get(0)?,
                subject_id: row.get(1)?,
                due_at: row.get(2)?,
                asked_order: row.get(3)?,
                failures: row.get(4)?,
            })
        })
    }

    pub(crate) fn github_job_error(&self, kind: GithubJobKind, subject: i64) -> Result<Option<String>> {
        self.value("SELECT error FROM github_jobs WHERE kind = ?1 AND subject_id = ?2", (kind, subject))
    }
}

impl Tx<'_> {
    /// Makes the job due. Asking again before it has begun changes nothing but its place in the queue.
    pub fn ask_for_github_job(&mut self, kind: GithubJobKind, subject: i64) -> Result<()> {
        self.effects.wakes_github = true;
        let sql = "INSERT INTO github_jobs (kind, subject_id, asked_order) VALUES (?1, ?2, ?3)
            ON CONFLICT DO UPDATE SET due_at = 0, asked_order = ?3";
        self.execute(sql, (kind, subject, next_order(self.now))).map(drop)
    }

    /// The catalogue goes first, and adds the jobs that are missing.
    pub fn ask_for_all_github_jobs(&mut self) -> Result<()> {
        self.ask_for_github_job(GithubJobKind::Catalogue, 0)?;
        self.execute(
            "UPDATE github_jobs SET due_at = 0, asked_order = ?1 WHERE kind != 'catalogue'",
            [next_order(self.now)],
        )?;
        self.announce_github();
        Ok(())
    }

    /// Gives a job to each repository and each task's pull request that should be polled and has none.
    pub fn add_missing_github_jobs(&mut self) -> Result<()> {
        let added = self.execute(
            "INSERT OR IGNORE INTO github_jobs (kind, subject_id, asked_order)
             SELECT 'repository', id, ?1 - (workspace_id IS NOT NULL) FROM github_repositories WHERE gone_at IS NULL
             UNION ALL
             SELECT 'pull_request', pull.id, ?1 FROM github_pull_requests AS pull INDEXED BY github_pull_requests_by_task
                 CROSS JOIN tasks ON tasks.id = task_id CROSS JOIN github_repositories AS repository ON repository.id = repository_id
             WHERE task_id IS NOT NULL AND state = 'open' AND status != 'done' AND gone_at IS NULL",
            [next_order(self.now)],
        )?;
        self.effects.wakes_github |= added > 0;
        Ok(())
    }

    /// A job that was asked for while it ran stays due.
    pub fn finish_github_job(
        &mut self,
        job: &GithubJob,
        again_in: Option<Duration>,
        error: Option<&str>,
    ) -> Result<()> {
        let (kind, subject) = (job.kind, job.subject_id);
        self.execute(
            "UPDATE github_jobs SET due_at = iif(asked_order = ?3, ?4, due_at), error = ?5,
                 failures = iif(?5 IS NULL, 0, failures + 1) WHERE kind = ?1 AND subject_id = ?2",
            (kind, subject, job.asked_order, self.now + again_in.unwrap_or_default(), error),
        )?;
        if again_in.is_none() {
            let sql = "DELETE FROM github_jobs WHERE kind = ?1 AND subject_id = ?2 AND asked_order = ?3";
            self.execute(sql, (kind, subject, job.asked_order))?;
        }
        if job.due_at.0 == 0 || job.failures > 0 || error.is_some() {
            self.announce_github();
        }
        Ok(())
    }
}
