//! `malamar`: the server, from its first answer to its last.

use std::{io::ErrorKind, time::Duration};

use anyhow::{Result, anyhow, ensure};
use axum::serve::ListenerExt;
use malamar_engine::{Engine, Role};
use tokio::{
    net::{TcpListener, lookup_host},
    signal::unix::{SignalKind, signal},
};

use crate::{
    config::Config,
    http::{self, FrontDoor},
    logging,
};

/// How long requests that are under way may take once shutdown has begun.
const REQUEST_GRACE: Duration = Duration::from_secs(1);

pub async fn run(config: Config) -> Result<()> {
    logging::init(config.log_level, config.log_format)?;
    config.warnings.iter().for_each(|warning| tracing::warn!("{warning}"));
    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let engine = Engine::open(config.engine.clone(), Role::Server).await?;
    let listener = listen(&config, engine.has_accounts()).await?;
    let address = listener.local_addr()?;
    let app = http::app(engine.clone(), FrontDoor::new(&config, address.ip()));
    engine.start();
    tracing::info!(data_dir = %config.engine.data_dir.0.display(), "Malamar is listening on http://{address}");

    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    let server = tokio::spawn(
        axum::serve(listener, app.into_make_service())
            .with_graceful_shutdown(engine.stopping.clone().cancelled_owned())
            .into_future(),
    );
    tokio::select! {
        _ = terminate.recv() => {}
        _ = interrupt.recv() => {}
    }
    tracing::info!("Shutting down");
    engine.stopping.cancel();
    let _unfinished_requests_are_dropped = tokio::time::timeout(REQUEST_GRACE, server).await;
    engine.shutdown().await;
    tracing::info!("Stopped");
    Ok(())
}

async fn listen(config: &Config, has_accounts: bool) -> Result<TcpListener> {
    let (host, port) = (config.host.as_str(), config.port);
    let cannot_listen = |error: std::io::Error| match error.kind() {
        ErrorKind::AddrInUse => {
            anyhow!("Port {port} on {host} is already in use. Stop what is using it, or choose another with --port.")
        }
        _ => anyhow!("Cannot listen on {host}, port {port}: {error}"),
    };
    let addresses: Vec<_> = lookup_host((host, port)).await.map_err(cannot_listen)?.collect();
    ensure!(
        has_accounts || config.no_auth || addresses.iter().all(|address| address.ip().is_loopback()),
        "Whoever reaches Malamar can run commands on this machine, so listening on {host} needs accounts. \
         Add one with `malamar users add NAME`, or pass --no-auth if everyone on that network is trusted."
    );
    TcpListener::bind(&addresses[..]).await.map_err(cannot_listen)
}
