//! Signing in through GitHub's OAuth web flow. No scope is asked for, and GitHub's token is used once and not kept.

use base64::{Engine as _, engine::general_purpose::URL_SAFE_NO_PAD};
use malamar_core::{Error, Result, actor::Actor, settings::Settings};
use reqwest::{RequestBuilder, header::ACCEPT};
use serde_json::Value;
use sha2::{Digest, Sha256};
use url::Url;

use super::{hash_of, new_secret};
use crate::{Engine, http};

const MOST_REPLY_BYTES: usize = 64 << 10;

/// A sign-in that has begun. The browser keeps `verifier`, so the server keeps nothing.
pub struct GithubAttempt {
    pub url: Url,
    pub verifier: String,
}

#[derive(Debug)]
pub enum GithubRefusal {
    /// The reply does not belong to a sign-in that this browser began.
    Expired,
    NotLetIn,
    Failed(Error),
}

impl From<Error> for GithubRefusal {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// The `state` that goes with a verifier. Nobody who lacks the verifier can pair the two.
fn state_of(verifier: &str) -> String {
    hash_of(&format!("state {verifier}"))
}

/// What both requests say of the app. Without `redirect_uri`, GitHub uses the one that the app registered.
fn app_parameters(settings: &Settings) -> Result<Vec<(&'static str, String)>> {
    let github = &settings.github_sign_in;
    let client_id = github.client_id.as_ref().filter(|_| github.is_set_up());
    let client_id = client_id.ok_or_else(|| Error::conflict("Signing in with GitHub is not set up"))?;
    let callback = |url: &str| format!("{}/api/auth/github/callback", url.trim_end_matches('/'));
    let redirect = settings.public_url.as_ref().map(|url| ("redirect_uri", callback(url.as_str())));
    Ok([("client_id", client_id.to_string())].into_iter().chain(redirect).collect())
}

impl Engine {
    pub async fn offers_github_sign_in(&self) -> Result<bool> {
        self.read(|db| Ok(db.settings()?.github_sign_in.is_set_up())).await
    }

    pub async fn begin_github_sign_in(&self) -> Result<GithubAttempt> {
        let (settings, verifier) = (self.read(|db| db.settings()).await?, new_secret());
        let mut parameters = app_parameters(&settings)?;
        parameters.extend([
            ("state", state_of(&verifier)),
            ("code_challenge", URL_SAFE_NO_PAD.encode(Sha256::digest(&verifier))),
            ("code_challenge_method", "S256".into()),
            ("allow_signup", "false".into()),
        ]);
        let page = format!("{}/login/oauth/authorize", settings.github_sign_in.site());
        Ok(GithubAttempt { url: Url::parse_with_params(&page, parameters).map_err(Error::internal)?, verifier })
    }

    /// Gives the secret of the new session.
    pub async fn finish_github_sign_in(
        &self,
        verifier: &str,
        state: &str,
        code: &str,
    ) -> Result<String, GithubRefusal> {
        if verifier.is_empty() || state != state_of(verifier) {
            return Err(GithubRefusal::Expired);
        }
        let (github_id, login) = self.github_account(verifier, code).await?;
        let secret = new_secret();
        let session =
            self.change_accounts(Actor::System, move |tx| match tx.claim_github_account(&github_id, &login)? {
                Some(user) => tx.start_session(&user, "github", &hash_of(&secret)).map(|()| Some(secret)),
                None => {
                    tracing::info!(login, "A GitHub account that has not been let in tried to sign in");
                    Ok(None)
                }
            });
        session.await?.ok_or(GithubRefusal::NotLetIn)
    }

    /// Its id, with the site's address before it, and its login.
    async fn github_account(&self, verifier: &str, code: &str) -> Result<(String, String)> {
        let settings = self.read(|db| db.settings()).await?;
        let (github, client) = (&settings.github_sign_in, self.http.client_without_redirects().await?);
        let mut form = app_parameters(&settings)?;
        form.extend(github.client_secret.iter().map(|secret| ("client_secret", secret.expose().into())));
        form.extend([("code", code.into()), ("code_verifier", verifier.into())]);
        let exchange = client.post(format!("{}/login/oauth/access_token", github.site())).form(&form);
        let grant = fetch(exchange.header(ACCEPT, "application/json")).await?;
        // GitHub refuses a code with status 200.
        let token = grant["access_token"].as_str().ok_or_else(|| refusal(&grant))?;
        let lookup = client.get(format!("{}/user", github.api())).bearer_auth(token);
        let account = fetch(lookup.header(ACCEPT, "application/vnd.github+json")).await?;
        let (id, login) = account["id"].as_u64().zip(account["login"].as_str()).ok_or_else(|| refusal(&account))?;
        Ok((format!("{}/{id}", github.site()), login.into()))
    }
}

async fn fetch(request: RequestBuilder) -> Result<Value> {
    let unreachable = |error| Error::internal(format!("Cannot reach GitHub: {}", http::cause(error)));
    let response = request.send().await.map_err(unreachable)?;
    let status = response.status();
    let body = serde_json::from_slice(&http::read_start(response, MOST_REPLY_BYTES).await);
    body.map_err(|_| Error::internal(format!("GitHub answered {status}, without JSON")))
}

fn refusal(reply: &Value) -> Error {
    let why = ["error_description", "error", "message"].into_iter().find_map(|key| reply[key].as_str());
    Error::internal(format!("GitHub refused: {}", why.unwrap_or("it gave no reason")))
}
