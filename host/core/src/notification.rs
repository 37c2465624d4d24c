//! What people are told when a task needs them, and the channels that carry it.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use url::Url;

use crate::{
    agent_loop::StopReason,
    id::{TaskId, WorkspaceId},
    settings::{Secret, Settings},
    task::Task,
    text::{Title, shorten},
    time::Timestamp,
    workspace::{Workspace, WorkspaceSettings},
};

const MOST_MESSAGE_CHARACTERS: usize = 1500;
const LONGEST_RETRY_DELAY: Duration = Duration::from_secs(300);
/// A notification that could not be sent for this long is dropped.
pub const DAYS_KEPT: u32 = 3;

text_enum! {
    Channel {
        Email = "email",
        Webhook = "webhook",
    }
}

text_enum! {
    MailgunRegion {
        Us = "us",
        Eu = "eu",
    }
}

text_enum! {
    WebhookFormat {
        /// Slack or Discord if the URL is theirs, and ntfy otherwise.
        Auto = "auto",
        Ntfy = "ntfy",
        Slack = "slack",
        Discord = "discord",
        /// Every field of the notification, for a program of your own.
        Json = "json",
    }
}

changeable! {
    MailgunSettings, MailgunSettingsChange {
        api_key: Option<Secret> = None,
        /// The sending domain, such as `mg.example.com`.
        domain: Option<Title> = None,
        from: Option<Title> = None,
        /// One address, or several with commas between them.
        to: Option<Title> = None,
        region: MailgunRegion = MailgunRegion::Us,
        /// Used in place of the region's address.
        base_url: Option<Title> = None,
    }
}

changeable! {
    WebhookSettings, WebhookSettingsChange {
        url: Option<Secret> = None,
        format: WebhookFormat = WebhookFormat::Auto,
    }
}

impl Channel {
    pub const ALL: [Self; 2] = [Self::Email, Self::Webhook];
}

impl Settings {
    pub fn can_send(&self, channel: Channel, recipient: Option<&str>) -> bool {
        self.missing(channel, recipient).is_empty()
    }

    /// The settings without which nothing can be sent on `channel`.
    pub fn missing(&self, channel: Channel, recipient: Option<&str>) -> Vec<&'static str> {
        match channel {
            Channel::Email => self.mailgun.missing(recipient),
            Channel::Webhook if self.webhook.url.is_none() => vec!["webhook.url"],
            Channel::Webhook => Vec::new(),
        }
    }
}

impl MailgunSettings {
    /// An email that has its own recipient needs no `to`.
    fn missing(&self, recipient: Option<&str>) -> Vec<&'static str> {
        let needed = [
            ("mailgun.apiKey", self.api_key.is_some()),
            ("mailgun.domain", self.domain.is_some()),
            ("mailgun.from", self.from.is_some()),
            ("mailgun.to", self.to.is_some() || recipient.is_some()),
        ];
        needed.into_iter().filter(|(_, is_set)| !is_set).map(|(name, _)| name).collect()
    }

    pub fn messages_url(&self) -> Option<String> {
        let regional = match self.region {
            MailgunRegion::Us => "https://api.mailgun.net",
            MailgunRegion::Eu => "https://api.eu.mailgun.net",
        };
        let base = self.base_url.as_ref().map_or(regional, Title::as_str).trim_end_matches('/');
        Some(format!("{}/v3/{}/messages", base.trim_end_matches("/v3"), self.domain.as_ref()?))
    }
}

impl WebhookFormat {
    pub fn for_url(self, url: &Url) -> Self {
        let is_at = |domain: &str| url.host_str().is_some_and(|host| format!(".{host}").ends_with(domain));
        match self {
            Self::Auto if is_at(".slack.com") || is_at(".slack-gov.com") => Self::Slack,
            Self::Auto if is_at(".discord.com") || is_at(".discordapp.com") => Self::Discord,
            Self::Auto => Self::Ntfy,
            chosen => chosen,
        }
    }
}

/// No problem quotes a value, since some are secrets.
pub(crate) fn address_problems(settings: &Settings) -> Vec<String> {
    let Settings { mailgun, webhook, public_url, .. } = settings;
    let urls = [
        ("mailgun.baseUrl", mailgun.base_url.as_ref().map(Title::as_str)),
        ("webhook.url", webhook.url.as_ref().map(Secret::expose)),
        ("publicUrl", public_url.as_ref().map(Title::as_str)),
    ];
    let is_http = |url: &str| Url::parse(url).is_ok_and(|url| ["http", "https"].contains(&url.scheme()));
    let bad_urls = urls.into_iter().filter(|(_, url)| url.is_some_and(|url| !is_http(url)));
    let mut problems: Vec<_> =
        bad_urls.map(|(name, _)| format!("{name} must be a URL that begins with http:// or https://")).collect();
    let is_domain = |domain: &str| {
        domain.chars().all(|letter| letter.is_alphanumeric() || ".-_".contains(letter)) && domain != ".."
    };
    if mailgun.domain.as_ref().is_some_and(|domain| !is_domain(domain.as_str())) {
        problems.push("mailgun.domain must be a domain name, such as mg.example.com".into());
    }
    for (name, address) in [("from", &mailgun.from), ("to", &mailgun.to)] {
        if address.as_ref().map(Title::as_str).is_some_and(|text| !text.contains('@') || text.contains(['\r', '\n'])) {
            problems.push(format!("mailgun.{name} must be an email address"));
        }
    }
    if mailgun.api_key.as_ref().is_some_and(|key| key.expose().trim().is_empty()) {
        problems.push("mailgun.apiKey must not be empty; null removes it".into());
    }
    problems
}

impl WorkspaceSettings {
    pub fn notifies(&self, reason: StopReason) -> bool {
        match reason {
            StopReason::Cancelled => false,
            StopReason::Finished => self.notify_on_in_review,
            StopReason::Failures | StopReason::Setup => self.notify_on_error,
            // A limit is neither a finish nor a fault, so either switch asks for it.
            _ => self.notify_on_error || self.notify_on_in_review,
        }
    }
}

/// A task that needs a human, as it was at that moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Alert {
    pub reason: StopReason,
    pub workspace_id: WorkspaceId,
    pub workspace_title: String,
    pub task_id: TaskId,
    pub task_summary: String,
    /// The last word on the task, shortened.
    pub message: String,
}

impl Alert {
    pub fn new(reason: StopReason, workspace: &Workspace, task: &Task, message: &str) -> Self {
        Self {
            reason,
            workspace_id: workspace.id.clone(),
            workspace_title: workspace.title.clone(),
            task_id: task.id.clone(),
            task_summary: task.summary.clone(),
            message: shorten(message, MOST_MESSAGE_CHARACTERS),
        }
    }

    /// One line, so that it is safe as an email's subject.
    pub fn title(&self) -> String {
        let what = match self.reason {
            StopReason::Finished => "Ready for review",
            StopReason::Failures | StopReason::Setup => "Failed",
            _ => "Stopped",
        };
        format!("{what}: {}", self.task_summary).replace(char::is_control, " ")
    }

    pub fn body(&self) -> String {
        format!("Workspace: {}\n\n{}", self.workspace_title, self.message).trim_end().into()
    }

    pub fn to_message(&self, settings: &Settings) -> Message {
        let base = settings.public_url.as_ref().map(|url| url.as_str().trim_end_matches('/'));
        let link = base.map(|base| format!("{base}/tasks/{}", self.task_id));
        Message { title: self.title(), body: self.body(), link, alert: Some(self.clone()) }
    }
}

/// What a channel carries. As JSON it is the body of a webhook in the `json` format.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Message {
    pub title: String,
    pub body: String,
    pub link: Option<String>,
    /// A test has none.
    #[serde(flatten)]
    pub alert: Option<Alert>,
}

impl Message {
    pub fn test(channel: Channel) -> Self {
        let (title, noun) = match channel {
            Channel::Email => ("Malamar Test Email", "email"),
            Channel::Webhook => ("Malamar Test Message", "message"),
        };
        let body = format!(
            "This is a test {noun} from Malamar. If you received this, your {channel} notifications are configured correctly."
        );
        Self { title: title.into(), body, link: None, alert: None }
    }
}

/// An item of the queue: one alert for one channel.
#[derive(Clone, Debug, PartialEq)]
pub struct Delivery {
    pub seq: i64,
    pub channel: Channel,
    /// An email address, in place of the settings' own.
    pub recipient: Option<String>,
    pub alert: Alert,
    pub due_at: Timestamp,
}

/// The wait after this many failures in a row: a second at first, then twice as long each time.
pub fn retry_delay(failures: u32) -> Duration {
    Duration::from_secs(2_u64.saturating_pow(failures.saturating_sub(1))).min(LONGEST_RETRY_DELAY)
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn settings(change: Value) -> crate::Result<Settings> {
        Settings::default().changed(serde_json::from_value(change).unwrap())
    }

    #[test]
    fn the_region_or_the_base_url_decides_where_an_email_goes() {
        let url = |mailgun: Value| settings(json!({"mailgun": mailgun})).unwrap().mailgun.messages_url().unwrap();
        assert_eq!(url(json!({"domain": "a.org"})), "https://api.mailgun.net/v3/a.org/messages");
        assert_eq!(url(json!({"domain": "a.org", "region": "eu"})), "https://api.eu.mailgun.net/v3/a.org/messages");
        assert_eq!(url(json!({"domain": "a.org", "baseUrl": "http://relay/v3/"})), "http://relay/v3/a.org/messages");
    }

    #[test]
    fn a_webhook_is_recognised_by_its_host() {
        let format = |url: &str| WebhookFormat::Auto.for_url(&Url::parse(url).unwrap());
        assert_eq!(format("https://hooks.slack.com/services/a"), WebhookFormat::Slack);
        assert_eq!(format("https://discord.com/api/webhooks/1/a"), WebhookFormat::Discord);
        assert_eq!(format("https://notdiscord.com/slack.com"), WebhookFormat::Ntfy);
    }

    #[test]
    fn retries_slow_down_to_a_limit() {
        assert_eq!([1, 2, 5, 10, u32::MAX].map(|failures| retry_delay(failures).as_secs()), [1, 2, 16, 300, 300]);
    }
}
