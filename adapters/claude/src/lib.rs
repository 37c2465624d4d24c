//! Claude Code, through `claude -p` and its stream of JSON events.

use malamar_adapter::*;

const USAGE_KEYS: [&str; 4] =
    ["input_tokens", "output_tokens", "cache_read_input_tokens", "cache_creation_input_tokens"];
const MODEL_USAGE_KEYS: [&str; 4] = ["inputTokens", "outputTokens", "cacheReadInputTokens", "cacheCreationInputTokens"];
const ROOT_ADVICE: &str = "Claude Code refuses to skip permissions as root. Set this agent's permission level to `edit`, \
                           or run Malamar as another user.";
const SESSION_LOST: &str = "No conversation found";
/// A longer wait for a rate limit is left to the host, which shows it and runs other tasks meanwhile.
const LONGEST_RETRY_SECONDS: u64 = 60;

#[derive(Default)]
struct Claude {
    earlier_usage: Usage,
    /// A message comes as one event for each block, and each repeats the message's usage.
    counted_message: String,
    has_subscription_login: bool,
    /// The kind of the last API error, which the closing event leaves out.
    error_kind: String,
    limit_reset: Option<Reset>,
}

impl Adapter for Claude {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: true, resume: true, chat: true, usage: true, ai: true },
            state_paths: vec![".claude".into(), ".claude.json".into()],
            billing_variables: vec!["ANTHROPIC_API_KEY".into(), "ANTHROPIC_AUTH_TOKEN".into()],
            install_hint: "Install it with `npm install -g @anthropic-ai/claude-code`.".into(),
            login_hint: "Log in with `claude auth login`, or set ANTHROPIC_API_KEY.".into(),
            rank: 10,
            ..Description::new("claude", "Claude Code", env!("CARGO_PKG_VERSION"), "claude")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        let launch = Launch::new(&["-p", "--output-format", "stream-json", "--verbose"]);
        let launch = match request.permission {
            PermissionLevel::Full => launch.with(&["--dangerously-skip-permissions"]),
            PermissionLevel::Edit => {
                launch.with(&["--permission-mode", "acceptEdits"]).flag("--add-dir", request.folders())
            }
        };
        let launch = launch
            .flag("--json-schema", request.lenient_schema())
            .flag("--model", &request.model)
            .flag("--effort", request.option("effort"))
            .flag("--resume", request.session_id())
            .stdin(&request.prompt);
        Ok((Self { earlier_usage: request.earlier_usage(), ..Self::default() }, launch))
    }

    fn read_json(&mut self, event: &Json, run: &mut Run) -> bool {
        match event["type"].text() {
            "system" => return self.read_system(event, run),
            "assistant" => self.read_assistant(event, run),
            "user" => run.result_blocks(&event["message"]["content"]),
            "result" => self.read_result(event, run),
            "rate_limit_event" => {
                let limit = &event["rate_limit_info"];
                let reset =
                    Some(limit["resetsAt"].count()).filter(|at| *at > 0 && limit["status"].text() == "rejected");
                self.limit_reset = reset.map(Reset::AtUnixSeconds);
            }
            "tool_progress" => {}
            _ => return false,
        }
        true
    }

    fn read_text(&mut self, line: &Line, run: &mut Run) -> bool {
        if line.text.starts_with("--dangerously-skip-permissions cannot be used with root") {
            run.give_up(Failure::Setup(ROOT_ADVICE.into()));
        } else if line.text.starts_with(SESSION_LOST) {
            run.fail(Failure::SessionLost(line.text.clone()));
        } else {
            return false;
        }
        true
    }

    fn check(request: &CheckRequest) -> Option<Launch> {
        match request.kind {
            CheckKind::Login => Some(Launch::new(&["auth", "status"])),
            CheckKind::Version => default_check::<Self>(request),
            // Left to itself it retries a refused key for three minutes.
            CheckKind::Prompt => Some(
                default_check::<Self>(request)?
                    .with(&["--no-session-persistence"])
                    .variable("CLAUDE_CODE_MAX_RETRIES", "1"),
            ),
        }
    }

    fn read_check(kind: CheckKind, output: &CheckOutput) -> CheckReading {
        if kind != CheckKind::Login {
            return default_reading::<Self>(kind, output);
        }
        let reading = Json::read(&output.stdout, |status| match status["loggedIn"] {
            Json::Bool(true) => CheckReading::Passed("Logged in".into()),
            Json::Bool(false) => CheckReading::Failed(Failure::Auth("Not logged in".into())),
            _ => CheckReading::Inconclusive,
        });
        reading.unwrap_or(CheckReading::Inconclusive)
    }
}

impl Claude {
    fn read_system(&mut self, event: &Json, run: &mut Run) -> bool {
        match event["subtype"].text() {
            "init" => {
                self.has_subscription_login = event["apiKeySource"].text() == "none";
                run.session(event["session_id"].text());
            }
            "api_retry" => self.read_retry(event, run),
            "compact_boundary" => run.notice(NoticeLevel::Info, "The conversation was compacted."),
            "permission_denied" => run.notice(NoticeLevel::Warning, event["message"].text()),
            "status" | "thinking_tokens" | "hook_started" | "hook_progress" | "task_started" | "task_progress" => {}
            _ => return false,
        }
        true
    }

    fn read_retry(&mut self, event: &Json, run: &mut Run) {
        let (status, attempt) = (event["error_status"].count(), event["attempt"].count());
        let reason = event["error"].text().replace('_', " ");
        let message = match status {
            0 => format!("The model service did not answer ({reason})."),
            _ => format!("The model service answered {status} ({reason})."),
        };
        let wait = event["retry_delay_ms"].count().div_ceil(1000);
        // A subscription's token can expire in mid-run, and the first retry renews it.
        if status == 401 && (attempt > 1 || !self.has_subscription_login) {
            run.give_up(Failure::Auth(message));
        } else if status == 429 && wait > LONGEST_RETRY_SECONDS {
            run.give_up(Failure::rate_limit(&message, self.limit_reset.or(Some(Reset::AfterSeconds(wait)))));
        } else {
            let most = event["max_retries"].count();
            run.notice(NoticeLevel::Warning, &format!("{message} Retry {attempt} of {most}."));
        }
    }

    fn read_assistant(&mut self, event: &Json, run: &mut Run) {
        self.error_kind = event["error"].text().into();
        if event["is_api_error_message"].is_true() {
            // The closing event repeats the text.
            return;
        }
        let message = &event["message"];
        run.content_blocks(&message["content"]);
        // Counting as it goes gives a cancelled run its tokens. The closing event has the exact figures.
        if message["id"].text() != self.counted_message && !message["usage"].is_null() {
            self.counted_message = message["id"].text().into();
            run.add_usage(Usage::read(&message["usage"], USAGE_KEYS));
        }
    }

    fn read_result(&mut self, event: &Json, run: &mut Run) {
        // `modelUsage` and the cost cover sub-agents, but also a resumed session's earlier runs. `usage` does neither.
        let start = Usage { cost_usd: event["total_cost_usd"].number(), ..Usage::default() };
        let models = event["modelUsage"].fields().iter();
        let total = models.fold(start, |total, (_, model)| total + Usage::read(model, MODEL_USAGE_KEYS));
        run.set_usage(total.since(self.earlier_usage).combine(Usage::read(&event["usage"], USAGE_KEYS), u64::max));
        run.answered();

        if !event["is_error"].is_true() {
            run.session(event["session_id"].text());
            run.set_final_text(event["result"].text());
            return run.set_structured(&event["structured_output"]);
        }
        let message = event["result"].or(&event["errors"]).or(&event["subtype"]).readable();
        let status = event["api_error_status"].count();
        let failure = match self.error_kind.as_str() {
            "authentication_failed" | "billing_error" => Failure::Auth(message),
            "rate_limit" => Failure::classify(429, &message),
            _ if message.starts_with(SESSION_LOST) => Failure::SessionLost(message),
            _ => Failure::classify(status, &message),
        };
        run.fail(failure.lifting(self.limit_reset));
    }
}

export_adapter!(Claude);
