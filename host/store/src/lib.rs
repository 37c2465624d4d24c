//! SQLite storage: the only place with SQL. Reads are methods of [`Db`], and changes are methods of [`Tx`].

mod activity;
mod agent;
mod audit;
mod backup;
mod branch;
mod chat;
mod chat_queue;
mod comment;
mod connection;
mod credential;
mod db;
mod dependency;
mod draft;
mod feed;
mod github;
mod inbox;
mod inspector;
mod migration;
mod notification;
mod pause;
mod queue;
mod run;
mod sandbox;
mod schedule;
mod search;
mod settings;
mod takeover;
mod task;
mod tx;
mod user;
mod workspace;
mod writer;

use std::{
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use malamar_core::{Error, Result, actor::Actor};
use parking_lot::Mutex;
use rusqlite::Connection;
use tokio::sync::Semaphore;

pub use crate::{
    backup::back_up,
    db::Db,
    migration::{LATEST_VERSION, check_integrity, schema_version},
    settings::peek_settings,
    takeover::TYPESCRIPT_VERSIONS,
    tx::{Effects, Tx},
};

const MOST_READERS: usize = 4;

/// One writer, which commits waiting changes together, and a few readers beside it. None runs on an async thread.
pub struct Store {
    path: PathBuf,
    writer: writer::Writer,
    commits: Arc<AtomicU64>,
    idle_readers: Arc<Mutex<Vec<Connection>>>,
    reader_permits: Arc<Semaphore>,
}

impl Store {
    /// Opens or creates the database and migrates it. `on_commit` is called in commit order, before any of the
    /// commit's callers hear of it, and must not block.
    pub fn open(path: &Path, on_commit: impl Fn(Effects) + Send + 'static) -> Result<Self> {
        let mut connection = connection::open_writer(path)?;
        migration::migrate(&mut connection, path)?;
        let commits = Arc::<AtomicU64>::default();
        let counter = commits.clone();
        let writer = writer::Writer::start(connection, move |effects| {
            counter.fetch_add(1, Ordering::SeqCst);
            on_commit(effects);
        })?;
        Ok(Self {
            path: path.into(),
            writer,
            commits,
            idle_readers: Arc::default(),
            reader_permits: Arc::new(Semaphore::new(MOST_READERS)),
        })
    }

    /// How many commits this process has made. It grows before anyone hears of a commit.
    pub fn commits(&self) -> u64 {
        self.commits.load(Ordering::SeqCst)
    }

    /// The one write path. All of `change` happens or none of it, even if the caller stops waiting.
    pub async fn write<T: Send + 'static>(
        &self,
        actor: Actor,
        change: impl FnOnce(&mut Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.writer.submit(actor, change).await
    }

    /// Runs `query` on one snapshot of the database.
    pub async fn read<T: Send + 'static>(&self, query: impl FnOnce(&Db) -> Result<T> + Send + 'static) -> Result<T> {
        let permit = self.reader_permits.clone().acquire_owned().await.map_err(|_| writer::closed())?;
        let idle_readers = self.idle_readers.clone();
        let connection = idle_readers.lock().pop().ok_or_else(|| self.path.clone());
        let read = move || {
            let _permit = permit;
            let connection = connection.or_else(|path| connection::open_reader(&path))?;
            let db = Db::new(&connection);
            db.execute("BEGIN", [])?;
            let result = query(&db);
            db.execute("COMMIT", [])?;
            idle_readers.lock().push(connection);
            result
        };
        tokio::task::spawn_blocking(read).await.map_err(Error::internal)?
    }

    /// Commits what is waiting, and folds the write-ahead log into the database file.
    pub async fn close(&self) {
        let _all_readers = self.reader_permits.acquire_many(MOST_READERS as u32).await;
        self.reader_permits.close();
        self.idle_readers.lock().clear();
        self.writer.stop().await;
    }
}

#[cfg(test)]
mod tests;
