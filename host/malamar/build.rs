//! Builds the web app into `$OUT_DIR/assets`, which `http/web.rs` embeds. The source tree is only read.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs, io};

/// Names a finished build of the web app, to embed in place of running npm.
const PREBUILT_VARIABLE: &str = "MALAMAR_WEB_DIST";
const LOCK_FILE: &str = "package-lock.json";
/// What the build reads, inside `web/`.
const SOURCES: [&str; 7] =
    ["package.json", LOCK_FILE, "index.html", "tsconfig.json", "vite.config.ts", "public", "src"];
const HOW_TO_MEND: &str = "Building Malamar's web app needs Node.js 20.19+ or 22.12+ with npm (https://nodejs.org), and \
    access to the npm registry. To build without them, set MALAMAR_WEB_DIST to a folder made by `npm run build` in web/.";

fn main() -> ExitCode {
    match prepare_assets() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            for line in error.to_string().lines() {
                println!("cargo::error={line}");
            }
            ExitCode::FAILURE
        }
    }
}

fn prepare_assets() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed={PREBUILT_VARIABLE}");
    let package = cargo_folder("CARGO_MANIFEST_DIR")?;
    let output = cargo_folder("OUT_DIR")?;
    let root = package.join("../..");
    let built = match env::var_os(PREBUILT_VARIABLE).filter(|folder| !folder.is_empty()) {
        Some(folder) => prebuilt(root.join(folder))?,
        None => build(&root.join("web"), &output.join("web"))?,
    };
    replace(&built, &output.join("assets"))
}

fn cargo_folder(variable: &str) -> io::Result<PathBuf> {
    env::var_os(variable).map(PathBuf::from).ok_or_else(|| io::Error::other(format!("Cargo did not set {variable}")))
}

fn prebuilt(folder: PathBuf) -> io::Result<PathBuf> {
    println!("cargo::rerun-if-changed={}", folder.display());
    if folder.join("index.html").is_file() {
        return Ok(folder);
    }
    Err(io::Error::other(format!(
        "{PREBUILT_VARIABLE} names {}, which has no index.html. Run `npm run build` in web/ and name web/dist.",
        folder.display()
    )))
}

fn build(sources: &Path, scratch: &Path) -> io::Result<PathBuf> {
    fs::create_dir_all(scratch)?;
    for name in SOURCES {
        println!("cargo::rerun-if-changed={}", sources.join(name).display());
        replace(&sources.join(name), &scratch.join(name))?;
    }
    // Written last, so that an interrupted install is done again.
    let installed_lock = scratch.join("node_modules/installed-lock.json");
    let lock = fs::read(scratch.join(LOCK_FILE))?;
    if fs::read(&installed_lock).ok().as_ref() != Some(&lock) {
        npm(scratch, &["ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"])?;
        fs::write(installed_lock, lock)?;
    }
    npm(scratch, &["run", "build"])?;
    Ok(scratch.join("dist"))
}

fn npm(folder: &Path, arguments: &[&str]) -> io::Result<()> {
    let output = Command::new("npm")
        .args(arguments)
        .current_dir(folder)
        .output()
        .map_err(|error| io::Error::other(format!("Could not run npm: {error}.\n{HOW_TO_MEND}")))?;
    if output.status.success() {
        return Ok(());
    }
    let details = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(format!("`npm {}` failed:\n{}\n{HOW_TO_MEND}", arguments.join(" "), details.trim())))
}

/// Copies a file or a folder, leaving nothing of an earlier copy.
fn replace(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::read(from)
            .and_then(|contents| fs::write(to, contents))
            .map_err(|error| io::Error::other(format!("Could not copy {}: {error}", from.display())));
    }
    if to.exists() {
        fs::remove_dir_all(to)?;
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        replace(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}
