//! Turns of the Agent Client Protocol that the recordings do not have.

use malamar_core::adapter::*;
use malamar_core::transcript::Usage;
use malamar_plugins::replay::sample_request;
use serde_json::{Value, json};

use crate::support::*;

fn response(id: u32, result: Value) -> Value {
    json!({ "jsonrpc": "2.0", "id": id, "result": result })
}

fn opening() -> Vec<Value> {
    vec![response(1, json!({ "protocolVersion": 1 })), response(2, json!({ "sessionId": "s1" }))]
}

async fn converse(request: &RunRequest, messages: &[Value]) -> Value {
    run("acp", request, &messages.iter().map(stdout).collect::<Vec<_>>(), 0).await
}

fn last_reply(result: &Value) -> Value {
    serde_json::from_str(result["replies"].as_array().unwrap().last().unwrap().as_str().unwrap()).unwrap()
}

#[tokio::test]
async fn permission_follows_the_level_and_is_never_given_for_always() {
    let options = ["allow_always", "allow_once", "reject_always", "reject_once"];
    let options = options.map(|kind| json!({ "optionId": kind, "name": kind, "kind": kind }));
    for (permission, kind, path, expected) in [
        (PermissionLevel::Full, "execute", "/", "allow_once"),
        (PermissionLevel::Edit, "edit", "/home/user/project/a", "allow_once"),
        (PermissionLevel::Edit, "execute", "/tmp/malamar/input.md", "reject_once"),
        (PermissionLevel::Edit, "other", "/tmp/malamar/input.md", "allow_once"),
        (PermissionLevel::Edit, "other", "/tmp/malamar/../elsewhere", "reject_once"),
        (PermissionLevel::Edit, "other", "/tmp/malamar2", "reject_once"),
    ] {
        // The kind comes in an earlier update, as the protocol allows.
        let update = json!({ "sessionUpdate": "tool_call", "toolCallId": "t", "title": "Tool", "kind": kind });
        let params = json!({ "toolCall": { "toolCallId": "t", "locations": [{ "path": path }] }, "options": options });
        let mut messages = opening();
        messages.push(json!({ "method": "session/update", "params": { "update": update } }));
        // The agent's ids are its own, so they may equal the adapter's.
        messages.push(json!({ "id": 4, "method": "session/request_permission", "params": params }));
        let result = converse(&RunRequest { permission, ..sample_request() }, &messages).await;
        let outcome = json!({ "outcome": { "outcome": "selected", "optionId": expected } });
        assert_eq!(last_reply(&result), response(4, outcome), "{kind} {path}");
    }
}

#[tokio::test]
async fn an_unknown_request_gets_an_error_and_an_unknown_notification_nothing() {
    let messages = [json!({ "id": "a", "method": "terminal/create" }), json!({ "method": "_vendor/hello" })];
    let result = converse(&sample_request(), &messages).await;
    let error = json!({ "code": -32601, "message": "Method not found" });
    assert_eq!(last_reply(&result), json!({ "jsonrpc": "2.0", "id": "a", "error": error }));
    assert_eq!(result["replies"].as_array().unwrap().len(), 1);
}

#[tokio::test]
async fn each_way_of_failing_has_its_kind() {
    let error = |id: u32, code: i32| json!({ "id": id, "error": { "code": code, "message": "No" } });
    let after_opening = |last: Value| [opening(), vec![last]].concat();
    for (messages, kind) in [
        (vec![], "setup"),
        (vec![response(1, json!({ "protocolVersion": 2 }))], "setup"),
        (vec![opening().remove(0), error(2, -32000)], "auth"),
        (opening(), "other"),
        (after_opening(error(4, 429)), "rateLimit"),
        (after_opening(error(4, -32603)), "other"),
        (after_opening(response(4, json!({ "stopReason": "refusal" }))), "other"),
    ] {
        let outcome = converse(&sample_request(), &messages).await["outcome"].take();
        assert!(!outcome[kind].is_null(), "{outcome} after {messages:?}");
    }
}

#[tokio::test]
async fn a_model_is_never_silently_ignored() {
    let result = converse(&RunRequest { model: Some("big".into()), ..sample_request() }, &opening()).await;
    assert_eq!(result["progress"], "hopeless");
    assert!(result["outcome"]["setup"].as_str().unwrap().contains("no choice of model"));
}

#[tokio::test]
async fn a_session_is_resumed_only_where_the_agent_can() {
    let resume = Some(Resume { session_id: "old".into(), earlier_usage: Usage::default() });
    let request = RunRequest { resume, ..sample_request() };
    assert!(converse(&request, &opening()).await["outcome"]["sessionLost"].is_string());

    let abilities = json!({ "sessionCapabilities": { "resume": {} } });
    let agent = response(1, json!({ "protocolVersion": 1, "agentCapabilities": abilities }));
    let result = converse(&request, &[agent, response(2, json!({}))]).await;
    assert!(result["replies"][0].as_str().unwrap().contains("session/resume"));
    assert_eq!(last_reply(&result)["params"]["sessionId"], "old");
}
