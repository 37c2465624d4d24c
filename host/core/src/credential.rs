//! How people prove who they are: sessions, API tokens and GitHub.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use crate::{
    id::{CredentialId, UserId},
    settings::Secret,
    text::Title,
    time::Timestamp,
};

/// A session that is not used for this long has ended.
pub const SESSION_IDLE_DAYS: u32 = 30;
/// Beyond this, signing in ends the session that was used least recently.
pub const MOST_SESSIONS_PER_USER: u32 = 50;
pub const MOST_TOKENS_PER_USER: usize = 100;
const FREE_ATTEMPTS: u32 = 5;

text_enum! {
    CredentialKind {
        Session = "session",
        Token = "token",
    }
}

/// An API token or a browser's session, without its secret.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Credential {
    pub id: CredentialId,
    pub user_id: UserId,
    pub kind: CredentialKind,
    pub name: String,
    pub created_at: Timestamp,
    /// To the hour.
    #[schema(required)]
    pub last_used_at: Option<Timestamp>,
}

/// How long an account takes no password after this many wrong ones in a row.
pub fn sign_in_delay(failures: u32) -> Duration {
    let minutes = failures.checked_sub(FREE_ATTEMPTS).map_or(0, |more| 2_u64.saturating_pow(more).min(15));
    Duration::from_secs(60 * minutes)
}

changeable! {
    /// An OAuth app whose callback URL is `/api/auth/github/callback` on this server.
    GithubSignInSettings, GithubSignInSettingsChange {
        client_id: Option<Title> = None,
        client_secret: Option<Secret> = None,
        /// The address of GitHub Enterprise, in place of `https://github.com`.
        base_url: Option<Title> = None,
    }
}

impl GithubSignInSettings {
    pub fn is_set_up(&self) -> bool {
        self.client_id.is_some() && self.client_secret.is_some()
    }

    pub fn site(&self) -> &str {
        self.base_url.as_ref().map_or("https://github.com", Title::as_str).trim_end_matches('/')
    }

    pub fn api(&self) -> String {
        match self.site().strip_prefix("https://") {
            Some(host) if host == "github.com" || host.ends_with(".ghe.com") => format!("https://api.{host}"),
            _ => format!("{}/api/v3", self.site()),
        }
    }

    pub(crate) fn problem(&self) -> Option<String> {
        let is_http = Url::parse(self.site()).is_ok_and(|url| ["http", "https"].contains(&url.scheme()));
        (!is_http).then(|| "githubSignIn.baseUrl must be a URL that begins with http:// or https://".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guessing_slows_down_to_a_limit() {
        let minutes = [0, 4, 5, 6, 8, 9, u32::MAX].map(|failures| sign_in_delay(failures).as_secs() / 60);
        assert_eq!(minutes, [0, 0, 1, 2, 8, 15, 15]);
    }

    #[test]
    fn each_kind_of_github_has_its_api_in_its_own_place() {
        let api =
            |site: &str| GithubSignInSettings { base_url: site.to_owned().try_into().ok(), ..Default::default() }.api();
        assert_eq!(api(""), "https://api.github.com");
        assert_eq!(api("https://acme.ghe.com/"), "https://api.acme.ghe.com");
        assert_eq!(api("https://git.example.org"), "https://git.example.org/api/v3");
    }
}
