//! The commands that the adapters build, and their health checks.

use malamar_core::adapter::*;
use malamar_core::transcript::Usage;
use malamar_plugins::replay::sample_request;

use crate::support::*;

const AI_CLIS: [&str; 4] = ["claude", "codex", "gemini", "opencode"];

fn request() -> RunRequest {
    RunRequest { answer_schema: "{}".into(), ..sample_request() }
}

async fn launch(name: &'static str, request: &RunRequest) -> Launch {
    adapter(name).await.start(request).await.unwrap().1
}

async fn reading(name: &'static str, kind: CheckKind, code: i32, stdout: &str) -> CheckReading {
    let output = CheckOutput { exit: Exit::Code(code), stdout: stdout.into(), stderr: String::new() };
    adapter(name).await.read_check(kind, &output).await.unwrap()
}

#[tokio::test]
async fn a_full_run_asks_no_questions_and_has_its_prompt_on_a_closed_stdin() {
    let commands = [
        "-p --output-format stream-json --verbose --dangerously-skip-permissions --json-schema {}",
        "exec --json --skip-git-repo-check --dangerously-bypass-approvals-and-sandbox \
         --output-schema /tmp/malamar/schema.json",
        "--output-format stream-json --approval-mode yolo --skip-trust --include-directories /tmp/malamar",
        "run --format json --dir /home/user/project --title Malamar --auto",
    ];
    for (name, command) in AI_CLIS.into_iter().zip(commands) {
        let launch = launch(name, &request()).await;
        assert_eq!(launch.arguments.join(" "), command);
        assert_eq!((launch.stdin, launch.keep_stdin_open), (request().prompt, false));
    }
    let files = launch("codex", &request()).await.files;
    assert_eq!(files, [LaunchFile { name: "schema.json".into(), contents: "{}".into() }]);
}

#[tokio::test]
async fn the_edit_level_a_model_and_a_session_reach_each_cli() {
    let request = RunRequest {
        permission: PermissionLevel::Edit,
        model: Some("big".into()),
        resume: Some(Resume { session_id: "s1".into(), earlier_usage: Usage::default() }),
        readable_folders: vec!["/files".into()],
        ..request()
    };
    let commands = [
        "-p --output-format stream-json --verbose --permission-mode acceptEdits --add-dir /tmp/malamar \
         --add-dir /files --json-schema {} --model big --resume s1",
        "exec --sandbox workspace-write resume --json --skip-git-repo-check --model big \
         --config approval_policy=\"never\" --output-schema /tmp/malamar/schema.json s1 -",
        "--output-format stream-json --approval-mode auto_edit --skip-trust --include-directories /tmp/malamar \
         --include-directories /files --model big --resume s1",
        "run --format json --dir /home/user/project --model big --session s1",
    ];
    for (name, command) in AI_CLIS.into_iter().zip(commands) {
        assert_eq!(launch(name, &request).await.arguments.join(" "), command);
    }
    let rules = r#"{"bash":"deny","external_directory":{"/files/*":"allow","/tmp/malamar/*":"allow"}}"#;
    assert_eq!(launch("opencode", &request).await.variables, [("OPENCODE_PERMISSION".into(), rules.into())]);
}

#[tokio::test]
async fn a_model_that_would_pass_for_a_flag_is_refused() {
    for name in AI_CLIS {
        let request = RunRequest { model: Some("--yolo".into()), ..request() };
        let error = adapter(name).await.start(&request).await.unwrap_err();
        assert!(error.is_permanent());
        assert_eq!(
            error.to_string(),
            format!("The adapter '{name}' refused the run: '--yolo' is not the name of a model.")
        );
    }
}

#[tokio::test]
async fn the_test_prompt_has_no_free_shell_and_no_schema() {
    for name in AI_CLIS {
        let request = CheckRequest { kind: CheckKind::Prompt, folder: "/check".into(), options: Vec::new() };
        let launch = adapter(name).await.check(&request).await.unwrap().unwrap();
        let command = launch.arguments.join(" ");
        assert!(!["dangerously", "yolo", "--auto", "schema"].iter().any(|word| command.contains(word)), "{command}");
        assert!(launch.stdin.contains("OK"));
    }
}

#[tokio::test]
async fn checks_are_read() {
    use CheckKind::*;
    use CheckReading::*;
    let logged_out = Failed(Failure::Auth("Not logged in".into()));
    assert_eq!(reading("claude", Version, 0, "2.1.353 (Claude Code)\n").await, Passed("2.1.353".into()));
    assert_eq!(reading("codex", Version, 0, "codex-cli 0.177.3\n").await, Passed("0.177.3".into()));
    assert_eq!(reading("codex", Version, 1, "").await, Failed(Failure::Other(String::new())));
    assert_eq!(reading("claude", Login, 1, "{\n  \"loggedIn\": false\n}").await, logged_out);
    assert_eq!(reading("claude", Login, 0, "unknown command").await, Inconclusive);
    assert_eq!(reading("codex", Login, 1, "").await, Inconclusive);
    assert_eq!(reading("gemini", Login, 41, "").await, logged_out);
    assert_eq!(reading("gemini", Login, 42, "").await, Passed("Logged in".into()));
    assert_eq!(reading("claude", Prompt, 0, r#"{"type":"result","result":"OK"}"#).await, Passed("OK".into()));
    assert_eq!(reading("claude", Prompt, 0, "").await, Passed(String::new()));
    let refused = std::fs::read_to_string(repository("adapters/opencode/recordings/401.stdout")).unwrap();
    assert_eq!(reading("opencode", Prompt, 1, &refused).await, Failed(Failure::Auth("Invalid API key (mock)".into())));
}
