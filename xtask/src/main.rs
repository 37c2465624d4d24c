//! Development tasks, run as `cargo xtask <task>`.

mod adapters;
mod bench;
mod ci;
mod command;
mod package;
mod setup;

use anyhow::{Result, bail};

const USAGE: &str = "Usage: cargo xtask <task>

  adapters         rebuild the components in adapters/prebuilt
  bench [PART...]  measure a release build, or only the named parts
  ci [STEP...]     set up and run every check, or only the named steps
  package          make the archive and npm packages in dist/ (--binary FILE skips the build; --out FOLDER)";

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.split_first() {
        Some((task, rest)) if task == "adapters" => adapters::run(rest),
        Some((task, parts)) if task == "bench" => bench::run(parts),
        Some((task, steps)) if task == "ci" => ci::run(steps),
        Some((task, rest)) if task == "package" => package::run(rest),
        _ => bail!(USAGE),
    }
}
