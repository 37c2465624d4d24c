//! Comments on tasks.

use malamar_core::{
    Result,
    event::Event,
    id::CommentId,
    page::{Page, Paged},
    task::{Comment, Task, TaskStatus},
};
use rusqlite::params;

use crate::{Db, Tx};

impl Db<'_> {
    /// Newest first.
    pub fn comments(&self, task: &Task, page: Page) -> Result<Paged<Comment>> {
        let comments = self.all(
            "SELECT id, author_id, author_name, author_type, content, created_at, updated_at FROM task_comments
             WHERE task_id = ?1 ORDER BY seq DESC LIMIT ?2 OFFSET ?3",
            (&task.id, page.sql_limit(), page.sql_offset()),
            |row| {
                Ok(Comment {
                    id: row.get(0)?,
                    task_id: task.id.clone(),
                    workspace_id: task.workspace_id.clone(),
                    author_id: row.get(1)?,
                    author_name: row.get(2)?,
                    author_type: row.get(3)?,
                    content: row.get(4)?,
                    created_at: row.get(5)?,
                    updated_at: row.get(6)?,
                })
            },
        )?;
        Ok(page.of(comments, task.comment_count.into()))
    }
}

impl Tx<'_> {
    /// Adds the actor's comment, and queues the task unless it is done.
    pub fn add_comment(&mut self, task: &mut Task, content: String) -> Result<Comment> {
        let comment = Comment {
            id: CommentId::generate(),
            task_id: task.id.clone(),
            workspace_id: task.workspace_id.clone(),
            author_id: self.actor.id().map(Into::into),
            author_name: self.actor.name().into(),
            author_type: self.actor.kind(),
            content,
            created_at: self.now,
            updated_at: self.now,
        };
        self.execute(
            "INSERT INTO task_comments (id, task_id, author_type, author_id, author_name, content, created_at, updated_at)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?7)",
            params![comment.id, task.id, comment.author_type, comment.author_id, comment.author_name, comment.content, self.now],
        )?;
        (task.comment_count, task.updated_at) = (task.comment_count + 1, self.now);
        self.execute("UPDATE tasks SET updated_at = ?2 WHERE id = ?1", (&task.id, self.now))?;
        self.log(task, "comment_added", None)?;
        self.note_writer(task, true)?;
        if task.status != TaskStatus::Done {
            self.enqueue(task)?;
        }
        let event = Event::new("task.comment_added", &*task).with("commentId", &comment.id);
        self.record(event.with("authorName", &comment.author_name).with("authorType", comment.author_type))?;
        Ok(comment)
    }
}
