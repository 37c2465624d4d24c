//! Compiled code on disk. An entry is a checksum followed by the code, and its name depends only on the component and
//! the engine's settings, so a cache can be copied between data directories.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::io::Write;
use std::os::unix::fs::DirBuilderExt;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use sha2::{Digest, Sha256};
use wasmtime::Engine;

const EXTENSION: &str = "cwasm";
const TEMPORARY_PREFIX: &str = ".writing-";
const CHECKSUM_BYTES: usize = 32;
/// Entries that no loaded adapter uses. A few are kept, for an adapter that is being added or comes back.
const SPARE_ENTRIES: usize = 8;
/// By this age, whoever was writing a temporary file is gone.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

pub(crate) struct Cache {
    folder: PathBuf,
}

/// Code whose checksum was right.
pub(crate) struct Verified(Vec<u8>);

impl Verified {
    pub(crate) fn code(&self) -> &[u8] {
        &self.0[CHECKSUM_BYTES..]
    }
}

/// The name of a component's entry.
pub(crate) fn key(engine: &Engine, component: &[u8]) -> String {
    let mut hasher = DigestHasher(Sha256::new_with_prefix(component));
    engine.precompile_compatibility_hash().hash(&mut hasher);
    hex::encode(hasher.0.finalize())
}

impl Cache {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Read rather than mapped, so that later damage to the file cannot reach code that is running.
    pub(crate) fn read(&self, key: &str) -> Option<Verified> {
        let entry = fs::read(self.path(key)).ok()?;
        if entry.split_at_checked(CHECKSUM_BYTES).is_some_and(|(stored, code)| stored == checksum(key, code)) {
            return Some(Verified(entry));
        }
        tracing::warn!(file = %self.path(key).display(), "Rebuilding a damaged entry of the adapter cache");
        None
    }

    /// A cache that cannot be written only costs time.
    pub(crate) fn write(&self, key: &str, code: &[u8]) {
        let write = || -> io::Result<()> {
            fs::DirBuilder::new().recursive(true).mode(0o700).create(&self.folder)?;
            let mut file = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempfile_in(&self.folder)?;
            file.write_all(&checksum(key, code))?;
            file.write_all(code)?;
            file.persist(self.path(key))?;
            Ok(())
        };
        if let Err(error) = write() {
            tracing::warn!(folder = %self.folder.display(), %error, "Could not write to the adapter cache");
        }
    }

    pub(crate) fn prune(&self, keys_in_use: &[String]) {
        let in_use: HashSet<PathBuf> = keys_in_use.iter().map(|key| self.path(key)).collect();
        let mut spare = Vec::new();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let path = entry.path();
            let written = entry.metadata().and_then(|metadata| metadata.modified()).unwrap_or(SystemTime::UNIX_EPOCH);
            if entry.file_name().to_string_lossy().starts_with(TEMPORARY_PREFIX) {
                if written.elapsed().is_ok_and(|age| age > ABANDONED_AFTER) {
                    fs::remove_file(path).ok();
                }
            } else if path.extension().is_some_and(|extension| extension == EXTENSION) && !in_use.contains(&path) {
                spare.push((written, path));
            }
        }
        spare.sort();
        for (_, path) in spare.iter().rev().skip(SPARE_ENTRIES) {
            fs::remove_file(path).ok();
        }
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(key).with_extension(EXTENSION)
    }
}

/// It covers the key too, so that one component's sound entry does not pass for another's.
fn checksum(key: &str, code: &[u8]) -> [u8; CHECKSUM_BYTES] {
    Sha256::new_with_prefix(key).chain_update(code).finalize().into()
}

/// The standard hasher may change between Rust releases, and is only 64 bits wide.
struct DigestHasher(Sha256);

impl Hasher for DigestHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.clone().finalize().iter().fold(0, |hash, byte| hash << 8 | u64::from(*byte))
    }
}
