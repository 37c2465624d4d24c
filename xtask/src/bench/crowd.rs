//! Many runs at once, each printing steadily, with people watching.

use std::{
    io::{BufRead, BufReader, Write},
    path::Path,
    process::Stdio,
    thread,
    time::{Duration, Instant, SystemTime, UNIX_EPOCH},
};

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::json;

use super::{percentile, report, server::Server, timed};

/// The argument with which this program stands in for a CLI.
pub const TICKER: &str = "--ticker";
const RUNS: usize = 200;
const VIEWERS: usize = 50;
const LINE_INTERVAL: Duration = Duration::from_millis(10);
const WARM_UP: Duration = Duration::from_secs(3);
const MEASURED: Duration = Duration::from_secs(10);
const STAMP: &str = "printed at ";

/// Prints the time, as an agent's text, until its reader has gone.
pub fn tick() -> Result<()> {
    let mut due = Instant::now();
    loop {
        let now = SystemTime::now().duration_since(UNIX_EPOCH)?.as_micros();
        let line = format!(
            r#"{{"type":"assistant","message":{{"id":"m","content":[{{"type":"text","text":"{STAMP}{now}"}}]}}}}"#
        );
        if std::io::stdout().write_all((line + "\n").as_bytes()).is_err() {
            return Ok(());
        }
        due += LINE_INTERVAL;
        thread::sleep(due.saturating_duration_since(Instant::now()));
    }
}

pub fn measure(binary: &Path) -> Result<()> {
    let server = Server::start(binary)?;
    let ticker = std::env::current_exe()?;
    let floor = percentile(read_bare_pipes(&server, &ticker)?, 0.99);

    server.script_runs(&format!("exec '{}' bench {TICKER}", ticker.display()))?;
    let (mut client, mut tasks) = (server.client()?, Vec::new());
    for _ in 0..RUNS {
        let list = server.workspace(1)?;
        tasks.push((client.create(&list, json!({"summary": "Measure"}))?, list));
    }
    let start = Instant::now() + WARM_UP;
    let mut viewers = Vec::new();
    for (task, _) in tasks.iter().take(VIEWERS) {
        let mut events = server.client()?.subscribe(&format!("?watch={task}"))?;
        viewers.push(thread::spawn(move || delays(start, || events.wait_for("data:"))));
    }
    thread::sleep(WARM_UP);
    let mut requests = Vec::new();
    for (number, (_, list)) in tasks.iter().cycle().enumerate().take_while(|_| start.elapsed() < MEASURED) {
        requests.push(timed(|| client.get(&format!("{list}?n={number}")).map(drop))?);
        thread::sleep(LINE_INTERVAL);
    }
    let (memory, lines) = (server.memory()?, join(viewers)?);
    let expected = VIEWERS * (MEASURED.as_millis() / LINE_INTERVAL.as_millis()) as usize;
    ensure!(lines.len() > expected * 95 / 100, "The viewers saw only {} of {expected} lines", lines.len());
    report(
        "200 runs of 100 lines a second, 50 viewers",
        format!(
            "{memory:.0} MB, API p99 {:.1} ms, line to viewer p99 {:.1} ms",
            percentile(requests, 0.99),
            percentile(lines, 0.99)
        ),
        format!("line to reader p99 {floor:.1} ms, bare pipes"),
        "150 MB, 20 ms, 50 ms",
    );
    Ok(())
}

fn read_bare_pipes(server: &Server, ticker: &Path) -> Result<Vec<Duration>> {
    let start = Instant::now() + WARM_UP;
    let mut readers = Vec::new();
    for _ in 0..RUNS {
        let mut child = server.command(ticker).args(["bench", TICKER]).stdout(Stdio::piped()).spawn()?;
        let mut lines = BufReader::new(child.stdout.take().context("There is no pipe")?).lines();
        readers.push(thread::spawn(move || {
            let delays = delays(start, move || Ok(lines.next().context("The ticker has ended")??));
            child.wait()?;
            delays
        }));
    }
    join(readers)
}

/// How old each stamp is when it is read, from `start` on.
fn delays(start: Instant, mut next_line: impl FnMut() -> Result<String>) -> Result<Vec<Duration>> {
    let mut delays = Vec::new();
    while start.elapsed() < MEASURED {
        let (line, now) = (next_line()?, SystemTime::now().duration_since(UNIX_EPOCH)?);
        let stamps = line.split(STAMP).skip(1).filter_map(|rest| rest.split('"').next()?.parse().ok());
        delays.extend(
            stamps.filter(|_| Instant::now() >= start).map(|stamp| now.saturating_sub(Duration::from_micros(stamp))),
        );
    }
    Ok(delays)
}

fn join(readers: Vec<thread::JoinHandle<Result<Vec<Duration>>>>) -> Result<Vec<Duration>> {
    let delays = readers.into_iter().map(|reader| reader.join().map_err(|_| anyhow!("A reader panicked"))?);
    Ok(delays.collect::<Result<Vec<_>>>()?.concat())
}
