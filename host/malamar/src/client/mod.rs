//! A client of a running server's API, for the command line and for MCP.

mod changes;

use std::{net::IpAddr, time::Duration};

use anyhow::{Result, anyhow, bail};
use malamar_core::{
    error::ErrorCode,
    id::TaskId,
    search::SearchResults,
    task::{Task, TaskStatus},
    text::fold_case,
    workspace::Workspace,
};
use malamar_engine::http::{build_client, cause, read_start};
use reqwest::{Method, RequestBuilder, Response, redirect::Policy};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use url::{Host, Url};

use crate::{config::Config, http::RUNS_HEADER};

/// The event stream speaks well within this, even when nothing happens.
const LONGEST_SILENCE: Duration = Duration::from_secs(60);
const MOST_ERROR_BYTES: usize = 64 << 10;

/// The server is not there, which may pass.
#[derive(Debug)]
pub struct Unreachable(String);

impl std::fmt::Display for Unreachable {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Unreachable {}

#[derive(Clone)]
pub struct Client {
    http: reqwest::Client,
    base: Url,
    token: Option<String>,
    runs: Option<String>,
}

impl Client {
    pub fn new(config: &Config) -> Result<Self> {
        let base = config.url.clone().map_or_else(|| own_address(config), Ok)?;
        let is_loopback = match base.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        };
        let http = build_client(|builder| {
            let builder = builder.redirect(Policy::none()).read_timeout(LONGEST_SILENCE);
            let builder = if is_loopback { builder.no_proxy() } else { builder };
            // Loading the system's certificates would take longer than the command itself.
            if base.scheme() == "http" { builder.tls_certs_only([]) } else { builder }
        })?;
        Ok(Self { http, base, token: config.token.clone(), runs: None })
    }

    /// Lets the server see whether the caller is one of its own agents.
    pub fn naming_runs(self) -> Self {
        Self { runs: Some(Vec::from_iter(malamar_engine::enclosing_runs()).join(",")), ..self }
    }

    /// `path` is the segments after `/api`. Each is escaped, so no id can name another route.
    pub fn request(&self, method: Method, path: &[&str]) -> RequestBuilder {
        let mut request = self.http.request(method, self.url(&[&["api"], path].concat()));
        if let Some(runs) = &self.runs {
            request = request.header(RUNS_HEADER, runs);
        }
        match &self.token {
            Some(token) => request.bearer_auth(token),
            None => request,
        }
    }

    pub fn get(&self, path: &[&str]) -> RequestBuilder {
        self.request(Method::GET, path)
    }

    pub fn post(&self, path: &[&str]) -> RequestBuilder {
        self.request(Method::POST, path)
    }

    /// The task's page in the web app.
    pub fn link(&self, task: &TaskId) -> Url {
        self.url(&["tasks", task.as_str()])
    }

    fn url(&self, path: &[&str]) -> Url {
        let mut url = self.base.clone();
        if let Ok(mut segments) = url.path_segments_mut() {
            segments.pop_if_empty().extend(path);
        }
        url
    }

    /// A refusal becomes an error with the server's own message.
    pub async fn send(&self, request: RequestBuilder) -> Result<Response> {
        let response = request.send().await.map_err(|error| self.unreachable(&cause(error)))?;
        let status = response.status();
        if status.is_success() {
            return Ok(response);
        }
        let reply: Value = serde_json::from_slice(&read_start(response, MOST_ERROR_BYTES).await).unwrap_or_default();
        match malamar_core::Error::deserialize(&reply["error"]).ok() {
            Some(error) if error.code == ErrorCode::Unauthorized => {
                bail!(
                    "{}. Set MALAMAR_TOKEN to a valid API token, or pass --token.",
                    error.message.trim_end_matches('.')
                )
            }
            Some(error) => Err(error.into()),
            None if status.is_server_error() => Err(self.unreachable(&format!("a proxy answered {status}"))),
            None => Err(self.stranger(&status.to_string())),
        }
    }

    pub async fn fetch<T: DeserializeOwned>(&self, request: RequestBuilder) -> Result<T> {
        let body = self.send(request).await?.bytes().await.map_err(|error| self.unreachable(&cause(error)))?;
        serde_json::from_slice(&body).map_err(|error| self.stranger(&error.to_string()))
    }

    /// The array under `key` in the reply.
    pub async fn list<T: DeserializeOwned>(&self, request: RequestBuilder, key: &str) -> Result<Vec<T>> {
        let reply: Value = self.fetch(request).await?;
        Vec::deserialize(&reply[key]).map_err(|error| self.stranger(&error.to_string()))
    }

    fn unreachable(&self, why: &str) -> anyhow::Error {
        let address = self.base.origin().ascii_serialization();
        let advice = "Start it with `malamar`, or say where it is with --port or --url.";
        Unreachable(format!("Cannot reach Malamar at {address}: {why}. {advice}")).into()
    }

    fn stranger(&self, why: &str) -> anyhow::Error {
        let address = self.base.origin().ascii_serialization();
        anyhow!("What answers at {address} is not Malamar, or is another version of it ({why})")
    }

    pub async fn workspaces(&self) -> Result<Vec<Workspace>> {
        self.list(self.get(&["workspaces"]), "workspaces").await
    }

    /// By id, or by its whole title. Case only matters where it tells two titles apart.
    pub async fn workspace(&self, name: &str) -> Result<Workspace> {
        let workspaces = self.workspaces().await?;
        let rules: [fn(&Workspace, &str) -> bool; 3] = [
            |workspace, name| workspace.id.as_str() == name,
            |workspace, name| workspace.title == name.trim(),
            |workspace, name| fold_case(&workspace.title) == fold_case(name.trim()),
        ];
        for rule in rules {
            match &workspaces.iter().filter(|workspace| rule(workspace, name)).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => return Ok((*only).clone()),
                several => {
                    let ids: Vec<_> = several.iter().map(|workspace| workspace.id.as_str()).collect();
                    bail!("Several workspaces are called '{name}'. Use one of their ids: {}", ids.join(", "))
                }
            }
        }
        let titles: Vec<_> = workspaces.iter().take(10).map(|workspace| format!("'{}'", workspace.title)).collect();
        match titles.is_empty() {
            true => bail!("There is no workspace '{name}', nor any other"),
            false => bail!("There is no workspace '{name}'. The most recent are {}", titles.join(", ")),
        }
    }

    pub async fn task(&self, id: &str) -> Result<Task> {
        self.fetch(self.get(&["tasks", id])).await
    }

    pub async fn add_task(&self, workspace: &str, summary: &str, description: &str) -> Result<Task> {
        let workspace = self.workspace(workspace).await?;
        let body = json!({"summary": summary, "description": description});
        self.fetch(self.post(&["workspaces", workspace.id.as_str(), "tasks"]).json(&body)).await
    }

    /// The reply as it is, with `tasks` and `pagination`.
    pub async fn tasks(&self, workspace: Option<&str>, status: Option<TaskStatus>, limit: u32) -> Result<Value> {
        let request = match workspace {
            Some(name) => self.get(&["workspaces", self.workspace(name).await?.id.as_str(), "tasks"]),
            None => self.get(&["tasks"]),
        };
        self.fetch(request.query(&[("status", status)]).query(&[("limit", limit)])).await
    }

    pub async fn search(&self, words: &str, workspace: Option<&str>, limit: u32) -> Result<SearchResults> {
        let mut request = self.get(&["search"]).query(&[("q", words)]).query(&[("limit", limit)]);
        if let Some(name) = workspace {
            request = request.query(&[("workspaceId", self.workspace(name).await?.id)]);
        }
        self.fetch(request).await
    }

    pub async fn comment(&self, task: &str, content: &str) -> Result<Value> {
        self.fetch(self.post(&["tasks", task, "comments"]).json(&json!({"content": content}))).await
    }
}

/// Where a server with this configuration listens.
fn own_address(config: &Config) -> Result<Url> {
    let host = match config.host.parse::<IpAddr>() {
        Ok(IpAddr::V4(address)) if address.is_unspecified() => "127.0.0.1".into(),
        Ok(IpAddr::V6(address)) if address.is_unspecified() => "[::1]".into(),
        Ok(IpAddr::V6(address)) => format!("[{address}]"),
        _ => config.host.clone(),
    };
    Ok(Url::parse(&format!("http://{host}:{}", config.port))?)
}
