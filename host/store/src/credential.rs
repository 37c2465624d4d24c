//! Sessions and API tokens.

use malamar_core::{
    Error, Result,
    credential::{Credential, CredentialKind, MOST_SESSIONS_PER_USER, MOST_TOKENS_PER_USER, SESSION_IDLE_DAYS},
    event::{Event, Subject},
    id::{CredentialId, UserId},
    user::User,
};
use rusqlite::{Row, params};

use crate::{Db, Tx};

const SELECT: &str = "SELECT id, user_id, kind, name, created_at, last_used_at, hash FROM credentials";

fn read(row: &Row) -> rusqlite::Result<Credential> {
    Ok(Credential {
        id: row.get(0)?,
        user_id: row.get(1)?,
        kind: row.get(2)?,
        name: row.get(3)?,
        created_at: row.get(4)?,
        last_used_at: row.get(5)?,
    })
}

impl Db<'_> {
    /// Every credential, with the hash of its secret.
    pub fn credentials(&self) -> Result<Vec<(String, Credential)>> {
        self.all(SELECT, [], |row| Ok((row.get(6)?, read(row)?)))
    }

    /// Newest first. Without a user, everyone's.
    pub fn tokens(&self, user: Option<&UserId>) -> Result<Vec<Credential>> {
        let sql = format!("{SELECT} WHERE kind = 'token' AND (?1 IS NULL OR user_id = ?1) ORDER BY seq DESC");
        self.all(&sql, [user], read)
    }
}

fn token_event(kind: &'static str, token: &Credential, user: &User) -> Event {
    let subject = Subject::global("token", Some(token.id.as_str()), &token.name);
    Event::new(kind, subject).with("userName", &user.name).only_for(&user.id)
}

impl Tx<'_> {
    /// `method` is how the user proved who they are.
    pub fn start_session(&mut self, user: &User, method: &str, hash: &str) -> Result<()> {
        self.execute(
            "DELETE FROM credentials WHERE seq IN (SELECT seq FROM credentials WHERE user_id = ?1 AND kind = 'session'
                 ORDER BY coalesce(last_used_at, created_at) DESC LIMIT -1 OFFSET ?2)",
            (&user.id, MOST_SESSIONS_PER_USER - 1),
        )?;
        self.add_credential(user, CredentialKind::Session, method.into(), hash)?;
        let event = Event::new("user.signed_in", user).with("method", method).only_for(&user.id);
        self.acting_as(user.actor(), |tx| tx.record(event))
    }

    pub fn end_session(&mut self, user: &User, session: &CredentialId) -> Result<()> {
        self.execute("DELETE FROM credentials WHERE id = ?1", [session])?;
        self.record(Event::new("user.signed_out", user).only_for(&user.id))
    }

    pub fn end_sessions_except(&mut self, user: &UserId, kept: Option<&CredentialId>) -> Result<()> {
        let sql = "DELETE FROM credentials WHERE user_id = ?1 AND kind = 'session' AND id IS NOT ?2";
        self.execute(sql, (user, kept)).map(drop)
    }

    pub fn delete_idle_sessions(&mut self) -> Result<usize> {
        let sql = "DELETE FROM credentials WHERE kind = 'session' AND coalesce(last_used_at, created_at) < ?1";
        self.execute(sql, [self.now.days_earlier(SESSION_IDLE_DAYS)])
    }

    pub fn add_token(&mut self, user: &User, name: String, hash: &str) -> Result<Credential> {
        if self.tokens(Some(&user.id))?.len() >= MOST_TOKENS_PER_USER {
            return Err(Error::conflict(format!("A user can have {MOST_TOKENS_PER_USER} tokens. Revoke one first.")));
        }
        let token = self.add_credential(user, CredentialKind::Token, name, hash)?;
        self.record(token_event("token.created", &token, user))?;
        Ok(token)
    }

    pub fn revoke_token(&mut self, token: &Credential) -> Result<()> {
        self.execute("DELETE FROM credentials WHERE id = ?1", [&token.id])?;
        self.record(token_event("token.revoked", token, &self.user(&token.user_id)?))
    }

    pub fn note_use(&mut self, credential: &CredentialId) -> Result<()> {
        self.execute("UPDATE credentials SET last_used_at = ?2 WHERE id = ?1", (credential, self.now)).map(drop)
    }

    fn add_credential(&mut self, user: &User, kind: CredentialKind, name: String, hash: &str) -> Result<Credential> {
        let (id, user_id) = (CredentialId::generate(), user.id.clone());
        self.execute(
            "INSERT INTO credentials (id, user_id, kind, name, hash, created_at) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![id, user_id, kind, name, hash, self.now],
        )?;
        Ok(Credential { id, user_id, kind, name, created_at: self.now, last_used_at: None })
    }
}
