//! The catalogue of repositories.

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use crate::{id::WorkspaceId, text::Title, time::Timestamp};

pub const REPOSITORY_GONE: &str = "GitHub does not list this repository: it was deleted, or the token cannot see it.";

/// What GitHub says of a repository.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RepositoryFacts {
    pub id: i64,
    /// `owner/name`.
    pub full_name: String,
    #[schema(required)]
    pub description: Option<String>,
    pub url: String,
    pub clone_url: String,
    pub default_branch: String,
    pub is_private: bool,
    pub is_archived: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Repository {
    #[serde(flatten)]
    pub facts: RepositoryFacts,
    /// The workspace in which its pull requests become tasks.
    #[schema(required)]
    pub workspace_id: Option<WorkspaceId>,
    pub open_pull_requests: u32,
    /// When its pull requests were last listed.
    #[schema(required)]
    pub synced_at: Option<Timestamp>,
    pub is_gone: bool,
    #[schema(required)]
    pub error: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
pub struct RepositoryWorkspace {
    /// The repository's name by default.
    pub title: Option<Title>,
    /// `code` by default.
    pub template: Option<String>,
}

/// The `owner/name` in a git remote's address, in any of its forms, if it is on `site`.
pub fn repository_name(remote: &str, site: &Url) -> Option<String> {
    let url =
        if remote.contains("://") { remote.to_owned() } else { format!("ssh://{}", remote.replacen(':', "/", 1)) };
    let url = Url::parse(&url).ok()?;
    let host = url.host_str()?.to_ascii_lowercase();
    let name = url.path().trim_matches('/');
    let name = name.strip_suffix(".git").unwrap_or(name);
    let is_on_site =
        [Some(host.as_str()), host.strip_prefix("ssh."), host.strip_prefix("www.")].contains(&site.host_str());
    // SSH has a port of its own.
    let is_on_port = !url.scheme().starts_with("http") || url.port() == site.port();
    (is_on_site && is_on_port && name.split('/').count() == 2).then(|| name.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_remote_names_a_repository_only_on_the_site() {
        let name = |remote| repository_name(remote, &Url::parse("https://github.com").unwrap());
        for remote in [
            "https://github.com/acme/shop",
            "https://me@GitHub.com/acme/shop.git/",
            "git@github.com:acme/shop.git",
            "ssh://git@ssh.github.com:443/acme/shop.git",
        ] {
            assert_eq!(name(remote).as_deref(), Some("acme/shop"), "{remote}");
        }
        for remote in [
            "https://example.com/acme/shop",
            "https://github.com:8443/acme/shop",
            "/srv/acme/shop",
            "git@github.com:acme",
            "https://github.com/a/b/c",
        ] {
            assert_eq!(name(remote), None, "{remote}");
        }
    }
}
