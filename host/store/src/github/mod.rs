//! The connection to GitHub, and what is kept of its replies and deliveries.

mod job;
mod pull_request;
mod repository;

use malamar_core::{
    Result,
    github::{GithubConnection, GithubJobKind, GithubSettings, GithubStatus, SavedReply, github_event},
    time::Timestamp,
};

use crate::{
    Db, Tx,
    db::{Json, json},
};

/// GitHub can repeat a delivery for three days.
const REPLY_AND_DELIVERY_DAYS: u32 = 7;
const CLOSED_AND_GONE_DAYS: u32 = 30;

impl Db<'_> {
    pub fn github_connection(&self) -> Result<GithubConnection> {
        let stored = self.one("SELECT json FROM github_connection", [], |row| json(row, 0))?;
        let mut connection: GithubConnection = stored.unwrap_or_default();
        connection.pause.take_if(|pause| pause.until <= Timestamp::now());
        Ok(connection)
    }

    pub fn github_status(&self) -> Result<GithubStatus> {
        Ok(GithubStatus {
            is_connected: self.settings()?.github.is_connected(),
            connection: self.github_connection()?,
            error: self.github_job_error(GithubJobKind::Catalogue, 0)?,
            pending_jobs: self.value("SELECT count(*) FROM github_jobs WHERE due_at = 0", [])?,
            failing_jobs: self.value("SELECT count(*) FROM github_jobs WHERE failures > 0", [])?,
        })
    }

    pub fn saved_reply(&self, path: &str) -> Result<Option<SavedReply>> {
        self.one("SELECT etag, has_next, json FROM github_replies WHERE path = ?1", [path], |row| {
            Ok(SavedReply { etag: row.get(0)?, has_next: row.get(1)?, json: row.get(2)? })
        })
    }
}

impl Tx<'_> {
    pub fn change_github_connection(&mut self, change: impl FnOnce(&mut GithubConnection)) -> Result<()> {
        let mut connection = self.github_connection()?;
        change(&mut connection);
        self.execute("UPDATE github_connection SET json = ?1", [Json(&connection)])?;
        self.announce_github();
        Ok(())
    }

    pub(crate) fn announce_github(&mut self) {
        let event = github_event("github.changed");
        if !self.effects.events.contains(&event) {
            self.emit(event);
        }
    }

    pub(crate) fn follow_github_settings(&mut self, before: &GithubSettings, after: &GithubSettings) -> Result<()> {
        if before == after {
            return Ok(());
        }
        if !before.has_same_login(after) {
            self.execute("DELETE FROM github_replies", [])?;
            self.change_github_connection(|connection| *connection = GithubConnection::default())?;
        }
        if !after.is_connected() {
            return self.execute("DELETE FROM github_jobs", []).map(drop);
        }
        self.follow_github_server(after.api_url())?;
        self.ask_for_all_github_jobs()
    }

    /// Another server gives the same ids to other things, so the catalogue starts again.
    fn follow_github_server(&mut self, api_url: &str) -> Result<()> {
        if self.execute("UPDATE github_connection SET api_url = ?1 WHERE api_url != ?1", [api_url])? > 0 {
            self.execute("UPDATE tasks SET pull_request = NULL WHERE pull_request IS NOT NULL", [])?;
            for table in ["github_repositories", "github_jobs", "github_seen"] {
                self.execute(&format!("DELETE FROM {table}"), [])?;
            }
        }
        Ok(())
    }

    pub fn save_reply(&mut self, path: &str, reply: &SavedReply) -> Result<()> {
        let sql =
            "INSERT OR REPLACE INTO github_replies (path, saved_at, etag, has_next, json) VALUES (?1, ?2, ?3, ?4, ?5)";
        self.execute(sql, (path, self.now, &reply.etag, reply.has_next, &reply.json)).map(drop)
    }

    /// Says whether the delivery is a new one.
    pub fn note_delivery(&mut self, id: &str) -> Result<bool> {
        Ok(self.execute("INSERT OR IGNORE INTO github_deliveries (id, received_at) VALUES (?1, ?2)", (id, self.now))?
            > 0)
    }

    /// Whatever has a task or a workspace stays.
    pub fn delete_old_github_rows(&mut self, now: Timestamp) -> Result<()> {
        let (recent, old) = (now.days_earlier(REPLY_AND_DELIVERY_DAYS), now.days_earlier(CLOSED_AND_GONE_DAYS));
        self.execute("DELETE FROM github_replies WHERE saved_at < ?1", [recent])?;
        self.execute("DELETE FROM github_deliveries WHERE received_at < ?1", [recent])?;
        self.execute(
            "DELETE FROM github_pull_requests WHERE state IN ('closed', 'merged') AND updated_at < ?1 AND task_id IS NULL",
            [old],
        )?;
        self.execute(
            "DELETE FROM github_repositories WHERE gone_at < ?1 AND workspace_id IS NULL
                 AND id NOT IN (SELECT repository_id FROM github_pull_requests WHERE task_id IS NOT NULL)",
            [old],
        )?;
        Ok(())
    }
}
