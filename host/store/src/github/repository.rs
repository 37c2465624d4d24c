//! The catalogue of repositories.

use malamar_core::{
    Error, Result,
    github::{GithubJobKind, REPOSITORY_GONE, Repository, RepositoryFacts},
    id::WorkspaceId,
    page::{Page, Paged},
    text::fold_case,
};
use rusqlite::Row;

use crate::{Db, Tx, db::Json};

const SELECT: &str = "SELECT json, workspace_id, open_count, synced_at, gone_at IS NOT NULL, error
    FROM github_repositories LEFT JOIN github_jobs ON kind = 'repository' AND subject_id = id";

fn read(row: &Row) -> rusqlite::Result<Repository> {
    let is_gone = row.get(4)?;
    Ok(Repository {
        facts: row.get::<_, Json<RepositoryFacts>>(0)?.0,
        workspace_id: row.get(1)?,
        open_pull_requests: if is_gone { 0 } else { row.get(2)? },
        synced_at: row.get(3)?,
        is_gone,
        error: if is_gone { Some(REPOSITORY_GONE.into()) } else { row.get(5)? },
    })
}

impl Db<'_> {
    pub fn repository(&self, id: i64) -> Result<Repository> {
        self.find_github_repository(id)?.ok_or_else(|| Error::not_found("Repository"))
    }

    pub fn find_github_repository(&self, id: i64) -> Result<Option<Repository>> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)
    }

    pub fn repository_cloned_from(&self, url: &str) -> Result<Option<Repository>> {
        self.one(&format!("{SELECT} WHERE gone_at IS NULL AND json ->> 'cloneUrl' = ?1"), [url], read)
    }

    /// Those that have a workspace first, then by name.
    pub fn repositories(&self, search: &str, page: Page) -> Result<Paged<Repository>> {
        let (matching, search) = ("WHERE ?1 = '' OR instr(fold_case(full_name), ?1)", fold_case(search));
        let sql = format!(
            "{SELECT} {matching} ORDER BY workspace_id IS NULL, full_name COLLATE NOCASE, id LIMIT ?2 OFFSET ?3"
        );
        let total = self.value(&format!("SELECT count(*) FROM github_repositories {matching}"), [&search])?;
        Ok(page.of(self.all(&sql, (&search, page.sql_limit(), page.sql_offset()), read)?, total))
    }
}

impl Tx<'_> {
    pub fn save_repository(&mut self, facts: &RepositoryFacts) -> Result<()> {
        let sql = "INSERT INTO github_repositories (id, full_name, json) VALUES (?1, ?2, ?3)
            ON CONFLICT DO UPDATE SET full_name = ?2, json = ?3, gone_at = NULL WHERE json != ?3 OR gone_at IS NOT NULL";
        if self.execute(sql, (facts.id, &facts.full_name, Json(facts)))? > 0 {
            self.announce_github();
        }
        Ok(())
    }

    /// A repository that a whole listing lacks is marked and not deleted, since pages can shift while they are read.
    pub fn mark_repositories_gone(&mut self, listed: &[i64]) -> Result<()> {
        let sql = "UPDATE github_repositories SET gone_at = ?2
            WHERE gone_at IS NULL AND id NOT IN (SELECT value FROM json_each(?1))";
        self.execute(sql, (Json(listed), self.now)).map(drop)
    }

    pub fn note_repository_synced(&mut self, id: i64) -> Result<()> {
        self.execute("UPDATE github_repositories SET synced_at = ?2 WHERE id = ?1", (id, self.now)).map(drop)
    }

    pub fn link_repository(&mut self, id: i64, workspace: &WorkspaceId) -> Result<()> {
        self.execute("UPDATE github_repositories SET workspace_id = ?2 WHERE id = ?1", (id, workspace))?;
        self.announce_github();
        self.ask_for_github_job(GithubJobKind::Repository, id)
    }
}
