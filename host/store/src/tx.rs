//! One change: who makes it, when, and what must follow once it is committed.

use std::ops::Deref;

use malamar_core::{Result, actor::Actor, event::Event, id::WorkspaceId, time::Timestamp};
use rusqlite::params;

use crate::db::{Db, Json};

#[derive(Debug, Default)]
pub struct Effects {
    pub events: Vec<Event>,
    /// Whether there may be new work to pick up.
    pub wakes_runner: bool,
    /// Whether a notification may have become due.
    pub wakes_notifier: bool,
    pub wakes_scheduler: bool,
    /// Whether one of GitHub's jobs may have become due.
    pub wakes_github: bool,
    /// The ids of tasks and chats whose runs must stop.
    pub stopped: Vec<String>,
}

impl Effects {
    pub(crate) fn extend(&mut self, more: Self) {
        self.events.extend(more.events);
        self.wakes_runner |= more.wakes_runner;
        self.wakes_notifier |= more.wakes_notifier;
        self.wakes_scheduler |= more.wakes_scheduler;
        self.wakes_github |= more.wakes_github;
        self.stopped.extend(more.stopped);
    }
}

pub struct Tx<'a> {
    db: Db<'a>,
    pub actor: Actor,
    pub now: Timestamp,
    pub(crate) effects: Effects,
    touched: Option<WorkspaceId>,
}

impl<'a> Deref for Tx<'a> {
    type Target = Db<'a>;

    fn deref(&self) -> &Db<'a> {
        &self.db
    }
}

impl<'a> Tx<'a> {
    pub(crate) fn new(db: Db<'a>, actor: Actor) -> Self {
        Self { db, actor, now: Timestamp::now(), effects: Effects::default(), touched: None }
    }

    /// Makes a part of the change in someone else's name.
    pub fn acting_as<T>(&mut self, actor: Actor, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let original = std::mem::replace(&mut self.actor, actor);
        let result = part(self);
        self.actor = original;
        result
    }

    /// Makes a part of the change that may fail without undoing the rest. The inner result is the part's own.
    pub fn attempt<T>(&mut self, part: impl FnOnce(&mut Tx) -> Result<T>) -> Result<Result<T>> {
        self.execute("SAVEPOINT attempt", [])?;
        let mut inner = Tx { now: self.now, ..Tx::new(self.db, self.actor.clone()) };
        let result = part(&mut inner);
        if result.is_ok() {
            self.effects.extend(inner.effects);
        } else {
            self.execute("ROLLBACK TO attempt", [])?;
        }
        self.execute("RELEASE attempt", [])?;
        Ok(result)
    }

    /// Every significant change ends here: it is audited, counts as its workspace's activity, and is published.
    pub fn record(&mut self, event: Event) -> Result<()> {
        let (actor, subject) = (&self.actor, &event.subject);
        self.execute(
            "INSERT INTO audit_log (at, actor_type, actor_id, actor_name, action, subject_type, subject_id,
                 subject_name, workspace_id, details) VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
            params![
                self.now,
                actor.kind(),
                actor.id(),
                actor.name(),
                event.kind,
                subject.noun,
                subject.id,
                subject.name,
                subject.workspace_id,
                Json(&event.details)
            ],
        )?;
        if subject.workspace_id.is_some() && subject.workspace_id != self.touched {
            self.touched.clone_from(&subject.workspace_id);
            self.execute("UPDATE workspaces SET last_activity_at = ?2 WHERE id = ?1", (&self.touched, self.now))?;
        }
        self.emit(event);
        Ok(())
    }

    /// Publishes a change that pages show, but that is nobody's action.
    pub fn emit(&mut self, event: Event) {
        self.effects.events.push(event);
    }

    pub fn wake_runner(&mut self) {
        self.effects.wakes_runner = true;
    }
}
