use std::io::ErrorKind;
use std::time::Duration;

use malamar_core::adapter::Exit;
use malamar_sandbox::{Command, Process, Processes, Sandbox, run_to_end};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::support::*;

async fn start_tree(sandbox: &dyn Sandbox) -> (Process, Vec<i32>) {
    let mut process = sandbox.spawn(shell(&format!("{UNRULY_TREE} read line; exit 7"))).await.unwrap();
    let pids = read_pids(&mut process.stdout).await;
    assert_eq!(living(&pids), pids);
    assert_eq!(process.control.pid(), pids[0] as u32);
    (process, pids)
}

#[tokio::test]
async fn a_command_gets_its_input_directory_and_only_its_own_variables() {
    let mut command = shell(r#"cat; echo " $PWD $ONE ${CARGO_PKG_NAME-unset} $0"; echo oops >&2; exit 3"#);
    command.arguments.push("two words".into());
    command.directory = "/usr".into();
    command.environment.extend([("ONE".into(), "first".into()), ("ONE".into(), "second".into())]);
    let output = run_to_end(&*local(), command, b"in".to_vec(), 100, PATIENCE).await.unwrap();
    assert_eq!(text(&output.stdout), "in /usr second unset two words\n");
    assert_eq!((text(&output.stderr), output.exit), ("oops\n", Exit::Code(3)));
}

#[tokio::test]
async fn a_command_that_cannot_start_says_why_and_the_next_one_runs() {
    let sandbox = local();
    let failure = async |command| sandbox.spawn(command).await.err().unwrap();
    let missing = failure(Command { program: "/no/such/program".into(), ..shell("") }).await;
    assert_eq!(missing.kind(), ErrorKind::NotFound);
    assert!(missing.to_string().contains("/no/such/program"));
    let nowhere = failure(Command { directory: "/no/such/folder".into(), ..shell("") }).await;
    assert_eq!(nowhere.kind(), ErrorKind::NotADirectory);
    assert!(failure(shell("a\0b")).await.to_string().contains("zero byte"));
    assert_eq!(failure(shell(&" ".repeat(8 << 20))).await.kind(), ErrorKind::ArgumentListTooLong);
    assert_eq!(run(&*sandbox, shell("true")).await.exit, Exit::Code(0));
}

#[tokio::test]
async fn a_command_starts_with_default_signals() {
    for (name, number) in [("PIPE", libc::SIGPIPE), ("INT", libc::SIGINT), ("TERM", libc::SIGTERM)] {
        assert_eq!(run(&*local(), shell(&format!("kill -{name} 0"))).await.exit, Exit::Signal(number));
    }
}

#[tokio::test]
async fn a_normal_exit_ends_detached_children_and_closes_the_pipes() {
    let (mut process, pids) = start_tree(&*local()).await;
    process.stdin.write_all(b"\n").await.unwrap();
    assert_eq!(process.control.wait().await, Exit::Code(7));
    assert_eq!(living(&pids), NOBODY);
    assert_eq!(process.stdout.read(&mut [0]).await.unwrap(), 0);
}

#[tokio::test]
async fn stop_ends_detached_children_and_spares_other_runs() {
    let sandbox = local();
    let (mut process, pids) = start_tree(&*sandbox).await;
    let (mut other, other_pids) = start_tree(&*sandbox).await;
    assert!(tokio::time::timeout(Duration::ZERO, process.control.wait()).await.is_err());
    process.control.stop();
    assert_eq!(process.control.wait().await, Exit::Signal(libc::SIGTERM));
    assert_eq!(process.control.wait().await, Exit::Signal(libc::SIGTERM));
    assert_eq!(living(&pids), NOBODY);
    assert_eq!(living(&other_pids), other_pids);
    other.control.stop();
    other.control.wait().await;
}

#[tokio::test]
async fn stop_lets_a_command_tidy_up() {
    let mut process = local().spawn(shell("trap 'exit 9' TERM; echo; while :; do sleep 0.05; done")).await.unwrap();
    process.stdout.read_u8().await.unwrap();
    process.control.stop();
    assert_eq!(process.control.wait().await, Exit::Code(9));
}

#[tokio::test]
async fn dropping_the_control_ends_the_tree() {
    let (process, pids) = start_tree(&*local()).await;
    drop(process.control);
    until(|| living(&pids).is_empty()).await;
}

#[tokio::test]
async fn shutdown_ends_every_tree_and_refuses_new_commands() {
    let processes = Processes::new("shutdown");
    let (_process, pids) = start_tree(&*processes.local()).await;
    processes.shutdown().await;
    assert_eq!(living(&pids), NOBODY);
    assert!(processes.local().spawn(shell("true")).await.err().unwrap().to_string().contains("shutting down"));
}

#[tokio::test]
async fn a_command_that_kills_its_keeper_is_still_ended() {
    let sandbox = local();
    let mut process = sandbox.spawn(shell(&format!("{UNRULY_TREE} read line; kill -9 $PPID; wait"))).await.unwrap();
    let pids = read_pids(&mut process.stdout).await;
    process.stdin.write_all(b"\n").await.unwrap();
    assert_eq!(process.control.wait().await, Exit::Signal(libc::SIGKILL));
    assert_eq!(living(&pids), NOBODY);
    assert_eq!(run(&*sandbox, shell("true")).await.exit, Exit::Code(0));
}

#[tokio::test]
async fn an_idle_keeper_is_reused_and_replaced_if_it_was_killed() {
    let sandbox = local();
    let keeper = async || text(&run(&*sandbox, shell("echo $PPID")).await.stdout).trim().parse::<i32>().unwrap();
    let first = keeper().await;
    assert_eq!(keeper().await, first);
    unsafe { libc::kill(first, libc::SIGKILL) };
    until(|| !is_alive(first)).await;
    assert_ne!(keeper().await, first);
}

#[tokio::test]
async fn many_commands_run_at_once() {
    let sandbox = local();
    let mut processes = Vec::new();
    for number in 0..100 {
        processes.push(sandbox.spawn(shell(&format!("read line; exit {number}"))).await.unwrap());
    }
    for (Process { stdin, mut control, .. }, number) in processes.into_iter().zip(0..) {
        drop(stdin);
        assert_eq!(control.wait().await, Exit::Code(number));
    }
}

#[tokio::test]
async fn run_to_end_drains_past_its_limit_and_needs_no_reader_for_its_input() {
    let command = shell("head -c 1000000 /dev/zero; head -c 1000000 /dev/zero >&2");
    let output = run_to_end(&*local(), command, vec![0; 1 << 20], 10, PATIENCE).await.unwrap();
    assert_eq!((output.exit, output.stdout.len(), output.stderr.len()), (Exit::Code(0), 10, 10));
    assert!(output.truncated && !output.timed_out);
}

#[tokio::test]
async fn run_to_end_stops_a_command_that_takes_too_long() {
    let output = run_to_end(&*local(), shell("sleep 600"), Vec::new(), 10, Duration::from_millis(20)).await.unwrap();
    assert_eq!((output.exit, output.timed_out), (Exit::Signal(libc::SIGTERM), true));
}
