//! What one run, one start and one flood of output cost.

use std::{path::Path, process::Stdio, thread::sleep, time::Duration};

use anyhow::{Result, ensure};
use serde_json::json;

use super::{median, percentile, report, server::Server, timed};

pub fn overhead(binary: &Path) -> Result<()> {
    const AGENTS: usize = 20;
    let server = Server::start(binary)?;
    let bare_spawn = || Ok(server.command(&server.path("bin/claude")).stdin(Stdio::piped()).output().map(drop)?);
    let (mut spawns, mut long_passes, mut short_passes) = (Vec::new(), Vec::new(), Vec::new());
    // They take turns, so that all three meet the same machine.
    for _ in 0..10 {
        for (agents, samples, count) in [(AGENTS, &mut long_passes, 5), (4, &mut short_passes, 20)] {
            let mut run_task = server.task_runner(server.workspace(agents)?)?;
            for _ in 0..count {
                samples.push(timed(&mut run_task)?);
            }
        }
        for _ in 0..50 {
            spawns.push(timed(bare_spawn)?);
        }
    }
    let (spawn, run, task) =
        (percentile(spawns, 0.5), percentile(long_passes, 0.5) / AGENTS as f64, percentile(short_passes, 0.5));
    let floor = || format!("{spawn:.2} ms, a bare spawn");
    report("one run of an instant CLI", format!("{run:.2} ms, {:.1}×", run / spawn), floor(), "2×");
    report(
        "task filed to In Review, four instant agents",
        format!("{task:.1} ms, {:.1}×", task / spawn),
        floor(),
        "12×",
    );
    Ok(())
}

pub fn start_and_idle(binary: &Path) -> Result<()> {
    const IDLE: Duration = Duration::from_secs(5);
    let mut server = Server::start(binary)?;
    let mut starts = Vec::new();
    for _ in 0..30 {
        server.client()?.get("/adapters")?;
        server.stop()?;
        starts.push(timed(|| server.launch())?);
    }
    let floor = median(30, || Ok(server.command(binary).arg("--version").output().map(drop)?))?;
    report(
        "warm start to first answer",
        format!("{:.1} ms", percentile(starts, 0.5)),
        format!("{floor:.1} ms, `malamar --version`"),
        "15 ms",
    );

    server.client()?.get("/adapters")?;
    sleep(Duration::from_secs(1));
    let cpu_before = server.cpu_time()?;
    sleep(IDLE);
    let cpu = server.cpu_time()?.saturating_sub(cpu_before).as_secs_f64() / IDLE.as_secs_f64() * 100.0;
    report(
        "idle, with adapters loaded",
        format!("{:.1} MB, of which {:.1} MB is code; {cpu:.2}% of a core", server.memory()?, server.mapped_files()?),
        "none".into(),
        "25 MB",
    );
    Ok(())
}

pub fn flood(binary: &Path) -> Result<()> {
    const COPIES: usize = 100;
    let server = Server::start(binary)?;
    let text = "The quick brown fox jumps over the \"lazy\" dog, café.\n".repeat(18);
    let line = json!({"type": "assistant", "message": {"id": "m", "content": [{"type": "text", "text": text}]}})
        .to_string()
        + "\n";
    let chunk = line.repeat(10_000_000_usize.div_ceil(line.len()));
    std::fs::write(server.path("chunk"), &chunk)?;
    let megabytes = (chunk.len() * COPIES) as f64 / 1e6;
    let print = format!("cat {}", "~/chunk ".repeat(COPIES));

    let floor = timed(|| {
        let status =
            server.command(Path::new("/bin/sh")).args(["-c", &format!("{print} | cat >/dev/null")]).status()?;
        ensure!(status.success(), "cat failed");
        Ok(())
    })?;
    server.script_runs(&print)?;
    let time = timed(server.task_runner(server.workspace(1)?)?)?;
    report(
        "one run that prints 1 GB",
        format!("{:.0} MB/s, peak {:.0} MB", megabytes / time.as_secs_f64(), server.peak_memory()?),
        format!("{:.0} MB/s, a bare pipe", megabytes / floor.as_secs_f64()),
        "100 MB/s, 100 MB",
    );
    Ok(())
}
