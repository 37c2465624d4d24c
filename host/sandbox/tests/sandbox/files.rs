use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use malamar_sandbox::Command;

use crate::support::*;

#[tokio::test]
async fn a_private_folder_is_made_with_its_parents_and_reused() {
    let (root, sandbox) = (tempfile::tempdir().unwrap(), local());
    let folder = root.path().join("vanished/task");
    sandbox.create_private_folder(&folder).await.unwrap();
    assert_eq!(folder.metadata().unwrap().mode() & 0o777, 0o700);
    write(folder.join("work"), "kept");
    sandbox.create_private_folder(&folder).await.unwrap();
    assert_eq!(sandbox.read_file(&folder.join("work"), 4).await.unwrap().unwrap(), b"kept");
    assert!(sandbox.is_folder(&folder).await && !sandbox.is_folder(&folder.join("work")).await);
}

#[tokio::test]
async fn a_private_folder_is_never_a_link_or_a_file() {
    let root = tempfile::tempdir().unwrap();
    symlink(root.path(), root.path().join("link")).unwrap();
    write(root.path().join("file"), "");
    for (name, reason) in [("link", "a symbolic link has that name"), ("file", "a file has that name")] {
        let error = local().create_private_folder(&root.path().join(name)).await.unwrap_err();
        assert!(error.to_string().ends_with(reason), "{error}");
    }
}

#[tokio::test]
async fn a_private_folder_is_never_another_users() {
    let root = tempfile::tempdir().unwrap();
    // Only root can give a folder away, and for anyone else a folder of root's will do.
    let is_given_away = std::os::unix::fs::chown(root.path(), Some(12345), None).is_ok();
    let folder = if is_given_away { root.path() } else { "/usr".as_ref() };
    assert!(local().create_private_folder(folder).await.unwrap_err().to_string().contains("another user"));
}

#[tokio::test]
async fn reading_refuses_links_fifos_and_large_files() {
    let (root, sandbox) = (tempfile::tempdir().unwrap(), local());
    run(&*sandbox, Command { directory: root.path().into(), ..shell("echo four >file; ln -s file link; mkfifo fifo") })
        .await;
    let read =
        async |name, limit| sandbox.read_file(&root.path().join(name), limit).await.map_err(|error| error.kind());
    assert_eq!(read("missing", 5).await, Ok(None));
    assert_eq!(read("file", 5).await, Ok(Some(b"four\n".to_vec())));
    assert_eq!(read("file", 4).await, Err(ErrorKind::FileTooLarge));
    assert_eq!(read("link", 5).await, Err(ErrorKind::InvalidInput));
    assert_eq!(read("fifo", 5).await, Err(ErrorKind::InvalidInput));
}

#[tokio::test]
async fn writing_replaces_a_link_and_leaves_its_target() {
    let root = tempfile::tempdir().unwrap();
    let (target, link) = (root.path().join("target"), root.path().join("link"));
    write(&target, "old");
    symlink(&target, &link).unwrap();
    local().write_file(&link, vec![7; 1 << 20]).await.unwrap();
    assert_eq!(fs::read(target).unwrap(), b"old");
    assert_eq!(local().read_file(&link, 1 << 20).await.unwrap(), Some(vec![7; 1 << 20]));
}

#[tokio::test]
async fn removing_takes_read_only_folders_and_follows_no_link() {
    let root = tempfile::tempdir().unwrap();
    let (folder, outside) = (root.path().join("run"), root.path().join("outside"));
    write(outside.join("kept"), "");
    write(folder.join("cache/file"), "");
    fs::set_permissions(folder.join("cache"), fs::Permissions::from_mode(0o500)).unwrap();
    symlink(&outside, folder.join("link")).unwrap();
    for _ in 0..2 {
        local().remove_folder(&folder).await.unwrap();
    }
    assert!(!folder.exists() && outside.join("kept").exists());
}
