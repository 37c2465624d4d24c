//! Backs the database up, and puts a backup in its place.

use std::{
    fs,
    io::ErrorKind,
    path::{Path, PathBuf},
};

use malamar_core::{Error, Result, time::Timestamp};
use malamar_store::{LATEST_VERSION, TYPESCRIPT_VERSIONS, back_up, check_integrity, schema_version};

use crate::data_dir::DataDir;

/// What SQLite adds to a database's name for its three files.
const SUFFIXES: [&str; 3] = ["", "-wal", "-shm"];

impl DataDir {
    /// Safe while a server runs.
    pub fn back_up(&self, copy: &Path) -> Result<()> {
        let database = self.database();
        if !database.exists() {
            return Err(Error::invalid(format!("There is no database at {} to back up", database.display())));
        }
        if copy.is_dir() {
            return Err(Error::invalid(format!("{} is a folder. Name a file in it.", copy.display())));
        }
        self.refuse_own_file(copy)?;
        back_up(&database, copy)
    }

    /// Gives the place to which the earlier database was moved, if there was one.
    pub fn restore(&self, backup: &Path) -> Result<Option<PathBuf>> {
        self.refuse_own_file(backup)?;
        check_backup(backup)?;
        self.create()?;
        let _lock = self.lock().map_err(|error| match error.code {
            malamar_core::error::ErrorCode::Conflict => Error::conflict("Malamar is running. Stop it, then restore."),
            _ => error,
        })?;
        let database = self.database();
        let draft = with_suffix(&database, ".restoring");
        back_up(backup, &draft)?;
        let aside = with_suffix(&database, &format!(".replaced-{}", Timestamp::now().0));
        // A write-ahead log that stayed would be applied to the restored file, and damage it.
        for suffix in SUFFIXES {
            match fs::rename(with_suffix(&database, suffix), with_suffix(&aside, suffix)) {
                Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
                _ => {}
            }
        }
        fs::rename(draft, database)?;
        Ok(Some(aside).filter(|aside| aside.exists()))
    }

    fn refuse_own_file(&self, file: &Path) -> Result<()> {
        let real = |path: &Path| {
            let path = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
            Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
        };
        let mut own = SUFFIXES.iter().filter_map(|suffix| real(&with_suffix(&self.database(), suffix)));
        if real(file).is_some_and(|file| own.any(|own| own == file)) {
            return Err(Error::invalid(format!("{} is part of the database itself", file.display())));
        }
        Ok(())
    }
}

fn check_backup(backup: &Path) -> Result<()> {
    let refuse = |why: &str| Error::invalid(format!("Cannot restore {}: {why}", backup.display()));
    fs::File::open(backup).map_err(|error| refuse(&error.to_string()))?;
    match check_integrity(backup).and_then(|()| schema_version(backup)) {
        Ok(0) | Err(_) => Err(refuse("it is damaged, or is not a backup of Malamar")),
        Ok(version) if version <= LATEST_VERSION || TYPESCRIPT_VERSIONS.contains(&version) => Ok(()),
        Ok(_) => Err(refuse("a newer Malamar made it, so upgrade first")),
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
