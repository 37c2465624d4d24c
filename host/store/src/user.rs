//! Accounts.

use malamar_core::{Error, Result, event::Event, id::UserId, text::fold_case, time::Timestamp, user::User};
use rusqlite::{Row, params};

use crate::{Db, Tx};

const SELECT: &str = "SELECT id, name, is_admin, email, github_login, password_hash NOT NULL, created_at FROM users";

fn read(row: &Row) -> rusqlite::Result<User> {
    Ok(User {
        id: row.get(0)?,
        name: row.get(1)?,
        is_admin: row.get(2)?,
        email: row.get(3)?,
        github_login: row.get(4)?,
        has_password: row.get(5)?,
        created_at: Some(row.get(6)?).filter(|at: &Timestamp| at.0 > 0),
    })
}

impl Db<'_> {
    /// It grows with every change to a user, and with every credential that comes or goes.
    pub fn accounts_version(&self) -> Result<i64> {
        self.value("SELECT version FROM accounts_version", [])
    }

    /// By name. Until there are accounts, it is the single user alone.
    pub fn users(&self) -> Result<Vec<User>> {
        self.all(&format!("{SELECT} ORDER BY name_key"), [], read)
    }

    pub fn user(&self, id: &UserId) -> Result<User> {
        self.find_user(id)?.ok_or_else(|| Error::not_found("User"))
    }

    pub fn find_user(&self, id: &UserId) -> Result<Option<User>> {
        self.one(&format!("{SELECT} WHERE id = ?1"), [id], read)
    }

    pub fn user_by_name(&self, name: &str) -> Result<Option<User>> {
        self.one(&format!("{SELECT} WHERE name_key = ?1"), [fold_case(name.trim())], read)
    }

    pub fn user_by_github_login(&self, login: &str) -> Result<Option<User>> {
        self.one(&format!("{SELECT} WHERE github_login = ?1"), [login], read)
    }

    pub fn password_hash(&self, user: &UserId) -> Result<Option<String>> {
        self.value("SELECT password_hash FROM users WHERE id = ?1", [user])
    }

    pub(crate) fn admins(&self) -> Result<Vec<User>> {
        self.all(&format!("{SELECT} WHERE is_admin"), [], read)
    }
}

impl Tx<'_> {
    /// The first account takes the single user's place, id and data, and is an admin.
    pub fn add_user(&mut self, mut user: User, password_hash: Option<String>) -> Result<User> {
        user.check()?;
        self.check_unique(&user)?;
        let single_user = self.find_user(&UserId::single_user())?.filter(|user| !user.is_account());
        if let Some(single_user) = single_user {
            if password_hash.is_none() {
                return Err(Error::invalid("The first account needs a password"));
            }
            (user.id, user.is_admin) = (single_user.id, true);
            self.sign_earlier_work(&user)?;
        } else {
            self.execute("INSERT INTO users (id, name) VALUES (?1, ?2)", (&user.id, &user.name))?;
        }
        self.execute(
            "UPDATE users SET name = ?2, name_key = ?3, is_admin = ?4, email = ?5, github_login = ?6,
                 password_hash = ?7, created_at = ?8 WHERE id = ?1",
            params![
                user.id,
                user.name,
                fold_case(&user.name),
                user.is_admin,
                user.email,
                user.github_login,
                password_hash,
                user.created_at
            ],
        )?;
        self.record(Event::new("user.created", &user).with("isAdmin", user.is_admin))?;
        Ok(user)
    }

    /// The audit log keeps the earlier name, beside the same id.
    fn sign_earlier_work(&mut self, user: &User) -> Result<()> {
        for sql in [
            "UPDATE tasks SET owner_name = ?2 WHERE owner_id = ?1",
            "UPDATE task_comments SET author_name = ?2 WHERE author_id = ?1",
            "UPDATE task_logs SET actor_name = ?2 WHERE actor_id = ?1",
            "UPDATE chat_messages SET author_name = ?2 WHERE author_id = ?1",
        ] {
            self.execute(sql, (&user.id, &user.name))?;
        }
        Ok(())
    }

    pub fn save_user(&mut self, user: &User, new_password_hash: Option<String>) -> Result<()> {
        user.check()?;
        self.check_unique(user)?;
        let before = self.user(&user.id)?;
        if !user.is_admin {
            self.check_not_last_admin(&before)?;
        }
        self.execute(
            "UPDATE users SET is_admin = ?2, email = ?3, github_id = iif(github_login IS ?4, github_id, NULL),
                 github_login = ?4, password_hash = coalesce(?5, password_hash) WHERE id = ?1",
            params![user.id, user.is_admin, user.email, user.github_login, new_password_hash],
        )?;
        let changes = [
            ("isAdmin", before.is_admin != user.is_admin),
            ("email", before.email != user.email),
            ("githubLogin", before.github_login != user.github_login),
            ("password", new_password_hash.is_some()),
        ];
        let changed: Vec<_> = changes.into_iter().filter(|(_, differs)| *differs).map(|(field, _)| field).collect();
        let event = Event::new("user.updated", user).with("changed", changed).with("isAdmin", user.is_admin);
        self.record(event.only_for(&user.id))
    }

    /// What they wrote stays, under their name. Their tasks have no owner until someone writes to them.
    pub fn remove_user(&mut self, user: &User) -> Result<()> {
        self.check_not_last_admin(user)?;
        self.execute("UPDATE tasks SET owner_id = NULL, owner_name = NULL WHERE owner_id = ?1", [&user.id])?;
        self.execute("DELETE FROM users WHERE id = ?1", [&user.id])?;
        self.record(Event::new("user.removed", user))
    }

    /// The user whom an admin has let in with this login. From their first sign-in on, only `github_id` counts.
    pub fn claim_github_account(&mut self, github_id: &str, login: &str) -> Result<Option<User>> {
        let known = self.one(&format!("{SELECT} WHERE github_id = ?1"), [github_id], read)?;
        let invited = || self.one(&format!("{SELECT} WHERE github_login = ?1 AND github_id IS NULL"), [login], read);
        let Some(user) = known.map_or_else(invited, |user| Ok(Some(user)))? else { return Ok(None) };
        let sql = "UPDATE OR IGNORE users SET github_id = ?2, github_login = ?3 WHERE id = ?1";
        self.execute(sql, (&user.id, github_id, login))?;
        Ok(Some(user))
    }

    fn check_unique(&self, user: &User) -> Result<()> {
        if let Some(other) = self.user_by_name(&user.name)?.filter(|other| other.id != user.id) {
            return Err(Error::conflict(format!("There is already a user called '{}'", other.name)));
        }
        let Some(login) = &user.github_login else { return Ok(()) };
        match self.user_by_github_login(login)?.filter(|other| other.id != user.id) {
            Some(other) => Err(Error::conflict(format!("The GitHub login '{login}' belongs to {}", other.name))),
            None => Ok(()),
        }
    }

    fn check_not_last_admin(&self, user: &User) -> Result<()> {
        if user.is_admin && self.admins()?.len() == 1 {
            return Err(Error::conflict(format!("{} is the last admin. Make someone else an admin first.", user.name)));
        }
        Ok(())
    }
}
