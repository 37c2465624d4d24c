//! OpenAI's Codex CLI, through `codex exec --json`.

use malamar_adapter::*;

const SCHEMA_FILE: &str = "schema.json";
const USAGE_KEYS: [&str; 4] = ["input_tokens", "output_tokens", "cached_input_tokens", "cache_write_input_tokens"];

struct Codex {
    earlier_usage: Usage,
    /// Tools that have begun. Some are only reported once they have ended.
    running_tools: Vec<String>,
}

impl Adapter for Codex {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: true, resume: true, chat: true, usage: true, ai: true },
            state_paths: vec![".codex".into()],
            billing_variables: vec!["CODEX_API_KEY".into()],
            install_hint: "Install it with `npm install -g @openai/codex`.".into(),
            login_hint: "Log in with `codex login`, or set CODEX_API_KEY.".into(),
            rank: 20,
            ..Description::new("codex", "Codex", env!("CARGO_PKG_VERSION"), "codex")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        let mut launch = Launch::new(&["exec"]);
        // `resume` does not take this flag, so it goes first. The run's folder is not added: a resumed session would keep
        // the earlier run's, which is gone, and then every command fails. The answer needs no file.
        if request.permission == PermissionLevel::Edit {
            launch = launch.with(&["--sandbox", "workspace-write"]);
        }
        if request.resume.is_some() {
            launch = launch.with(&["resume"]);
        }
        launch = launch.with(&["--json", "--skip-git-repo-check"]).flag("--model", &request.model);
        launch = match request.permission {
            PermissionLevel::Full => launch.with(&["--dangerously-bypass-approvals-and-sandbox"]),
            PermissionLevel::Edit => launch.with(&["--config", r#"approval_policy="never""#]),
        };
        let effort = request.option("effort").map(|effort| format!("model_reasoning_effort={}", json!(effort)));
        launch = launch.flag("--config", effort);
        if let Some(schema) = request.schema() {
            launch = launch.file(SCHEMA_FILE, schema).with(&["--output-schema", &request.path_of(SCHEMA_FILE)]);
        }
        if let Some(session) = request.session_id() {
            launch = launch.with(&[session, "-"]);
        }
        let codex = Self { earlier_usage: request.earlier_usage(), running_tools: Vec::new() };
        Ok((codex, launch.stdin(&request.prompt)))
    }

    fn read_json(&mut self, event: &Json, run: &mut Run) -> bool {
        match event["type"].text() {
            "thread.started" => run.session(event["thread_id"].text()),
            "turn.started" | "item.updated" => {}
            "item.started" => return self.read_item(&event["item"], false, run),
            "item.completed" => return self.read_item(&event["item"], true, run),
            "turn.completed" => {
                let total = Usage::read(&event["usage"], USAGE_KEYS).without_cached_input();
                run.set_usage(total.since(self.earlier_usage));
                run.answered();
            }
            "turn.failed" => {
                run.fail(classify(event["error"]["message"].text()));
                run.answered();
            }
            // These are mostly retries, and only a refused key makes them pointless.
            "error" => match classify(event["message"].text()) {
                Failure::Auth(message) => run.give_up(Failure::Auth(without_retry_count(&message).into())),
                other => run.notice(NoticeLevel::Warning, other.message()),
            },
            _ => return false,
        }
        true
    }

    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        if line.text.starts_with("Error") && line.text.contains("no rollout found") {
            run.fail(Failure::SessionLost(line.text.clone()));
            return true;
        }
        line.text == "Reading prompt from stdin..."
    }

    fn check(request: &CheckRequest) -> Option<Launch> {
        match request.kind {
            CheckKind::Login => Some(Launch::new(&["login", "status"])),
            CheckKind::Version => default_check::<Self>(request),
            CheckKind::Prompt => Some(default_check::<Self>(request)?.with(&["--ephemeral"])),
        }
    }

    fn read_check(kind: CheckKind, output: &CheckOutput) -> CheckReading {
        match kind {
            CheckKind::Login if output.exit.succeeded() => CheckReading::Passed("Logged in".into()),
            // It says "Not logged in" even when CODEX_API_KEY is set and works.
            CheckKind::Login => CheckReading::Inconclusive,
            _ => default_reading::<Self>(kind, output),
        }
    }
}

impl Codex {
    fn read_item(&mut self, item: &Json, is_complete: bool, run: &mut Run) -> bool {
        match item["type"].text() {
            "agent_message" | "reasoning" | "error" | "todo_list" if !is_complete => {}
            "agent_message" => run.text(item["text"].text()),
            "reasoning" => run.thinking(item["text"].text()),
            "error" => run.notice(NoticeLevel::Warning, item["message"].text()),
            "todo_list" => run.notice(NoticeLevel::Info, &format!("Plan:\n{}", item["items"].readable())),
            _ => return self.read_tool(item, is_complete, run),
        }
        true
    }

    fn read_tool(&mut self, item: &Json, is_complete: bool, run: &mut Run) -> bool {
        let (name, input) = match item["type"].text() {
            "command_execution" => ("shell", item["command"].readable()),
            "file_change" => {
                let describe = |change: &Json| format!("{} {}", change["kind"].text(), change["path"].text());
                ("edit", item["changes"].items().iter().map(describe).collect::<Vec<_>>().join("\n"))
            }
            "mcp_tool_call" => (item["tool"].text(), item["arguments"].tool_input()),
            "web_search" => ("web_search", item["query"].readable()),
            _ => return false,
        };
        let id = item["id"].text();
        match self.running_tools.iter().position(|running| running == id) {
            Some(position) => drop(self.running_tools.swap_remove(position)),
            None => run.tool_call(id, name, input),
        }
        if is_complete {
            let output = item["aggregated_output"].or(&item["result"]["content"]).or(&item["error"]["message"]);
            run.tool_result(id, output.readable(), matches!(item["status"].text(), "failed" | "declined"));
        } else {
            self.running_tools.push(id.into());
        }
        true
    }
}

fn classify(message: &str) -> Failure {
    let account_refused = ["status 403", "Quota exceeded", "sign in again"];
    let status = if account_refused.iter().any(|phrase| message.contains(phrase)) { 403 } else { 0 };
    Failure::classify(status, message)
}

/// The reason in "Reconnecting... 1/5 (reason)".
fn without_retry_count(message: &str) -> &str {
    let reason = message.strip_prefix("Reconnecting").and_then(|rest| rest.split_once('(')?.1.strip_suffix(')'));
    reason.unwrap_or(message)
}

export_adapter!(Codex);
