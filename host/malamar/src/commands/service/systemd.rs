//! A systemd user unit.

use std::{env, path::PathBuf};

use anyhow::{Result, ensure};

use super::{Manager, Service, call};

const UNIT: &str = "malamar.service";

pub struct Systemd {
    pub home: PathBuf,
}

impl Manager for Systemd {
    fn file(&self) -> PathBuf {
        let chosen = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
        chosen.unwrap_or_else(|| self.home.join(".config")).join("systemd/user").join(UNIT)
    }

    fn definition(&self, Service { program, variables }: &Service) -> Result<String> {
        ensure!(
            !program.contains(['"', '\'', '\\']),
            "systemd runs no program whose path has a quote or a backslash. Move {program} elsewhere"
        );
        let assignment =
            |(name, value): &(String, String)| format!("Environment={}\n", quoted(&format!("{name}={value}")));
        Ok(format!(
            "# `malamar service install` replaces this file. Add your own settings with `systemctl --user edit malamar`.
[Unit]
Description=Malamar

[Service]
Type=exec
ExecStart={program} serve
{environment}Restart=on-failure
RestartSec=5
# The server stops its agents itself, so that their tasks resume at the next start.
KillMode=mixed
# An agent's command that runs out of memory fails only its own run.
OOMPolicy=continue

[Install]
WantedBy=default.target
",
            program = quoted(program),
            environment = variables.iter().map(assignment).collect::<String>(),
        ))
    }

    fn start(&self) -> Result<()> {
        call("systemctl", &["--user", "daemon-reload"])?;
        call("systemctl", &["--user", "enable", UNIT])?;
        call("systemctl", &["--user", "restart", UNIT])
    }

    fn stop(&self) -> Result<()> {
        call("systemctl", &["--user", "disable", "--now", UNIT])
    }

    fn advice(&self) -> String {
        "\n  journalctl --user -u malamar -f    its log\n  \
         loginctl enable-linger             keeps it running while you are logged out"
            .into()
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('%', "%%"))
}
