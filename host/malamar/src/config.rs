//! Configuration. An environment variable beats a flag, and a flag beats the default.

use std::{
    net::IpAddr,
    num::{NonZeroU64, NonZeroUsize},
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use malamar_engine::data_dir::{DataDir, expand_home};
use serde::Serialize;
use url::Url;

use crate::logging::{LogFormat, LogLevel};

#[derive(Args, Debug, Default)]
#[command(next_help_heading = "Configuration (the variable beats the flag)")]
pub struct Flags {
    /// The address to listen on [MALAMAR_HOST, default 127.0.0.1]
    #[arg(long, global = true, value_name = "ADDRESS")]
    host: Option<String>,
    /// The port to listen on; 0 picks a free one [MALAMAR_PORT, default 3456]
    #[arg(long, global = true)]
    port: Option<String>,
    /// Where everything is stored [MALAMAR_DATA_DIR, default ~/.malamar]
    #[arg(long, global = true, value_name = "FOLDER")]
    data_dir: Option<String>,
    /// Where temporary working directories go [MALAMAR_TEMP_DIR, default the system's]
    #[arg(long, global = true, value_name = "FOLDER")]
    temp_dir: Option<String>,
    /// debug, info, warn or error [MALAMAR_LOG_LEVEL, default info]
    #[arg(long, global = true, value_name = "LEVEL")]
    log_level: Option<String>,
    /// text or json [MALAMAR_LOG_FORMAT, default text]
    #[arg(long, global = true, value_name = "FORMAT")]
    log_format: Option<String>,
    /// How often the queues are checked, as a safety net [MALAMAR_RUNNER_POLL_INTERVAL, default 1000]
    #[arg(long, global = true, value_name = "MILLISECONDS")]
    runner_poll_interval: Option<String>,
    /// How many tasks may run at once, over all workspaces [MALAMAR_MAX_RUNS, default unlimited]
    #[arg(long, global = true, value_name = "NUMBER")]
    max_runs: Option<String>,
    /// A name by which the server is reached, through Tailscale or a proxy; repeatable [MALAMAR_ALLOWED_HOST]
    #[arg(long, global = true, value_name = "NAME")]
    allowed_host: Vec<String>,
    /// Listen beyond loopback although there are no accounts [MALAMAR_NO_AUTH]
    #[arg(long, global = true)]
    no_auth: bool,
    /// The server that commands talk to [MALAMAR_URL, default the host and port]
    #[arg(long, global = true)]
    url: Option<String>,
    /// The API token that commands send, once there are accounts [MALAMAR_TOKEN]
    #[arg(long, global = true, allow_hyphen_values = true)]
    token: Option<String>,
}

#[derive(Debug)]
pub struct Config {
    pub host: String,
    pub port: u16,
    pub log_level: LogLevel,
    pub log_format: LogFormat,
    /// In lower case, without a scheme or a port.
    pub allowed_hosts: Vec<String>,
    pub no_auth: bool,
    pub url: Option<Url>,
    pub token: Option<String>,
    pub engine: malamar_engine::Config,
    pub origins: Vec<Origin>,
    /// One for each flag that a variable overrides.
    pub warnings: Vec<String>,
}

/// A value, and where it came from.
#[derive(Debug, Serialize)]
pub struct Origin {
    pub name: &'static str,
    pub value: String,
    /// `default`, `flag` or `environment`.
    pub source: &'static str,
    pub variable: String,
}

impl Origin {
    /// Whether it only tells commands how to reach a server.
    pub fn is_for_clients(&self) -> bool {
        ["url", TOKEN].contains(&self.name)
    }
}

impl Config {
    /// Reports every bad value at once.
    pub fn resolve(flags: Flags) -> Result<Self> {
        let mut resolver = Resolver::default();
        let default_data_dir = expand_home(Path::new("~/.malamar")).display().to_string();
        let hosts = Some(flags.allowed_host.join(",")).filter(|hosts| !hosts.is_empty());
        let config = Self {
            host: resolver.value("host", flags.host, "127.0.0.1", "an IP address or a host name", host_name),
            port: resolver.value("port", flags.port, "3456", "a number from 0 to 65535", |text| text.parse().ok()),
            engine: malamar_engine::Config {
                data_dir: DataDir(resolver.value("data-dir", flags.data_dir, &default_data_dir, FOLDER, folder)),
                temp_dir: resolver.value(
                    "temp-dir",
                    flags.temp_dir,
                    &std::env::temp_dir().to_string_lossy(),
                    FOLDER,
                    folder,
                ),
                poll_interval: resolver.value(
                    "runner-poll-interval",
                    flags.runner_poll_interval,
                    "1000",
                    "a number of milliseconds above 0",
                    |text| text.parse().ok().map(|milliseconds: NonZeroU64| Duration::from_millis(milliseconds.get())),
                ),
                max_runs: resolver.value(
                    "max-runs",
                    flags.max_runs,
                    "unlimited",
                    "a number above 0, or unlimited",
                    |text| match text {
                        "unlimited" => Some(None),
                        _ => text.parse().ok().map(|most: NonZeroUsize| Some(most.get())),
                    },
                ),
            },
            log_level: resolver.value("log-level", flags.log_level, "info", "debug, info, warn or error", choice),
            log_format: resolver.value("log-format", flags.log_format, "text", "text or json", choice),
            allowed_hosts: resolver.value("allowed-host", hosts, "", "host names, with commas between them", |text| {
                text.split(',').map(str::trim).filter(|host| !host.is_empty()).map(host_name).collect()
            }),
            no_auth: resolver.value(
                "no-auth",
                flags.no_auth.then(|| "true".into()),
                "false",
                "true or false",
                |text| match text {
                    "1" => Some(true),
                    "0" => Some(false),
                    _ => text.to_lowercase().parse().ok(),
                },
            ),
            url: resolver.value(
                "url",
                flags.url,
                "",
                "a URL that begins with http:// or https://",
                |text| match text {
                    "" => Some(None),
                    _ => Url::parse(text).ok().filter(|url| ["http", "https"].contains(&url.scheme())).map(Some),
                },
            ),
            token: resolver.value(TOKEN, flags.token, "", "an API token", |text| {
                let token = text.trim();
                token.chars().all(|letter| letter.is_ascii_graphic()).then(|| (!token.is_empty()).then(|| token.into()))
            }),
            origins: resolver.origins,
            warnings: resolver.warnings,
        };
        ensure!(resolver.problems.is_empty(), "{}", resolver.problems.join("; "));
        Ok(config)
    }
}

const FOLDER: &str = "the path of a folder";
/// The one value that is never shown.
const TOKEN: &str = "token";

#[derive(Default)]
struct Resolver {
    origins: Vec<Origin>,
    warnings: Vec<String>,
    problems: Vec<String>,
}

impl Resolver {
    fn value<T: Default>(
        &mut self,
        name: &'static str,
        flag: Option<String>,
        default: &str,
        expected: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> T {
        let variable = format!("MALAMAR_{}", name.to_uppercase().replace('-', "_"));
        let shown = |value: &str| if name == TOKEN && !value.is_empty() { "********" } else { value }.to_owned();
        let from_environment = std::env::var_os(&variable).filter(|value| !value.is_empty());
        let (value, source, culprit) = match (from_environment.map(|value| value.to_string_lossy().into_owned()), flag)
        {
            (Some(value), flag) => {
                if let Some(flag) = flag.filter(|flag| *flag != value) {
                    self.warnings.push(format!("{variable}={} overrides --{name} {}", shown(&value), shown(&flag)));
                }
                (value, "environment", variable.clone())
            }
            (None, Some(value)) => (value, "flag", format!("--{name}")),
            (None, None) => (default.into(), "default", format!("--{name}")),
        };
        let (parsed, value) = (parse(&value), shown(&value));
        if parsed.is_none() {
            self.problems.push(format!("{culprit} must be {expected}, not '{value}'"));
        }
        self.origins.push(Origin { name, value, source, variable });
        parsed.unwrap_or_default()
    }
}

fn choice<T: ValueEnum>(text: &str) -> Option<T> {
    T::from_str(text, true).ok()
}

fn folder(text: &str) -> Option<PathBuf> {
    std::path::absolute(expand_home(Path::new(text))).ok().filter(|_| !expand_home(Path::new(text)).starts_with("~"))
}

/// The host in a bare name, an address, `name:port` or a URL. An IPv6 address has no brackets.
pub fn host_name(text: &str) -> Option<String> {
    if let Ok(address) = text.parse::<IpAddr>() {
        return Some(address.to_string());
    }
    let url = Url::parse(&if text.contains("://") { text.into() } else { format!("http://{text}") }).ok()?;
    let host = url.host_str().filter(|_| url.username().is_empty() && url.path() == "/")?;
    Some(host.trim_matches(['[', ']']).trim_end_matches('.').into())
}
