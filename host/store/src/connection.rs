//! Opens connections with the settings that Malamar relies on.

use std::{path::Path, time::Duration};

use malamar_core::{Error, Result, text::fold_case};
use rusqlite::{Connection, ErrorCode, OpenFlags, config::DbConfig, functions::FunctionFlags};

pub fn open_writer(path: &Path) -> Result<Connection> {
    let connect = || {
        let connection = connect(path, OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE)?;
        connection.execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON;
             PRAGMA journal_size_limit = 67108864; PRAGMA wal_autocheckpoint = 4000;",
        )?;
        Ok(connection)
    };
    connect().map_err(|error| cannot_open(path, &error))
}

pub fn open_reader(path: &Path) -> Result<Connection> {
    connect(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(|error| cannot_open(path, &error))
}

fn connect(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    connection.busy_timeout(Duration::from_secs(5))?;
    connection.set_prepared_statement_cache_capacity(256);
    // Otherwise SQLite plans a statement again whenever a value such as its limit is bound.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    // Temporary files would fail whenever the system's temp directory is full or gone.
    connection.pragma_update(None, "temp_store", "MEMORY")?;
    let pure = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("fold_case", 1, pure, |call| Ok(fold_case(&call.get::<String>(0)?)))?;
    Ok(connection)
}

pub fn cannot_open(path: &Path, error: &rusqlite::Error) -> Error {
    let advice = match error.sqlite_error_code() {
        Some(ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt) => {
            "The file is damaged, and has been left as it is. Restore a backup, or move it aside to start afresh."
        }
        Some(ErrorCode::DiskFull) => "Free some disk space.",
        _ => "Check that the data directory and its files can be read and written, and that the disk has room.",
    };
    Error::internal(format!("Cannot open the database {}: {error}. {advice}", path.display()))
}
