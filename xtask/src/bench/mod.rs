//! `cargo xtask bench`: what the host costs, each figure beside its floor. It needs Linux, `wrk` and `sqlite3`.

mod client;
mod crowd;
mod requests;
mod runs;
mod scale;
mod server;

use std::{
    path::{Path, PathBuf},
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};

type Part = fn(&Path) -> Result<()>;

const PARTS: &[(&str, Part)] = &[
    ("runs", runs::overhead),
    ("start", runs::start_and_idle),
    ("lists", requests::lists),
    ("comments", requests::comments),
    ("flood", runs::flood),
    ("crowd", crowd::measure),
    ("scale", scale::measure),
];

pub fn run(names: &[String]) -> Result<()> {
    if names.first().is_some_and(|name| name == crowd::TICKER) {
        return crowd::tick();
    }
    let known: Vec<_> = PARTS.iter().map(|(name, _)| *name).collect();
    ensure!(names.iter().all(|name| known.contains(&name.as_str())), "The parts are: {}", known.join(", "));
    let binary = match std::env::var_os("MALAMAR_BIN") {
        Some(binary) => std::path::absolute(binary)?,
        None => build_release()?,
    };
    println!("| measure | Malamar | floor | goal |\n|---|---|---|---|");
    for (name, part) in PARTS.iter().filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name)) {
        part(&binary).with_context(|| format!("The part '{name}' failed"))?;
    }
    Ok(())
}

fn build_release() -> Result<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let status = Command::new(env!("CARGO")).args(["build", "--release", "--locked"]).current_dir(&root).status()?;
    ensure!(status.success(), "The release build failed");
    let target = std::env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into());
    Ok(root.join(target).join("release/malamar"))
}

fn report(measure: &str, figure: String, floor: String, goal: &str) {
    println!("| {measure} | {figure} | {floor} | {goal} |");
}

/// Milliseconds, at `share` of the way from the least to the most.
fn percentile(mut samples: Vec<Duration>, share: f64) -> f64 {
    samples.sort();
    let index = (samples.len() as f64 * share) as usize;
    samples.get(index).or(samples.last()).map_or(f64::NAN, |sample| sample.as_secs_f64() * 1000.0)
}

fn timed(action: impl FnOnce() -> Result<()>) -> Result<Duration> {
    let start = Instant::now();
    action().map(|()| start.elapsed())
}

/// The median of `count` tries, in milliseconds.
fn median(count: usize, mut action: impl FnMut() -> Result<()>) -> Result<f64> {
    Ok(percentile((0..count).map(|_| timed(&mut action)).collect::<Result<_>>()?, 0.5))
}
