//! The `bubblewrap` provider: a read-only view of this machine, less the server's data, in a process namespace of its
//! own. The network stays open.

mod mounts;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use malamar_core::adapter::Exit;
use tokio::sync::OnceCell;

use crate::{Command, Process, Sandbox, find_program, run_to_end};

const CHECK_TIMEOUT: Duration = Duration::from_secs(30);
/// Without `--cap-drop`, a server that runs as root would hand on the right to undo the mounts. `--die-with-parent` is
/// left out because it would cut short the grace after SIGTERM, and the keeper does its job.
const ISOLATION: &[&str] = &["--unshare-pid", "--unshare-ipc", "--cap-drop", "ALL"];

pub struct Bubblewrap {
    local: Arc<dyn Sandbox>,
    path_variable: Option<OsString>,
    data_directory: PathBuf,
    /// Set once the program has been seen to work.
    program: OnceCell<PathBuf>,
}

impl Bubblewrap {
    /// `bwrap` is sought on `path_variable`, which should be the server's own and not a command's.
    pub fn new(local: Arc<dyn Sandbox>, path_variable: Option<OsString>, data_directory: PathBuf) -> Self {
        Self { local, path_variable, data_directory, program: OnceCell::new() }
    }

    /// Gives the path of `bwrap` if it can confine a command here, or else says why not.
    pub async fn check(&self) -> io::Result<&Path> {
        let program = self.program.get_or_try_init(|| self.try_out()).await.map_err(|reason| {
            io::Error::new(ErrorKind::Unsupported, format!("The bubblewrap sandbox cannot start: {reason}"))
        })?;
        Ok(program)
    }

    async fn try_out(&self) -> io::Result<PathBuf> {
        let program = find_program("bwrap", self.path_variable.as_deref(), None).ok_or_else(|| {
            io::Error::other("bwrap was not found in PATH. It needs Linux, and comes in the package \"bubblewrap\"")
        })?;
        let trial = Command {
            program: "/bin/sh".into(),
            arguments: vec!["-c".into(), ":".into()],
            directory: "/".into(),
            ..Command::default()
        };
        let output = run_to_end(&*self.local, self.wrap(&program, trial)?, Vec::new(), 4096, CHECK_TIMEOUT).await?;
        if output.exit == Exit::Code(0) {
            return Ok(program);
        }
        let reason = String::from_utf8_lossy(&output.stderr);
        Err(io::Error::other(format!("{} (it needs the right to create user namespaces)", reason.trim())))
    }

    fn wrap(&self, bwrap: &Path, command: Command) -> io::Result<Command> {
        let mut arguments: Vec<String> = ISOLATION.iter().map(|&flag| flag.to_owned()).collect();
        arguments.extend(mounts::arguments(&command, &self.data_directory)?);
        let directory = mounts::text(&command.directory.canonicalize()?)?;
        arguments.extend(["--chdir".into(), directory, "--".into(), mounts::text(&command.program)?]);
        arguments.extend(command.arguments);
        // Variables are inherited, because arguments are visible to every user. The server's own temp folder may be
        // read-only inside.
        let mut environment = command.environment;
        environment.push(("TMPDIR".into(), "/tmp".into()));
        Ok(Command { program: bwrap.to_owned(), arguments, environment, directory: "/".into(), ..Command::default() })
    }
}

#[async_trait]
impl Sandbox for Bubblewrap {
    async fn spawn(&self, command: Command) -> io::Result<Process> {
        let bwrap = self.check().await?;
        if !command.directory.is_dir() {
            return Err(crate::files::no_working_directory(&command.directory));
        }
        command.program.metadata().map_err(crate::files::failed_to("start", &command.program))?;
        self.local.spawn(self.wrap(bwrap, command)?).await
    }

    async fn create_private_folder(&self, path: &Path) -> io::Result<()> {
        self.local.create_private_folder(path).await
    }

    async fn write_file(&self, path: &Path, contents: Vec<u8>) -> io::Result<()> {
        self.local.write_file(path, contents).await
    }

    async fn read_file(&self, path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
        self.local.read_file(path, limit).await
    }

    async fn remove_file(&self, path: &Path) -> io::Result<()> {
        self.local.remove_file(path).await
    }

    async fn remove_folder(&self, path: &Path) -> io::Result<()> {
        self.local.remove_folder(path).await
    }

    async fn is_folder(&self, path: &Path) -> bool {
        self.local.is_folder(path).await
    }

    fn unconfined(&self) -> Option<Arc<dyn Sandbox>> {
        Some(self.local.clone())
    }
}
