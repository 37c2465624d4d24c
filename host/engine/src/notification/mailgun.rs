//! Email through Mailgun's `POST /v3/{domain}/messages`.

use malamar_core::{
    notification::{MailgunSettings, Message},
    text::Title,
};
use reqwest::{Client, StatusCode};

use super::request::{self, Failure};

pub async fn send(
    client: &Client,
    settings: &MailgunSettings,
    message: &Message,
    recipient: Option<&str>,
) -> Result<(), Failure> {
    let to = recipient.or(settings.to.as_ref().map(Title::as_str));
    let (Some(url), Some(key), Some(from), Some(to)) = (settings.messages_url(), &settings.api_key, &settings.from, to)
    else {
        return Err(Failure::new("a setting is missing"));
    };
    // A pasted key often ends with a newline.
    let key = key.expose().trim();
    let text = [Some(message.body.as_str()), message.link.as_deref()].into_iter().flatten().collect::<Vec<_>>();
    let form = [("from", from.as_str()), ("to", to), ("subject", &message.title), ("text", &text.join("\n\n"))];
    let sent = request::send(client.post(url).basic_auth("api", Some(key)).form(&form), vec![key.into()]).await;
    sent.map_err(|mut failure| {
        // Mailgun answers the same for a good key in the wrong region.
        if matches!(failure.status, Some(StatusCode::UNAUTHORIZED | StatusCode::NOT_FOUND)) {
            failure.details = format!("{}. Check the API key, the domain and its region.", failure.details);
        }
        failure
    })
}
