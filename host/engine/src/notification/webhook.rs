//! One webhook, in the form that its service reads. Nothing that an agent wrote can mention or ping anybody.

use malamar_core::{
    notification::{Message, WebhookFormat, WebhookSettings},
    text::shorten,
};
use reqwest::{Client, header::CONTENT_TYPE};
use serde_json::{Value, json};
use url::Url;

use super::request::{self, Failure};

/// ntfy turns a longer message into an attachment.
const MOST_NTFY_BYTES: usize = 4000;
const MOST_DISCORD_CHARACTERS: usize = 2000;

pub async fn send(client: &Client, settings: &WebhookSettings, message: &Message) -> Result<(), Failure> {
    let url = settings.url.as_ref().and_then(|url| Url::parse(url.expose()).ok());
    let url = url.ok_or_else(|| Failure::new("the URL is not valid"))?;
    let request = client.post(url.clone());
    let request = match settings.format.for_url(&url) {
        WebhookFormat::Slack => request.json(&slack(message)),
        WebhookFormat::Discord => request.json(&discord(message)),
        WebhookFormat::Json => request.json(message),
        // The title goes in the query, since a header cannot hold every script.
        WebhookFormat::Ntfy | WebhookFormat::Auto => request
            .query(&[("title", Some(&message.title)), ("click", message.link.as_ref())])
            .header(CONTENT_TYPE, "text/plain; charset=utf-8")
            .body(message.body[..message.body.floor_char_boundary(MOST_NTFY_BYTES)].to_owned()),
    };
    request::send(request, secret_parts(&url)).await
}

fn slack(message: &Message) -> Value {
    let lines = [Some(&message.title), message.link.as_ref(), Some(&message.body)];
    let text = lines.into_iter().flatten().map(String::as_str).collect::<Vec<_>>().join("\n");
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    json!({"text": text, "unfurl_links": false, "unfurl_media": false})
}

fn discord(message: &Message) -> Value {
    const SUPPRESS_EMBEDS: u32 = 1 << 2;
    let link = message.link.as_ref().map(|link| format!("{link}\n")).unwrap_or_default();
    let content = shorten(&format!("{}\n{link}{}", message.title, message.body), MOST_DISCORD_CHARACTERS);
    json!({"content": content, "allowed_mentions": {"parse": []}, "flags": SUPPRESS_EMBEDS})
}

/// Whoever knows a webhook's path or query can post to it.
fn secret_parts(url: &Url) -> Vec<String> {
    const SHORTEST_SECRET: usize = 8;
    let parts = url.path().split('/').chain(url.query().unwrap_or_default().split(['&', '=']));
    let long_parts = parts.filter(|part| part.len() >= SHORTEST_SECRET);
    let path = Some(url.path()).filter(|path| *path != "/");
    long_parts.chain(path).chain(url.password()).map(String::from).collect()
}
