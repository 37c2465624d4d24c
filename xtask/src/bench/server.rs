//! The server under measurement, in a scratch home with nothing inherited, so that it can find no real CLI.

use std::{
    fs::{self, File},
    net::{TcpListener, TcpStream},
    os::unix::fs::{PermissionsExt, symlink},
    path::{Path, PathBuf},
    process::{Child, Command},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use serde_json::json;
use tempfile::TempDir;

use super::client::Client;

/// How Claude Code ends a run in which the agent skips.
pub const ANSWER: &str = r#"{"type":"result","is_error":false,"structured_output":{"actions":[{"type":"skip"}]}}"#;

pub struct Server {
    pub port: u16,
    binary: PathBuf,
    home: TempDir,
    process: Option<Child>,
}

impl Server {
    /// Starts it with a `claude` that answers at once.
    pub fn start(binary: &Path) -> Result<Self> {
        let port = TcpListener::bind("127.0.0.1:0")?.local_addr()?.port();
        let mut server = Self { port, binary: binary.into(), home: tempfile::tempdir()?, process: None };
        fs::create_dir(server.path("bin"))?;
        for program in ["sh", "cat"] {
            symlink(Path::new("/bin").join(program), server.path("bin").join(program))?;
        }
        server.script("claude", &format!("echo '{ANSWER}'"))?;
        server.launch()?;
        Ok(server)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn script(&self, name: &str, body: &str) -> Result<PathBuf> {
        let path = self.path("bin").join(name);
        fs::write(&path, format!("#!/bin/sh\n{body}\n"))?;
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755))?;
        Ok(path)
    }

    /// Makes `claude` run `body` for tasks. Health checks, which run in a folder of their own, still pass at once.
    pub fn script_runs(&self, body: &str) -> Result<()> {
        self.script("claude", &format!("case $PWD in *malamar_task_*) {body};; esac\necho '{ANSWER}'")).map(drop)
    }

    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("HOME", self.home.path()).env("TMPDIR", self.home.path()).env("PATH", self.path("bin"));
        command
    }

    /// Returns at its first answer.
    pub fn launch(&mut self) -> Result<()> {
        let mut command = self.command(&self.binary);
        self.process =
            Some(command.args(["--port", &self.port.to_string()]).stdout(File::create(self.path("log"))?).spawn()?);
        let start = Instant::now();
        // Knocking costs CPU that the server needs, so it is kept bare and seldom.
        while TcpStream::connect(("127.0.0.1", self.port)).is_err() {
            ensure!(start.elapsed() < Duration::from_secs(60), "The server did not start");
            std::thread::sleep(Duration::from_millis(1));
        }
        self.client()?.get("/workspaces").map(drop)
    }

    pub fn stop(&mut self) -> Result<()> {
        let Some(mut process) = self.process.take() else { return Ok(()) };
        Command::new("sh").args(["-c", &format!("kill {}", process.id())]).status()?;
        Ok(process.wait().map(drop)?)
    }

    pub fn client(&self) -> Result<Client> {
        Client::connect(self.port)
    }

    /// Gives the path of the tasks of a new workspace that has this many agents.
    pub fn workspace(&self, agents: usize) -> Result<String> {
        let mut client = self.client()?;
        let id = client.create("/workspaces", json!({"title": "Benchmark"}))?;
        for number in 0..agents {
            let agent = json!({"name": format!("Agent {number}"), "instruction": "Skip.", "cliType": "claude"});
            client.create(&format!("/workspaces/{id}/agents"), agent)?;
        }
        Ok(format!("/workspaces/{id}/tasks"))
    }

    /// Gives an action that files a task and waits until its agents have finished.
    pub fn task_runner(&self, tasks: String) -> Result<impl FnMut() -> Result<()> + use<>> {
        let (mut client, mut events) = (self.client()?, self.client()?.subscribe("")?);
        Ok(move || {
            client.create(&tasks, json!({"summary": "Measure"}))?;
            events.wait_for("event: task.needs_human")?;
            let data = events.wait_for("data:")?;
            ensure!(data.contains(r#""reason":"finished""#), "The task did not finish: {data}");
            Ok(())
        })
    }

    fn pid(&self) -> Result<u32> {
        self.process.as_ref().map(Child::id).context("The server is not running")
    }

    /// The megabytes that the server has resident, at most so far.
    pub fn peak_memory(&self) -> Result<f64> {
        megabytes(self.pid()?, "status", "VmHWM:")
    }

    /// The megabytes of its own program and libraries that the server has resident.
    pub fn mapped_files(&self) -> Result<f64> {
        megabytes(self.pid()?, "status", "RssFile:")
    }

    /// The megabytes that the server has resident, plus those that are its helper processes' own.
    pub fn memory(&self) -> Result<f64> {
        let pid = self.pid()?;
        let binary = fs::read_link(format!("/proc/{pid}/exe"))?;
        let (mut total, mut parents) = (megabytes(pid, "status", "VmRSS:")?, vec![pid]);
        let processes =
            fs::read_dir("/proc")?.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse::<u32>().ok());
        let processes: Vec<_> =
            processes.filter(|pid| fs::read_link(format!("/proc/{pid}/exe")).is_ok_and(|exe| exe == binary)).collect();
        while let Some(parent) = parents.pop() {
            for child in processes
                .iter()
                .filter(|child| field(**child, "status", "PPid:").is_ok_and(|ppid| ppid == f64::from(parent)))
            {
                total += megabytes(*child, "smaps_rollup", "Pss:").unwrap_or(0.0);
                parents.push(*child);
            }
        }
        Ok(total)
    }

    /// What all of the server's threads have used.
    pub fn cpu_time(&self) -> Result<Duration> {
        let threads = fs::read_dir(format!("/proc/{}/task", self.pid()?))?;
        let nanoseconds = |thread: fs::DirEntry| {
            fs::read_to_string(thread.path().join("schedstat")).ok()?.split(' ').next()?.parse::<u64>().ok()
        };
        Ok(Duration::from_nanos(threads.flatten().filter_map(nanoseconds).sum()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.stop();
    }
}

fn field(pid: u32, file: &str, name: &str) -> Result<f64> {
    let text = fs::read_to_string(format!("/proc/{pid}/{file}"))?;
    let value = text.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next());
    Ok(value.with_context(|| format!("{file} has no {name}"))?.parse()?)
}

fn megabytes(pid: u32, file: &str, name: &str) -> Result<f64> {
    Ok(field(pid, file, name)? * 1024.0 / 1e6)
}
