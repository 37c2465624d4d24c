use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use malamar_core::adapter::*;
use malamar_core::transcript::Stream;
use malamar_plugins::replay::{replay, sample_request};
use malamar_plugins::{Adapter, AdapterError, Listing, Registry};
use serde_json::Value;
use tempfile::TempDir;
use tokio::sync::Mutex;

pub const BUNDLED: [&str; 6] = ["claude", "codex", "gemini", "opencode", "acp", "shell"];

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Shared by the tests and kept between their runs, so that each component is compiled once.
pub fn shared_cache() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("adapter-cache")
}

pub fn prebuilt(name: &str) -> Vec<u8> {
    fs::read(repository(&format!("adapters/prebuilt/{name}.wasm"))).unwrap()
}

pub async fn load(bytes: Vec<u8>) -> Result<Arc<Adapter>, AdapterError> {
    Adapter::load("candidate", bytes, Some(shared_cache())).await
}

pub async fn adapter(name: &'static str) -> Arc<Adapter> {
    static LOADED: Mutex<BTreeMap<&str, Arc<Adapter>>> = Mutex::const_new(BTreeMap::new());
    let mut loaded = LOADED.lock().await;
    if !loaded.contains_key(name) {
        loaded.insert(name, load(prebuilt(name)).await.unwrap());
    }
    Arc::clone(&loaded[name])
}

/// A component with one text in it changed to another of the same length.
pub fn patched(mut bytes: Vec<u8>, from: &str, to: &str) -> Vec<u8> {
    let places: Vec<_> = (0..bytes.len()).filter(|at| bytes[*at..].starts_with(from.as_bytes())).collect();
    assert!(!places.is_empty(), "the component does not hold {from}");
    for at in places {
        bytes[at..at + from.len()].copy_from_slice(to.as_bytes());
    }
    bytes
}

pub fn instructed(instruction: &str) -> RunRequest {
    RunRequest { instruction: instruction.into(), ..sample_request() }
}

pub fn stdout(text: impl ToString) -> Line {
    Line { stream: Stream::Stdout, text: text.to_string() }
}

pub fn stderr(text: &str) -> Line {
    Line { stream: Stream::Stderr, text: text.into() }
}

pub async fn run(name: &'static str, request: &RunRequest, lines: &[Line], code: i32) -> Value {
    replay(&*adapter(name).await, request, vec![lines], Exit::Code(code)).await.unwrap()
}

/// A data directory with a registry of its own.
pub struct Installation {
    pub registry: Arc<Registry>,
    pub folder: PathBuf,
    _root: TempDir,
}

impl Installation {
    pub async fn with(files: &[(&str, Vec<u8>)]) -> Self {
        for name in BUNDLED.into_iter().chain(["probe"]) {
            adapter(name).await;
        }
        let root = tempfile::tempdir().unwrap();
        let folder = root.path().join("adapters");
        fs::create_dir(&folder).unwrap();
        for (name, bytes) in files {
            fs::write(folder.join(name), bytes).unwrap();
        }
        Self { registry: Registry::open(folder.clone(), Some(shared_cache())).unwrap(), folder, _root: root }
    }

    pub fn drop_ins(&self) -> Vec<Listing> {
        self.registry.list().into_iter().filter(|listing| listing.file.is_some()).collect()
    }

    /// It gives up before the watcher's own safety scan, so only a change that was noticed can satisfy it.
    pub async fn wait_for(&self, condition: impl Fn(&[Listing]) -> bool) -> Vec<Listing> {
        let mut changes = self.registry.changes();
        while !condition(&self.drop_ins()) {
            let changed = tokio::time::timeout(Duration::from_secs(28), changes.changed()).await;
            assert!(changed.is_ok(), "still {:#?}", self.drop_ins());
        }
        self.drop_ins()
    }
}
