//! Tool calls, which the protocol reports as a series of partial updates, and the permission to make them.

use malamar_adapter::*;

/// The kinds of tool that the `edit` level allows.
const WITHOUT_A_SHELL: &[&str] = &["read", "edit", "delete", "move", "search", "think", "fetch"];

#[derive(Default)]
pub struct Tools {
    unfinished: Vec<Tool>,
}

#[derive(Default)]
struct Tool {
    id: String,
    kind: String,
    name: String,
    title: String,
    input: String,
    output: String,
    is_shown: bool,
}

impl Tools {
    pub fn read(&mut self, update: &Json, run: &mut Run) {
        let position = self.merge(update);
        match update["status"].text() {
            // Its input may still be on the way.
            "" | "pending" => run.end_message(),
            status @ ("completed" | "failed") => {
                let mut tool = self.unfinished.swap_remove(position);
                tool.show(run);
                run.tool_result(&tool.id, tool.output, status == "failed");
            }
            _ => self.unfinished[position].show(run),
        }
    }

    /// The outcome of a request for permission, by the agent's permission level.
    pub fn decide(&mut self, params: &Json, request: &RunRequest, run: &mut Run) -> Value {
        let call = &params["toolCall"];
        let position = self.merge(call);
        let tool = &mut self.unfinished[position];
        let is_allowed = request.permission == PermissionLevel::Full
            || WITHOUT_A_SHELL.contains(&tool.kind.as_str())
            || (tool.kind != "execute" && only_opens_run_folders(call, request));
        if !is_allowed {
            tool.show(run);
            run.notice(NoticeLevel::Warning, &format!("Denied at the permission level `edit`: {}", tool.title));
        }
        // An answer for "always" may be saved in the user's own settings.
        let kinds = if is_allowed { ["allow_once", "allow_always"] } else { ["reject_once", "reject_always"] };
        let of_kind = |kind: &&str| params["options"].items().iter().find(|option| option["kind"].text() == *kind);
        match kinds.iter().find_map(of_kind) {
            Some(option) => json!({ "outcome": "selected", "optionId": option["optionId"].text() }),
            None => json!({ "outcome": "cancelled" }),
        }
    }

    fn merge(&mut self, update: &Json) -> usize {
        let id = update["toolCallId"].text();
        let position = self.unfinished.iter().position(|tool| tool.id == id).unwrap_or_else(|| {
            self.unfinished.push(Tool { id: id.into(), ..Tool::default() });
            self.unfinished.len() - 1
        });
        let tool = &mut self.unfinished[position];
        let content: Vec<String> = update["content"].items().iter().map(readable_content).collect();
        let output = if content.is_empty() { update["rawOutput"].readable() } else { content.join("\n") };
        for (field, value) in [
            (&mut tool.kind, update["kind"].readable()),
            (&mut tool.name, update["name"].readable()),
            (&mut tool.title, update["title"].readable()),
            (&mut tool.input, update["rawInput"].tool_input()),
            (&mut tool.output, output),
        ] {
            if !matches!(value.as_str(), "" | "{}") {
                *field = value;
            }
        }
        position
    }
}

impl Tool {
    fn show(&mut self, run: &mut Run) {
        if !std::mem::replace(&mut self.is_shown, true) {
            let name = [&self.name, &self.kind].into_iter().find(|name| !name.is_empty());
            let input = if self.input.is_empty() { &self.title } else { &self.input };
            run.tool_call(&self.id, name.map_or("other", String::as_str), input.clone());
        }
    }
}

fn readable_content(content: &Json) -> String {
    match content["type"].text() {
        "diff" => format!("Changed {}", content["path"].text()),
        _ => content["content"].or(content).readable(),
    }
}

/// Agents ask under the kind `other` before they leave the working directory, as they must for the input file.
fn only_opens_run_folders(call: &Json, request: &RunRequest) -> bool {
    let is_inside = |location: &Json| {
        let path = location["path"].text();
        let mut rests = request.folders().filter_map(|folder| path.strip_prefix(folder));
        !path.contains("/..") && rests.any(|rest| rest.is_empty() || rest.starts_with('/'))
    };
    let locations = call["locations"].items();
    call["rawInput"]["command"].is_null() && !locations.is_empty() && locations.iter().all(is_inside)
}
