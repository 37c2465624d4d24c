//! Each limit, obeyed and broken.

use malamar_core::adapter::*;
use malamar_plugins::replay::{replay, sample_request};
use malamar_plugins::{AdapterError, limits};

use crate::support::*;

/// What the probe found, in a whole run.
async fn probe(instruction: &str) -> Result<String, AdapterError> {
    let result =
        replay(&*adapter("probe").await, &instructed(instruction), vec![&[stdout("go")]], Exit::Code(0)).await?;
    Ok(result["outcome"]["answer"]["finalText"].as_str().unwrap().into())
}

async fn assert_stopped(instruction: &str, reason: &str) {
    let error = probe(instruction).await.unwrap_err();
    assert!(error.to_string().starts_with(&format!("The adapter 'probe' was stopped: {reason}")), "{error}");
    assert!(!error.is_permanent());
    assert_eq!(probe("count 3").await.unwrap(), "3", "the next run is unharmed");
}

async fn assert_forbidden(instruction: &str, reason: &str) {
    let error = probe(instruction).await.unwrap_err();
    assert!(error.to_string().contains("'probe'") && error.to_string().contains(reason), "{error}");
    assert!(error.is_permanent());
}

#[tokio::test]
async fn a_call_may_compute_and_sleep_within_its_deadline() {
    assert_eq!(probe("count 50000000").await.unwrap(), "50000000");
    assert_eq!(probe("parse:sleep 50").await.unwrap(), "woke");
}

#[tokio::test]
async fn a_loop_and_a_sleep_end_at_the_deadline_while_their_thread_serves_others() {
    adapter("probe").await;
    let too_long = "it took more than 5 seconds";
    let stuck = tokio::spawn(async move {
        tokio::join!(assert_stopped("parse:loop", too_long), assert_stopped("conclude:sleep 3600000", too_long))
    });
    // This runtime has one thread, so the sleep ends before the loop only if the loop gives way.
    assert_eq!(probe("sleep 100").await.unwrap(), "woke");
    assert!(!stuck.is_finished());
    stuck.await.unwrap();
}

#[tokio::test]
async fn memory_is_capped() {
    assert_eq!(probe("memory 250").await.unwrap(), "250");
    assert_stopped("memory 257", "it asked for more than 256 MiB of memory").await;
}

#[tokio::test]
async fn the_stack_is_capped() {
    assert_eq!(probe("recurse 5000").await.unwrap(), "5000");
    assert_stopped("parse:recurse 100000000", "it ran out of stack").await;
}

#[tokio::test]
async fn handles_are_capped() {
    // A timer takes two.
    assert_eq!(probe("handles 500").await.unwrap(), "500");
    assert_stopped("handles 501", "it misused WASI handles").await;
}

#[tokio::test]
async fn returned_bytes_are_capped() {
    let (_, launch) = adapter("probe").await.start(&instructed("return 63")).await.unwrap();
    assert_eq!(launch.stdin.len(), 63 << 20);
    assert_stopped("return 65", "it returned more than 64 MiB").await;
}

#[tokio::test]
async fn a_trap_or_an_exit_fails_only_its_run() {
    for instruction in ["trap", "parse:trap", "conclude:trap"] {
        assert_stopped(instruction, "it crashed").await;
    }
    assert_stopped("exit", "Exited").await;
}

#[tokio::test]
async fn a_session_that_trapped_keeps_giving_that_error() {
    let (mut session, _) = adapter("probe").await.start(&instructed("parse:trap")).await.unwrap();
    let error = session.parse(vec![stdout("go")]).await.unwrap_err();
    assert_eq!(session.parse(vec![stdout("go")]).await.unwrap_err(), error);
    assert_eq!(session.conclude(Exit::Code(0)).await.unwrap_err(), error);
}

#[tokio::test]
async fn printing_beyond_what_is_logged_does_no_harm() {
    assert_eq!(probe("print 100").await.unwrap(), "100 KiB printed");
}

#[tokio::test]
async fn there_are_no_files_variables_arguments_or_sockets() {
    assert_eq!(probe("look").await.unwrap(), "0 folders, 0 variables, 0 arguments, 0 TCP sockets, 0 UDP sockets");
}

#[tokio::test]
async fn files_stay_inside_the_run_folder() {
    probe("file settings.json").await.unwrap();
    for name in ["../outside", "/tmp/outside", "inner/file", "..", ".", ""] {
        assert_forbidden(&format!("file {name}"), "must be a plain name inside the run folder").await;
    }
    for name in ["input.md", "Output.json"] {
        assert_forbidden(&format!("file {name}"), "would replace another").await;
    }
    probe(&format!("files {}", limits::LAUNCH_FILES)).await.unwrap();
    assert_forbidden(&format!("files {}", limits::LAUNCH_FILES + 1), "more than 32 files").await;
}

#[tokio::test]
async fn variables_that_change_what_code_is_loaded_are_refused() {
    probe("variable NO_COLOR").await.unwrap();
    for name in ["PATH", "LD_PRELOAD", "DYLD_INSERT_LIBRARIES", "NODE_OPTIONS", "node_options", "BASH_ENV", "HOME"] {
        assert_forbidden(&format!("variable {name}"), &format!("the variable '{name}' changes what code")).await;
    }
    for name in ["PATH=/x:", "BASH_FUNC_ls%%", ""] {
        assert_forbidden(&format!("variable {name}"), "is not the name of a variable").await;
    }
}

#[tokio::test]
async fn an_argument_that_no_program_can_be_given_is_refused() {
    probe(&format!("argument {}", "x".repeat(limits::ARGUMENT_BYTES))).await.unwrap();
    assert_forbidden(&format!("argument {}", "x".repeat(limits::ARGUMENT_BYTES + 1)), "longer than").await;
    assert_forbidden("argument a\0b", "NUL").await;
}

fn number(mut value: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    [bytes, vec![value as u8]].concat()
}

fn section(id: u8, body: &[u8]) -> Vec<u8> {
    [&[id], &*number(body.len()), body].concat()
}

/// The shell adapter, made to instantiate one more core module as well. Rust cannot declare tables or memories.
fn with_module(module_section: Vec<u8>) -> Vec<u8> {
    let component = prebuilt("shell");
    let (mut at, mut modules) = (8, 0);
    while at < component.len() {
        modules += u8::from(component[at] == 1);
        let size = &component[at + 1..];
        let size = &size[..=size.iter().position(|byte| *byte < 0x80).unwrap()];
        at += 1 + size.len() + size.iter().rev().fold(0, |total, byte| total << 7 | usize::from(byte & 0x7f));
    }
    let module = [b"\0asm\x01\0\0\0".to_vec(), module_section].concat();
    [component, section(1, &module), section(2, &[1, 0, modules, 0])].concat()
}

#[tokio::test]
async fn tables_are_capped_together() {
    let two_tables = |elements| {
        let table = [vec![0x70, 0], number(elements)].concat();
        with_module(section(4, &[&[2], &*table, &*table].concat()))
    };
    load(two_tables(45_000)).await.unwrap().start(&sample_request()).await.unwrap();
    let error = load(two_tables(55_000)).await.unwrap_err();
    assert!(error.to_string().contains("more than 100000 table elements"), "{error}");
}

#[tokio::test]
async fn memories_are_capped_together() {
    let memory_of_200_mebibytes = [vec![0], number(3200)].concat();
    let component = with_module(section(5, &[&[2], &*memory_of_200_mebibytes, &*memory_of_200_mebibytes].concat()));
    let error = load(component).await.unwrap_err();
    assert!(error.to_string().contains("more than 256 MiB of memory"), "{error}");
}
