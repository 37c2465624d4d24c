//! Google's Gemini CLI, through its stream of JSON events.

use malamar_adapter::*;

const EXIT_NO_CREDENTIALS: Exit = Exit::Code(41);
const EXIT_NO_INPUT: Exit = Exit::Code(42);
const EXIT_BAD_SETTINGS: Exit = Exit::Code(52);
/// What it prints to stderr at every start.
const BANNERS: &[&str] = &[
    "Loaded cached credentials",
    "Ripgrep is not available",
    "Warning: 256-color support",
    "Warning: True color",
    "YOLO mode is enabled",
];

#[derive(Default)]
struct Gemini {
    /// The closing event does not give an error's HTTP status, so it is judged together with the exit code.
    error: Option<String>,
    last_complaint: String,
}

impl Adapter for Gemini {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: false, resume: true, chat: true, usage: true, ai: true },
            state_paths: vec![".gemini".into()],
            billing_variables: vec!["GEMINI_API_KEY".into(), "GOOGLE_API_KEY".into()],
            install_hint: "Install it with `npm install -g @google/gemini-cli`.".into(),
            login_hint: "Run `gemini` once to log in, or set GEMINI_API_KEY.".into(),
            rank: 30,
            ..Description::new("gemini", "Gemini CLI", env!("CARGO_PKG_VERSION"), "gemini")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        let approval = match request.permission {
            PermissionLevel::Full => "yolo",
            PermissionLevel::Edit => "auto_edit",
        };
        let launch = Launch::new(&["--output-format", "stream-json", "--approval-mode", approval, "--skip-trust"])
            .flag("--include-directories", request.folders())
            .flag("--model", &request.model)
            .flag("--resume", request.session_id())
            .stdin(&request.prompt);
        Ok((Self::default(), launch))
    }

    fn read_json(&mut self, event: &Json, run: &mut Run) -> bool {
        let tool = event["tool_id"].text();
        match event["type"].text() {
            "init" => run.session(event["session_id"].text()),
            "message" if event["role"].text() == "user" => {}
            "message" if event["delta"].is_true() => run.text_piece(event["content"].text()),
            "message" => run.text(event["content"].text()),
            "tool_use" => run.tool_call(tool, event["tool_name"].text(), event["parameters"].tool_input()),
            "tool_result" => {
                let output = event["output"].or(&event["error"]["message"]).readable();
                run.tool_result(tool, output, event["status"].text() == "error");
            }
            "error" => run.notice(NoticeLevel::Warning, event["message"].text()),
            "result" => self.read_result(event, run),
            _ => return false,
        }
        true
    }

    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        if line.pipe == Pipe::Stdout {
            return false;
        }
        if BANNERS.iter().any(|banner| line.text.starts_with(banner)) {
            return true;
        }
        if let Some(refusal @ Failure::Auth(_)) = api_error(&line.text) {
            run.give_up(refusal);
            return true;
        }
        if line.text.contains("Error resuming session") {
            run.fail(Failure::SessionLost(without_terminal_codes(&line.text)));
            return true;
        }
        if !line.text.trim().is_empty() && !line.text.starts_with(' ') {
            self.last_complaint.clone_from(&line.text);
        }
        false
    }

    fn conclude(self, exit: Exit, mut run: Run) -> Conclusion {
        let complaint = || without_terminal_codes(&self.last_complaint);
        match (exit, &self.error) {
            (EXIT_NO_CREDENTIALS, error) => run.fail(Failure::Auth(error.clone().unwrap_or_else(complaint))),
            (EXIT_BAD_SETTINGS, _) => run.fail(Failure::Setup(String::new())),
            // The exit code of an API error is its HTTP status modulo 256.
            (Exit::Code(code @ 144..), Some(error)) => run.fail(Failure::classify(code as u64 + 256, error)),
            (_, Some(error)) => run.fail(Failure::classify(0, error)),
            (_, None) => {}
        }
        run.conclude(exit)
    }

    fn check(request: &CheckRequest) -> Option<Launch> {
        match request.kind {
            // It has no command for this, but it looks for credentials before it looks for a prompt.
            CheckKind::Login => Some(Launch::new(&["--skip-trust"])),
            _ => default_check::<Self>(request),
        }
    }

    fn read_check(kind: CheckKind, output: &CheckOutput) -> CheckReading {
        match (kind, output.exit) {
            (CheckKind::Login, EXIT_NO_INPUT) => CheckReading::Passed("Logged in".into()),
            (CheckKind::Login, EXIT_NO_CREDENTIALS) => CheckReading::Failed(Failure::Auth("Not logged in".into())),
            _ => default_reading::<Self>(kind, output),
        }
    }
}

impl Gemini {
    fn read_result(&mut self, event: &Json, run: &mut Run) {
        let stats = &event["stats"];
        if !stats.is_null() {
            let usage = Usage::read(stats, ["input_tokens", "output_tokens", "cached", ""]);
            // Thinking is billed as output, but only the total includes it.
            let output_tokens = stats["total_tokens"].count().saturating_sub(usage.input_tokens);
            let output_tokens = output_tokens.max(usage.output_tokens);
            run.set_usage(Usage { output_tokens, ..usage }.without_cached_input());
        }
        if event["status"].text() == "error" {
            let message = event["error"]["message"].text();
            run.notice(NoticeLevel::Error, message);
            self.error = Some(message.into());
        }
        run.answered();
    }
}

/// The model service's error in a log line such as `… _ApiError: {"error":{"code":401,"message":"…"}}`.
fn api_error(line: &str) -> Option<Failure> {
    let (_, body) = line.split_once("ApiError: ")?;
    // A 403 may concern only the model that routes requests, which the CLI can do without.
    let status = |error: &Json| Some(error["code"].count()).filter(|code| *code != 403).unwrap_or(0);
    Json::read(body, |body| Failure::classify(status(&body["error"]), body["error"]["message"].text()))
}

export_adapter!(Gemini);
