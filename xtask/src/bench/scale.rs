//! Whether a large database is slower than a small one.

use std::{
    io::Write,
    path::Path,
    process::{Command, Stdio},
    time::Duration,
};

use anyhow::{Context, Result, ensure};

use super::{percentile, report, server::Server, timed};

const MEASURES: [&str; 4] =
    ["pickup, to In Review", "page of 50 tasks", "page of a board's column", "page of comments"];

pub fn measure(binary: &Path) -> Result<()> {
    let servers = [filled(binary, 10_000)?, filled(binary, 100_000)?];
    let mut samples: [[Vec<Duration>; MEASURES.len()]; 2] = Default::default();
    // They take turns, so that both meet the same machine.
    for round in 0..10 {
        for ((server, tasks), samples) in servers.iter().zip(&mut samples) {
            let (mut run_task, mut client) = (server.task_runner(tasks.clone())?, server.client()?);
            for number in (1..=30).map(|number| round * 30 + number) {
                samples[0].push(timed(&mut run_task)?);
                let comments = format!("/tasks/task{}/comments?limit=50", number * 31);
                let pages = [format!("{tasks}?limit=50&offset=500"), format!("{tasks}?status=done&limit=50"), comments];
                for (page, samples) in pages.iter().zip(&mut samples[1..]) {
                    samples.push(timed(|| client.get(page).map(drop))?);
                }
            }
        }
    }
    let [small, large] = samples.map(|samples| samples.map(|samples| percentile(samples, 0.5)));
    for ((measure, small), large) in MEASURES.iter().zip(small).zip(large) {
        let measure = format!("100,000 tasks and 1,000,000 comments: {measure}");
        report(&measure, format!("{large:.2} ms, {:.2}×", large / small), format!("{small:.2} ms, at a tenth"), "1.5×");
    }
    Ok(())
}

/// A server with one workspace of `count` tasks that have ten comments each, and the path of those tasks.
fn filled(binary: &Path, count: usize) -> Result<(Server, String)> {
    let mut server = Server::start(binary)?;
    let tasks = server.workspace(1)?;
    let workspace = tasks.split('/').nth(2).unwrap_or_default();
    server.stop()?;
    let numbers = |last: usize| {
        format!("WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < {last})")
    };
    let script = format!(
        "PRAGMA cache_size = -500000; BEGIN;
         {} INSERT INTO tasks (id, workspace_id, summary, description, status, queued_order, created_at, updated_at)
            SELECT 'task' || n, '{workspace}', 'Task ' || n, hex(randomblob(100)), iif(n % 10, 'done', 'in_review'),
                iif(n % 10, NULL, n), n, n FROM numbers;
         INSERT INTO task_queue (id, task_id, status, created_at, updated_at)
            SELECT 'item' || seq, id, iif(queued_order, 'queued', 'completed'), 0, strftime('%s') * 1000 FROM tasks;
         {} INSERT INTO task_comments (id, task_id, author_type, author_name, content, created_at, updated_at)
            SELECT 'comment' || n, 'task' || (n % {count} + 1), 'user', 'User', 'Please look at case ' || n, n, n FROM numbers;
         COMMIT;",
        numbers(count),
        numbers(count * 10),
    );
    sqlite(&server.path(".malamar/malamar.db"), &script)?;
    server.launch()?;
    Ok((server, tasks))
}

pub fn sqlite(database: &Path, script: &str) -> Result<()> {
    let mut command = Command::new("sqlite3");
    command.args(["-bail", "-init", "/dev/null"]).arg(database).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut child = command.spawn().context("sqlite3 is not installed")?;
    child.stdin.take().context("There is no pipe")?.write_all(script.as_bytes())?;
    ensure!(child.wait()?.success(), "sqlite3 failed");
    Ok(())
}
