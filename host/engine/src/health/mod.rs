//! The health of the AI CLIs, kept in memory. Prompts cost money, so they are sent only when nothing else can tell.

pub mod probe;

use std::{
    collections::HashMap,
    sync::{Arc, Weak},
};

use futures_util::future::join_all;
use malamar_core::{
    Result,
    actor::Actor,
    adapter::{Exit, Failure},
    event::{Event, Subject},
    health::{AdapterSummary, CliHealth, HealthStatus},
    time::Timestamp,
};
use tokio::{
    sync::{Mutex, Notify, watch},
    time::Instant,
};

use self::probe::Probe;
use crate::{Clis, Engine, cli::Cli};

#[derive(Default)]
pub(crate) struct HealthBoard {
    known: watch::Sender<Known>,
    settings_changed: Notify,
    /// Refreshes that overlap share one round of prompts. Holds when the last round began.
    refresh: Mutex<Option<Instant>>,
}

#[derive(Default)]
struct Known {
    clis: HashMap<String, CliHealth>,
    /// Counts each CLI's changes of settings, so that a check made under older ones is dropped.
    editions: HashMap<String, u64>,
}

struct LastCheck {
    edition: u64,
    at: Instant,
    under_way: Weak<()>,
}

impl HealthBoard {
    pub fn of(&self, cli: &AdapterSummary) -> CliHealth {
        self.known.borrow().clis.get(&cli.id).cloned().unwrap_or_else(|| CliHealth::unchecked(cli))
    }

    /// Has these CLIs checked afresh.
    pub fn forget(&self, ids: &[String]) {
        self.known.send_modify(|known| {
            for id in ids {
                known.clis.remove(id);
                *known.editions.entry(id.clone()).or_default() += 1;
            }
        });
        self.settings_changed.notify_one();
    }

    fn edition(&self, id: &str) -> u64 {
        self.known.borrow().editions.get(id).copied().unwrap_or(0)
    }
}

impl Engine {
    /// By rank.
    pub async fn cli_health(&self) -> Result<Vec<CliHealth>> {
        Ok(self.clis().await?.ai().iter().map(|cli| self.health.of(cli)).collect())
    }

    /// Sends each installed CLI a prompt, and waits for all of them.
    pub async fn refresh_cli_health(&self, actor: Actor) -> Result<Vec<CliHealth>> {
        let (asked, engine) = (Instant::now(), self.clone());
        self.write(actor, |tx| {
            tx.record(Event::new("health.refreshed", Subject::global("health", None, "CLI health")))
        })
        .await?;
        let mut last_round = self.health.refresh.lock().await;
        if last_round.is_none_or(|began| began < asked) {
            let began = Instant::now();
            let clis = self.clis().await?.ai();
            self.stopping
                .run_until_cancelled(join_all(clis.iter().map(|cli| engine.check(cli.id.clone(), true))))
                .await;
            *last_round = Some(began);
        }
        self.cli_health().await
    }

    /// The first healthy CLI that can chat. Failing that, the first that is installed, whose run will say what is wrong.
    pub(crate) async fn default_chat_cli(&self) -> Result<Option<String>> {
        let mut changes = self.health.known.subscribe();
        loop {
            let mut clis = self.clis().await?.ai();
            clis.retain(|cli| cli.capabilities.chat && cli.binary_path.is_some());
            let mut healths = clis.iter().map(|cli| self.health.of(cli));
            match healths.find(|health| health.status == HealthStatus::Healthy || health.last_checked_at.is_none()) {
                Some(health) if health.last_checked_at.is_none() => drop(changes.changed().await),
                Some(health) => return Ok(Some(health.id)),
                None => return Ok(clis.into_iter().next().map(|cli| cli.id)),
            }
        }
    }

    /// Checks each CLI when it appears or its settings change, and then on the interval.
    pub(crate) async fn watch_health(self) {
        let mut adapter_changes = self.registry.changes();
        let mut last_checks: HashMap<String, LastCheck> = HashMap::new();
        loop {
            let clis = self
                .clis()
                .await
                .unwrap_or_else(|_| Clis { registry: self.registry.clone(), settings: Default::default() });
            let (ai, interval) = (clis.ai(), clis.settings.health.interval());
            last_checks.retain(|id, _| ai.iter().any(|cli| cli.id == *id));
            for cli in ai {
                let edition = self.health.edition(&cli.id);
                match last_checks.get_mut(&cli.id).filter(|last| last.edition == edition) {
                    Some(last) if last.at.elapsed() < interval => {}
                    // Slow checks must not pile up, and each may be a prompt that costs money.
                    Some(last) if last.under_way.strong_count() > 0 => last.at = Instant::now(),
                    _ => {
                        let (engine, under_way) = (self.clone(), Arc::new(()));
                        let last = LastCheck { edition, at: Instant::now(), under_way: Arc::downgrade(&under_way) };
                        last_checks.insert(cli.id.clone(), last);
                        self.spawn_job(async move {
                            engine.check(cli.id, false).await;
                            drop(under_way);
                        });
                    }
                }
            }
            let next_check = last_checks.values().map(|last| last.at).min().unwrap_or_else(Instant::now) + interval;
            self.jobs.report("CLI health", &Ok(()), Some(next_check.saturating_duration_since(Instant::now())));
            tokio::select! {
                () = tokio::time::sleep_until(next_check) => {}
                () = self.health.settings_changed.notified() => {}
                Ok(()) = adapter_changes.changed() => self.announce("adapters.changed", "adapters"),
            }
        }
    }

    async fn check(&self, id: String, is_asked_for: bool) {
        let edition = self.health.edition(&id);
        let Ok(clis) = self.clis().await else { return };
        let was_healthy =
            self.health.known.borrow().clis.get(&id).is_some_and(|known| known.status == HealthStatus::Healthy);
        let with_prompt = is_asked_for || !was_healthy || clis.settings.health.health_prompt_each_time;
        let probe = Probe { clis, sandbox: self.processes.local(), temp_dir: self.config.temp_dir.clone() };
        let health = probe.check(&id, with_prompt).await;
        if self.health.edition(&id) == edition {
            self.health.known.send_modify(|known| drop(known.clis.insert(id, health)));
            self.announce("health.changed", "health");
        }
    }

    /// A real run tells as much as a prompt would. A failure that may be the task's own tells nothing.
    pub(crate) fn learn_health(&self, id: &str, cli: &Cli, exit: Exit, failure: Option<&Failure>) {
        let (status, detail) = match failure {
            None => (HealthStatus::Healthy, None),
            Some(failure @ Failure::Auth(_)) => (HealthStatus::Unhealthy, probe::explain(cli, failure)),
            Some(_) => return,
        };
        let mut has_changed = false;
        self.health.known.send_if_modified(|known| {
            let Some(health) = known.clis.get_mut(id) else { return false };
            has_changed = health.status != status;
            health.error = failure.map(|_| exit.to_string());
            (health.status, health.detail, health.last_checked_at) = (status, detail, Some(Timestamp::now()));
            has_changed
        });
        if has_changed {
            self.announce("health.changed", "health");
        }
    }

    fn announce(&self, kind: &'static str, noun: &'static str) {
        self.events.publish(vec![Event::new(kind, Subject::global(noun, None, ""))]);
    }
}
