use malamar_sandbox::git::Repository;

use crate::repository::*;

#[tokio::test]
async fn the_default_branch_is_found_or_its_absence_explained() {
    let fixture = Fixture::new("").await;
    let after = async |script| {
        fixture.user(script);
        fixture.repository.default_branch().await.map_err(|error| error.to_string())
    };
    assert_eq!(after("git checkout -qb développe").await.unwrap(), "développe");
    assert_eq!(after("git checkout -q --detach").await.unwrap(), "trunk");
    assert!(after("git branch -m trunk other").await.unwrap_err().contains("detached HEAD"));
    assert!(after("rm -rf .git; git init -q").await.unwrap_err().contains("no commits yet"));
    let error = Repository::open(&fixture.git, "/".as_ref()).await.err().unwrap();
    assert!(error.to_string().contains("not a git repository"));
}

#[tokio::test]
async fn a_snapshot_needs_no_identity_hook_or_key_and_clears_stale_locks() {
    let fixture = Fixture::new("").await;
    fixture.user("git config commit.gpgSign true; echo 'exit 1' >.git/hooks/pre-commit; chmod +x .git/hooks/*");
    let commit = fixture.work("echo new >'-é x'; touch \"$(git rev-parse --git-path index.lock)\"").await;
    assert_eq!(fixture.user(&format!("git show -z --name-only --format=%an {commit}")), "Agent\0\n-é x\0");
    assert_eq!(fixture.work("true").await, commit);
    user(fixture.worktree.path(), "touch more");
    fixture.worktree.snapshot("<.>", "A name that git refuses").await.unwrap();
}

#[tokio::test]
async fn work_comes_back_to_the_branch_wherever_an_agent_left_head() {
    let fixture = Fixture::new("").await;
    fixture.work("git checkout -qb own; touch b; git add b; git commit -qm 'Own commit'; touch c").await;
    assert_eq!(fixture.user("git log --format=%s malamar/task"), "Work\nOwn commit\nfirst");
    fixture.work("git checkout -q --detach trunk; touch d").await;
    assert_eq!(fixture.user("git log --format=%s malamar/task"), "Work\nWork\nOwn commit\nfirst");
    assert_eq!(user(fixture.worktree.path(), "git branch --show-current; git ls-files"), "malamar/task\na.txt\nd");
}

#[tokio::test]
async fn removing_commits_first_and_a_missing_worktree_is_rebuilt() {
    let fixture = Fixture::new("").await;
    let worktree = &fixture.worktree;
    user(worktree.path(), "echo kept >untracked; rm .git");
    assert!(worktree.remove("Last").await.unwrap().is_empty());
    assert!(!worktree.path().exists());
    for _ in 0..2 {
        assert!(!worktree.exists().await.unwrap());
        worktree.create(&[]).await.unwrap();
        assert_eq!(user(worktree.path(), "cat untracked"), "kept");
        std::fs::remove_dir_all(worktree.path()).unwrap();
    }
}

#[tokio::test]
async fn a_worktree_that_its_repository_forgot_is_never_overwritten() {
    let fixture = Fixture::new("").await;
    user(fixture.worktree.path(), "touch unsaved");
    fixture.user("rm -rf .git/worktrees");
    assert!(fixture.worktree.create(&[]).await.unwrap_err().to_string().contains("no longer knows"));
    assert_eq!(fixture.worktree.remove("Last").await.unwrap(), ["."]);
    assert!(fixture.worktree.path().join("unsaved").exists());
}

#[tokio::test]
async fn a_worktree_stays_while_it_holds_work_that_the_branch_cannot() {
    let add = "git init -q ../library; git -C ../library commit -qm one --allow-empty
        git -c protocol.file.allow=always submodule -q add ../library library";
    let fixture = Fixture::new(add).await;
    let worktree = &fixture.worktree;
    let after = async |script| {
        user(worktree.path(), script);
        worktree.remove("Last").await.unwrap()
    };
    assert_eq!(after("git init -q nested; touch nested/file beside").await, ["nested"]);
    assert_eq!(fixture.user("git diff --name-only trunk malamar/task"), "beside");
    let check_out = "rm -rf nested; git -c protocol.file.allow=always submodule -q update --init; touch library/new";
    assert_eq!(after(check_out).await, ["library"]);
    assert_eq!(after("cd library; git add new; git commit -qm two").await, ["library"]);
    assert!(after("cd library; git push -q origin HEAD:refs/heads/two").await.is_empty());
}

#[tokio::test]
async fn only_files_that_the_branch_ignores_are_copied() {
    let fixture = Fixture::new("echo '.env*' >.gitignore; mkdir app; echo secret | tee .env >app/.env.local").await;
    let rebuild = async |patterns: &[&str]| {
        fixture.worktree.remove("Last").await.unwrap();
        fixture.worktree.create(&patterns.iter().map(|&pattern| pattern.into()).collect::<Vec<_>>()).await.unwrap()
    };
    let problems = rebuild(&[".env", "*/.env.*", "absent"]).await;
    assert_eq!(problems, ["Could not copy absent. No ignored file has that name."]);
    assert_eq!(user(fixture.worktree.path(), "cat .env app/.env.local"), "secret\nsecret");

    fixture.work("rm -r app; mkdir ../../outside; ln -s ../../outside app").await;
    assert_eq!(rebuild(&["app/.env.local"]).await.len(), 1);
    assert_eq!(user(fixture.worktree.path(), "ls -A app/"), "");
    fixture.work("rm .gitignore").await;
    assert!(rebuild(&[".env"]).await[0].contains("does not ignore"));
}
