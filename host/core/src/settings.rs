//! The server's settings.

use std::{collections::BTreeMap, fmt, time::Duration};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{
    Error, Result,
    credential::{GithubSignInSettings, GithubSignInSettingsChange},
    github::{GithubSettings, GithubSettingsChange},
    inbox::{InboxSettings, InboxSettingsChange},
    notification::{MailgunSettings, MailgunSettingsChange, WebhookSettings, WebhookSettingsChange, address_problems},
    request::{Patch, present},
    text::{Text, Title},
    time::Seconds,
};

/// It can be written, but is only ever returned as `********`. Writing that back keeps it.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Secret(String);

impl Secret {
    const MASK: &str = "********";

    pub fn expose(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(Self::MASK)
    }
}

/// A null value removes the variable from what the CLI inherits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Variable(pub Option<Secret>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct Variables(pub BTreeMap<String, Variable>);

/// Free options for the adapter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
pub struct AdapterOptions(pub BTreeMap<String, String>);

changeable! {
    CliSettings, CliSettingsChange {
        /// Makes this id a CLI of its own that goes through the named adapter, such as `acp`.
        adapter: Option<Title> = None,
        /// The name to show for a CLI that has `adapter`.
        name: Option<Title> = None,
        /// A path or a program name, in place of the one that the adapter declares.
        binary_path: Option<Text> = None,
        /// Arguments that go before the adapter's.
        args: Vec<String> = Vec::new(),
        /// A change replaces all of them.
        env: Variables = Variables::default(),
        options: AdapterOptions = AdapterOptions::default(),
    }
}

changeable! {
    HealthSettings, HealthSettingsChange {
        /// Check health with a paid prompt each time, and not only while a CLI is unhealthy.
        health_prompt_each_time: bool = false,
        health_interval_seconds: Seconds = Seconds(300.0),
        health_timeout_seconds: Seconds = Seconds(30.0),
    }
}

impl HealthSettings {
    /// No setting may turn the checks into a busy loop.
    const SHORTEST: Duration = Duration::from_millis(100);

    pub fn interval(&self) -> Duration {
        self.health_interval_seconds.duration().max(Self::SHORTEST)
    }

    pub fn timeout(&self) -> Duration {
        self.health_timeout_seconds.duration().max(Self::SHORTEST)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", from = "SettingsChange")]
pub struct Settings {
    /// By adapter id.
    pub clis: BTreeMap<String, CliSettings>,
    #[serde(flatten)]
    pub health: HealthSettings,
    #[serde(flatten)]
    pub inbox: InboxSettings,
    pub github: GithubSettings,
    pub github_sign_in: GithubSignInSettings,
    pub mailgun: MailgunSettings,
    pub webhook: WebhookSettings,
    /// Where people reach this server, for the links in notifications.
    #[schema(required)]
    pub public_url: Option<Title>,
}

#[derive(Clone, Debug, Default, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SettingsChange {
    /// Only the ids that are given change.
    pub clis: Option<BTreeMap<String, CliChange>>,
    #[serde(flatten)]
    pub health: HealthSettingsChange,
    #[serde(flatten)]
    pub inbox: InboxSettingsChange,
    /// Only the keys that are given change. Null forgets them all.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<GithubSettingsChange>)]
    pub github: Patch<GithubSettingsChange>,
    /// Only the keys that are given change. Null forgets them all.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<GithubSignInSettingsChange>)]
    pub github_sign_in: Patch<GithubSignInSettingsChange>,
    /// Only the keys that are given change. Null forgets them all.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<MailgunSettingsChange>)]
    pub mailgun: Patch<MailgunSettingsChange>,
    /// Only the keys that are given change. Null forgets them all.
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<WebhookSettingsChange>)]
    pub webhook: Patch<WebhookSettingsChange>,
    #[serde(default, deserialize_with = "present")]
    #[schema(value_type = Option<Title>)]
    pub public_url: Patch<Title>,
}

/// Null forgets the CLI's settings.
#[derive(Clone, Debug, Deserialize, ToSchema)]
pub struct CliChange(pub Option<CliSettingsChange>);

impl From<SettingsChange> for Settings {
    fn from(change: SettingsChange) -> Self {
        let mut settings = Self::default();
        settings.merge(change);
        settings
    }
}

impl Settings {
    pub fn cli(&self, id: &str) -> CliSettings {
        self.clis.get(id).cloned().unwrap_or_default()
    }

    pub fn changed(&self, change: SettingsChange) -> Result<Self> {
        let mut before = self.clone();
        let before: BTreeMap<_, _> = before.secrets().into_iter().collect();
        let mut after = self.clone();
        after.merge(change);
        let mut problems = after.problems();
        for (place, secret) in after.secrets().into_iter().filter(|(_, secret)| secret.0 == Secret::MASK) {
            match before.get(&place) {
                Some(kept) => secret.clone_from(kept),
                None => problems.push(format!("{place} has no stored value to keep, so give it one")),
            }
        }
        problems.extend(address_problems(&after));
        problems.extend(after.github.problems());
        problems.extend(after.github_sign_in.problem());
        if problems.is_empty() { Ok(after) } else { Err(Error::invalid(problems.join("; "))) }
    }

    /// The settings as they may be shown.
    pub fn masked(&self) -> Self {
        let mut masked = self.clone();
        for (_, secret) in masked.secrets() {
            secret.0 = Secret::MASK.into();
        }
        masked
    }

    fn merge(&mut self, change: SettingsChange) {
        for (id, change) in change.clis.unwrap_or_default() {
            match change.0 {
                Some(change) => self.clis.entry(id).or_default().apply(change),
                None => drop(self.clis.remove(&id)),
            }
        }
        self.health.apply(change.health);
        self.inbox.apply(change.inbox);
        match change.github {
            Some(Some(change)) => self.github.apply(change),
            Some(None) => self.github = GithubSettings::default(),
            None => {}
        }
        match change.github_sign_in {
            Some(Some(change)) => self.github_sign_in.apply(change),
            Some(None) => self.github_sign_in = GithubSignInSettings::default(),
            None => {}
        }
        match change.mailgun {
            Some(Some(change)) => self.mailgun.apply(change),
            Some(None) => self.mailgun = MailgunSettings::default(),
            None => {}
        }
        match change.webhook {
            Some(Some(change)) => self.webhook.apply(change),
            Some(None) => self.webhook = WebhookSettings::default(),
            None => {}
        }
        if let Some(url) = change.public_url {
            self.public_url = url;
        }
    }

    /// Every secret, with its place in the JSON.
    fn secrets(&mut self) -> Vec<(String, &mut Secret)> {
        let channels = [
            ("mailgun.apiKey", &mut self.mailgun.api_key),
            ("webhook.url", &mut self.webhook.url),
            ("github.token", &mut self.github.token),
            ("github.webhookSecret", &mut self.github.webhook_secret),
            ("githubSignIn.clientSecret", &mut self.github_sign_in.client_secret),
        ];
        let mut secrets: Vec<_> =
            channels.into_iter().filter_map(|(place, secret)| Some((place.into(), secret.as_mut()?))).collect();
        for (id, cli) in &mut self.clis {
            let variables = cli.env.0.iter_mut();
            secrets.extend(
                variables.filter_map(|(name, value)| Some((format!("clis.{id}.env.{name}"), value.0.as_mut()?))),
            );
        }
        secrets
    }

    fn problems(&self) -> Vec<String> {
        let mut problems = Vec::new();
        for (id, cli) in &self.clis {
            let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "-_".contains(letter);
            if id.is_empty() || id.len() > 64 || !id.chars().all(is_plain) {
                problems.push("the ids in clis must be 1 to 64 letters, digits, dashes or underscores".into());
                continue;
            }
            if cli.env.0.keys().any(|name| name.is_empty() || name.contains(['=', '\0'])) {
                problems.push(format!("the names in clis.{id}.env must not be empty or hold \"=\""));
            }
            let values = cli.env.0.values().flat_map(|value| &value.0).map(Secret::expose);
            let mut texts =
                values.chain(cli.args.iter().map(String::as_str)).chain(cli.binary_path.iter().map(Text::as_str));
            if texts.any(|text| text.contains('\0')) {
                problems.push(format!("clis.{id} must not hold a zero byte"));
            }
        }
        problems
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn change(settings: &Settings, change: serde_json::Value) -> Result<Settings> {
        settings.changed(serde_json::from_value(change).unwrap())
    }

    #[test]
    fn what_was_read_can_be_written_back_without_losing_a_secret() {
        let request = json!({"clis": {"a": {"env": {"KEY": "hunter2", "GONE": null}}}});
        let settings = change(&Settings::default(), request).unwrap();
        let shown = serde_json::to_value(settings.masked()).unwrap();
        assert_eq!(shown["clis"]["a"]["env"], json!({"KEY": "********", "GONE": null}));
        assert_eq!(change(&settings, shown).unwrap(), settings);
    }

    #[test]
    fn a_mask_is_never_stored_as_a_secret() {
        let refusal = change(&Settings::default(), json!({"clis": {"a": {"env": {"KEY": "********"}}}})).unwrap_err();
        assert!(refusal.message.starts_with("clis.a.env.KEY has no stored value"));
    }
}
