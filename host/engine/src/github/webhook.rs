//! GitHub's webhook. A delivery says only where to look, so its order and its content can mislead nothing.

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use malamar_core::{Error, Result, actor::Actor, error::ErrorCode, github::GithubJobKind};
use malamar_store::Db;
use serde::Deserialize;
use sha2::Sha256;

use super::{client::not_connected, wire::Identified};
use crate::Engine;

const MOST_ID_BYTES: usize = 100;

pub struct Delivery {
    pub id: String,
    pub event: String,
    pub signature: String,
    pub body: Bytes,
}

#[derive(Deserialize)]
struct Numbered {
    number: i64,
}

#[derive(Deserialize)]
struct Checked {
    head_sha: String,
}

#[derive(Deserialize)]
struct Payload {
    repository: Option<Identified>,
    pull_request: Option<Numbered>,
    issue: Option<Numbered>,
    check_run: Option<Checked>,
    check_suite: Option<Checked>,
    sha: Option<String>,
}

impl Engine {
    /// Queues what the delivery calls for, and says whether it is a new one.
    pub async fn take_delivery(&self, delivery: Delivery) -> Result<bool> {
        let Delivery { id, event, signature, body } = delivery;
        let settings = self.read(|db| Ok(db.settings()?.github)).await?;
        let secret = settings.webhook_secret.as_ref().map(|secret| secret.expose()).filter(|secret| !secret.is_empty());
        if !secret.is_some_and(|secret| is_signed(secret, &body, &signature)) {
            let message = "X-Hub-Signature-256 does not match github.webhookSecret, or that is not set";
            return Err(Error::new(ErrorCode::Unauthorized, message));
        }
        if id.is_empty() || id.len() > MOST_ID_BYTES || event.is_empty() {
            return Err(Error::invalid("A delivery needs the headers X-GitHub-Delivery and X-GitHub-Event"));
        }
        let payload = parse(&body)?;
        self.write(Actor::System, move |tx| {
            if !tx.settings()?.github.is_connected() {
                return Err(not_connected());
            }
            let is_new = tx.note_delivery(&id)?;
            if is_new {
                for (kind, subject) in jobs_for(tx, &event, payload)? {
                    tx.ask_for_github_job(kind, subject)?;
                }
            }
            Ok(is_new)
        })
        .await
    }
}

/// In constant time.
fn is_signed(secret: &str, body: &[u8], signature: &str) -> bool {
    let digest = signature.strip_prefix("sha256=").and_then(|digest| hex::decode(digest).ok());
    let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes()).ok();
    mac.zip(digest).is_some_and(|(mac, digest)| mac.chain_update(body).verify_slice(&digest).is_ok())
}

/// A webhook sends JSON, or by default a form that holds it.
fn parse(body: &[u8]) -> Result<Payload> {
    let parsed = match url::form_urlencoded::parse(body).next().filter(|_| body.starts_with(b"payload=")) {
        Some((_, json)) => serde_json::from_str(&json),
        None => serde_json::from_slice(body),
    };
    parsed.map_err(|error| Error::invalid(format!("The payload is not one of GitHub's: {error}")))
}

fn jobs_for(db: &Db, event: &str, payload: Payload) -> Result<Vec<(GithubJobKind, i64)>> {
    let Some(Identified { id: repository }) = payload.repository else { return Ok(Vec::new()) };
    let is_listed = db.find_github_repository(repository)?.is_some_and(|repository| !repository.is_gone);
    let number = payload.pull_request.or(payload.issue).map(|it| it.number);
    let known = number.map(|number| db.pull_request_numbered(repository, number)).transpose()?.flatten();
    let pull_requests = match (event, known) {
        ("repository", _) => return Ok(vec![(GithubJobKind::Catalogue, 0)]),
        ("ping" | "pull_request", _) if !is_listed => return Ok(vec![(GithubJobKind::Catalogue, 0)]),
        ("pull_request", None) => return Ok(vec![(GithubJobKind::Repository, repository)]),
        ("pull_request", Some(known)) => vec![known.facts.id],
        ("issue_comment" | "pull_request_review" | "pull_request_review_comment", Some(known)) => {
            known.task_id.map(|_| known.facts.id).into_iter().collect()
        }
        ("check_run" | "check_suite" | "status", _) => {
            let commit = payload.check_run.or(payload.check_suite).map(|it| it.head_sha).or(payload.sha);
            db.pull_requests_at(repository, &commit.unwrap_or_default())?
        }
        _ => Vec::new(),
    };
    Ok(pull_requests.into_iter().map(|id| (GithubJobKind::PullRequest, id)).collect())
}
