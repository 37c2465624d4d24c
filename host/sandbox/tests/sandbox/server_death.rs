//! Each test runs a second copy of itself as the server, and kills parts of it.

use std::process::Stdio;

use malamar_sandbox::Processes;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};

use crate::support::*;

const OWNER_VARIABLE: &str = "SERVE_AS_OWNER";

struct Server {
    child: tokio::process::Child,
    owner: String,
    tree: Vec<i32>,
    keeper: i32,
    zygote: i32,
}

impl Server {
    async fn start(prelude: &str) -> Self {
        if let Ok(owner) = std::env::var(OWNER_VARIABLE) {
            serve(&owner, prelude).await;
        }
        let test = std::thread::current().name().unwrap().to_owned();
        let owner = format!("{test} {}", std::process::id());
        let mut child = tokio::process::Command::new(std::env::current_exe().unwrap())
            .args([&test, "--exact", "--nocapture"])
            .env_clear()
            .env(OWNER_VARIABLE, &owner)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0)
            .kill_on_drop(true)
            .spawn()
            .unwrap();
        let tree = read_pids(child.stdout.as_mut().unwrap()).await;
        let keeper = parent_of(tree[0]);
        Self { child, owner, tree, keeper, zygote: parent_of(keeper) }
    }

    fn pid(&self) -> i32 {
        self.child.id().unwrap() as i32
    }

    async fn start_another_tree(&mut self) -> Vec<i32> {
        self.child.stdin.as_mut().unwrap().write_all(b"\n").await.unwrap();
        read_pids(self.child.stdout.as_mut().unwrap()).await
    }
}

/// Starts a tree, and one more for each byte of input.
async fn serve(owner: &str, prelude: &str) -> ! {
    malamar_sandbox::init();
    let sandbox = Processes::new(owner).local();
    let mut processes = Vec::new();
    loop {
        let mut process = sandbox.spawn(shell(&format!("{prelude}\n{UNRULY_TREE} wait"))).await.unwrap();
        let mut lines = BufReader::new(&mut process.stdout).lines();
        println!();
        for _ in 0..5 {
            println!("{}", lines.next_line().await.unwrap().unwrap());
        }
        processes.push(process);
        tokio::io::stdin().read_u8().await.unwrap();
    }
}

fn parent_of(pid: i32) -> i32 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    status.lines().find_map(|line| line.strip_prefix("PPid:")).unwrap().trim().parse().unwrap()
}

fn signal(pids: &[i32], signal: i32) {
    for &pid in pids {
        assert_eq!(unsafe { libc::kill(pid, signal) }, 0);
    }
}

#[tokio::test]
async fn a_killed_server_leaves_nothing() {
    let server = Server::start("").await;
    signal(&[-server.pid()], libc::SIGKILL);
    until(|| living(&server.tree).is_empty() && living(&[server.keeper, server.zygote]).is_empty()).await;
}

#[tokio::test]
async fn the_next_server_sweeps_up_when_the_keepers_were_killed_too() {
    let server = Server::start("CLEAR=0").await;
    let everyone = [server.pid(), server.zygote, server.keeper];
    signal(&everyone, libc::SIGSTOP);
    // Children first, because a stopped process that loses its parent may be woken.
    signal(&[server.keeper, server.zygote, server.pid()], libc::SIGKILL);
    until(|| living(&everyone).is_empty()).await;

    Processes::new("another data directory").sweep().await;
    assert_eq!(living(&server.tree), server.tree);

    let next = Processes::new(&server.owner);
    let own = next.local().spawn(shell("read line")).await.unwrap();
    next.sweep().await;
    assert_eq!(living(&server.tree), NOBODY);
    assert!(is_alive(own.control.pid() as i32));
}

#[tokio::test]
async fn runs_go_on_and_new_ones_start_after_the_zygote_is_killed() {
    let mut server = Server::start("").await;
    signal(&[server.zygote], libc::SIGKILL);
    until(|| !is_alive(server.zygote)).await;
    let trees = [server.start_another_tree().await, server.tree.clone()].concat();
    assert_eq!(living(&trees), trees);
    signal(&[server.pid()], libc::SIGKILL);
    until(|| living(&trees).is_empty()).await;
}

#[tokio::test]
async fn signals_meant_for_the_server_spare_its_helpers() {
    let mut server = Server::start("").await;
    let helpers = [server.zygote, server.keeper];
    for pid in helpers.iter().chain(&server.tree) {
        assert_ne!(unsafe { libc::getpgid(*pid) }, server.pid());
    }
    for number in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        signal(&helpers, number);
    }
    let second = server.start_another_tree().await;
    assert_eq!(parent_of(parent_of(second[0])), server.zygote);
    assert_eq!((living(&helpers), living(&server.tree)), (helpers.to_vec(), server.tree.clone()));
}
