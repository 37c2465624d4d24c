//! Accounts and their API tokens.

mod directory;
mod github;
mod password;
mod session;

use malamar_core::{
    Error, Result,
    actor::Actor,
    credential::Credential,
    id::{CredentialId, UserId},
    text::Title,
    user::{NewUser, User, UserChange},
};
use malamar_store::Tx;
use sha2::{Digest, Sha256};

pub(crate) use self::{directory::Accounts, password::Passwords};
pub use self::{
    directory::Identity,
    github::{GithubAttempt, GithubRefusal},
};
use crate::Engine;

const TOKEN_PREFIX: &str = "malamar_";

/// 256 random bits.
fn new_secret() -> String {
    hex::encode(nanoid::rngs::default(32))
}

/// A secret is random, so a fast hash is as safe as a slow one.
fn hash_of(secret: &str) -> String {
    hex::encode(Sha256::digest(secret))
}

fn account(tx: &Tx, id: &UserId) -> Result<User> {
    let no_accounts = || Error::conflict("There are no accounts yet. Add one with `malamar users add NAME`.");
    Some(tx.user(id)?).filter(User::is_account).ok_or_else(no_accounts)
}

impl Engine {
    /// By name.
    pub async fn users(&self) -> Result<Vec<User>> {
        Ok(self.read(|db| db.users()).await?.into_iter().filter(User::is_account).collect())
    }

    pub async fn user_by_name(&self, name: String) -> Result<User> {
        let unknown = Error::invalid(format!("There is no user called '{name}'"));
        self.read(move |db| db.user_by_name(&name)).await?.ok_or(unknown)
    }

    pub async fn add_user(&self, actor: Actor, new: NewUser) -> Result<User> {
        let hash = self.passwords.hash(new.password).await?;
        self.change_accounts(actor, move |tx| {
            let user = User {
                id: UserId::generate(),
                name: new.name.into(),
                is_admin: new.is_admin.unwrap_or(false),
                email: new.email.map(Into::into),
                github_login: new.github_login.map(Into::into),
                has_password: hash.is_some(),
                created_at: Some(tx.now),
            };
            tx.add_user(user, hash)
        })
        .await
    }

    /// A new password, or the loss of a GitHub login, ends all of the user's sessions but `kept_session`.
    pub async fn change_user(
        &self,
        actor: Actor,
        id: UserId,
        change: UserChange,
        kept_session: Option<CredentialId>,
    ) -> Result<User> {
        let hash = self.passwords.hash(change.password).await?;
        self.change_accounts(actor, move |tx| {
            let before = account(tx, &id)?;
            let user = User {
                is_admin: change.is_admin.unwrap_or(before.is_admin),
                email: change.email.map_or(before.email.clone(), |email| email.map(Into::into)),
                github_login: change.github_login.map_or(before.github_login.clone(), |login| login.map(Into::into)),
                has_password: before.has_password || hash.is_some(),
                ..before.clone()
            };
            if hash.is_some() || (before.github_login.is_some() && before.github_login != user.github_login) {
                tx.end_sessions_except(&id, kept_session.as_ref())?;
            }
            tx.save_user(&user, hash).map(|()| user)
        })
        .await
    }

    /// Ends their sessions, tokens and open streams.
    pub async fn remove_user(&self, actor: Actor, id: UserId) -> Result<()> {
        self.change_accounts(actor, move |tx| tx.remove_user(&account(tx, &id)?)).await
    }

    /// Newest first. Without a user, everyone's.
    pub async fn tokens(&self, user: Option<UserId>) -> Result<Vec<Credential>> {
        self.read(move |db| db.tokens(user.as_ref())).await
    }

    /// Gives the token's secret too, which cannot be read again.
    pub async fn add_token(&self, actor: Actor, user: UserId, name: Title) -> Result<(Credential, String)> {
        let secret = format!("{TOKEN_PREFIX}{}", new_secret());
        let hash = hash_of(&secret);
        let token = self.change_accounts(actor, move |tx| tx.add_token(&account(tx, &user)?, name.into(), &hash));
        Ok((token.await?, secret))
    }

    /// With `holder`, only a token of theirs is found.
    pub async fn revoke_token(&self, actor: Actor, id: CredentialId, holder: Option<UserId>) -> Result<()> {
        self.change_accounts(actor, move |tx| {
            let token = tx.tokens(holder.as_ref())?.into_iter().find(|token| token.id == id);
            tx.revoke_token(&token.ok_or_else(|| Error::not_found("Token"))?)
        })
        .await
    }

    /// The change holds for every request that follows its reply.
    async fn change_accounts<T: Send + 'static>(
        &self,
        actor: Actor,
        change: impl FnOnce(&mut Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let result = self.write(actor, change).await?;
        self.refresh_accounts().await?;
        Ok(result)
    }
}
