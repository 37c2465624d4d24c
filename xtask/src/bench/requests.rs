//! Requests a second, from `wrk` on 16 connections.

use std::{
    io::{Read, Write},
    net::TcpListener,
    path::Path,
    process::Command,
    thread,
};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::{report, scale::sqlite, server::Server, timed};

pub fn lists(binary: &Path) -> Result<()> {
    let server = Server::start(binary)?;
    let tasks = server.workspace(1)?;
    let mut run_task = server.task_runner(tasks.clone())?;
    (0..50).try_for_each(|_| run_task())?;
    drop(run_task);
    let floor = wrk(&server, serve_canned(server.client()?.get(&tasks)?)?, &tasks, "")?;
    let floor = || format!("{floor:.0} a second, the same bytes from a bare socket");
    let rate = wrk(&server, server.port, &tasks, "")?;
    report("list of 50 tasks", format!("{rate:.0} a second"), floor(), "25,000");
    let always_new = "n = 0; request = function() n = n + 1; return wrk.format(nil, wrk.path .. '?n=' .. n) end";
    let rate = wrk(&server, server.port, &tasks, always_new)?;
    report("the same, read afresh each time", format!("{rate:.0} a second"), floor(), "none");
    Ok(())
}

pub fn comments(binary: &Path) -> Result<()> {
    const ROWS: usize = 20_000;
    let server = Server::start(binary)?;
    // The task is open and its agent never answers, so each comment takes the whole path, queue item included.
    server.script_runs("exec /bin/sleep 600")?;
    let task = server.client()?.create(&server.workspace(1)?, json!({"summary": "Measure"}))?;
    let script = r#"wrk.method = "POST"; wrk.body = '{"content":"Please also cover the empty list in the tests."}'"#;
    let rate = wrk(&server, server.port, &format!("/tasks/{task}/comments"), script)?;

    let inserts = "INSERT INTO rows VALUES ('Please also cover the empty list in the tests.');\n".repeat(ROWS);
    let script =
        format!("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; CREATE TABLE rows (text);\n{inserts}");
    let floor = ROWS as f64 / timed(|| sqlite(&server.path("floor.db"), &script))?.as_secs_f64();
    report(
        "comments written",
        format!("{rate:.0} a second"),
        format!("{floor:.0} a second, one-row commits in `sqlite3`"),
        "8,000",
    );
    Ok(())
}

fn wrk(server: &Server, port: u16, path: &str, script: &str) -> Result<f64> {
    std::fs::write(server.path("script.lua"), script)?;
    let mut command = Command::new("wrk");
    command.args(["-t1", "-c16", "-d5s", "-s"]).arg(server.path("script.lua"));
    let output = command.arg(format!("http://127.0.0.1:{port}/api{path}")).output().context("wrk is not installed")?;
    let text = String::from_utf8_lossy(&output.stdout);
    ensure!(!text.contains("Non-2xx") && !text.contains("Socket errors"), "Some requests failed:\n{text}");
    Ok(text.lines().find_map(|line| line.strip_prefix("Requests/sec:")).context("wrk gave no rate")?.trim().parse()?)
}

/// Answers every request with `body`, and gives the port.
fn serve_canned(body: Vec<u8>) -> Result<u16> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let port = listener.local_addr()?.port();
    let reply = [format!("HTTP/1.1 200 OK\r\ncontent-length: {}\r\n\r\n", body.len()).into_bytes(), body].concat();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let reply = reply.clone();
            thread::spawn(move || {
                while stream.read(&mut [0; 1024]).is_ok_and(|count| count > 0) && stream.write_all(&reply).is_ok() {}
            });
        }
    });
    Ok(port)
}
