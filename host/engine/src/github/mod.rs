//! GitHub. Polls and webhooks only ask for jobs, and each job reads from GitHub how things are. So news that comes
//! twice, late or by both ways is acted on once.

mod catalogue;
mod client;
mod feedback;
mod login;
mod pull_request;
mod push;
mod reading;
mod webhook;
mod wire;
mod workspace;

use std::time::Duration;

use malamar_core::{
    Result,
    actor::Actor,
    github::{GithubJob, GithubJobKind, GithubPauseReason, GithubStatus, github_event},
    time::Timestamp,
};

use self::client::{Client, Failure, Outcome, not_connected};
pub use self::webhook::Delivery;
use crate::{Engine, runner::turns::Turns};

/// Each lane runs one job at a time, as GitHub asks. A long listing or a slow push delays no review.
pub(crate) const LANES: [&[GithubJobKind]; 3] =
    [&[GithubJobKind::Catalogue, GithubJobKind::Repository], &[GithubJobKind::PullRequest], &[GithubJobKind::Branch]];
/// Timers stand still while a laptop sleeps, so a long wait is checked against the clock this often.
const LONGEST_SLEEP: Duration = Duration::from_secs(60);
const DATABASE_RETRY: Duration = Duration::from_secs(5);

/// When a job is to run again, if at all.
type Again = Option<Duration>;

#[derive(Default)]
pub(crate) struct Github {
    gh_login: login::GhLogin,
    /// For what two tabs may ask for at once.
    turns: Turns<String>,
}

impl Engine {
    pub async fn github_status(&self) -> Result<GithubStatus> {
        self.read(|db| db.github_status()).await
    }

    /// Makes every poll due. It gives a refused token another try, but never cuts a rate limit short.
    pub async fn sync_github(&self, actor: Actor) -> Result<GithubStatus> {
        self.write(actor, |tx| {
            if !tx.settings()?.github.is_connected() {
                return Err(not_connected());
            }
            tx.change_github_connection(|connection| {
                connection.pause.take_if(|pause| pause.reason == GithubPauseReason::Unauthorized);
            })?;
            tx.ask_for_all_github_jobs()?;
            tx.record(github_event("github.sync_requested"))?;
            tx.github_status()
        })
        .await
    }

    pub(crate) async fn run_github_lane(self, lane: &'static [GithubJobKind]) {
        let mut changes = self.github_changed.subscribe();
        loop {
            changes.mark_unchanged();
            let wait = self.run_next_github_job(lane).await.unwrap_or_else(|error| {
                tracing::warn!(%error, "Cannot use the queue of GitHub's jobs");
                Some(DATABASE_RETRY)
            });
            match wait {
                Some(wait) => drop(tokio::time::timeout(wait.min(LONGEST_SLEEP), changes.changed()).await),
                None => drop(changes.changed().await),
            }
        }
    }

    /// Gives the time until the next is due, if there may be one.
    async fn run_next_github_job(&self, lane: &'static [GithubJobKind]) -> Result<Again> {
        let read = self.read(move |db| {
            let job = if db.settings()?.github.is_connected() { db.next_github_job(lane)? } else { None };
            Ok((job, db.github_connection()?.pause))
        });
        let (Some(job), pause) = read.await? else { return Ok(None) };
        let wait = pause.map_or(job.due_at, |pause| pause.until.max(job.due_at)).since(Timestamp::now());
        if !wait.is_zero() {
            return Ok(Some(wait));
        }
        // Boxed, so that a server without GitHub does not carry a job's state.
        let (again_in, error) = match Box::pin(self.run_github_job(&job)).await {
            Ok(again_in) => (again_in, None),
            Err(Failure::Paused(_)) => return Ok(Some(Duration::ZERO)),
            Err(failure) => {
                let error = malamar_core::Error::from(failure);
                tracing::warn!(job = %job.kind, id = job.subject_id, %error, "A GitHub job failed, and will be tried again");
                (Some(job.retry_delay()), Some(error))
            }
        };
        if job.kind == GithubJobKind::Catalogue {
            self.jobs.report("GitHub sync", &error.clone().map_or(Ok(()), Err), again_in);
        }
        let write = self.write(Actor::System, move |tx| {
            let error = error.as_ref().map(|error| error.message.as_str());
            if let Some(error) = error {
                push::report_failure(tx, &job, error)?;
            }
            tx.finish_github_job(&job, again_in, error)
        });
        write.await.map(|()| Some(Duration::ZERO))
    }

    async fn run_github_job(&self, job: &GithubJob) -> Outcome<Again> {
        let client = Client::new(self).await?;
        match job.kind {
            GithubJobKind::Catalogue => client.sync_catalogue().await,
            GithubJobKind::Repository => client.sync_repository(job.subject_id).await,
            GithubJobKind::PullRequest => client.sync_pull_request(job.subject_id).await,
            GithubJobKind::Branch => client.sync_branch(job.subject_id).await,
        }
    }
}
