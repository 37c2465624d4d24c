//! Development tasks, run as `cargo xtask <task>`.

mod adapters;
mod bench;
mod ci;
mod command;
mod setup;

use anyhow::{Result, bail};

const USAGE: &str = "Usage: cargo xtask <task>

  adapters         rebuild the components in adapters/prebuilt
  bench [PART...]  measure a release build, or only the named parts
  ci [STEP...]     set up and run every check, or only the named steps";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first() {
        Some((task, rest)) if task == "adapters" => adapters::run(rest),
        Some((task, parts)) if task == "bench" => bench::run(parts),
        Some((task, steps)) if task == "ci" => ci::run(steps),
        _ => bail!(USAGE),
    }
}
