//! The thread that makes every change. Changes that wait together are committed together, each in its own savepoint.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::mpsc,
};

use malamar_core::{Error, Result, actor::Actor};
use rusqlite::Connection;
use tokio::sync::oneshot;

use crate::{Db, Effects, Tx};

const MOST_CHANGES_PER_COMMIT: usize = 256;

pub struct Writer(mpsc::Sender<Order>);

enum Order {
    Change(Box<dyn Job>),
    Stop(oneshot::Sender<()>),
}

trait Job: Send {
    /// Gives the change's effects, if it succeeded.
    fn run(&mut self, db: Db) -> Option<Effects>;
    fn reply(self: Box<Self>, commit: &Result<()>);
}

struct Change<T, F> {
    pending: Option<(Actor, F)>,
    result: Result<T>,
    caller: oneshot::Sender<Result<T>>,
}

impl<T: Send, F: FnOnce(&mut Tx) -> Result<T> + Send> Job for Change<T, F> {
    fn run(&mut self, db: Db) -> Option<Effects> {
        let (actor, change) = self.pending.take()?;
        let mut tx = Tx::new(db, actor);
        self.result = catch_unwind(AssertUnwindSafe(|| change(&mut tx)))
            .unwrap_or_else(|_| Err(Error::internal("The change failed because of a bug in Malamar, and was undone")));
        self.result.is_ok().then_some(tx.effects)
    }

    fn reply(self: Box<Self>, commit: &Result<()>) {
        let result = match (self.pending, self.result) {
            (None, Err(own_error)) => Err(own_error),
            (_, result) => commit.clone().and(result),
        };
        // A caller that has stopped waiting needs no answer.
        let _ = self.caller.send(result);
    }
}

pub fn closed() -> Error {
    Error::internal("Malamar is shutting down")
}

impl Writer {
    pub fn start(connection: Connection, on_commit: impl Fn(Effects) + Send + 'static) -> Result<Self> {
        let (sender, orders) = mpsc::channel();
        std::thread::Builder::new().name("writer".into()).spawn(move || serve(connection, &orders, on_commit))?;
        Ok(Self(sender))
    }

    pub async fn submit<T: Send + 'static>(
        &self,
        actor: Actor,
        change: impl FnOnce(&mut Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (caller, result) = oneshot::channel();
        let job = Change { pending: Some((actor, change)), result: Err(Error::internal("")), caller };
        self.0.send(Order::Change(Box::new(job))).map_err(|_| closed())?;
        result.await.map_err(|_| closed())?
    }

    pub async fn stop(&self) {
        let (caller, stopped) = oneshot::channel();
        if self.0.send(Order::Stop(caller)).is_ok() {
            let _ = stopped.await;
        }
    }
}

fn serve(connection: Connection, orders: &mpsc::Receiver<Order>, on_commit: impl Fn(Effects)) {
    let mut stop = None;
    while stop.is_none()
        && let Ok(first) = orders.recv()
    {
        let mut jobs = Vec::new();
        for order in std::iter::once(first).chain(orders.try_iter()).take(MOST_CHANGES_PER_COMMIT) {
            match order {
                Order::Change(job) => jobs.push(job),
                Order::Stop(caller) => stop = Some(caller),
            }
        }
        let commit = commit(&connection, &mut jobs).map(&on_commit);
        if !connection.is_autocommit() {
            let _ = connection.execute_batch("ROLLBACK");
        }
        for job in jobs {
            job.reply(&commit);
        }
    }
    drop(connection);
    drop(stop);
}

fn commit(connection: &Connection, jobs: &mut [Box<dyn Job>]) -> Result<Effects> {
    let db = Db::new(connection);
    let mut effects = Effects::default();
    db.execute("BEGIN IMMEDIATE", [])?;
    for job in jobs {
        db.execute("SAVEPOINT change", [])?;
        match job.run(db) {
            Some(more) => effects.extend(more),
            // A full or failing disk makes SQLite undo the whole transaction by itself.
            None if connection.is_autocommit() => {
                return Err(Error::internal("Database error: the disk is full or failing, so nothing was saved"));
            }
            None => drop(db.execute("ROLLBACK TO change", [])?),
        }
        db.execute("RELEASE change", [])?;
    }
    db.execute("COMMIT", [])?;
    Ok(effects)
}
