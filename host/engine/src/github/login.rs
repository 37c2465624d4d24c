//! The token, for the API and for git.

use std::time::Duration;

use malamar_core::{Error, Result, adapter::Exit, github::GithubSettings, text::shorten};
use malamar_sandbox::{Command, find_program, git::Credential, run_to_end};
use parking_lot::Mutex;

use super::client::not_connected;
use crate::{Engine, cli::inherited_environment};

const GH_TIMEOUT: Duration = Duration::from_secs(20);
/// `gh` would prefer these to its login, and agents inherit them.
const TOKEN_VARIABLES: [&str; 4] = ["GH_TOKEN", "GITHUB_TOKEN", "GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN"];

/// The host that `gh` was last asked about, and its token. It is kept in memory only.
#[derive(Default)]
pub(super) struct GhLogin(Mutex<Option<(String, String)>>);

impl GhLogin {
    pub fn forget(&self) {
        *self.0.lock() = None;
    }

    fn token_for(&self, wanted: &str) -> Option<String> {
        self.0.lock().clone().filter(|(host, _)| host == wanted).map(|(_, token)| token)
    }
}

impl Engine {
    /// Without a token that works, git is left to the user's own credentials.
    pub(crate) async fn github_credential(&self) -> Result<Option<Credential>> {
        let settings = self.read(|db| Ok(db.settings()?.github)).await?;
        let token = self.github_token(&settings).await.ok();
        Ok(token.zip(settings.site()).map(|(password, site)| Credential {
            origin: site.origin().ascii_serialization(),
            username: "x-access-token".into(),
            password,
        }))
    }

    pub(super) async fn github_token(&self, settings: &GithubSettings) -> Result<String> {
        if let Some(token) = settings.token() {
            return Ok(token.into());
        }
        let site = settings.site().filter(|_| settings.use_gh_login).ok_or_else(not_connected)?;
        let host = site.host_str().unwrap_or_default();
        if let Some(token) = self.github.gh_login.token_for(host) {
            return Ok(token);
        }
        let token = self.ask_gh(host).await?;
        *self.github.gh_login.0.lock() = Some((host.into(), token.clone()));
        Ok(token)
    }

    async fn ask_gh(&self, host: &str) -> Result<String> {
        let program = find_program("gh", std::env::var_os("PATH").as_deref(), std::env::home_dir().as_deref());
        let command = Command {
            program: program.ok_or_else(|| Error::conflict("The program `gh` was not found in PATH."))?,
            arguments: ["auth", "token", "--hostname", host].map(String::from).into(),
            environment: inherited_environment()
                .filter(|(name, _)| TOKEN_VARIABLES.iter().all(|it| name != it))
                .collect(),
            directory: "/".into(),
            ..Command::default()
        };
        let output = run_to_end(&*self.processes.local(), command, Vec::new(), 4096, GH_TIMEOUT).await?;
        let token = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        if output.exit == Exit::Code(0) && !token.is_empty() {
            return Ok(token);
        }
        let said = shorten(String::from_utf8_lossy(&output.stderr).trim(), 300);
        Err(Error::conflict(format!("`gh` has no login for {host}. Run `gh auth login`. {said}").trim_end()))
    }
}
