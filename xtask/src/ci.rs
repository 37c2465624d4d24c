//! Every check, in the order that finds mistakes soonest.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, bail, ensure};

use crate::command::{self, command, repository_root, target_directory};
use crate::setup;

struct Step {
    name: &'static str,
    /// Earlier steps whose results this one uses. They run with it, and it does not run if one of them fails.
    needs: &'static [&'static str],
    run: fn() -> Result<()>,
}

const WITH_BINARY: &[&str] = &["setup", "web-build", "build"];

const STEPS: &[Step] = &[
    Step { name: "setup", needs: &[], run: setup::install_everything },
    Step { name: "format", needs: &[], run: format },
    Step { name: "web-lint", needs: &["setup"], run: || npm("lint") },
    Step { name: "web-types", needs: &["setup"], run: || npm("typecheck") },
    Step { name: "web-build", needs: &["setup"], run: || npm("build") },
    Step { name: "adapters", needs: &["setup"], run: crate::adapters::check_and_rebuild },
    Step { name: "clippy", needs: &["setup", "web-build"], run: clippy },
    // With all targets, dependencies get the features that the tests need, and so are built only once.
    Step {
        name: "build",
        needs: &["setup", "web-build"],
        run: || run_tool("cargo build --locked --workspace --all-targets"),
    },
    Step { name: "rust-tests", needs: WITH_BINARY, run: || run_tool("cargo test --locked --workspace --no-fail-fast") },
    Step { name: "api-types", needs: WITH_BINARY, run: || npm("check:api") },
    Step { name: "black-box", needs: WITH_BINARY, run: black_box },
    Step { name: "browser", needs: WITH_BINARY, run: || npm("test:e2e") },
];

/// Runs the named steps and those that they need, or all of them. A failure does not hide later steps' results.
pub fn run(names: &[String]) -> Result<()> {
    let mut failed = Vec::new();
    let mut summary = String::new();
    for step in select(names)? {
        let outcome = if let Some(need) = step.needs.iter().find(|need| failed.contains(*need)) {
            format!("not run, because {need} failed")
        } else {
            println!("\n==> {}", step.name);
            let start = Instant::now();
            match (step.run)() {
                Ok(()) => format!("ok in {} s", start.elapsed().as_secs()),
                Err(error) => {
                    failed.push(step.name);
                    format!("FAILED: {error:#}")
                }
            }
        };
        summary += &format!("{:<12}{outcome}\n", step.name);
    }
    print!("\n{summary}");
    ensure!(failed.is_empty(), "These steps failed: {}", failed.join(", "));
    Ok(())
}

fn select(names: &[String]) -> Result<Vec<&'static Step>> {
    let mut wanted = Vec::new();
    for name in names {
        let Some(step) = STEPS.iter().find(|step| step.name == name) else {
            let known: Vec<_> = STEPS.iter().map(|step| step.name).collect();
            bail!("There is no step '{name}'. The steps are: {}", known.join(", "));
        };
        wanted.push(step.name);
        wanted.extend(step.needs);
    }
    Ok(STEPS.iter().filter(|step| names.is_empty() || wanted.contains(&step.name)).collect())
}

fn format() -> Result<()> {
    run_tool("cargo fmt --all --check")?;
    run_tool("cargo fmt --all --check --manifest-path adapters/Cargo.toml")
}

fn clippy() -> Result<()> {
    run_tool("cargo clippy --locked --workspace --all-targets -- -D warnings")?;
    run_tool("cargo clippy --locked --workspace --all-targets --manifest-path adapters/Cargo.toml -- -D warnings")
}

fn black_box() -> Result<()> {
    let mut files = Vec::new();
    find_tests(&repository_root().join("tests"), &mut files)?;
    files.sort();
    // The tests spend much of their time waiting for processes, so one file more than there are cores keeps them busy.
    let concurrency = std::thread::available_parallelism()?.get() + 1;
    command::run(tool(&format!("node --test --test-reporter=spec --test-concurrency={concurrency}")).args(files))
}

fn find_tests(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && path.file_name() != Some(OsStr::new("node_modules")) {
            find_tests(&path, files)?;
        } else if path.to_string_lossy().ends_with(".test.mjs") {
            files.push(path);
        }
    }
    Ok(())
}

fn npm(script: &str) -> Result<()> {
    run_tool(&format!("npm --prefix web run {script}"))
}

fn run_tool(line: &str) -> Result<()> {
    command::run(&mut tool(line))
}

/// A command that uses the web app and the binary that earlier steps built.
fn tool(line: &str) -> Command {
    let mut tool = command(line);
    tool.env("MALAMAR_WEB_DIST", repository_root().join("web/dist"));
    tool.env("MALAMAR_BIN", target_directory().join("debug/malamar"));
    tool
}
