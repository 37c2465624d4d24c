//! Copies of the database.

use std::{fs::File, path::Path};

use malamar_core::{Error, Result};
use rusqlite::Connection;

use crate::connection::open_reader;

/// Writes one snapshot of the database at `path` to `copy`, without holding up a server that writes to it.
pub fn back_up(path: &Path, copy: &Path) -> Result<()> {
    write_copy(&open_reader(path)?, copy)
        .map_err(|error| Error::internal(format!("Cannot write the backup {}: {error}", copy.display())))
}

/// The copy appears whole or not at all, and only its owner can read it, since it holds the settings' secrets.
pub(crate) fn write_copy(connection: &Connection, copy: &Path) -> Result<()> {
    let copy = std::path::absolute(copy)?;
    let folder = copy.parent().unwrap_or(&copy);
    let draft = tempfile::Builder::new().prefix(".malamar-backup-").tempfile_in(folder).map_err(|error| {
        // The error's own text names the draft, which the user has never heard of.
        Error::internal(format!("{} ({})", error.kind(), folder.display()))
    })?;
    connection.execute("VACUUM INTO ?1", [draft.path().to_str().ok_or_else(|| Error::invalid("not UTF-8"))?])?;
    draft.as_file().sync_all()?;
    draft.persist(&copy).map_err(|failure| failure.error)?;
    Ok(File::open(folder)?.sync_all()?)
}
