//! Drop-in files: what is refused, and what happens as they come and go.

use std::fs;

use malamar_core::adapter::Exit;
use malamar_plugins::{AdapterError, Listing, LoadState, Registry, Source, limits};

use crate::support::*;

fn later_probe() -> Vec<u8> {
    patched(prebuilt("probe"), "first", "later")
}

fn probe_named_shell() -> Vec<u8> {
    patched(prebuilt("probe"), "probe", "shell")
}

fn is_ready(listings: &[Listing], version: &str) -> bool {
    matches!(listings, [Listing { info: Some(info), state: LoadState::Ready, .. }] if info.version == version)
}

async fn assert_refused(bytes: Vec<u8>, words: &str) {
    let error = load(bytes).await.unwrap_err().to_string();
    assert!(error.starts_with("The adapter 'candidate' could not be loaded: ") && error.contains(words), "{error}");
}

#[tokio::test]
async fn the_bundled_adapters_are_listed_by_rank() {
    let installation = Installation::with(&[]).await;
    installation.registry.settled().await;
    let listings = installation.registry.list();
    assert_eq!(listings.iter().map(|listing| &*listing.id).collect::<Vec<_>>(), BUNDLED);
    assert!(listings.iter().all(|listing| listing.state == LoadState::Ready && listing.source == Source::Bundled));

    let error = installation.registry.get("gone").await.unwrap_err();
    assert!(error.is_permanent() && error.to_string().starts_with("The adapter 'gone' is not installed."));
}

#[tokio::test]
async fn without_a_cache_nothing_is_written() {
    let root = tempfile::tempdir().unwrap();
    let registry = Registry::open(root.path().join("data/adapters"), None).unwrap();
    assert_eq!(registry.get("shell").await.unwrap().info().program, "sh");
    assert_eq!(fs::read_dir(root.path()).unwrap().count(), 0);
}

#[tokio::test]
async fn what_is_no_adapter_is_refused_with_what_to_do() {
    let probe = prebuilt("probe");
    assert_refused(b"\0asm\x01\0\0\0".into(), "not a component. Build it with `--target wasm32-wasip2`").await;
    assert_refused(b"<html>".into(), "it is not WebAssembly. Give the .wasm file").await;
    assert_refused(Vec::new(), "the file is empty").await;
    assert_refused(probe[..probe.len() / 2].into(), "incomplete or damaged, so copy or build it again").await;
    assert_refused(probe[..8].into(), "does not export malamar:adapter/cli@0.1.0").await;
    assert_refused(patched(probe.clone(), "@0.1.0", "@0.9.0"), "version 0.9.0 of the adapter contract").await;
    assert_refused(patched(probe.clone(), "wasi:cli", "acme:cli"), "imports something other than WASI").await;
    assert_refused(patched(probe, "read-check", "read-chalk"), "does not match malamar:adapter@0.1.0").await;
    assert_refused(vec![0; limits::COMPONENT_BYTES + 1], "larger than 64 MiB").await;
}

#[tokio::test]
async fn a_drop_in_overrides_a_bundled_adapter_from_the_first_run_until_it_is_removed() {
    let installation = Installation::with(&[("mine.wasm", probe_named_shell())]).await;
    let registry = &installation.registry;
    assert_eq!(registry.get("shell").await.unwrap().info().version, "first");
    registry.settled().await;
    let shells: Vec<_> = registry.list().into_iter().filter(|listing| listing.id == "shell").collect();
    assert!(matches!(&*shells, [Listing { source: Source::DropIn, overrides_bundled: true, .. }]), "{shells:?}");

    registry.remove("shell").await.unwrap();
    assert_eq!(registry.get("shell").await.unwrap().info().name, "Shell command");
    assert_eq!(registry.remove("shell").await, Err(AdapterError::Bundled { id: "shell".into() }));
}

#[tokio::test]
async fn a_file_is_followed_as_it_is_copied_broken_replaced_and_removed() {
    let installation = Installation::with(&[]).await;
    let (registry, file) = (&installation.registry, installation.folder.join("probe.wasm"));
    registry.watch();
    registry.settled().await;
    fs::write(&file, prebuilt("probe")).unwrap();
    installation.wait_for(|listings| is_ready(listings, "first")).await;
    let (in_flight, _) = registry.get("probe").await.unwrap().start(&instructed("count 1")).await.unwrap();

    fs::write(&file, &later_probe()[..5000]).unwrap();
    let is_broken = |listing: &Listing| matches!(&listing.state, LoadState::Failed(why) if why.contains("incomplete"));
    let listings = installation.wait_for(|listings| listings.iter().any(is_broken)).await;
    assert!(is_ready(&listings[..1], "first"));
    assert_eq!(registry.get("probe").await.unwrap().info().version, "first");

    fs::write(&file, later_probe()).unwrap();
    installation.wait_for(|listings| is_ready(listings, "later")).await;

    fs::remove_file(&file).unwrap();
    installation.wait_for(<[_]>::is_empty).await;
    assert_eq!(registry.get("probe").await.unwrap_err(), AdapterError::Missing { id: "probe".into() });
    let reply = in_flight.conclude(Exit::Code(0)).await.unwrap().outcome.unwrap();
    assert!(reply.structured.unwrap().contains("The first probe: 1"));
}

#[tokio::test]
async fn the_folder_is_followed_after_it_was_deleted_and_made_again() {
    let installation = Installation::with(&[("probe.wasm", prebuilt("probe"))]).await;
    installation.registry.watch();
    installation.wait_for(|listings| is_ready(listings, "first")).await;
    fs::remove_dir_all(&installation.folder).unwrap();
    installation.wait_for(<[_]>::is_empty).await;
    fs::create_dir(&installation.folder).unwrap();
    fs::write(installation.folder.join("probe.wasm"), prebuilt("probe")).unwrap();
    installation.wait_for(|listings| is_ready(listings, "first")).await;
}

#[tokio::test]
async fn a_broken_file_is_listed_and_can_be_removed_and_other_files_are_passed_over() {
    let files = ["broken.wasm", "._probe.wasm", "notes.txt"].map(|name| (name, b"text".to_vec()));
    let installation = Installation::with(&files).await;
    let error = installation.registry.get("broken").await.unwrap_err();
    assert!(error.to_string().contains("'broken' could not be loaded: it is not WebAssembly"), "{error}");
    assert_eq!(installation.drop_ins().len(), 1);
    installation.registry.remove("broken").await.unwrap();
    assert_eq!(installation.drop_ins(), []);
    assert_eq!(fs::read_dir(&installation.folder).unwrap().count(), 2);
}

#[tokio::test]
async fn of_two_files_with_one_id_the_one_named_for_it_wins() {
    let installation = Installation::with(&[("copy.wasm", later_probe()), ("probe.wasm", prebuilt("probe"))]).await;
    assert_eq!(installation.registry.get("probe").await.unwrap().info().version, "first");
    let loser = installation.drop_ins().remove(1);
    let reason = "probe.wasm has the same id, 'probe'. Remove one of them";
    assert_eq!((&*loser.id, loser.state), ("copy", LoadState::Failed(reason.into())));
}

#[tokio::test]
async fn installing_replaces_the_same_id_and_nothing_else() {
    let installation = Installation::with(&[("old.wasm", prebuilt("probe")), ("shell.wasm", prebuilt("qwen"))]).await;
    let registry = &installation.registry;
    registry.install("upload", b"text".into()).await.unwrap_err();
    let listing = registry.install("upload", later_probe()).await.unwrap();
    assert!(is_ready(&[listing], "later"));
    assert!(!installation.folder.join("old.wasm").exists());

    let error = registry.install("upload", probe_named_shell()).await.unwrap_err();
    assert!(error.to_string().contains("holds the adapter 'qwen'"), "{error}");
    assert_eq!(fs::read_dir(&installation.folder).unwrap().count(), 2);
}

#[tokio::test]
async fn a_description_that_reaches_outside_the_home_folder_is_refused() {
    assert_refused(patched(prebuilt("shell"), "shell", "../sh"), "its id '../sh' must be").await;
    assert_refused(patched(prebuilt("probe"), "/state", "/../.."), "its state path '.probe/../..' must lie").await;
}
