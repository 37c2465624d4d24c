use std::path::Path;
use std::sync::Arc;

use malamar_core::adapter::Exit;
use malamar_sandbox::git::Access;
use malamar_sandbox::{Bubblewrap, Command, Sandbox};
use tokio::io::AsyncReadExt;

use crate::repository::*;
use crate::support::*;

fn confined(data: &Path) -> Arc<dyn Sandbox> {
    write(data.join("malamar.db"), "private");
    Arc::new(Bubblewrap::new(local(), std::env::var_os("PATH"), data.to_owned()))
}

async fn succeeds(fixture: &Fixture, directory: &Path, access: &Access, script: &str) -> bool {
    let mut command = Command { environment: environment(), directory: directory.to_owned(), ..shell(script) };
    command
        .environment
        .extend([("HOME".into(), fixture.root.path().into()), ("USERS".into(), (&fixture.checkout).into())]);
    access.grant_to(&mut command);
    run(&*fixture.sandbox, command).await.exit == Exit::Code(0)
}

#[tokio::test]
async fn an_agent_can_commit_in_its_worktree_and_change_nothing_else() {
    let fixture = Fixture::with("", confined).await;
    let can = async |script| succeeds(&fixture, fixture.worktree.path(), fixture.worktree.access(), script).await;
    assert!(can("touch b /tmp/scratch && git add b && git -c user.name=a -c user.email=a commit -m own").await);
    assert!(can(r#"cat "$USERS/a.txt" "$USERS/.git/config""#).await);
    assert!(can(r#"echo elsewhere >"$USERS/.git/commondir""#).await);
    assert!(!fixture.checkout.join(".git/commondir").exists());
    for script in [
        "cat ../../malamar.db",
        "touch ../beside",
        "touch $HOME/file",
        r#"touch "$USERS/a.txt""#,
        r#"touch "$USERS/.git/hooks/pre-commit""#,
        "git config core.pager mine",
        "git update-ref refs/heads/trunk HEAD",
        "rm .git",
        r#"echo . >"$(git rev-parse --git-dir)/commondir""#,
        r#"echo >"$(git rev-parse --git-dir)/config.worktree""#,
        "test -e /tmp/scratch",
        "grep -q 'CapEff:.*[1-9a-f]' /proc/self/status",
        "test $$ -gt 9",
    ] {
        assert!(!can(script).await, "{script}");
    }
}

#[tokio::test]
async fn the_hosts_own_git_works_inside_the_sandbox() {
    let fixture = Fixture::with("", confined).await;
    let (before, after) = (fixture.work("touch b").await, fixture.work("touch c").await);
    fixture.user("touch d; git add d; git commit -qm later; git gc -q");
    assert!(fixture.worktree.exists().await.unwrap());
    fixture.worktree.revert(&before, &after, "Undo").await.unwrap();
    fixture.worktree.rebase(&fixture.base().await).await.unwrap();
    fixture.work("echo theirs >a.txt").await;
    fixture.user("echo mine >a.txt; git commit -qam mine");
    fixture.worktree.rebase(&fixture.base().await).await.unwrap_err();
    assert_eq!(fixture.worktree.merge_in(&fixture.base().await, "Bring in").await.unwrap(), ["a.txt"]);
    fixture.work("echo both >a.txt").await;
    assert!(fixture.merge(true).await.unwrap());
    assert!(fixture.worktree.remove("Last").await.unwrap().is_empty());
    assert_eq!(fixture.user("ls; cat a.txt"), "a.txt\nb\nd\nboth");
}

#[tokio::test]
async fn a_checkout_that_is_the_working_directory_keeps_its_hooks_and_config() {
    let fixture = Fixture::with("", confined).await;
    let can = async |script| succeeds(&fixture, &fixture.checkout, &Access::to_folder(&fixture.checkout), script).await;
    assert!(can("touch b && git add b && git -c user.name=a -c user.email=a commit -m own").await);
    for script in ["touch .git/hooks/pre-commit", "git config core.pager mine", "mv .git other"] {
        assert!(!can(script).await, "{script}");
    }
}

#[tokio::test]
async fn a_link_left_by_one_run_opens_nothing_to_the_next() {
    let fixture = Fixture::with("", confined).await;
    let folder = fixture.root.path().join("plain");
    let can = async |script| succeeds(&fixture, &folder, &Access::to_folder(&folder), script).await;
    write(folder.join("file"), "");
    assert!(can(r#"ln -s "$USERS" .git"#).await);
    assert!(!can("touch .git/planted").await);
    assert!(can("rm .git && mkdir .git && ln -s $HOME/data/malamar.db .git/config").await);
    assert!(!can("cat .git/config").await);
}

#[tokio::test]
async fn stop_gives_a_confined_command_its_grace_and_ends_its_children() {
    let root = tempfile::tempdir().unwrap();
    let script = "trap 'printf tidied; exit' TERM; setsid sleep 600 & echo; wait";
    let mut process = confined(root.path()).spawn(shell(script)).await.unwrap();
    process.stdout.read_u8().await.unwrap();
    process.control.stop();
    process.control.wait().await;
    // The pipe closes only when the detached child has gone too.
    let mut rest = String::new();
    tokio::time::timeout(PATIENCE, process.stdout.read_to_string(&mut rest)).await.unwrap().unwrap();
    assert_eq!(rest, "tidied");
}

#[tokio::test]
async fn nothing_runs_if_bubblewrap_is_missing_or_refuses() {
    let root = tempfile::tempdir().unwrap();
    let sandbox = Bubblewrap::new(local(), Some(root.path().into()), root.path().join("data"));
    let reason = async || sandbox.spawn(shell("true")).await.err().unwrap().to_string();
    assert!(reason().await.contains("bwrap was not found"));
    std::os::unix::fs::symlink("/bin/false", root.path().join("bwrap")).unwrap();
    assert!(reason().await.contains("user namespaces"));
}
