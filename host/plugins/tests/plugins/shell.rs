//! The shell adapter, with a real `sh`.

use std::fs;
use std::process::Command;

use malamar_core::adapter::*;
use serde_json::{Value, json};

use crate::support::*;

/// The one action of the answer, or null if the answer is left to the output file.
async fn action(instruction: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    fs::create_dir(path("it's a run")).unwrap();
    fs::write(path("it's a run/input.md"), "the task").unwrap();
    let request = RunRequest {
        run_folder: path("it's a run"),
        input_path: path("it's a run/input.md"),
        output_path: path("it's a run/output.json"),
        ..instructed(instruction)
    };
    let (mut session, launch) = adapter("shell").await.start(&request).await.unwrap();
    for file in launch.files {
        fs::write(path(&format!("it's a run/{}", file.name)), file.contents).unwrap();
    }
    let mut command = Command::new("/bin/sh");
    command.args(launch.arguments).env_clear().env("PATH", "/usr/bin:/bin").envs(launch.variables);
    let output = command.current_dir(folder.path()).output().unwrap();
    session.parse(String::from_utf8(output.stdout).unwrap().lines().map(stdout).collect()).await.unwrap();
    session.parse(String::from_utf8(output.stderr).unwrap().lines().map(stderr).collect()).await.unwrap();
    let reply = session.conclude(Exit::Code(output.status.code().unwrap())).await.unwrap().outcome.unwrap();
    reply.structured.map_or(Value::Null, |answer| serde_json::from_str::<Value>(&answer).unwrap()["actions"][0].take())
}

#[tokio::test]
async fn exit_0_is_a_skip() {
    assert_eq!(action(r#"grep -q 'the task' "$MALAMAR_INPUT""#).await, json!({ "type": "skip" }));
}

#[tokio::test]
async fn another_exit_code_is_a_comment_whose_output_stays_text() {
    let content = "The command exited with code 3. Its output:\n\n````\n``` red\nbad\n````";
    let instruction = "printf '``` \\033[31mred\\033[0m\\n'\r\necho bad >&2\r\nexit 3";
    assert_eq!(action(instruction).await, json!({ "type": "comment", "content": content }));
}

#[tokio::test]
async fn only_the_end_of_long_output_is_quoted() {
    let action = action("seq 5000; false").await;
    let content = action["content"].as_str().unwrap();
    assert!(content.contains("The end of its output:\n\n```\n4901\n") && content.ends_with("\n5000\n```"), "{content}");
}

#[tokio::test]
async fn an_instruction_longer_than_any_argument_works() {
    let instruction = format!("# {}\nexit 4", "x".repeat(1 << 20));
    assert_eq!(action(&instruction).await["content"], "The command exited with code 4. It printed nothing.");
}

#[tokio::test]
async fn a_command_that_succeeds_may_write_its_own_answer() {
    assert_eq!(action(r#"echo '{}' > "$MALAMAR_OUTPUT"; exit 0"#).await, Value::Null);
    assert_eq!(action(r#"echo '{}' > "$MALAMAR_OUTPUT"; exit 1"#).await["type"], "comment");
}

#[tokio::test]
async fn an_empty_instruction_is_refused() {
    let error = adapter("shell").await.start(&instructed(" \n")).await.unwrap_err();
    assert!(error.is_permanent() && error.to_string().contains("instruction is empty"));
}
