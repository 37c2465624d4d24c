//! OpenCode, through `opencode run --format json`.

use malamar_adapter::*;

const UNKNOWN_ERROR_ADVICE: &str = "OpenCode says this when it does not know the model or is not logged in to its \
                                    provider: see `opencode models` and `opencode auth login`.";

struct OpenCode;

impl Adapter for OpenCode {
    fn describe() -> Description {
        let state_paths = [".config/opencode", ".local/share/opencode", ".local/state/opencode", ".cache/opencode"];
        Description {
            capabilities: Capabilities { native_schema: false, resume: true, chat: true, usage: true, ai: true },
            state_paths: state_paths.map(String::from).into(),
            install_hint: "Install it with `npm install -g opencode-ai`.".into(),
            login_hint: "Log in with `opencode auth login`, and name the model as provider/model.".into(),
            rank: 40,
            ..Description::new("opencode", "OpenCode", env!("CARGO_PKG_VERSION"), "opencode")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        // Without `--dir` it trusts an inherited PWD, and without `--title` it pays for a request to make one up.
        let launch = Launch::new(&["run", "--format", "json", "--dir", &request.working_directory])
            .flag("--title", request.resume.is_none().then_some("Malamar"))
            .flag("--model", request.model.as_deref().or(request.option("model")))
            .flag("--session", request.session_id())
            .stdin(&request.prompt);
        let launch = match request.permission {
            PermissionLevel::Full => launch.with(&["--auto"]),
            PermissionLevel::Edit => {
                let folders: Value = request.folders().map(|folder| (format!("{folder}/*"), "allow")).collect();
                let rules = json!({ "bash": "deny", "external_directory": folders });
                launch.variable("OPENCODE_PERMISSION", &rules.to_string())
            }
        };
        Ok((Self, launch))
    }

    fn read_json(&mut self, event: &Json, run: &mut Run) -> bool {
        run.session(event["sessionID"].text());
        let part = &event["part"];
        match event["type"].text() {
            "step_start" => {}
            "text" => run.text(part["text"].text()),
            "reasoning" => run.thinking(part["text"].text()),
            "tool_use" => {
                let (id, state) = (part["callID"].text(), &part["state"]);
                run.tool_call(id, part["tool"].text(), state["input"].tool_input());
                run.tool_result(id, state["output"].or(&state["error"]).readable(), state["status"].text() == "error");
            }
            "step_finish" => {
                run.add_usage(usage_of(part));
                // It has no closing event, and even after "stop" it may compact and go on: only its exit ends the run.
                if part["reason"].text() == "stop" {
                    run.recover();
                }
            }
            "error" => match failure_of(&event["error"]) {
                refusal @ Failure::Auth(_) => run.give_up(refusal),
                failure => run.fail(failure),
            },
            _ => return false,
        }
        true
    }

    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        if line.pipe == Pipe::Stdout {
            return false;
        }
        let text = without_terminal_codes(&line.text);
        if text.contains("Session not found") {
            run.fail(Failure::SessionLost(text));
        } else if let Some(warning) = text.strip_prefix("! ") {
            run.notice(NoticeLevel::Warning, warning.trim());
        } else {
            return false;
        }
        true
    }
}

fn usage_of(step: &Json) -> Usage {
    let tokens = &step["tokens"];
    Usage {
        input_tokens: tokens["input"].count(),
        output_tokens: tokens["output"].count().saturating_add(tokens["reasoning"].count()),
        cache_read_tokens: tokens["cache"]["read"].count(),
        cache_write_tokens: tokens["cache"]["write"].count(),
        cost_usd: step["cost"].number(),
    }
}

fn failure_of(error: &Json) -> Failure {
    let data = &error["data"];
    let message = data["message"].or(&error["name"]).text();
    match error["name"].text() {
        "ProviderAuthError" => Failure::Auth(message.into()),
        "UnknownError" if message.starts_with("Unexpected server error") => {
            Failure::Other(format!("{message} {UNKNOWN_ERROR_ADVICE}"))
        }
        _ if data["responseBody"].text().contains("insufficient_quota") => Failure::Auth(message.into()),
        _ => {
            let wait = data["responseHeaders"]["retry-after"].text().parse().ok();
            Failure::classify(data["statusCode"].count(), message).lifting(wait.map(Reset::AfterSeconds))
        }
    }
}

export_adapter!(OpenCode);
