//! Malamar's use cases, runners and jobs. Each use case is a method of [`Engine`], in the file of its noun.

mod account;
pub mod adapters;
mod agent;
mod backup;
mod branch;
mod chat;
mod cleanup;
mod cli;
pub mod data_dir;
mod diagnosis;
pub mod events;
mod execution;
mod folder;
mod github;
mod health;
pub mod http;
mod inbox;
mod inspector;
mod jobs;
mod memo;
mod notification;
mod references;
mod run;
mod runner;
mod schedule;
mod search;
mod settings;
mod setup;
mod task;
mod transcript;
mod workplace;
mod workspace;

use std::{fs::File, ops::Deref, path::PathBuf, sync::Arc, time::Duration};

use malamar_core::{Error, Result, actor::Actor, id::TaskId, notification::Channel};
use malamar_plugins::Registry;
use malamar_sandbox::Processes;
use malamar_store::{Db, Store, Tx};
use tokio::sync::{Notify, watch};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

pub use malamar_sandbox::{enclosing_runs, init};

use crate::{
    account::{Accounts, Passwords},
    data_dir::DataDir,
    events::Hub,
    health::HealthBoard,
    jobs::Jobs,
    runner::{turns::Turns, workers::Workers},
};
pub use crate::{
    account::{GithubAttempt, GithubRefusal, Identity},
    cli::Clis,
    github::Delivery,
    health::probe::Probe,
    transcript::TranscriptPage,
    workplace::Providers,
};

#[derive(Clone, Debug)]
pub struct Config {
    pub data_dir: DataDir,
    pub temp_dir: PathBuf,
    /// A safety net: commits wake the runner by themselves.
    pub poll_interval: Duration,
    /// How many tasks may run at once, over all workspaces.
    pub max_runs: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Owns the data directory, and may be started.
    Server,
    /// Makes a change and exits, perhaps beside a server.
    Command,
}

#[derive(Clone)]
pub struct Engine(Arc<Shared>);

pub struct Shared {
    pub config: Config,
    pub events: Arc<Hub>,
    pub http: http::Http,
    /// Cancelled when shutdown begins.
    pub stopping: CancellationToken,
    pub providers: Providers,
    store: Store,
    registry: Arc<Registry>,
    processes: Processes,
    workers: Arc<Workers>,
    turns: Turns<TaskId>,
    repository_turns: Turns<PathBuf>,
    health: HealthBoard,
    accounts: Accounts,
    passwords: Passwords,
    jobs: Jobs,
    github: github::Github,
    github_changed: watch::Sender<()>,
    memo: memo::Memo,
    notifications_changed: watch::Sender<()>,
    schedules_changed: Arc<Notify>,
    background: TaskTracker,
    _lock: Option<File>,
}

impl Deref for Engine {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Engine {
    /// Opens the data directory. If it does not exist, this is the first launch, which makes the sample workspace.
    pub async fn open(config: Config, role: Role) -> Result<Self> {
        let data_dir = &config.data_dir;
        let is_first_launch = data_dir.create()?;
        let lock = if role == Role::Server { Some(data_dir.lock()?) } else { None };
        if role == Role::Server {
            data_dir::remove_files(data_dir.uploads()).await;
        }
        let stopping = CancellationToken::new();
        let (events, workers) = (Arc::new(Hub::new()), Arc::new(Workers::new(stopping.clone())));
        let (notifications_changed, schedules_changed) = (watch::Sender::new(()), Arc::new(Notify::new()));
        let github_changed = watch::Sender::new(());
        let store = Store::open(&data_dir.database(), {
            let (events, workers) = (events.clone(), workers.clone());
            let (notifications_changed, schedules_changed) = (notifications_changed.clone(), schedules_changed.clone());
            let github_changed = github_changed.clone();
            move |effects| {
                effects.stopped.iter().for_each(|id| workers.stop(id));
                if effects.wakes_runner {
                    workers.wake_runner();
                }
                if effects.wakes_scheduler {
                    schedules_changed.notify_one();
                }
                if effects.wakes_notifier {
                    notifications_changed.send_replace(());
                }
                if effects.wakes_github {
                    github_changed.send_replace(());
                }
                events.publish(effects.events);
            }
        })?;
        let registry = Registry::open(data_dir.adapters(), Some(data_dir.cache())).map_err(Error::internal)?;
        let processes = Processes::new(&data_dir.identity());
        let engine = Self(Arc::new(Shared {
            providers: Providers::new(&processes, data_dir),
            processes,
            config,
            events,
            http: http::Http::default(),
            stopping,
            store,
            registry,
            workers,
            turns: Turns::default(),
            repository_turns: Turns::default(),
            health: HealthBoard::default(),
            accounts: Accounts::default(),
            passwords: Passwords::default(),
            jobs: Jobs::default(),
            github: github::Github::default(),
            github_changed,
            memo: memo::Memo::default(),
            notifications_changed,
            schedules_changed,
            background: TaskTracker::new(),
            _lock: lock,
        }));
        engine.refresh_accounts().await?;
        if is_first_launch {
            engine.create_sample_workspace().await?;
        }
        Ok(engine)
    }

    /// Starts the runner and the jobs, and returns at once.
    pub fn start(&self) {
        self.registry.watch();
        self.spawn_job(self.clone().run_queues());
        self.spawn_job(self.clone().watch_health());
        self.spawn_job(self.clone().watch_accounts());
        self.spawn_job(self.clone().clean_up_daily());
        self.spawn_job(self.clone().keep_schedules());
        self.spawn_job(self.clone().index_when_quiet());
        for lane in github::LANES {
            self.spawn_job(self.clone().run_github_lane(lane));
        }
        for channel in Channel::ALL {
            self.spawn_job(self.clone().deliver_notifications(channel));
        }
    }

    /// Takes no more work, stops the CLIs, and closes the database.
    pub async fn shutdown(&self) {
        const LONGEST_WAIT: Duration = Duration::from_secs(5);
        self.stopping.cancel();
        self.background.close();
        if tokio::time::timeout(LONGEST_WAIT, self.background.wait()).await.is_err() {
            tracing::warn!("Some work did not stop in time, and resumes at the next start");
        }
        self.processes.shutdown().await;
        self.store.close().await;
    }

    /// Runs `job` until it ends, or drops it at shutdown.
    fn spawn_job(&self, job: impl Future<Output = ()> + Send + 'static) {
        self.background.spawn(self.stopping.clone().run_until_cancelled_owned(job));
    }

    /// Finishes a use case of several steps even if its caller goes away, as a closed browser tab does.
    async fn to_the_end<T: Send + 'static>(
        &self,
        steps: impl Future<Output = Result<T>> + Send + 'static,
    ) -> Result<T> {
        self.background.spawn(steps).await.map_err(Error::internal)?
    }

    async fn read<T: Send + 'static>(&self, query: impl FnOnce(&Db) -> Result<T> + Send + 'static) -> Result<T> {
        self.store.read(query).await
    }

    async fn write<T: Send + 'static>(
        &self,
        actor: Actor,
        change: impl FnOnce(&mut Tx) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.store.write(actor, change).await
    }
}
