//! Any agent that speaks version 1 of the Agent Client Protocol: JSON-RPC, one message a line, on stdin and stdout.
//!
//! A run is `initialize`, `session/new` or `session/resume`, a choice of model if there is one, and `session/prompt`.

mod tools;

use malamar_adapter::*;
use tools::Tools;

const PROTOCOL_VERSION: u64 = 1;
const METHOD_NOT_FOUND: i64 = -32601;
const AUTHENTICATION_REQUIRED: f64 = -32000.0;

/// The request that is waiting for its response. Its number is the request's id.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Initialize = 1,
    OpenSession,
    ChooseModel,
    Prompt,
    Done,
}

struct Acp {
    request: RunRequest,
    step: Step,
    can_resume: bool,
    session_id: String,
    message_id: String,
    tools: Tools,
    usage: Usage,
}

impl Adapter for Acp {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: false, resume: true, chat: true, usage: true, ai: true },
            install_hint: "Name the agent's program and its arguments in the CLI settings.".into(),
            login_hint: "Start the agent in a terminal and log in there.".into(),
            rank: 500,
            ..Description::new("acp", "Agent Client Protocol", env!("CARGO_PKG_VERSION"), "")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        // With no capabilities offered, the agent uses its own tools for files and commands.
        let client = json!({ "name": "malamar", "version": env!("CARGO_PKG_VERSION") });
        let params = json!({ "protocolVersion": PROTOCOL_VERSION, "clientCapabilities": {}, "clientInfo": client });
        let launch = Launch::new(&[]).stdin(&(call(Step::Initialize, "initialize", params) + "\n"));
        let acp = Self {
            request: request.clone(),
            step: Step::Initialize,
            can_resume: false,
            session_id: request.session_id().unwrap_or_default().into(),
            message_id: String::new(),
            tools: Tools::default(),
            usage: Usage::default(),
        };
        Ok((acp, Launch { keep_stdin_open: true, ..launch }))
    }

    fn read_json(&mut self, message: &Json, run: &mut Run) -> bool {
        let (id, params) = (&message["id"], &message["params"]);
        match message["method"].text() {
            "" if self.step != Step::Done && id.count() == self.step as u64 => self.read_response(message, run),
            "" => return false,
            "session/update" if id.is_null() => return self.read_update(&params["update"], run),
            _ if id.is_null() => return false,
            "session/request_permission" => {
                let outcome = self.tools.decide(params, &self.request, run);
                run.send_line(&json!({ "jsonrpc": "2.0", "id": id, "result": { "outcome": outcome } }).to_string());
            }
            method => {
                run.notice(NoticeLevel::Warning, &format!("The agent asked for {method}, which is not offered."));
                let error = json!({ "code": METHOD_NOT_FOUND, "message": "Method not found" });
                run.send_line(&json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string());
            }
        }
        true
    }

    fn conclude(self, exit: Exit, mut run: Run) -> Conclusion {
        match self.step {
            Step::Initialize if exit.succeeded() => run.fail(Failure::Setup(
                "The program did not speak the Agent Client Protocol. Check its arguments in the CLI settings.".into(),
            )),
            step if step != Step::Done && exit.succeeded() => {
                run.fail(Failure::Other("The agent exited before it had finished its turn.".into()));
            }
            _ => {}
        }
        run.conclude(exit)
    }

    fn read_check(kind: CheckKind, output: &CheckOutput) -> CheckReading {
        // The protocol does not promise a `--version`.
        if output.exit.succeeded() { default_reading::<Self>(kind, output) } else { CheckReading::Inconclusive }
    }
}

impl Acp {
    fn send(&mut self, step: Step, method: &str, params: Value, run: &mut Run) {
        self.step = step;
        run.send_line(&call(step, method, params));
    }

    fn stop(&mut self, failure: Failure, run: &mut Run) {
        self.step = Step::Done;
        run.give_up(failure);
    }

    fn read_response(&mut self, response: &Json, run: &mut Run) {
        let result = &response["result"];
        match self.step {
            _ if !response["error"].is_null() => self.stop(self.failure_of(&response["error"]), run),
            Step::Initialize => self.open_session(result, run),
            Step::OpenSession => self.choose_model(result, run),
            Step::ChooseModel => self.prompt(run),
            Step::Prompt | Step::Done => self.finish(result, run),
        }
    }

    fn open_session(&mut self, agent: &Json, run: &mut Run) {
        let version = &agent["protocolVersion"];
        if version.count() != PROTOCOL_VERSION {
            let message = format!("The agent speaks version {version} of the protocol, and this adapter version 1.");
            return self.stop(Failure::Setup(message), run);
        }
        let abilities = &agent["agentCapabilities"]["sessionCapabilities"];
        // `session/load` will not do: it replays the old answers, and some agents go on with that after responding.
        self.can_resume = !abilities["resume"].is_null();
        let mut params = json!({ "cwd": self.request.working_directory, "mcpServers": [] });
        if !abilities["additionalDirectories"].is_null() {
            params["additionalDirectories"] = self.request.folders().collect();
        }
        match self.request.session_id() {
            None => self.send(Step::OpenSession, "session/new", params, run),
            Some(id) if self.can_resume => {
                params["sessionId"] = id.into();
                self.send(Step::OpenSession, "session/resume", params, run);
            }
            Some(_) => self.stop(Failure::SessionLost("The agent cannot resume a session.".into()), run),
        }
    }

    fn choose_model(&mut self, session: &Json, run: &mut Run) {
        if self.request.resume.is_none() {
            self.session_id = session["sessionId"].text().into();
        }
        if self.can_resume {
            run.session(&self.session_id);
        }
        let Some(model) = &self.request.model else { return self.prompt(run) };
        let is_model = |option: &&Json| option["category"].text() == "model" || option["id"].text() == "model";
        if let Some(option) = session["configOptions"].items().iter().find(is_model) {
            let params = json!({ "sessionId": self.session_id, "configId": option["id"].text(), "value": model });
            self.send(Step::ChooseModel, "session/set_config_option", params, run);
        } else if !session["models"].is_null() {
            // From a draft of the protocol, which Gemini CLI follows.
            let params = json!({ "sessionId": self.session_id, "modelId": model });
            self.send(Step::ChooseModel, "session/set_model", params, run);
        } else {
            let advice = "The agent offers no choice of model. Clear the model, and name it in the CLI's arguments.";
            self.stop(Failure::Setup(advice.into()), run);
        }
    }

    fn prompt(&mut self, run: &mut Run) {
        // The link lets an agent that is confined to its working directory read the input file.
        let path = &self.request.input_path;
        let uri = format!("file://{}", path.replace('%', "%25").replace('#', "%23").replace('?', "%3F"));
        let link = json!({ "type": "resource_link", "uri": uri, "name": path.rsplit('/').next() });
        let prompt = json!([{ "type": "text", "text": self.request.prompt }, link]);
        self.send(Step::Prompt, "session/prompt", json!({ "sessionId": self.session_id, "prompt": prompt }), run);
    }

    fn read_update(&mut self, update: &Json, run: &mut Run) -> bool {
        match update["sessionUpdate"].text() {
            // Greetings are no part of the answer.
            "agent_message_chunk" if self.step != Step::Prompt => {
                run.notice(NoticeLevel::Info, &update["content"].readable());
            }
            "agent_message_chunk" => {
                if update["messageId"].text() != self.message_id {
                    self.message_id = update["messageId"].text().into();
                    run.end_message();
                }
                run.text_piece(&update["content"].readable());
            }
            "agent_thought_chunk" => run.thinking_piece(&update["content"].readable()),
            "tool_call" | "tool_call_update" => self.tools.read(update, run),
            "plan" => {
                let entries: Vec<_> = update["entries"].items().iter().map(|entry| entry["content"].text()).collect();
                run.notice(NoticeLevel::Info, &format!("Plan:\n{}", entries.join("\n")));
            }
            "usage_update" if update["cost"]["currency"].text() == "USD" => {
                let total = Usage { cost_usd: update["cost"]["amount"].number(), ..Usage::default() };
                self.usage.cost_usd = total.since(self.request.earlier_usage()).cost_usd;
                run.set_usage(self.usage);
            }
            "usage_update" | "user_message_chunk" | "available_commands_update" | "current_mode_update" => {}
            "config_option_update" | "session_info_update" => {}
            _ => return false,
        }
        true
    }

    fn finish(&mut self, result: &Json, run: &mut Run) {
        self.step = Step::Done;
        if let Some(tokens) = tokens_of(result) {
            run.set_usage(self.usage + tokens);
        }
        match result["stopReason"].text() {
            "end_turn" => {}
            reason => run.fail(Failure::Other(format!("The agent stopped early ({}).", reason.replace('_', " ")))),
        }
        run.answered();
    }

    fn failure_of(&self, error: &Json) -> Failure {
        let details = error["data"]["details"].or(&error["data"]["message"]).or(&error["data"]).readable();
        let message = match error["message"].text() {
            message if message.contains(&details) || details == "{}" => message.into(),
            message => format!("{message}: {details}"),
        };
        match self.step {
            _ if error["code"].number() == Some(AUTHENTICATION_REQUIRED) => Failure::Auth(message),
            Step::OpenSession if self.request.resume.is_some() => Failure::SessionLost(message),
            Step::ChooseModel => Failure::Setup(format!("The agent refused the model: {message}")),
            // Some agents pass on the model service's HTTP status as the code.
            _ => Failure::classify(error["code"].count(), &message),
        }
    }
}

fn call(step: Step, method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "id": step as u64, "method": method, "params": params }).to_string()
}

/// The protocol has only a draft for tokens, and Gemini CLI has a place of its own for them.
fn tokens_of(result: &Json) -> Option<Usage> {
    let (draft, gemini) = (&result["usage"], &result["_meta"]["quota"]["token_count"]);
    if draft.is_null() {
        return (!gemini.is_null()).then(|| Usage::read(gemini, ["input_tokens", "output_tokens", "", ""]));
    }
    let mut usage = Usage::read(draft, ["inputTokens", "outputTokens", "cachedReadTokens", "cachedWriteTokens"]);
    // Agents differ on whether input includes the cache and output the thinking. The total tells.
    let (total, thought) = (draft["totalTokens"].count(), draft["thoughtTokens"].count());
    let plain = usage.input_tokens.saturating_add(usage.output_tokens);
    let cached = usage.cache_read_tokens.saturating_add(usage.cache_write_tokens);
    if total != plain && total != plain.saturating_add(cached) {
        usage.output_tokens = usage.output_tokens.saturating_add(thought);
    }
    Some(if total == usage.input_tokens.saturating_add(usage.output_tokens) {
        usage.without_cached_input()
    } else {
        usage
    })
}

export_adapter!(Acp);
