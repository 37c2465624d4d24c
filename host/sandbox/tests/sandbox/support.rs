use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use malamar_sandbox::{Command, Output, Processes, Sandbox, run_to_end};
use tokio::io::{AsyncBufReadExt, AsyncRead, BufReader};

pub const PATIENCE: Duration = Duration::from_secs(60);
pub const NOBODY: [i32; 0] = [];

/// Prints the ids of four processes, then "ready": itself, a child, an orphan in a session of its own, and one that also
/// ignores SIGTERM. On Linux the last clears its environment too.
pub const UNRULY_TREE: &str = r#"
echo $$
sleep 600 & echo $!
detach='use POSIX; pipe(R, W); if (fork) { close W; <R>; exit } setsid; $SIG{TERM} = shift;
  if (shift && $^O eq "linux") { %ENV = () } $| = 1; print "$$\n"; exec "/bin/sleep", 600'
perl -e "$detach" DEFAULT 0
perl -e "$detach" IGNORE "${CLEAR-1}"
echo ready
"#;

pub fn local() -> Arc<dyn Sandbox> {
    Processes::new("tests").local()
}

pub fn shell(script: &str) -> Command {
    Command {
        program: "/bin/sh".into(),
        arguments: vec!["-c".into(), script.into()],
        environment: vec![("PATH".into(), "/usr/bin:/bin".into())],
        directory: "/".into(),
        ..Command::default()
    }
}

pub async fn run(sandbox: &dyn Sandbox, command: Command) -> Output {
    run_to_end(sandbox, command, Vec::new(), 1 << 20, PATIENCE).await.unwrap()
}

pub fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

pub async fn read_pids(output: impl AsyncRead + Unpin) -> Vec<i32> {
    let mut lines = BufReader::new(output).lines();
    let mut pids = Vec::new();
    loop {
        match lines.next_line().await.unwrap().unwrap().as_str() {
            "ready" => break,
            line => pids.extend(line.parse::<i32>()),
        }
    }
    assert_eq!(pids.len(), 4);
    pids
}

pub fn is_alive(pid: i32) -> bool {
    let is_zombie = std::fs::read_to_string(format!("/proc/{pid}/stat")).is_ok_and(|stat| stat.contains(") Z "));
    !is_zombie && unsafe { libc::kill(pid, 0) } == 0
}

pub fn living(pids: &[i32]) -> Vec<i32> {
    pids.iter().copied().filter(|&pid| is_alive(pid)).collect()
}

pub async fn until(mut condition: impl FnMut() -> bool) {
    let started = Instant::now();
    while !condition() {
        assert!(started.elapsed() < PATIENCE, "the condition never came true");
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}

pub fn write(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
    std::fs::create_dir_all(path.as_ref().parent().unwrap()).unwrap();
    std::fs::write(path, contents).unwrap();
}

pub fn write_executable(path: impl AsRef<Path>, contents: &str) {
    write(&path, contents);
    std::fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
}
