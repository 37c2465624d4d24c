//! Signing in and out. Each is a direct call, which waits behind no queue.

use malamar_core::{
    Error, Result,
    actor::Actor,
    error::ErrorCode,
    event::Event,
    user::{Password, User, UserChange},
};

use super::{Identity, hash_of, new_secret};
use crate::Engine;

fn wrong_password() -> Error {
    Error::new(ErrorCode::Unauthorized, "The name or the password is wrong")
}

impl Engine {
    /// Gives the user, and the secret of their new session.
    pub async fn sign_in(&self, name: String, password: String) -> Result<(User, String)> {
        let typed = name.clone();
        let read = self.read(move |db| {
            let user = db.user_by_name(&typed)?;
            Ok((user.as_ref().map_or(Ok(None), |user| db.password_hash(&user.id))?, user))
        });
        let (hash, user) = read.await?;
        let is_right = self.passwords.verify(&name, password, hash.clone()).await?;
        let user = user.ok_or_else(wrong_password)?;
        if !is_right {
            // Nobody waits for the entry, or the time of the reply would tell that the name exists.
            let (engine, event) = (self.clone(), Event::new("user.sign_in_failed", &user).only_for(&user.id));
            self.spawn_job(async move { drop(engine.write(Actor::System, |tx| tx.record(event)).await) });
            return Err(wrong_password());
        }
        let secret = new_secret();
        self.change_accounts(Actor::System, move |tx| {
            // The password may have been reset while it was being checked.
            if tx.password_hash(&user.id)? != hash {
                return Err(wrong_password());
            }
            tx.start_session(&user, "password", &hash_of(&secret)).map(|()| (user, secret))
        })
        .await
    }

    /// A token is left as it is: it is revoked, not signed out.
    pub async fn sign_out(&self, identity: &Identity) -> Result<()> {
        let (Some(session), user) = (identity.session(), identity.user.clone()) else { return Ok(()) };
        self.change_accounts(user.actor(), move |tx| tx.end_session(&user, &session)).await
    }

    /// Someone who signs in only through GitHub has no password to give, and must ask an admin for one.
    pub async fn change_own_password(&self, identity: &Identity, current: String, new: Password) -> Result<User> {
        let (user, id) = (&identity.user, identity.user.id.clone());
        let hash = self.read(move |db| db.password_hash(&id)).await?;
        if hash.is_none() {
            return Err(Error::conflict("This account has no password. An admin can give it one."));
        }
        if !self.passwords.verify(&user.name, current, hash).await? {
            return Err(Error::invalid("currentPassword is wrong"));
        }
        let change = UserChange { password: Some(new), ..UserChange::default() };
        self.change_user(user.actor(), user.id.clone(), change, identity.session()).await
    }
}
