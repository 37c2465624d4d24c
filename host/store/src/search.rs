//! The full-text indexes of tasks and comments, and the queue of rows that they lag behind.

use malamar_core::{
    Result,
    id::{TaskId, WorkspaceId},
    search::{SearchHit, SearchTerms, indexable},
};
use rusqlite::Row;

use crate::{Db, Tx};

/// Little enough that other changes do not wait long behind a batch.
const MOST_ROWS_PER_BATCH: usize = 500;
const MOST_BYTES_PER_BATCH: usize = 256 << 10;

impl Db<'_> {
    pub fn is_search_index_current(&self) -> Result<bool> {
        self.value("SELECT NOT EXISTS (SELECT 1 FROM search_queue)", [])
    }

    pub fn search(&self, terms: &SearchTerms, workspace: Option<&WorkspaceId>, most: usize) -> Result<Vec<SearchHit>> {
        let expression = terms.expression();
        let hit = |row: &Row| {
            Ok(SearchHit {
                task_id: row.get(0)?,
                workspace_id: row.get(1)?,
                summary: row.get(2)?,
                status: row.get(3)?,
                comment_id: row.get(4)?,
                author_name: row.get(5)?,
                excerpt: terms.excerpt(&row.get::<_, String>(6)?),
            })
        };
        let mut hits = self.all(
            "SELECT id, workspace_id, summary, status, NULL, NULL, description FROM (
                 SELECT seq, bm25(task_index, 10, 1) AS score FROM task_index CROSS JOIN tasks ON seq = task_index.rowid
                 WHERE task_index MATCH ?1 AND (?2 IS NULL OR workspace_id = ?2) ORDER BY score, seq DESC LIMIT ?3
             ) JOIN tasks USING (seq) ORDER BY score, seq DESC",
            (&expression, workspace, most),
            hit,
        )?;
        if hits.len() == most {
            return Ok(hits);
        }
        // Ranking would read every match. Taking the newest stops as soon as there are enough.
        self.each_while(
            "SELECT tasks.id, workspace_id, summary, status, comment.id, author_name, content FROM comment_index
             CROSS JOIN task_comments AS comment ON comment.seq = comment_index.rowid CROSS JOIN tasks ON tasks.id = task_id
             WHERE comment_index MATCH ?1 AND (?2 IS NULL OR workspace_id = ?2) ORDER BY comment_index.rowid DESC",
            (&expression, workspace),
            |row| {
                let task: TaskId = row.get(0)?;
                if hits.iter().all(|hit| hit.task_id != task) {
                    hits.push(hit(row)?);
                }
                Ok(hits.len() < most)
            },
        )?;
        Ok(hits)
    }
}

impl Tx<'_> {
    /// Brings the indexes up to date with the first rows of the queue.
    pub fn index_batch(&mut self) -> Result<()> {
        let sql = "SELECT is_comment, seq FROM search_queue ORDER BY is_comment, seq LIMIT ?1";
        let queued: Vec<(bool, i64)> = self.all(sql, [MOST_ROWS_PER_BATCH], |row| row.try_into())?;
        let (mut bytes, mut last) = (0, None);
        for (is_comment, seq) in queued {
            bytes += if is_comment { self.index_comment(seq)? } else { self.index_task(seq)? };
            last = Some((is_comment, seq));
            if bytes >= MOST_BYTES_PER_BATCH {
                break;
            }
        }
        let Some(last) = last else { return Ok(()) };
        self.execute("DELETE FROM search_queue WHERE (is_comment, seq) <= (?1, ?2)", last).map(drop)
    }

    /// Gives the size of the text, as does `index_comment`.
    fn index_task(&self, seq: i64) -> Result<usize> {
        let texts = self.one("SELECT summary, description FROM tasks WHERE seq = ?1", [seq], |row| row.try_into())?;
        let Some((summary, description)): Option<(String, String)> = texts else {
            return self.execute("DELETE FROM task_index WHERE rowid = ?1", [seq]).map(|_| 0);
        };
        let sql = "INSERT OR REPLACE INTO task_index (rowid, summary, description) VALUES (?1, ?2, ?3)";
        self.execute(sql, (seq, indexable(&summary), indexable(&description)))?;
        Ok(summary.len() + description.len())
    }

    fn index_comment(&self, seq: i64) -> Result<usize> {
        let Some(content): Option<String> = self.value("SELECT content FROM task_comments WHERE seq = ?1", [seq])?
        else {
            return self.execute("DELETE FROM comment_index WHERE rowid = ?1", [seq]).map(|_| 0);
        };
        self.execute("INSERT OR REPLACE INTO comment_index (rowid, body) VALUES (?1, ?2)", (seq, indexable(&content)))?;
        Ok(content.len())
    }
}
