//! A launchd agent.

use std::{
    fs,
    path::PathBuf,
    thread::sleep,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};

use super::{Manager, Service, call, plain_text};

const LABEL: &str = "local.malamar";
/// Longer than the `ExitTimeOut`, after which launchd kills a job that does not stop.
const LONGEST_STOP: Duration = Duration::from_secs(30);

pub struct Launchd {
    pub home: PathBuf,
}

impl Launchd {
    fn logs(&self) -> PathBuf {
        self.home.join("Library/Logs")
    }

    fn log(&self) -> PathBuf {
        self.logs().join("malamar.log")
    }
}

impl Manager for Launchd {
    fn file(&self) -> PathBuf {
        self.home.join(format!("Library/LaunchAgents/{LABEL}.plist"))
    }

    fn definition(&self, Service { program, variables }: &Service) -> Result<String> {
        let entry =
            |(name, value): &(String, String)| format!("    <key>{name}</key><string>{}</string>\n", escaped(value));
        // Without a `ProcessType`, launchd would throttle the agents' builds as background work.
        Ok(format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>Label</key><string>{LABEL}</string>
  <key>ProgramArguments</key>
  <array><string>{program}</string><string>serve</string></array>
  <key>EnvironmentVariables</key>
  <dict>
{environment}  </dict>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
  <key>ExitTimeOut</key><integer>20</integer>
  <key>ProcessType</key><string>Interactive</string>
  <key>StandardOutPath</key><string>{log}</string>
  <key>StandardErrorPath</key><string>{log}</string>
</dict>
</plist>
"#,
            program = escaped(program),
            environment = variables.iter().map(entry).collect::<String>(),
            log = escaped(&plain_text("HOME", &self.log())?),
        ))
    }

    fn start(&self) -> Result<()> {
        self.stop()?;
        fs::create_dir_all(self.logs())?;
        call("launchctl", &["enable", &job()])?;
        call("launchctl", &["bootstrap", &domain(), &self.file().to_string_lossy()])
    }

    fn stop(&self) -> Result<()> {
        let is_loaded = || call("launchctl", &["print", &job()]).is_ok();
        if !is_loaded() {
            return Ok(());
        }
        call("launchctl", &["bootout", &job()])?;
        // `bootout` may return while the job is still stopping, and `bootstrap` fails until it has.
        let start = Instant::now();
        while is_loaded() {
            ensure!(start.elapsed() < LONGEST_STOP, "launchd has not stopped {}", job());
            sleep(Duration::from_millis(100));
        }
        Ok(())
    }

    fn advice(&self) -> String {
        format!("Its log is {}.", self.log().display())
    }
}

fn domain() -> String {
    format!("gui/{}", rustix::process::getuid().as_raw())
}

fn job() -> String {
    format!("{}/{LABEL}", domain())
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
