//! Users and credentials in memory, so that a request learns who sent it without reading the database.

use std::{
    collections::HashMap,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
    time::Duration,
};

use malamar_core::{
    Result,
    actor::Actor,
    credential::{Credential, CredentialKind, SESSION_IDLE_DAYS},
    event::{Event, Subject},
    id::CredentialId,
    time::Timestamp,
    user::User,
};
use malamar_store::{Db, Tx};
use tokio::sync::watch;

use super::hash_of;
use crate::Engine;

/// How soon a change by `malamar users` or `malamar tokens` is noticed.
const CHECK_INTERVAL: Duration = Duration::from_millis(500);
/// A credential's use is written down this often at most.
const USE_INTERVAL: Duration = Duration::from_secs(3600);

/// Who sent a request.
pub struct Identity {
    pub user: User,
    /// The single user has none.
    proof: Option<Proof>,
}

struct Proof {
    hash: String,
    credential: Credential,
    last_used_at: AtomicI64,
}

impl Identity {
    pub fn session(&self) -> Option<CredentialId> {
        let credential = &self.proof.as_ref()?.credential;
        (credential.kind == CredentialKind::Session).then(|| credential.id.clone())
    }
}

#[derive(Default)]
struct Directory {
    version: i64,
    users: Vec<User>,
    /// Set while there are no accounts.
    single_user: Option<Arc<Identity>>,
    by_hash: HashMap<String, Arc<Identity>>,
}

impl Directory {
    fn load(db: &Db) -> Result<Self> {
        let users = db.users()?;
        let by_id: HashMap<_, _> = users.iter().map(|user| (&user.id, user)).collect();
        let identities = db.credentials()?.into_iter().filter_map(|(hash, credential)| {
            let user = User::clone(by_id.get(&credential.user_id)?);
            let last_used_at = AtomicI64::new(credential.last_used_at.unwrap_or_default().0);
            Some((hash.clone(), Arc::new(Identity { user, proof: Some(Proof { hash, credential, last_used_at }) })))
        });
        let by_hash = identities.collect();
        let single_user = users.iter().find(|user| !user.is_account());
        let single_user = single_user.map(|user| Arc::new(Identity { user: user.clone(), proof: None }));
        Ok(Self { version: db.accounts_version()?, single_user, by_hash, users })
    }

    fn admits(&self, identity: &Identity) -> bool {
        identity.proof.as_ref().map_or(self.single_user.is_some(), |proof| self.by_hash.contains_key(&proof.hash))
    }
}

#[derive(Default)]
pub(crate) struct Accounts(watch::Sender<Directory>);

impl Engine {
    pub fn has_accounts(&self) -> bool {
        self.accounts.0.borrow().single_user.is_none()
    }

    /// Whose session or token `secret` is. Without accounts, everyone is the single user.
    pub async fn identify(&self, secret: Option<&str>) -> Result<Option<Arc<Identity>>> {
        if let Some(single_user) = &self.accounts.0.borrow().single_user {
            return Ok(Some(single_user.clone()));
        }
        let Some(hash) = secret.map(hash_of) else { return Ok(None) };
        let find = || self.accounts.0.borrow().by_hash.get(&hash).cloned();
        if find().is_none() {
            // A command may have made it a moment ago.
            self.refresh_accounts().await?;
        }
        Ok(find().filter(|identity| identity.proof.as_ref().is_some_and(|proof| self.accept(proof))))
    }

    /// Refuses a session that has been idle for too long, and notes the use of anything else.
    fn accept(&self, Proof { credential, last_used_at, .. }: &Proof) -> bool {
        let (now, last_use) = (Timestamp::now(), Timestamp(last_used_at.load(Ordering::Relaxed)));
        let is_idle = last_use.max(credential.created_at) < now.days_earlier(SESSION_IDLE_DAYS);
        if is_idle && credential.kind == CredentialKind::Session {
            return false;
        }
        if now.since(last_use) > USE_INTERVAL && last_used_at.swap(now.0, Ordering::Relaxed) == last_use.0 {
            let (engine, id) = (self.clone(), credential.id.clone());
            self.spawn_job(async move { drop(engine.write(Actor::System, move |tx| tx.note_use(&id)).await) });
        }
        true
    }

    /// Ends when the identity's user, session or token is removed, or when the single user gives way to accounts.
    pub fn until_shut_out(&self, identity: Arc<Identity>) -> impl Future<Output = ()> + Send + use<> {
        let mut directory = self.accounts.0.subscribe();
        async move { drop(directory.wait_for(|directory| !directory.admits(&identity)).await) }
    }

    pub async fn refresh_accounts(&self) -> Result<()> {
        let known = self.accounts.0.borrow().version;
        let read = self.read(move |db| (db.accounts_version()? > known).then(|| Directory::load(db)).transpose());
        let Some(newer) = read.await? else { return Ok(()) };
        let mut have_users_changed = false;
        self.accounts.0.send_if_modified(|current| {
            let is_newer = newer.version > current.version;
            if is_newer {
                have_users_changed = current.version > 0 && current.users != newer.users;
                *current = newer;
            }
            is_newer
        });
        if have_users_changed {
            // A command's change is no commit of this process, so it takes one to drop the lists that name an owner.
            let announce = |tx: &mut Tx| {
                tx.emit(Event::new("users.changed", Subject::global("users", None, "")));
                Ok(())
            };
            if let Err(error) = self.write(Actor::System, announce).await {
                tracing::warn!(%error, "Cannot announce that the users have changed");
            }
        }
        Ok(())
    }

    pub(crate) async fn watch_accounts(self) {
        loop {
            tokio::time::sleep(CHECK_INTERVAL).await;
            self.jobs.report("Accounts", &self.refresh_accounts().await, Some(CHECK_INTERVAL));
        }
    }
}
