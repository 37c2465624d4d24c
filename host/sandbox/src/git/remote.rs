//! Cloning, fetching and pushing.

use std::path::Path;

use super::command::{Call, branch_reference};
use super::{Git, GitError, Repository, Result};

const CREDENTIAL_HELPER: &str =
    r#"!f() { printf 'username=%s\npassword=%s\n' "$MALAMAR_GIT_USERNAME" "$MALAMAR_GIT_PASSWORD"; }; f"#;

/// A login for one HTTP server. It travels only in the environment of git, which then runs no hook.
#[derive(Clone)]
pub struct Credential {
    /// Scheme, host and port, such as `https://github.com`. No other server is given the login.
    pub origin: String,
    pub username: String,
    pub password: String,
}

impl Credential {
    fn is_for(&self, url: &str) -> bool {
        let Some((scheme, rest)) = url.split_once("://") else { return false };
        let host = rest.split('/').next().and_then(|authority| authority.rsplit('@').next()).unwrap_or_default();
        format!("{scheme}://{host}").eq_ignore_ascii_case(&self.origin)
    }
}

impl Git {
    fn with_login<'a>(&self, call: Call<'a>, credential: Option<&Credential>) -> Call<'a> {
        let Some(credential) = credential else { return call };
        let inherited: usize =
            self.variable("GIT_CONFIG_COUNT").and_then(|count| count.to_str()?.parse().ok()).unwrap_or(0);
        let key = format!("credential.{}.helper", credential.origin);
        // The empty value drops the user's own helpers, which would store the password.
        let settings = (inherited..).zip(["", CREDENTIAL_HELPER]);
        let call = settings.fold(call, |call, (index, value)| {
            call.variable(format!("GIT_CONFIG_KEY_{index}"), &key).variable(format!("GIT_CONFIG_VALUE_{index}"), value)
        });
        call.variable("GIT_CONFIG_COUNT", (inherited + 2).to_string())
            .variable("MALAMAR_GIT_USERNAME", &credential.username)
            .variable("MALAMAR_GIT_PASSWORD", &credential.password)
            .run_hooks(false)
    }
}

impl Repository {
    /// Opens the bare clone in `folder`, making it first if there is none, or only part of one.
    pub async fn open_clone(confined: &Git, url: &str, folder: &Path, credential: Option<&Credential>) -> Result<Self> {
        let git = confined.unconfined();
        let finished = folder.join("malamar-cloned");
        if git.sandbox.read_file(&finished, 0).await?.is_none() {
            git.sandbox.remove_folder(folder).await?;
            git.sandbox.create_private_folder(folder).await?;
            let clone =
                git.call(folder, &["clone", "--quiet", "--bare", "--no-hardlinks", "--origin=origin", "--", url, "."]);
            git.with_login(clone, credential).run().await?;
            // A remote without commits is cloned again, since it may have gained some.
            if !git.call(folder, &["for-each-ref", "--count=1", "refs/heads/"]).text().await?.is_empty() {
                git.sandbox.write_file(&finished, Vec::new()).await?;
            }
        }
        Self::open(confined, folder).await
    }

    /// `origin`, or else the only remote.
    pub async fn remote(&self) -> Result<Option<String>> {
        let remotes = self.call(&["remote"]).text().await?;
        let is_chosen = |name: &&str| *name == "origin" || *name == remotes;
        Ok(remotes.lines().find(is_chosen).map(str::to_owned))
    }

    async fn required_remote(&self) -> Result<String> {
        let missing = || format!("The repository {} has no remote named origin.", self.root.display());
        self.remote().await?.ok_or_else(|| GitError::Failed(missing()))
    }

    /// As it is configured, before any `insteadOf`.
    pub async fn remote_url(&self) -> Result<String> {
        self.call(&["config", "--get", &format!("remote.{}.url", self.required_remote().await?)]).text().await
    }

    /// Sets the full reference `local` to the remote's `reference`, and gives its commit.
    pub async fn fetch(&self, reference: &str, local: &str, credential: Option<&Credential>) -> Result<String> {
        let (remote, mapping) = (self.required_remote().await?, format!("+{reference}:{local}"));
        let options = ["--quiet", "--no-tags", "--no-write-fetch-head", "--no-recurse-submodules"];
        let fetch = self.call(&["fetch"]).arguments(options).arguments(["--", &remote, &mapping]);
        self.git.with_login(fetch, credential).run().await?;
        self.find_commit(local).await?.ok_or_else(|| GitError::Failed(format!("{reference} is not a commit.")))
    }

    /// The commit at the tip of a branch of the remote, if it has that branch.
    pub async fn remote_tip(&self, branch: &str, credential: Option<&Credential>) -> Result<Option<String>> {
        let (remote, reference) = (self.required_remote().await?, branch_reference(branch));
        let listed =
            self.git.with_login(self.call(&["ls-remote", "--", &remote, &reference]), credential).text().await?;
        let mut entries = listed.lines().filter_map(|line| line.split_once('\t'));
        Ok(entries.find(|(_, name)| *name == reference).map(|(commit, _)| commit.to_owned()))
    }

    /// Sets the remote's branch to `commit`. The only history that it may replace is that ending at `last_pushed`.
    pub async fn push(
        &self,
        commit: &str,
        branch: &str,
        last_pushed: Option<&str>,
        credential: Option<&Credential>,
    ) -> Result<()> {
        let (remote, reference) = (self.required_remote().await?, branch_reference(branch));
        // A login switches the user's hooks off, so it is left out where it is of no use.
        let url = self.call(&["remote", "get-url", "--push", "--", &remote]).text().await?;
        let credential = credential.filter(|credential| credential.is_for(&url));
        let mut push = self.call(&["push", "--quiet", "--no-follow-tags", "--recurse-submodules=no"]).run_hooks(true);
        if let Some(pushed) = last_pushed
            && !self.is_ancestor(pushed, commit).await.unwrap_or(false)
        {
            push = push.arguments([format!("--force-with-lease={reference}:{pushed}")]);
        }
        let push = push.arguments(["--", &remote, &format!("{commit}:{reference}")]);
        let outcome = self.git.with_login(push, credential).outcome().await?;
        match outcome.code {
            0 => Ok(()),
            _ if outcome.reason().contains("! [rejected]") => Err(GitError::Failed(format!(
                "The branch {branch} on {remote} has commits that are not here, so nothing was pushed."
            ))),
            _ => Err(outcome.error()),
        }
    }
}
