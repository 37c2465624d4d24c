//! Whoever reaches the API can run commands, and any web page can send requests to localhost. So a request must name
//! this server as its host, which defeats DNS rebinding, and a change must not come from another site's page.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::{Request, State},
    http::{
        HeaderValue,
        header::{HOST, ORIGIN, X_CONTENT_TYPE_OPTIONS},
        uri::Authority,
    },
    middleware::Next,
    response::Response,
};
use malamar_core::{Error, Result, text::shorten};

use super::reply::ApiError;
use crate::config::Config;

pub struct FrontDoor {
    bound_name: String,
    bound_address: IpAddr,
    allowed_hosts: Vec<String>,
}

impl FrontDoor {
    pub fn new(config: &Config, bound_address: IpAddr) -> Self {
        Self { bound_name: config.host.clone(), bound_address, allowed_hosts: config.allowed_hosts.clone() }
    }

    fn check(&self, request: &Request) -> Result<()> {
        let header = |name| request.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()));
        let host = header(HOST).unwrap_or_default();
        let name = name_in(&host);
        if !name.as_deref().is_some_and(|name| self.is_own(name)) {
            let name = shorten(name.as_deref().unwrap_or(&host), 100);
            return Err(Error::forbidden(format!(
                "The host '{name}' is not allowed. If you reach Malamar by that name, as through Tailscale or a \
                 reverse proxy, start it with --allowed-host {name}"
            )));
        }
        let Some(origin) = header(ORIGIN).filter(|_| !request.method().is_safe()) else { return Ok(()) };
        let authority = origin.split_once("://").map(|(_, authority)| authority).unwrap_or_default();
        // A proxy may rewrite the host or drop its port, so a name that was allowed counts on any port.
        if authority.eq_ignore_ascii_case(&host)
            || name_in(authority).is_some_and(|name| self.allowed_hosts.contains(&name))
        {
            return Ok(());
        }
        Err(Error::forbidden(format!(
            "A page from the origin '{}' may not change anything. If that is how you reach Malamar, start it with \
             --allowed-host and that name.",
            shorten(&origin, 100)
        )))
    }

    fn is_own(&self, name: &str) -> bool {
        // A server that listens everywhere has many addresses, and an address cannot be rebound.
        let is_bound = |address: IpAddr| {
            address.is_loopback() || address == self.bound_address || self.bound_address.is_unspecified()
        };
        name == "localhost"
            || name == self.bound_name
            || self.allowed_hosts.iter().any(|host| host == name)
            || name.parse().is_ok_and(is_bound)
    }
}

fn name_in(authority: &str) -> Option<String> {
    let authority = authority.parse::<Authority>().ok().filter(|_| !authority.contains('@'))?;
    Some(authority.host().trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase())
}

pub async fn guard(
    State(front_door): State<Arc<FrontDoor>>,
    request: Request,
    next: Next,
) -> Result<Response, ApiError> {
    front_door.check(&request)?;
    let mut response = next.run(request).await;
    response.headers_mut().insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    Ok(response)
}
