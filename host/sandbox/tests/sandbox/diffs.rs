use malamar_core::diff::FileStatus;
use malamar_sandbox::git::DiffLimits;

use crate::repository::*;

const LIMITS: DiffLimits = DiffLimits { files: 100, patch_bytes: 1000, total_patch_bytes: 10_000 };

#[tokio::test]
async fn each_kind_of_change_gets_its_own_patch() {
    let fixture = Fixture::new("seq 50 >old; echo gone >deleted; echo file >link").await;
    let script = r#"mv old 'nouveau "é"'; rm deleted; ln -sf a.txt link; printf '\0\1' >binary; >empty
        printf 'diff --git a/x b/x\n@@\r\n' >:patch; printf 'one\n2\nthree\n' >a.txt; printf last >'z
z'"#;
    let diff = fixture.repository.diff(&fixture.base().await, &fixture.work(script).await, None, LIMITS).await.unwrap();
    let seen: Vec<_> =
        diff.files.iter().map(|file| (&*file.path, file.status, file.patch.as_deref().unwrap())).collect();
    let expected = [
        (":patch", FileStatus::Added, "@@ -0,0 +1,2 @@\n+diff --git a/x b/x\n+@@\r\n"),
        ("a.txt", FileStatus::Modified, "@@ -1,3 +1,3 @@\n one\n-two\n+2\n three\n"),
        ("binary", FileStatus::Added, ""),
        ("deleted", FileStatus::Deleted, "@@ -1 +0,0 @@\n-gone\n"),
        ("empty", FileStatus::Added, ""),
        ("link", FileStatus::Modified, "@@ -1 +0,0 @@\n-file\n@@ -0,0 +1 @@\n+a.txt\n\\ No newline at end of file\n"),
        ("nouveau \"é\"", FileStatus::Renamed, ""),
        ("z\nz", FileStatus::Added, "@@ -0,0 +1 @@\n+last\n\\ No newline at end of file\n"),
    ];
    assert_eq!(seen, expected);
    assert_eq!((diff.files[6].old_path.as_deref(), diff.files[2].is_binary), (Some("old"), true));
    assert_eq!((diff.additions, diff.deletions), (5, 3));
}

#[tokio::test]
async fn what_is_past_a_limit_is_counted_but_left_out() {
    let fixture = Fixture::new("").await;
    let (base, head) = (fixture.base().await, fixture.work("seq 9000 | tr -d '\n' >b; seq 200 | tee c d >e").await);
    let shown = async |only, limits| {
        let diff = fixture.repository.diff(&base, &head, only, limits).await.unwrap();
        (diff.total_files, diff.files.iter().map(|file| file.patch.is_some()).collect::<Vec<_>>())
    };
    assert_eq!(shown(None, LIMITS).await, (4, vec![false, true, true, true]));
    assert_eq!(
        shown(None, DiffLimits { files: 3, total_patch_bytes: 1000, ..LIMITS }).await,
        (4, vec![false, true, false])
    );
    assert_eq!(shown(Some("b"), LIMITS).await, (1, vec![false]));
    assert_eq!(shown(Some("d"), LIMITS).await, (1, vec![true]));
    assert_eq!(shown(Some("absent"), LIMITS).await, (0, vec![]));
}

#[tokio::test]
async fn a_line_is_read_from_a_commit() {
    let fixture = Fixture::new("{ seq 9000 | tr -d '\n'; printf '\nafter\r\n'; } >long").await;
    let line = async |path, number| fixture.repository.line(&fixture.base().await, path, number).await.unwrap();
    assert_eq!(line("long", 2).await.as_deref(), Some("after"));
    assert_eq!((line("a.txt", 0).await, line("a.txt", 4).await, line("absent", 1).await), (None, None, None));
}
