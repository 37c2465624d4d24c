//! Workspaces.

use malamar_core::{
    Error, Result, event::Event, id::WorkspaceId, page::Page, task::TaskCounts, text::fold_case, workspace::Workspace,
};
use rusqlite::{Row, params};

use crate::{
    Db, Tx,
    db::{Json, json},
};

const SELECT: &str = "SELECT id, title, description, working_directory, working_directory_mode, settings, agent_count,
    todo_count, in_progress_count, in_review_count, done_count, last_activity_at, created_at, updated_at FROM workspaces";

fn read(row: &Row) -> rusqlite::Result<Workspace> {
    Ok(Workspace {
        id: row.get(0)?,
        title: row.get(1)?,
        description: row.get(2)?,
        working_directory: row.get(3)?,
        working_directory_mode: row.get(4)?,
        settings: json(row, 5)?,
        agent_count: row.get(6)?,
        task_counts: TaskCounts {
            todo: row.get(7)?,
            in_progress: row.get(8)?,
            in_review: row.get(9)?,
            done: row.get(10)?,
        },
        last_activity_at: row.get(11)?,
        created_at: row.get(12)?,
        updated_at: row.get(13)?,
    })
}

impl Db<'_> {
    pub fn workspace(&self, id: &WorkspaceId) -> Result<Workspace> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)?.ok_or_else(|| Error::not_found("Workspace"))
    }

    /// Those whose title holds `search`, the most recently active first.
    pub fn workspaces(&self, search: &str, page: Page) -> Result<Vec<Workspace>> {
        self.all(
            &format!(
                "{SELECT} WHERE ?1 = '' OR instr(fold_case(title), ?1)
                 ORDER BY last_activity_at DESC, seq DESC LIMIT ?2 OFFSET ?3"
            ),
            (fold_case(search), page.sql_limit(), page.sql_offset()),
            read,
        )
    }
}

impl Tx<'_> {
    pub fn add_workspace(&mut self, workspace: &Workspace) -> Result<()> {
        self.execute(
            "INSERT INTO workspaces (id, title, description, working_directory, working_directory_mode, settings,
                 last_activity_at, created_at, updated_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?7, ?7)",
            params![
                workspace.id,
                workspace.title,
                workspace.description,
                workspace.working_directory,
                workspace.working_directory_mode,
                Json(&workspace.settings),
                workspace.created_at
            ],
        )?;
        self.record(Event::new("workspace.created", workspace))
    }

    pub fn save_workspace(&mut self, workspace: &mut Workspace) -> Result<()> {
        (workspace.updated_at, workspace.last_activity_at) = (self.now, self.now);
        self.execute(
            "UPDATE workspaces SET title = ?2, description = ?3, working_directory = ?4, working_directory_mode = ?5,
                 settings = ?6, updated_at = ?7 WHERE id = ?1",
            params![
                workspace.id,
                workspace.title,
                workspace.description,
                workspace.working_directory,
                workspace.working_directory_mode,
                Json(&workspace.settings),
                self.now
            ],
        )?;
        self.wake_runner();
        self.record(Event::new("workspace.updated", &*workspace))
    }

    pub fn delete_workspace(&mut self, workspace: &Workspace) -> Result<()> {
        self.execute("DELETE FROM workspaces WHERE id = ?1", [&workspace.id])?;
        self.record(Event::new("workspace.deleted", workspace))
    }
}
