//! `malamar doctor`. It changes nothing, and only its first three checks decide its exit code.

use std::process::ExitCode;

use anyhow::Result;
use malamar_core::health::{AdapterStatus, HealthStatus};
use malamar_engine::{Clis, Probe, Providers};

use crate::config::Config;

pub async fn run(config: Result<Config>) -> Result<ExitCode> {
    say!("Malamar Doctor\n");
    let config = match config {
        Ok(config) => config,
        Err(error) => {
            report("Configuration", Err(error.to_string()))?;
            say!("\nThe other checks need a valid configuration.");
            return Ok(ExitCode::FAILURE);
        }
    };
    let (data_dir, temp_dir) = (&config.engine.data_dir, &config.engine.temp_dir);
    let temp = if temp_dir.exists() && !temp_dir.is_dir() {
        Err(format!("{} is not a folder", temp_dir.display()))
    } else {
        Ok("valid".into())
    };
    let passed = [
        report("Data directory", data_dir.diagnose())?,
        report("Database", data_dir.diagnose_database())?,
        report("Configuration", temp)?,
    ];
    check_sandboxes(&config).await?;
    if let Err(error) = check_clis(&config).await {
        say!("✗ The CLIs cannot be checked: {error}");
    }
    Ok(if passed.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn report(name: &str, finding: Result<String, String>) -> Result<bool> {
    match &finding {
        Ok(text) => say!("✓ {name}: {text}"),
        Err(text) => say!("✗ {name}: {text}"),
    }
    Ok(finding.is_ok())
}

/// These are optional, so a missing one is only a remark.
async fn check_sandboxes(config: &Config) -> Result<()> {
    say!("\nRepositories and sandboxes:");
    let providers = Providers::inspect(&config.engine.data_dir);
    match providers.git_version().await {
        Ok(version) => say!("  ✓ git: {version}"),
        Err(error) => say!("  ! git: {error}"),
    }
    for provider in providers.statuses().await {
        match provider.error {
            None => say!("  ✓ {} sandbox: works", provider.id),
            Some(error) => say!("  ! {error}"),
        }
    }
    Ok(())
}

async fn check_clis(config: &Config) -> Result<()> {
    say!("\nCLI Status:");
    let clis = Clis::inspect(&config.engine.data_dir).await?;
    let healths = Probe::check_all(clis.clone(), config.engine.temp_dir.clone()).await;
    let one_line =
        |text: &str| text.split(char::is_control).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ");
    for (cli, health) in clis.ai().iter().zip(&healths) {
        let name = format!("{} ({})", cli.id, cli.name);
        match (&health.error, &health.binary_path) {
            (None, Some(path)) => {
                say!(
                    "  ✓ {name}: {path}{}",
                    health.version.as_ref().map(|version| format!(" ({})", one_line(version))).unwrap_or_default()
                );
            }
            (error, _) => say!("  ✗ {name}: {}", one_line(error.as_deref().unwrap_or_default())),
        }
        if let Some(detail) = &health.detail {
            say!("      {}", one_line(detail));
        }
        for variable in cli.billing_variables.iter().filter(|_| cli.binary_path.is_some()) {
            say!(
                "    ! {variable} is set, so that key is billed in place of a subscription. Unset it, or remove it for this CLI in the settings."
            );
        }
    }
    for broken in clis.list().iter().filter(|adapter| adapter.status == AdapterStatus::Failed) {
        say!("  ! The adapter {} did not load: {}", broken.id, one_line(broken.error.as_deref().unwrap_or_default()));
    }
    let available = healths.iter().filter(|health| health.status == HealthStatus::Healthy).count();
    say!("\n{available} of {} CLIs available", healths.len());
    Ok(())
}
