//! The HTTP client for every outside service. Loading the system's certificates is slow, so it is built on first use.

use std::{error::Error as _, time::Duration};

use malamar_core::{Error, Result};
use reqwest::{Client, ClientBuilder, Response, redirect::Policy};
use tokio::sync::OnceCell;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const REQUEST_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Default)]
pub struct Http {
    following: OnceCell<Client>,
    staying: OnceCell<Client>,
}

impl Http {
    pub async fn client(&self) -> Result<&Client> {
        self.following.get_or_try_init(|| build_in_background(Policy::default)).await
    }

    /// For a POST that must arrive: following a redirect would turn it into a GET that seems to succeed.
    pub async fn client_without_redirects(&self) -> Result<&Client> {
        self.staying.get_or_try_init(|| build_in_background(Policy::none)).await
    }
}

async fn build_in_background(policy: fn() -> Policy) -> Result<Client> {
    let build = move || build_client(|builder| builder.redirect(policy()).timeout(REQUEST_TIMEOUT));
    tokio::task::spawn_blocking(build).await.map_err(Error::internal)?
}

/// On a machine without certificates the client trusts none, so that plain http still works.
pub fn build_client(configure: impl Fn(ClientBuilder) -> ClientBuilder) -> Result<Client> {
    #[expect(deprecated, reason = "ring has no post-quantum key exchange, but is far quicker to build than aws-lc")]
    let _already_installed = rustls::crypto::ring::default_provider().install_default();
    let user_agent = concat!("malamar/", env!("CARGO_PKG_VERSION"));
    let builder = || configure(Client::builder().user_agent(user_agent).connect_timeout(CONNECT_TIMEOUT));
    let client = builder().build().or_else(|_| builder().tls_certs_only([]).build());
    client.map_err(|error| Error::internal(format!("Cannot set up HTTP: {}", cause(error))))
}

/// Why a request failed, without its URL, which may be a secret.
pub fn cause(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return "no answer in time".into();
    }
    let error = error.without_url();
    let deepest = std::iter::successors(error.source(), |&source| source.source()).last();
    deepest.map_or_else(|| error.to_string(), ToString::to_string)
}

/// The first `most` bytes of a reply, or as many as arrive.
pub async fn read_start(mut response: Response, most: usize) -> Vec<u8> {
    let mut body = Vec::new();
    while body.len() < most
        && let Ok(Some(chunk)) = response.chunk().await
    {
        body.extend_from_slice(&chunk);
    }
    body.truncate(most);
    body
}
