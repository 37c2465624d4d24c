//! Qwen Code: an example of a whole adapter. Install it with `malamar adapters add adapters/prebuilt/qwen.wasm`.

use malamar_adapter::*;

const USAGE_KEYS: [&str; 4] = ["input_tokens", "output_tokens", "cache_read_input_tokens", ""];

struct Qwen {
    earlier_usage: Usage,
}

impl Adapter for Qwen {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: true, resume: true, chat: true, usage: true, ai: true },
            state_paths: vec![".qwen".into()],
            install_hint: "Install it with `npm install -g @qwen-code/qwen-code`. It needs Node.js 22.".into(),
            login_hint: "Run `qwen` once and choose a provider with /auth.".into(),
            ..Description::new("qwen", "Qwen Code", env!("CARGO_PKG_VERSION"), "qwen")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        let approval = match request.permission {
            PermissionLevel::Full => "yolo",
            PermissionLevel::Edit => "auto-edit",
        };
        let launch = Launch::new(&["--output-format", "stream-json", "--approval-mode", approval])
            .flag("--auth-type", request.option("auth-type"))
            .flag("--json-schema", request.lenient_schema())
            .flag("--model", &request.model)
            .flag("--resume", request.session_id())
            .variable("QWEN_CODE_SUPPRESS_YOLO_WARNING", "1")
            .stdin(&request.prompt);
        Ok((Self { earlier_usage: request.earlier_usage() }, launch))
    }

    fn read_json(&mut self, event: &Json, run: &mut Run) -> bool {
        match event["type"].text() {
            "system" => run.session(event["session_id"].text()),
            "assistant" => run.content_blocks(&event["message"]["content"]),
            "user" => run.result_blocks(&event["message"]["content"]),
            "result" => {
                // After a resume it reports the whole session's usage.
                run.set_usage(
                    Usage::read(&event["usage"], USAGE_KEYS).without_cached_input().since(self.earlier_usage),
                );
                run.set_structured(&event["structured_result"]);
                let error = event["error"]["message"].text();
                // An answer in prose is an error to Qwen, but the host can find the JSON in it.
                if event["is_error"].is_true() && !error.starts_with("Model produced plain text") {
                    run.fail(classify(error));
                }
                run.answered();
            }
            "stream_event" => {}
            _ => return false,
        }
        true
    }

    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        if line.text.starts_with("No saved session found") {
            run.fail(Failure::SessionLost(line.text.clone()));
        } else if line.text.starts_with("Retrying in") && line.text.contains("API Error: 429") {
            // It would wait for many minutes. The host can do that, and run other tasks meanwhile.
            run.give_up(classify(&line.text));
        } else {
            return false;
        }
        true
    }
}

/// Errors read "[API Error: 401 Invalid API key]".
fn classify(message: &str) -> Failure {
    if message.starts_with("No auth type") {
        return Failure::Auth(message.into());
    }
    let status = message.split_once("API Error: ").and_then(|(_, rest)| rest.get(..3)?.parse().ok());
    Failure::classify(status.unwrap_or(0), message)
}

export_adapter!(Qwen);
