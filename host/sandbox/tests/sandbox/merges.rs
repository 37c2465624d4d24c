use malamar_sandbox::git::GitError;

use crate::repository::*;

const STATE: &str = "git status --porcelain --branch; git rev-parse HEAD; cat a.txt";

fn conflicts(error: GitError) -> Vec<String> {
    let GitError::Conflict(paths) = error else { panic!("{error}") };
    paths
}

#[tokio::test]
async fn a_merge_keeps_the_users_unrelated_edits_and_can_be_repeated() {
    for (is_squash, history) in [(true, "-Merged\nfirst"), (false, "-Merged\nWork\nfirst")] {
        let fixture = Fixture::new("").await;
        fixture.work("echo new >b.txt").await;
        fixture.user("echo mine >>a.txt; touch staged loose; git add staged");
        assert!(fixture.merge(is_squash).await.unwrap());
        assert!(!fixture.merge(is_squash).await.unwrap());
        assert_eq!(fixture.user("git log --topo-order --format=%s"), history);
        assert_eq!(fixture.user("cat b.txt; git status --porcelain"), "new\n M a.txt\nA  staged\n?? loose");
    }
}

#[tokio::test]
async fn a_merge_never_overwrites_an_edited_untracked_or_ignored_file() {
    let fixture = Fixture::new("git config merge.autoStash true").await;
    fixture.work("echo theirs | tee -a a.txt >b.txt").await;
    for (edit, name) in [
        ("echo mine >>a.txt", "a.txt"),
        ("git checkout -q .; echo mine >b.txt", "b.txt"),
        ("echo b.txt >.git/info/exclude", "b.txt"),
    ] {
        let before = fixture.user(&format!("{edit}; {STATE}; cat {name}"));
        let error = fixture.merge(true).await.unwrap_err().to_string();
        assert!(error.contains("would overwrite uncommitted changes") && error.contains(name), "{error}");
        assert_eq!(fixture.user(&format!("{STATE}; cat {name}")), before);
    }
}

#[tokio::test]
async fn a_base_that_is_not_checked_out_moves_alone_unless_it_is_being_rebased() {
    let fixture = Fixture::new("").await;
    fixture.work("touch b.txt").await;
    fixture.user("git rebase -q --root --exec false || true");
    assert!(fixture.merge(true).await.unwrap_err().to_string().contains("refusing"));
    let before = fixture.user(&format!("git rebase --abort; git checkout -qb other; {STATE}"));
    assert!(fixture.merge(true).await.unwrap());
    assert_eq!(fixture.user(STATE), before);
    assert_eq!(fixture.user("git ls-tree --name-only trunk"), "a.txt\nb.txt");
}

#[tokio::test]
async fn a_conflict_changes_nothing_and_its_markers_cannot_be_merged() {
    let fixture = Fixture::new("").await;
    fixture.work("echo theirs >a.txt").await;
    fixture.user("echo mine >a.txt; git commit -qam mine");
    let state = || (fixture.user(STATE), user(fixture.worktree.path(), STATE));
    let (before, base) = (state(), fixture.base().await);
    assert_eq!(conflicts(fixture.merge(true).await.unwrap_err()), ["a.txt"]);
    assert_eq!(conflicts(fixture.worktree.rebase(&base).await.unwrap_err()), ["a.txt"]);
    assert_eq!(state(), before);
    assert!(!user(fixture.worktree.path(), "git status").contains("progress"));

    assert_eq!(fixture.worktree.merge_in(&base, "Bring in").await.unwrap(), ["a.txt"]);
    assert_eq!(conflicts(fixture.merge(true).await.unwrap_err()), ["a.txt"]);
    fixture.work("echo both >a.txt").await;
    assert!(fixture.merge(true).await.unwrap());
    assert_eq!(fixture.user("cat a.txt"), "both");
}

#[tokio::test]
async fn a_rebase_keeps_authors_and_one_cut_short_can_be_abandoned() {
    let fixture = Fixture::new("").await;
    let head = fixture.work("touch b.txt").await;
    fixture.user("touch c.txt; git add .; git commit -qm later");
    user(fixture.worktree.path(), "git rebase -q --exec false trunk || true");
    fixture.worktree.abandon_operation().await.unwrap();
    assert_eq!(fixture.work("true").await, head);
    fixture.worktree.rebase(&fixture.base().await).await.unwrap();
    assert_eq!(fixture.user("git log --format='%an %s' malamar/task"), "Agent Work\nuser later\nuser first");
}

#[tokio::test]
async fn a_revert_undoes_one_change_among_others_or_nothing() {
    let fixture = Fixture::new("").await;
    let commits = [
        fixture.base().await,
        fixture.work("echo 1 >b").await,
        fixture.work("echo 2 >b").await,
        fixture.work(">c").await,
    ];
    let revert = async |index: usize| fixture.worktree.revert(&commits[index], &commits[index + 1], "Undo").await;
    assert_eq!(conflicts(revert(0).await.unwrap_err()), ["b"]);
    revert(1).await.unwrap();
    assert!(revert(1).await.unwrap_err().to_string().contains("already undone"));
    assert_eq!(user(fixture.worktree.path(), "cat b; ls; git status --porcelain"), "1\na.txt\nb\nc");
}
