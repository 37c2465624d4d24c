//! Joins adapters with the user's settings: which program runs, and with what environment.

use std::{
    collections::BTreeMap,
    ffi::OsString,
    path::{Path, PathBuf},
    sync::Arc,
};

use malamar_core::{
    Error, Result,
    adapter::{AdapterInfo, Launch},
    health::{AdapterSource, AdapterStatus, AdapterSummary},
    settings::{CliSettings, Settings},
};
use malamar_plugins::{Adapter, AdapterError, Listing, LoadState, Registry, Source};
use malamar_sandbox::{Command, find_program};

use crate::data_dir::{DataDir, expand_home};

/// Every CLI that agents can name.
#[derive(Clone)]
pub struct Clis {
    pub(crate) registry: Arc<Registry>,
    pub(crate) settings: Settings,
}

impl Clis {
    /// For commands that only read: nothing is created or migrated.
    pub async fn inspect(data_dir: &DataDir) -> Result<Self> {
        let cache = Some(data_dir.cache()).filter(|cache| cache.is_dir());
        let registry = Registry::open(data_dir.adapters(), cache).map_err(Error::internal)?;
        let settings = malamar_store::peek_settings(&data_dir.database()).unwrap_or_default();
        registry.settled().await;
        Ok(Self { registry, settings })
    }

    /// By rank, then those that the settings define.
    pub fn list(&self) -> Vec<AdapterSummary> {
        let listings = self.registry.list();
        let defined = self.settings.clis.iter().filter_map(|(id, cli)| Some((id, cli.adapter.as_ref()?.as_str())));
        let is_redefined = |listing: &&Listing| defined.clone().any(|(id, _)| *id == listing.id);
        let mut summaries: Vec<_> = listings
            .iter()
            .filter(|listing| !is_redefined(listing))
            .map(|listing| self.summary(&listing.id, listing))
            .collect();
        for (id, adapter) in defined.clone() {
            let state = LoadState::Failed(format!("There is no adapter '{adapter}'"));
            let missing = Listing {
                id: id.clone(),
                info: None,
                source: Source::DropIn,
                file: None,
                state,
                overrides_bundled: false,
            };
            let listing = listings.iter().find(|listing| listing.id == adapter).unwrap_or(&missing);
            let summary = self.summary(id, listing);
            summaries.push(AdapterSummary { source: AdapterSource::Setting, overrides_bundled: false, ..summary });
        }
        summaries
    }

    /// Those that have a login and a health: they talk to a model, and there is a program to run.
    pub fn ai(&self) -> Vec<AdapterSummary> {
        let mut clis = self.list();
        clis.retain(|cli| cli.status == AdapterStatus::Ready && cli.capabilities.ai && !cli.program.is_empty());
        clis
    }

    pub fn require(&self, id: &str) -> Result<AdapterSummary> {
        let mut usable = self.list();
        usable.retain(|cli| cli.status != AdapterStatus::Failed);
        usable.iter().find(|cli| cli.id == id).cloned().ok_or_else(|| {
            let ids: Vec<_> = usable.iter().map(|cli| cli.id.as_str()).collect();
            Error::invalid(format!("cliType must be one of {}, not '{id}'", ids.join(", ")))
        })
    }

    pub(crate) async fn get(&self, id: &str) -> Result<Cli, AdapterError> {
        let settings = self.settings.cli(id);
        let adapter = self.registry.get(settings.adapter.as_ref().map_or(id, |adapter| adapter.as_str())).await?;
        Ok(Cli { name: shown_name(id, &settings, Some(adapter.info())), adapter, settings })
    }

    fn summary(&self, id: &str, listing: &Listing) -> AdapterSummary {
        let (settings, info) = (self.settings.cli(id), listing.info.as_ref());
        let text = |field: fn(&AdapterInfo) -> &String| info.map(field).cloned().unwrap_or_default();
        let declared = text(|info| &info.program);
        let (status, error) = match &listing.state {
            LoadState::Ready => (AdapterStatus::Ready, None),
            LoadState::Compiling => (AdapterStatus::Compiling, None),
            LoadState::Failed(why) => (AdapterStatus::Failed, Some(why.clone())),
        };
        let is_inherited = |name: &&String| {
            !settings.env.0.contains_key(*name) && std::env::var_os(name).is_some_and(|value| !value.is_empty())
        };
        AdapterSummary {
            id: id.into(),
            name: shown_name(id, &settings, info),
            version: text(|info| &info.version),
            binary_path: locate(&settings, &declared).map(|path| path.to_string_lossy().into_owned()),
            program: if declared.is_empty() { wanted_program(&settings, "").into() } else { declared },
            source: if listing.source == Source::Bundled { AdapterSource::Bundled } else { AdapterSource::DropIn },
            status,
            error,
            file: listing.file.as_ref().map(|file| file.to_string_lossy().into_owned()),
            overrides_bundled: listing.overrides_bundled,
            capabilities: info.map(|info| info.capabilities).unwrap_or_default(),
            install_hint: text(|info| &info.install_hint),
            login_hint: text(|info| &info.login_hint),
            billing_variables: info
                .iter()
                .flat_map(|info| &info.billing_variables)
                .filter(is_inherited)
                .cloned()
                .collect(),
            paused_until: None,
        }
    }
}

/// One CLI, as it was when it was looked up. Replacing its adapter does not affect it.
pub(crate) struct Cli {
    pub name: String,
    pub adapter: Arc<Adapter>,
    settings: CliSettings,
}

impl Cli {
    /// The program, or how to get it.
    pub fn program(&self) -> Result<PathBuf, String> {
        let info = self.adapter.info();
        locate(&self.settings, &info.program).ok_or_else(|| match wanted_program(&self.settings, &info.program) {
            "" => format!("{} has no program to run. Give it one in the settings.", self.name),
            wanted if wanted == info.program => {
                format!("The program `{wanted}` was not found in PATH. {} If it is installed, set its path in the settings.", info.install_hint)
            }
            wanted => format!("The program `{wanted}`, which the settings name for {}, was not found or cannot be run.", self.name),
        })
    }

    pub fn login_advice(&self) -> String {
        format!("{} is not logged in, or its account was refused. {}", self.name, self.adapter.info().login_hint)
    }

    pub fn options(&self) -> Vec<(String, String)> {
        self.settings.options.0.clone().into_iter().collect()
    }

    /// The server's environment less its own secrets, then the adapter's variables, then the user's.
    pub fn command(&self, program: PathBuf, launch: &Launch, directory: &Path) -> Command {
        let mut environment: BTreeMap<_, _> = inherited_environment().collect();
        environment.insert("PWD".into(), directory.into());
        // A CLI that was found under nvm needs the `node` beside it.
        let path = environment.entry("PATH".into()).or_default();
        if let Some(folder) =
            program.parent().filter(|folder| std::env::split_paths(path).all(|known| known != *folder))
        {
            path.push(if path.is_empty() { "" } else { ":" });
            path.push(folder);
        }
        environment.extend(launch.variables.iter().map(|(name, value)| (name.into(), value.into())));
        for (name, value) in &self.settings.env.0 {
            match &value.0 {
                Some(value) => environment.insert(name.into(), value.expose().into()),
                None => environment.remove(&OsString::from(name)),
            };
        }
        let home = environment.get(&OsString::from("HOME")).map(Path::new);
        let state_paths = self.adapter.info().state_paths.iter().filter_map(|path| Some(home?.join(path)));
        Command {
            program,
            arguments: self.settings.args.iter().chain(&launch.arguments).cloned().collect(),
            writable: state_paths.collect(),
            environment: environment.into_iter().collect(),
            directory: directory.into(),
            ..Command::default()
        }
    }

    /// Hides the keys that a CLI may quote in an error.
    pub fn redact(&self, text: &str) -> String {
        let own = self
            .settings
            .env
            .0
            .iter()
            .filter_map(|(name, value)| Some((name.clone(), value.0.as_ref()?.expose().into())));
        let inherited =
            std::env::vars_os().filter_map(|(name, value)| Some((name.into_string().ok()?, value.into_string().ok()?)));
        let secrets =
            own.chain(inherited).filter(|(name, value): &(String, String)| names_a_secret(name) && value.len() >= 8);
        secrets.fold(text.to_owned(), |text, (_, secret)| text.replace(&secret, "********"))
    }
}

/// The server's environment, less its own secrets.
pub(crate) fn inherited_environment() -> impl Iterator<Item = (OsString, OsString)> {
    let is_own_secret =
        |name: &OsString| name.to_str().is_some_and(|name| name.starts_with("MALAMAR_") && names_a_secret(name));
    std::env::vars_os().filter(move |(name, _)| !is_own_secret(name))
}

fn names_a_secret(name: &str) -> bool {
    name.to_uppercase().split('_').any(|word| ["KEY", "TOKEN", "SECRET", "PASSWORD"].contains(&word))
}

fn shown_name(id: &str, settings: &CliSettings, info: Option<&AdapterInfo>) -> String {
    let declared = info.filter(|_| settings.adapter.is_none()).map(|info| info.name.as_str());
    settings.name.as_ref().map(|name| name.as_str()).or(declared).unwrap_or(id).into()
}

fn wanted_program<'a>(settings: &'a CliSettings, declared: &'a str) -> &'a str {
    settings.binary_path.as_ref().map(|path| path.as_str().trim()).filter(|path| !path.is_empty()).unwrap_or(declared)
}

fn locate(settings: &CliSettings, declared: &str) -> Option<PathBuf> {
    let wanted = Some(wanted_program(settings, declared)).filter(|wanted| !wanted.is_empty())?;
    let path = match settings.env.0.get("PATH") {
        Some(own) => own.0.as_ref().map(|path| path.expose().into()),
        None => std::env::var_os("PATH"),
    };
    find_program(wanted, path.as_deref(), Some(&expand_home(Path::new("~"))))
}
