//! What the real CLIs printed, through the compiled components.

use std::fs;
use std::path::Path;

use malamar_plugins::Adapter;
use malamar_plugins::replay::Recording;
use sha2::{Digest, Sha256};

use crate::support::*;

async fn assert_replays(adapter: &Adapter, folder: &Path) {
    let recordings = Recording::read_all(folder).unwrap();
    assert!(!recordings.is_empty());
    for recording in recordings {
        for lines_per_call in [1, usize::MAX] {
            let result = recording.replay(adapter, lines_per_call).await.unwrap();
            assert_eq!(recording.difference(&result), None, "{} {}", adapter.info().id, recording.name);
        }
    }
}

#[tokio::test]
async fn every_recording_gives_its_events_and_outcome() {
    for name in ["claude", "codex", "gemini", "opencode", "acp", "shell"] {
        assert_replays(&*adapter(name).await, &repository(&format!("adapters/{name}/recordings"))).await;
    }
    assert_replays(&*adapter("qwen").await, &repository("adapters/examples/qwen/recordings")).await;
}

#[tokio::test]
async fn a_difference_from_the_expected_result_is_pointed_out() {
    let recordings = Recording::read_all(&repository("adapters/codex/recordings")).unwrap();
    let recording = recordings.iter().find(|recording| recording.name == "ok").unwrap();
    let mut result = recording.replay(&*adapter("codex").await, 1).await.unwrap();
    result["usage"]["inputTokens"] = 7.into();
    assert_eq!(recording.difference(&result).unwrap(), "expected.usage.inputTokens is 300, but the adapter gave 7");
}

#[tokio::test]
async fn a_component_built_against_0_1_0_still_runs() {
    let folder = repository("host/plugins/tests/fixtures/0.1.0");
    let bytes = fs::read(folder.join("qwen.wasm")).unwrap();
    // It stands for the components that people have built, so it must never be rebuilt.
    assert_eq!(hex::encode(Sha256::digest(&bytes)), "e8f512f3ed89075788da80fad9b12cc2299f1df367fdfe06c709b46404dec840");
    assert_replays(&load(bytes).await.unwrap(), &folder).await;
}
