//! Converts a database of the TypeScript Malamar, which used the same file, to schema version 1.

use std::{collections::HashSet, ops::RangeInclusive, path::Path};

use malamar_core::{
    Error, Result,
    id::QueueItemId,
    text::{MOST_TITLE_CHARACTERS, shorten},
};
use rusqlite::{Connection, TransactionBehavior, functions::FunctionFlags};

use crate::{Db, backup::write_copy, migration};

/// It numbered its migrations by the clock.
pub const TYPESCRIPT_VERSIONS: RangeInclusive<i64> = 1_737_384_600..=1_738_500_000;

/// What the conversion reads. An early database lacks some tables and columns, which then count as empty.
const TABLES: &[(&str, &str)] = &[
    (
        "workspaces",
        "id title description last_activity_at created_at updated_at working_directory retention_days \
         notify_on_error notify_on_in_review",
    ),
    ("agents", "id workspace_id name instruction cli_type order created_at updated_at"),
    ("chats", "id workspace_id agent_id cli_type title created_at updated_at"),
    ("chat_messages", "id chat_id role message actions created_at"),
    ("chat_queue", "id chat_id status created_at updated_at"),
    ("tasks", "id workspace_id summary description status created_at updated_at"),
    ("task_comments", "id task_id user_id agent_id content created_at updated_at"),
    ("task_logs", "id task_id event_type actor_type actor_id metadata created_at"),
    ("task_queue", "id task_id status is_priority created_at updated_at"),
    ("settings", "key value"),
];

pub fn take_over(connection: &mut Connection, path: &Path) -> Result<()> {
    let copy = path.with_extension("db.typescript.backup");
    let failure = |error: Error| {
        let path = path.display();
        Error::internal(format!("Cannot convert the TypeScript Malamar's database {path}, which is unchanged: {error}"))
    };
    write_copy(connection, &copy).map_err(failure)?;
    // The old tables hold rows that break their own foreign keys.
    connection.pragma_update(None, "foreign_keys", false)?;
    let converted = convert(connection);
    connection.pragma_update(None, "foreign_keys", true)?;
    converted.map_err(failure)?;
    tracing::info!(copy = %copy.display(), "Converted the TypeScript Malamar's database");
    Ok(())
}

/// One transaction, so a crash leaves the old database, and the next start converts it again.
fn convert(connection: &mut Connection) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    transaction.create_scalar_function("new_id", 0, FunctionFlags::SQLITE_UTF8, |_| Ok(QueueItemId::generate().0))?;
    for (table, columns) in TABLES {
        set_aside(&transaction, table, columns)?;
    }
    transaction.execute_batch("DROP TABLE _migrations")?;
    migration::create_first_schema(&transaction)?;
    rename_namesakes(Db::new(&transaction))?;
    transaction.execute_batch(include_str!("takeover.sql"))?;
    for (table, _) in TABLES {
        transaction.execute_batch(&format!("DROP TABLE old_{table}"))?;
    }
    Ok(transaction.commit()?)
}

/// Renames a table to `old_{table}`, with every column present and its times in milliseconds.
fn set_aside(connection: &Connection, table: &str, columns: &str) -> rusqlite::Result<()> {
    connection.execute_batch(&format!(
        "CREATE TABLE IF NOT EXISTS {table} (id); ALTER TABLE {table} RENAME TO old_{table}"
    ))?;
    let table = format!("old_{table}");
    for column in columns.split_whitespace() {
        if !connection.column_exists(None, table.as_str(), column)? {
            connection.execute_batch(&format!("ALTER TABLE {table} ADD COLUMN \"{column}\""))?;
        }
        if column.ends_with("_at") {
            let seconds = format!("coalesce(unixepoch({column}, 'subsec'), unixepoch())");
            connection
                .execute_batch(&format!("UPDATE {table} SET {column} = CAST(round({seconds} * 1000) AS INTEGER)"))?;
        }
    }
    Ok(())
}

/// Of the agents that share a name in a workspace the first keeps it, and the others become "Name (2)" and so on.
fn rename_namesakes(db: Db) -> Result<()> {
    let sql = "SELECT id, workspace_id, name FROM old_agents ORDER BY \"order\", created_at, rowid";
    let agents: Vec<(String, String, String)> = db.all(sql, [], |row| row.try_into())?;
    let mut taken = HashSet::new();
    let namesakes: Vec<_> =
        agents.into_iter().filter(|(_, workspace, name)| !taken.insert((workspace.clone(), name.clone()))).collect();
    for (id, workspace, name) in namesakes {
        let stem = shorten(&name, MOST_TITLE_CHARACTERS - 10);
        let mut names = (2_u32..).map(|number| format!("{stem} ({number})"));
        let free = names.find(|name| taken.insert((workspace.clone(), name.clone())));
        db.execute("UPDATE old_agents SET name = ?2 WHERE id = ?1", (id, free))?;
    }
    Ok(())
}
