//! The compile cache.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use malamar_plugins::{Adapter, Registry};

use crate::support::*;

async fn load_shell(cache: &Path) {
    let adapter = Adapter::load("shell", prebuilt("shell"), Some(cache.into())).await.unwrap();
    assert_eq!(adapter.info().id, "shell");
}

fn entries(cache: &Path) -> Vec<PathBuf> {
    fs::read_dir(cache).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[tokio::test]
async fn an_entry_works_in_another_folder_and_a_damaged_one_is_rebuilt() {
    let (first, second) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    load_shell(first.path()).await;
    let original = entries(first.path()).remove(0);
    let sound = fs::read(&original).unwrap();
    let entry = second.path().join(original.file_name().unwrap());

    fs::write(&entry, &sound).unwrap();
    let inode = fs::metadata(&entry).unwrap().ino();
    load_shell(second.path()).await;
    assert_eq!(fs::metadata(&entry).unwrap().ino(), inode, "a sound entry is not written again");

    let mut one_bit_wrong = sound.clone();
    one_bit_wrong[sound.len() / 3] ^= 1;
    Adapter::load("qwen", prebuilt("qwen"), Some(first.path().into())).await.unwrap();
    let another = fs::read(entries(first.path()).into_iter().find(|path| *path != original).unwrap()).unwrap();
    for damaged in [one_bit_wrong, sound[..10].into(), another] {
        fs::write(&entry, damaged).unwrap();
        load_shell(second.path()).await;
        assert!(fs::read(&entry).unwrap() == sound);
    }
}

#[tokio::test]
async fn a_cache_that_cannot_be_written_only_costs_time() {
    let file = tempfile::NamedTempFile::new().unwrap();
    load_shell(&file.path().join("cache")).await;
}

#[tokio::test]
async fn entries_that_nothing_uses_are_pruned() {
    let cache = tempfile::tempdir().unwrap();
    for number in 0..20 {
        fs::write(cache.path().join(format!("{number}.cwasm")), "old").unwrap();
    }
    let registry = Registry::open(cache.path().join("none"), Some(cache.path().into())).unwrap();
    registry.settled().await;
    let pruned = async {
        while entries(cache.path()).len() != BUNDLED.len() + 8 {
            tokio::time::sleep(std::time::Duration::from_millis(10)).await;
        }
    };
    tokio::time::timeout(std::time::Duration::from_secs(60), pruned).await.unwrap();
}
