//! People, and what each may do.

use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Error, Result,
    actor::Actor,
    event::Subject,
    id::UserId,
    request::{Patch, present},
    text::{Title, fold_case},
    time::Timestamp,
};

const MOST_NAME_CHARACTERS: usize = 64;
const PASSWORD_CHARACTERS: std::ops::RangeInclusive<usize> = 8..=1024;
/// Names that the history already gives to others.
const RESERVED_NAMES: [&str; 2] = ["system", "malamar"];

text_enum! {
    /// Who may call a route.
    Access {
        Public = "public",
        Member = "member",
        Admin = "admin",
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct User {
    pub id: UserId,
    pub name: String,
    pub is_admin: bool,
    /// Where the emails about their tasks go.
    #[schema(required)]
    pub email: Option<String>,
    /// The GitHub account that may sign in as them.
    #[schema(required)]
    pub github_login: Option<String>,
    pub has_password: bool,
    /// Null for the single user, who has no account.
    #[schema(required)]
    pub created_at: Option<Timestamp>,
}

impl User {
    pub fn actor(&self) -> Actor {
        Actor::User { id: self.id.clone(), name: self.name.clone() }
    }

    pub fn is_account(&self) -> bool {
        self.created_at.is_some()
    }

    /// Refuses an account with a bad field, or one that nobody could sign in to.
    pub fn check(&self) -> Result<()> {
        let is_hidden = |letter: char| {
            letter.is_control() || matches!(letter, '\u{200b}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        };
        let rules = [
            (self.name.chars().count() <= MOST_NAME_CHARACTERS, "name must be at most 64 characters"),
            (!self.name.contains(is_hidden), "name must not hold control characters"),
            (!RESERVED_NAMES.contains(&fold_case(&self.name).as_str()), "name must not be System or Malamar"),
            (self.email.as_deref().is_none_or(is_email), "email must be one email address"),
            (self.github_login.as_deref().is_none_or(is_github_login), "githubLogin must be a GitHub user name"),
            (self.has_password || self.github_login.is_some(), "An account needs a password or a GitHub login"),
        ];
        let problems: Vec<_> = rules.into_iter().filter(|(holds, _)| !holds).map(|(_, problem)| problem).collect();
        if problems.is_empty() { Ok(()) } else { Err(Error::invalid(problems.join("; "))) }
    }
}

fn is_email(text: &str) -> bool {
    let is_plain = |letter: char| !letter.is_whitespace() && !letter.is_control() && !",;<>\"@".contains(letter);
    let parts = text.split_once('@');
    parts.is_some_and(|parts| <[_; 2]>::from(parts).iter().all(|part| !part.is_empty() && part.chars().all(is_plain)))
}

/// Managed accounts have an underscore in theirs.
fn is_github_login(text: &str) -> bool {
    text.len() <= 39 && text.chars().all(|letter| letter.is_ascii_alphanumeric() || "-_".contains(letter))
}

impl From<&User> for Subject {
    fn from(user: &User) -> Self {
        Self::global("user", Some(user.id.as_str()), &user.name)
    }
}

/// Whoever last wrote to a task, or took it over.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Owner {
    pub id: UserId,
    pub name: String,
}

impl Actor {
    pub fn as_owner(&self) -> Option<Owner> {
        match self {
            Self::User { id, name } => Some(Owner { id: id.clone(), name: name.clone() }),
            _ => None,
        }
    }
}

/// A new password.
#[derive(Clone, Deserialize, ToSchema)]
#[serde(try_from = "String")]
#[schema(min_length = 8, max_length = 1024, format = Password)]
pub struct Password(String);

impl Password {
    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Password {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let fits = PASSWORD_CHARACTERS.contains(&text.chars().count());
        fits.then_some(Self(text)).ok_or("must be 8 to 1024 characters")
    }
}

impl fmt::Debug for Password {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("********")
    }
}

#[derive(Clone, Debug, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct NewUser {
    pub name: Title,
    /// It can be left out for someone with a `githubLogin`, unless theirs is the first account.
    pub password: Option<Password>,
    /// The first account is always an admin.
    pub is_admin: Option<bool>,
    pub email: Option<Title>,
    pub github_login: Option<Title>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct UserChange {
    /// Signs the user out of every other browser.
    pub password: Option<Password>,
    pub is_admin: Option<bool>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub email: Patch<Title>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub github_login: Patch<Title>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_email_is_one_address_that_cannot_add_a_recipient_or_a_header() {
        assert!(is_email("zoë+work@example.org"));
        for bad in ["a", "@b", "a@", "a@b,c@d", "a@b\nBcc: c", "A <a@b>", "a@b@c"] {
            assert!(!is_email(bad), "{bad}");
        }
    }
}
