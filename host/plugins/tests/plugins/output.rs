//! Output that the recordings do not have.

use malamar_core::adapter::*;
use malamar_core::transcript::Usage;
use malamar_plugins::replay::sample_request;
use serde_json::{Value, json};

use crate::support::*;

async fn events(name: &'static str, events: &[Value], code: i32) -> Value {
    run(name, &sample_request(), &events.iter().map(stdout).collect::<Vec<_>>(), code).await
}

fn usage(input: u64, output: u64, cached: u64, cost: Option<f64>) -> Usage {
    Usage {
        input_tokens: input,
        output_tokens: output,
        cache_read_tokens: cached,
        cache_write_tokens: 0,
        cost_usd: cost,
    }
}

#[tokio::test]
async fn unknown_lines_appear_raw_and_leave_the_verdict_to_the_exit_code() {
    let lines = [stdout("plain"), stdout(r#"{"type":"novelty"}"#), stdout("{broken"), stderr("complaint")];
    for name in ["claude", "codex", "gemini", "opencode", "qwen"] {
        let result = run(name, &sample_request(), &lines, 0).await;
        let raw = lines.iter().map(|line| json!({ "type": "raw", "stream": line.stream, "text": line.text }));
        assert_eq!(result["events"], raw.collect::<Value>());
        assert_eq!(result["outcome"], json!({ "answer": { "structured": null, "finalText": null } }));
        assert_eq!(run(name, &sample_request(), &lines, 3).await["outcome"], json!({ "other": "" }));
    }
}

#[tokio::test]
async fn half_an_emoji_does_not_lose_the_answer() {
    let line = stdout(r#"{"type":"result","result":"\\ud83d \ud83d\ude00 \ud83d"}"#);
    let result = run("claude", &sample_request(), &[line], 0).await;
    assert_eq!(result["outcome"]["answer"]["finalText"], "\\ud83d 😀 \u{fffd}");
}

#[tokio::test]
async fn a_resumed_run_counts_only_its_own_usage() {
    let resume = Some(Resume { session_id: "s1".into(), earlier_usage: usage(100, 10, 1000, Some(0.5)) });
    let request = RunRequest { resume, ..sample_request() };
    let claude = json!({
        "type": "result",
        "total_cost_usd": 0.75,
        "usage": { "input_tokens": 20, "output_tokens": 5, "cache_read_input_tokens": 300 },
        "modelUsage": {
            "main": { "inputTokens": 120, "outputTokens": 15, "cacheReadInputTokens": 1300 },
            "sub-agent": { "inputTokens": 7, "outputTokens": 1 },
        },
    });
    assert_eq!(run("claude", &request, &[stdout(claude)], 0).await["usage"], json!(usage(27, 6, 300, Some(0.25))));
    let total = json!({ "input_tokens": 1420, "cached_input_tokens": 1300, "output_tokens": 15 });
    let codex = json!({ "type": "turn.completed", "usage": total });
    assert_eq!(run("codex", &request, &[stdout(codex)], 0).await["usage"], json!(usage(20, 5, 300, None)));
}

#[tokio::test]
async fn gemini_counts_thinking_as_output_and_the_cache_apart() {
    let stats = json!({ "total_tokens": 170, "input_tokens": 100, "output_tokens": 20, "cached": 60 });
    let result = events("gemini", &[json!({ "type": "result", "status": "success", "stats": stats })], 0).await;
    assert_eq!(result["usage"], json!(usage(40, 70, 60, None)));
}

#[tokio::test]
async fn a_limit_comes_with_the_time_at_which_it_lifts() {
    let reset = |result: Value| result["outcome"]["rateLimit"]["reset"].clone();
    let claude = [
        json!({ "type": "rate_limit_event", "rate_limit_info": { "status": "rejected", "resetsAt": 1_800_000_000 } }),
        json!({ "type": "assistant", "error": "rate_limit", "is_api_error_message": true }),
        json!({ "type": "result", "is_error": true, "result": "You've hit your limit" }),
    ];
    assert_eq!(reset(events("claude", &claude, 1).await), json!({ "atUnixSeconds": 1_800_000_000 }));

    let long_retry =
        json!({ "type": "system", "subtype": "api_retry", "error_status": 429, "retry_delay_ms": 900_000 });
    let result = events("claude", &[long_retry], 1).await;
    assert_eq!(result["progress"], "hopeless");
    assert_eq!(reset(result), json!({ "afterSeconds": 900 }));

    for (wait, seconds) in [("2 hours 5 minutes.", 7500), ("1h2m3s", 3723), ("23.4s", 24), ("250ms", 1)] {
        let message = format!("You've hit your usage limit. Try again in {wait}");
        let codex = json!({ "type": "turn.failed", "error": { "message": message } });
        assert_eq!(reset(events("codex", &[codex], 1).await), json!({ "afterSeconds": seconds }));
    }

    let data = json!({ "message": "Slow down", "statusCode": 429, "responseHeaders": { "retry-after": "90" } });
    let opencode = json!({ "type": "error", "error": { "name": "APIError", "data": data } });
    assert_eq!(reset(events("opencode", &[opencode], 1).await), json!({ "afterSeconds": 90 }));
}

#[tokio::test]
async fn a_refused_key_is_hopeless_at_its_first_sign() {
    for (name, file, sign) in [
        ("claude", "401.stdout", "\"error_status\":401"),
        ("codex", "401.stdout", "status 401"),
        ("gemini", "401.stderr", "\"code\":401"),
        ("opencode", "401.stdout", "\"statusCode\":401"),
    ] {
        let text = std::fs::read_to_string(repository(&format!("adapters/{name}/recordings/{file}"))).unwrap();
        let first = text.lines().find(|line| line.contains(sign)).unwrap();
        let line = if file.ends_with("stderr") { stderr(first) } else { stdout(first) };
        let (mut session, _) = adapter(name).await.start(&sample_request()).await.unwrap();
        assert_eq!(session.parse(vec![line]).await.unwrap().progress, Progress::Hopeless, "{name}");
        assert_eq!(session.parse(Vec::new()).await.unwrap().progress, Progress::Hopeless, "{name}");
        assert!(matches!(session.conclude(Exit::Ended).await.unwrap().outcome, Err(Failure::Auth(_))), "{name}");
    }
}

#[tokio::test]
async fn claude_on_a_subscription_gets_one_retry_to_renew_its_token() {
    let init = json!({ "type": "system", "subtype": "init", "apiKeySource": "none" });
    let retry =
        |attempt: u32| json!({ "type": "system", "subtype": "api_retry", "error_status": 401, "attempt": attempt });
    assert_eq!(events("claude", &[init.clone(), retry(1)], 0).await["progress"], "working");
    assert_eq!(events("claude", &[init, retry(1), retry(2)], 0).await["progress"], "hopeless");
}

#[tokio::test]
async fn an_answer_counts_although_the_host_had_to_end_the_cli() {
    let (mut session, _) = adapter("claude").await.start(&sample_request()).await.unwrap();
    let parsed = session.parse(vec![stdout(json!({ "type": "result", "result": "Done" }))]).await.unwrap();
    assert_eq!(parsed.progress, Progress::Answered);
    let reply = session.conclude(Exit::Ended).await.unwrap().outcome.unwrap();
    assert_eq!(reply.final_text.as_deref(), Some("Done"));
}

#[tokio::test]
async fn a_flood_larger_than_every_limit_of_one_call_is_parsed() {
    let (mut session, _) = adapter("claude").await.start(&sample_request()).await.unwrap();
    let parsed = session.parse(vec![stdout("x".repeat(1 << 20)); 70]).await.unwrap();
    assert_eq!(parsed.events.len(), 70);
}
