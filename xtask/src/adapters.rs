//! Builds the components in `adapters/prebuilt/`, and records which sources they came from.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

use crate::command::{command, repository_root, target_directory};

/// The bundled adapters, then the Qwen Code example and the component that tests the limits.
const COMPONENTS: &[&str] = &["acp", "claude", "codex", "gemini", "opencode", "shell", "qwen", "probe"];
const PREBUILT: &str = "adapters/prebuilt";
const HASH_FILE: &str = "adapters/prebuilt/sources.sha256";

pub fn run(args: &[String]) -> Result<()> {
    ensure!(args.is_empty(), "`cargo xtask adapters` takes no arguments");
    let root = repository_root();
    let output = command("sh build.sh --workspace")
        .current_dir(root.join("adapters"))
        .env("CARGO_TARGET_DIR", target_directory().join("adapters"))
        .stderr(Stdio::inherit())
        .output()
        .context("Could not start sh")?;
    ensure!(output.status.success(), "The adapters did not build");

    let built = PathBuf::from(String::from_utf8(output.stdout)?.trim_end());
    for name in COMPONENTS {
        let file = format!("{name}.wasm");
        let component = fs::read(built.join(&file)).with_context(|| format!("The build made no {file}"))?;
        let target = root.join(PREBUILT).join(&file);
        // Writing the same bytes again would make Cargo rebuild the host.
        if fs::read(&target).ok().as_ref() != Some(&component) {
            fs::write(target, &component)?;
        }
        println!("{PREBUILT}/{file:<16}{:>4} KB", component.len() / 1000);
    }
    Ok(fs::write(root.join(HASH_FILE), hash_of_sources(&root)? + "\n")?)
}

/// For CI, so that the tests run on what it built. Building first would hide committed components that are stale.
pub fn check_and_rebuild() -> Result<()> {
    ensure_fresh(&repository_root())?;
    run(&[])
}

fn ensure_fresh(root: &Path) -> Result<()> {
    ensure!(
        fs::read_to_string(root.join(HASH_FILE))?.trim() == hash_of_sources(root)?,
        "The components in {PREBUILT} are older than their sources. Run `cargo xtask adapters` and commit the result."
    );
    Ok(())
}

fn hash_of_sources(root: &Path) -> Result<String> {
    let mut files = Vec::new();
    for folder in ["adapters", "wit"] {
        find_sources(&root.join(folder), &mut files)?;
    }
    files.sort();
    let mut hash = Sha256::new();
    for file in files {
        hash.update(file.strip_prefix(root)?.as_os_str().as_encoded_bytes());
        hash.update(Sha256::digest(fs::read(&file)?));
    }
    Ok(hex::encode(hash.finalize()))
}

fn find_sources(folder: &Path, files: &mut Vec<PathBuf>) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') || name == "target" {
            continue;
        }
        if path.is_dir() {
            find_sources(&path, files)?;
        } else if [".rs", ".wit", "Cargo.toml", "Cargo.lock"].iter().any(|ending| name.ends_with(ending)) {
            files.push(path);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prebuilt_components_are_as_new_as_their_sources() {
        ensure_fresh(&repository_root()).unwrap();
    }

    #[test]
    fn an_edited_source_makes_the_components_stale() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        fs::create_dir_all(root.join(PREBUILT)).unwrap();
        fs::create_dir(root.join("wit")).unwrap();
        fs::write(root.join("adapters/lib.rs"), "one").unwrap();
        fs::write(root.join(HASH_FILE), hash_of_sources(root).unwrap()).unwrap();
        ensure_fresh(root).unwrap();

        fs::write(root.join("adapters/lib.rs"), "two").unwrap();
        assert!(ensure_fresh(root).unwrap_err().to_string().contains("cargo xtask adapters"));
    }

    #[test]
    fn prebuilt_components_hold_no_path_of_the_machine_that_built_them() {
        for name in COMPONENTS {
            let component = fs::read(repository_root().join(format!("{PREBUILT}/{name}.wasm"))).unwrap();
            let text = String::from_utf8_lossy(&component);
            for path in ["/.cargo/", "/.rustup/", "/rustlib/", "/home/", "/Users/", "/registry/src/"] {
                assert!(!text.contains(path), "{name}.wasm holds {path}");
            }
        }
    }
}
