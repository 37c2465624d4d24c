//! Brings a database up to this release's schema.

use std::path::Path;

use malamar_core::{Error, Result, time::Timestamp};
use rusqlite::{Connection, Transaction, TransactionBehavior};

use crate::{
    backup::write_copy,
    connection::{cannot_open, open_reader},
    takeover::{TYPESCRIPT_VERSIONS, take_over},
};

/// In order, from version 1. A released migration is never edited.
const MIGRATIONS: &[&str] = &[
    include_str!("../../../migrations/001_initial_schema.sql"),
    include_str!("../../../migrations/002_repositories.sql"),
    include_str!("../../../migrations/003_teams.sql"),
    include_str!("../../../migrations/004_github.sql"),
    include_str!("../../../migrations/005_search.sql"),
    include_str!("../../../migrations/006_schedules.sql"),
];

pub const LATEST_VERSION: i64 = MIGRATIONS.len() as i64;

/// The version of the database at `path`, which is left as it is.
pub fn schema_version(path: &Path) -> Result<i64> {
    version(&open_reader(path)?).map_err(|error| cannot_open(path, &error))
}

/// Reads every page, so it takes a while on a large database.
pub fn check_integrity(path: &Path) -> Result<()> {
    let first_problem = open_reader(path)?.query_row("PRAGMA quick_check(1)", [], |row| row.get::<_, String>(0));
    match first_problem.map_err(|error| cannot_open(path, &error))?.as_str() {
        "ok" => Ok(()),
        problem => Err(Error::internal(format!("{} is damaged, so restore a backup: {problem}", path.display()))),
    }
}

fn version(connection: &Connection) -> rusqlite::Result<i64> {
    if !connection.table_exists(None, "_migrations")? {
        return Ok(0);
    }
    connection.query_row("SELECT coalesce(max(version), 0) FROM _migrations", [], |row| row.get(0))
}

pub fn migrate(connection: &mut Connection, path: &Path) -> Result<()> {
    apply(connection, path, MIGRATIONS)
}

fn apply(connection: &mut Connection, path: &Path, migrations: &[&str]) -> Result<()> {
    let mut found = version(connection).map_err(|error| cannot_open(path, &error))?;
    let latest = migrations.len() as i64;
    if TYPESCRIPT_VERSIONS.contains(&found) {
        take_over(connection, path)?;
        found = 1;
    } else if found > latest {
        return Err(Error::internal(format!(
            "The database {} is at version {found}, which is newer than this Malamar knows ({latest}). \
             Upgrade Malamar, or restore a backup.",
            path.display()
        )));
    } else if (1..latest).contains(&found) {
        copy_aside(connection, &path.with_extension(format!("db.v{found}.backup")))?;
    }
    for (number, sql) in (1..).zip(migrations).filter(|(number, _)| *number > found) {
        apply_one(connection, number, sql).map_err(|error| {
            Error::internal(format!("Migration {number} of {} failed, and was undone: {error}", path.display()))
        })?;
    }
    Ok(())
}

fn apply_one(connection: &mut Connection, number: i64, sql: &str) -> rusqlite::Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // Another process may have got there first.
    if version(&transaction)? < number {
        run_and_record(&transaction, number, sql)?;
    }
    transaction.commit()
}

pub(crate) fn create_first_schema(transaction: &Transaction) -> rusqlite::Result<()> {
    run_and_record(transaction, 1, MIGRATIONS[0])
}

fn run_and_record(transaction: &Transaction, number: i64, sql: &str) -> rusqlite::Result<()> {
    transaction.execute_batch(
        "CREATE TABLE IF NOT EXISTS _migrations (version INTEGER PRIMARY KEY, applied_at TEXT NOT NULL)",
    )?;
    transaction.execute_batch(sql)?;
    let record = "INSERT INTO _migrations (version, applied_at) VALUES (?1, ?2)";
    transaction.execute(record, (number, Timestamp::now().to_string())).map(drop)
}

fn copy_aside(connection: &Connection, copy: &Path) -> Result<()> {
    write_copy(connection, copy).map_err(|error| {
        Error::internal(format!("Cannot copy the database to {} before migrating it: {error}", copy.display()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_migration_is_undone_and_leaves_a_copy() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("malamar.db");
        let mut connection = crate::connection::open_writer(&path).unwrap();
        apply(&mut connection, &path, &["CREATE TABLE one (a)"]).unwrap();

        let error = apply(&mut connection, &path, &["", "CREATE TABLE two (a); NONSENSE"]).unwrap_err();

        assert!(error.message.starts_with("Migration 2 of"), "{error}");
        assert!(!connection.table_exists(None, "two").unwrap());
        assert_eq!(schema_version(&path).unwrap(), 1);
        assert_eq!(schema_version(&folder.path().join("malamar.db.v1.backup")).unwrap(), 1);
        assert!(apply(&mut connection, &path, &[]).unwrap_err().message.contains("newer than this Malamar"));
    }
}
