//! The connection to GitHub: its settings, and how it is doing.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use crate::{
    event::{Event, Subject},
    settings::Secret,
    text::Title,
    time::{Seconds, Timestamp},
};

const PUBLIC_API: &str = "https://api.github.com";
/// No setting may turn polling into a busy loop.
const SHORTEST_POLL: Duration = Duration::from_secs(1);

bounded!(Wakes(u32, 0..=100));

changeable! {
    GithubSettings, GithubSettingsChange {
        token: Option<Secret> = None,
        /// Without a token, use the login of the `gh` program.
        use_gh_login: bool = false,
        /// The API's address, for GitHub Enterprise: `https://HOST/api/v3`.
        base_url: Option<Title> = None,
        /// Without it, every webhook delivery is refused.
        webhook_secret: Option<Secret> = None,
        poll_seconds: Seconds = Seconds(60.0),
        /// How often reviews and failed checks may wake a task's agents between two comments from a user.
        max_wakes: Wakes = Wakes(5),
        /// Whether the agents' answer to a review is posted on the pull request.
        post_replies: bool = true,
    }
}

impl GithubSettings {
    pub fn token(&self) -> Option<&str> {
        self.token.as_ref().map(|token| token.expose().trim()).filter(|token| !token.is_empty())
    }

    pub fn is_connected(&self) -> bool {
        self.token().is_some() || self.use_gh_login
    }

    pub fn has_same_login(&self, other: &Self) -> bool {
        (self.token(), self.use_gh_login, self.api_url()) == (other.token(), other.use_gh_login, other.api_url())
    }

    pub fn api_url(&self) -> &str {
        self.base_url.as_ref().map_or(PUBLIC_API, |url| url.as_str().trim_end_matches('/'))
    }

    /// Where the repositories are. GitHub's own servers have the API on a host of its own.
    pub fn site(&self) -> Option<Url> {
        let mut url = Url::parse(self.api_url()).ok()?;
        let host = url.host_str()?.strip_prefix("api.").filter(|_| url.path() == "/").map(str::to_owned);
        if let Some(host) = host {
            url.set_host(Some(&host)).ok()?;
        }
        url.set_path("");
        Some(url)
    }

    pub fn poll_interval(&self) -> Duration {
        self.poll_seconds.duration().max(SHORTEST_POLL)
    }

    pub(crate) fn problems(&self) -> impl Iterator<Item = String> {
        let is_plain = |url: Url| {
            let has_extras = url.password().or(url.query()).or(url.fragment()).is_some() || !url.username().is_empty();
            matches!(url.scheme(), "http" | "https") && !has_extras
        };
        let rules = [
            (
                Url::parse(self.api_url()).is_ok_and(is_plain),
                "github.baseUrl must be an http or https address, with no login or query",
            ),
            (
                self.token()
                    .is_none_or(|token| token.len() <= 1024 && token.bytes().all(|byte| byte.is_ascii_graphic())),
                "github.token must be one token, with no spaces",
            ),
        ];
        rules.into_iter().filter(|(holds, _)| !holds).map(|(_, problem)| problem.into())
    }
}

text_enum! {
    GithubPauseReason {
        RateLimit = "rate_limit",
        Unauthorized = "unauthorized",
    }
}

/// A time in which nothing is sent to GitHub.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct GithubPause {
    pub reason: GithubPauseReason,
    pub until: Timestamp,
    pub message: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct GithubConnection {
    /// Whose token it is.
    #[schema(required)]
    pub login: Option<String>,
    /// When the repositories were last listed.
    #[schema(required)]
    pub synced_at: Option<Timestamp>,
    #[schema(required)]
    pub pause: Option<GithubPause>,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct GithubStatus {
    pub is_connected: bool,
    #[serde(flatten)]
    pub connection: GithubConnection,
    /// Why the repositories could not be listed.
    #[schema(required)]
    pub error: Option<String>,
    /// What a sync or a webhook has asked for, and is yet to be done.
    pub pending_jobs: u64,
    /// Jobs that failed, and will be tried again.
    pub failing_jobs: u64,
}

/// An event about the connection or the catalogue.
pub fn github_event(kind: &'static str) -> Event {
    Event::new(kind, Subject::global("github", None, "GitHub"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(base_url: &str) -> GithubSettings {
        GithubSettings { base_url: base_url.to_owned().try_into().ok(), ..GithubSettings::default() }
    }

    #[test]
    fn the_site_follows_from_the_address_of_the_api() {
        for (api, site) in [
            ("", "https://github.com/"),
            ("https://api.acme.ghe.com/", "https://acme.ghe.com/"),
            ("https://api.example.com:8443/api/v3", "https://api.example.com:8443/"),
        ] {
            assert_eq!(settings(api).site().unwrap().as_str(), site);
        }
    }
}
