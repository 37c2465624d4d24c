//! Hashes passwords with argon2id, and slows down whoever guesses at them.

use std::{collections::HashMap, sync::Arc, time::Duration};

use argon2::{
    Argon2,
    password_hash::{PasswordHasher, PasswordVerifier, phc::PasswordHash},
};
use malamar_core::{
    Error, Result, credential::sign_in_delay, error::ErrorCode, text::fold_case, time::Timestamp, user::Password,
};
use parking_lot::Mutex;
use tokio::sync::Semaphore;

use super::hash_of;

/// Each takes 19 MiB, and a core for some tens of milliseconds.
const MOST_HASHES_AT_ONCE: usize = 2;
const MOST_HASHES_WAITING: usize = 64;
const MOST_NAMES_TRACKED: usize = 10_000;
const FORGOTTEN_AFTER: Duration = Duration::from_secs(24 * 3600);

pub(crate) struct Passwords {
    hashing: Arc<Semaphore>,
    waiting: Semaphore,
    failures: Mutex<HashMap<String, Failures>>,
}

struct Failures {
    count: u32,
    last_at: Timestamp,
    is_of_account: bool,
}

impl Default for Passwords {
    fn default() -> Self {
        Self {
            hashing: Arc::new(Semaphore::new(MOST_HASHES_AT_ONCE)),
            waiting: Semaphore::new(MOST_HASHES_WAITING),
            failures: Mutex::default(),
        }
    }
}

impl Passwords {
    pub async fn hash(&self, password: Option<Password>) -> Result<Option<String>> {
        let Some(password) = password else { return Ok(None) };
        let hash = move || Argon2::default().hash_password(password.expose().as_bytes()).map(|hash| hash.to_string());
        self.compute(hash).await?.map(Some).map_err(Error::internal)
    }

    /// A name without a `hash` takes as long and is throttled alike, so that no reply tells which names exist.
    pub async fn verify(&self, name: &str, password: String, hash: Option<String>) -> Result<bool> {
        // With the hash in the key, a new password starts afresh, even one that a command has set.
        let key = hash_of(&format!("{}\n{}", fold_case(name.trim()), hash.as_deref().unwrap_or_default()));
        self.count_attempt(&key, hash.is_some(), Timestamp::now())?;
        let verify = move || match hash.as_deref().and_then(|hash| PasswordHash::new(hash).ok()) {
            Some(hash) => Argon2::default().verify_password(password.as_bytes(), &hash).is_ok(),
            None => {
                drop(std::hint::black_box(
                    Argon2::default().hash_password(password.as_bytes()).map(|hash| hash.to_string()),
                ));
                false
            }
        };
        let is_right = self.compute(verify).await?;
        if is_right {
            self.failures.lock().remove(&key);
        }
        Ok(is_right)
    }

    /// An attempt counts as wrong until it has proved right, so that guesses sent together gain nothing.
    fn count_attempt(&self, key: &str, is_of_account: bool, now: Timestamp) -> Result<()> {
        let mut all = self.failures.lock();
        if all.len() >= MOST_NAMES_TRACKED {
            all.retain(|_, failures| failures.is_of_account && now.since(failures.last_at) < FORGOTTEN_AFTER);
        }
        let failures = all.entry(key.into()).or_insert(Failures { count: 0, last_at: now, is_of_account });
        let minutes = (failures.last_at + sign_in_delay(failures.count)).since(now).as_millis().div_ceil(60_000);
        if minutes > 0 && !sign_in_delay(failures.count).is_zero() {
            let wait = if minutes == 1 { "a minute".into() } else { format!("{minutes} minutes") };
            return Err(Error::new(
                ErrorCode::TooManyRequests,
                format!("Too many wrong passwords. Try again in {wait}."),
            ));
        }
        let earlier = if now.since(failures.last_at) < FORGOTTEN_AFTER { failures.count } else { 0 };
        (failures.count, failures.last_at) = (earlier + 1, now);
        Ok(())
    }

    async fn compute<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let busy = |_| Error::new(ErrorCode::TooManyRequests, "Too many people are signing in at once. Try again.");
        let _place = self.waiting.try_acquire().map_err(busy)?;
        let permit = self.hashing.clone().acquire_owned().await.map_err(Error::internal)?;
        // The permit goes with the work, which a caller that hangs up does not stop.
        tokio::task::spawn_blocking(move || (work(), permit).0).await.map_err(Error::internal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_ends_and_a_flood_of_other_names_does_not_end_it_sooner() {
        let (passwords, start) = (Passwords::default(), Timestamp(1_000_000));
        let attempt = |seconds| passwords.count_attempt("ada", true, start + Duration::from_secs(seconds)).is_ok();
        assert_eq!([0; 6].map(attempt), [true, true, true, true, true, false]);

        for name in 0..2 * MOST_NAMES_TRACKED {
            passwords.count_attempt(&name.to_string(), false, start).unwrap();
        }

        assert!(passwords.failures.lock().len() <= MOST_NAMES_TRACKED);
        assert_eq!([59, 60, 179, 180].map(attempt), [false, true, false, true]);
    }
}
