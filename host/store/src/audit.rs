//! Reads the audit log, which [`crate::Tx::record`] writes. It has no index, since every change would pay for one.

use malamar_core::{
    Result,
    audit::{AuditEntry, AuditFilter},
    page::{Page, Paged},
    text::fold_case,
};
use rusqlite::params;

use crate::Db;

const MATCHING: &str = "FROM audit_log WHERE seq < coalesce(?1, 1e18)
    AND (?2 IS NULL OR actor_type = ?2) AND (?3 IS NULL OR actor_id = ?3)
    AND (?4 IS NULL OR action = ?4 OR instr(action, ?4 || '.') = 1)
    AND (?5 IS NULL OR subject_id = ?5) AND (?6 IS NULL OR workspace_id = ?6)
    AND (?7 IS NULL OR at >= ?7) AND (?8 IS NULL OR at < ?8)
    AND (?9 IS NULL OR instr(fold_case(actor_name || char(10) || action || char(10) || subject_name), ?9))";

impl Db<'_> {
    /// Newest first.
    pub fn audit(&self, filter: &AuditFilter, page: Page) -> Result<Paged<AuditEntry>> {
        let AuditFilter { actor_type, actor_id, action, subject_id, workspace_id, q, since, until, before } = filter;
        let search = q.as_deref().filter(|text| !text.is_empty()).map(fold_case);
        let conditions = params![before, actor_type, actor_id, action, subject_id, workspace_id, since, until, search];
        let sql = format!(
            "SELECT seq, at, actor_type, actor_id, actor_name, action, subject_type, subject_id, subject_name,
                 workspace_id, details {MATCHING} ORDER BY seq DESC LIMIT ?10 OFFSET ?11"
        );
        let (limit, offset) = (page.sql_limit(), page.sql_offset());
        let entries = self.all(&sql, &*[conditions, params![limit, offset]].concat(), |row| {
            Ok(AuditEntry {
                seq: row.get(0)?,
                at: row.get(1)?,
                actor_type: row.get(2)?,
                actor_id: row.get(3)?,
                actor_name: row.get(4)?,
                action: row.get(5)?,
                subject_type: row.get(6)?,
                subject_id: row.get(7)?,
                subject_name: row.get(8)?,
                workspace_id: row.get(9)?,
                details: row.get(10)?,
            })
        })?;
        // No entry is ever deleted, so the whole log needs no counting.
        let total = if *filter == (AuditFilter { before: *before, ..AuditFilter::default() }) {
            self.value("SELECT coalesce(max(seq), 0) FROM audit_log WHERE seq < coalesce(?1, 1e18)", [before])?
        } else {
            self.value(&format!("SELECT count(*) {MATCHING}"), conditions)?
        };
        Ok(page.of(entries, total))
    }
}
