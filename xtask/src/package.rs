//! Makes this platform's release archive and npm packages.

use std::env::consts;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::command::{self, command, repository_root, target_directory};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// Rust's names for each system and processor, and then npm's.
const PLATFORMS: [[&str; 4]; 4] = [
    ["linux", "x86_64", "linux", "x64"],
    ["linux", "aarch64", "linux", "arm64"],
    ["macos", "x86_64", "darwin", "x64"],
    ["macos", "aarch64", "darwin", "arm64"],
];
/// Where each shell looks, under a prefix such as `/usr/local`.
const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "share/bash-completion/completions/malamar"),
    ("fish", "share/fish/vendor_completions.d/malamar.fish"),
    ("zsh", "share/zsh/site-functions/_malamar"),
];

pub fn run(arguments: &[String]) -> Result<()> {
    let (mut binary, mut out) = (None, repository_root().join("dist"));
    for pair in arguments.chunks(2) {
        match pair {
            [flag, file] if flag == "--binary" => binary = Some(path::absolute(file)?),
            [flag, folder] if flag == "--out" => out = path::absolute(folder)?,
            _ => bail!("Usage: cargo xtask package [--binary FILE] [--out FOLDER]"),
        }
    }
    let Some(&[.., os, cpu]) = PLATFORMS.iter().find(|names| names[..2] == [consts::OS, consts::ARCH]) else {
        bail!("There is no package for {} on {}", consts::OS, consts::ARCH);
    };
    let binary = binary.map_or_else(build, Ok)?;
    let version = ask(&binary, &["version"])?;
    ensure!(version.trim() == format!("malamar {VERSION}"), "{} is not malamar {VERSION}", binary.display());

    let name = format!("malamar-{VERSION}-{}-{}", consts::OS, consts::ARCH);
    pack(&out.join(format!("{name}.tar.gz")), &name, |folder| fill_archive(folder, &binary))?;
    pack(&out.join(format!("npm/malamar-{os}-{cpu}-{VERSION}.tgz")), "package", |folder| {
        let mut fields = json!({ "os": [os], "cpu": [cpu], "preferUnplugged": true });
        if os == "linux" {
            fields["libc"] = json!(["glibc"]);
        }
        describe(folder, &format!("@malamar/{os}-{cpu}"), &format!("Malamar's binary for {os} on {cpu}"), fields)?;
        copy_program(&binary, &folder.join("bin/malamar"))
    })?;
    pack(&out.join(format!("npm/malamar-{VERSION}.tgz")), "package", fill_launcher)
}

fn build() -> Result<PathBuf> {
    command::run(&mut command("cargo build --release --locked --package malamar"))?;
    Ok(target_directory().join("release/malamar"))
}

fn fill_archive(folder: &Path, binary: &Path) -> Result<()> {
    copy_program(binary, &folder.join("bin/malamar"))?;
    for (shell, file) in COMPLETIONS {
        write(&folder.join(file), ask(binary, &["completions", shell])?)?;
    }
    ask(binary, &["manual", &folder.join("share/man/man1").to_string_lossy()])?;
    copy_from_repository("LICENSE", &folder.join("share/doc/malamar"))
}

fn fill_launcher(folder: &Path) -> Result<()> {
    let binaries: Value = PLATFORMS.iter().map(|[.., os, cpu]| (format!("@malamar/{os}-{cpu}"), VERSION)).collect();
    let fields =
        json!({ "bin": { "malamar": "malamar.js" }, "engines": { "node": ">=18" }, "optionalDependencies": binaries });
    describe(folder, "malamar", "A team of coding agents that takes turns on your tasks", fields)?;
    copy_from_repository("xtask/npm/README.md", folder)?;
    copy_program(&repository_root().join("xtask/npm/malamar.js"), &folder.join("malamar.js"))
}

fn describe(folder: &Path, name: &str, description: &str, mut fields: Value) -> Result<()> {
    let license = env!("CARGO_PKG_LICENSE");
    for (field, value) in [("name", name), ("version", VERSION), ("description", description), ("license", license)] {
        fields[field] = value.into();
    }
    write(&folder.join("package.json"), format!("{fields:#}\n"))?;
    copy_from_repository("LICENSE", folder)
}

/// Makes a tarball of one folder, which `fill` fills, and a checksum file beside it.
fn pack(tarball: &Path, folder: &str, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let stage = tempfile::tempdir()?;
    fill(&stage.path().join(folder))?;
    make_parent(tarball)?;
    // Unpacked by root, the files must not belong to whoever has the builder's user id. macOS would add `._` files.
    let is_bsd = command::output(&mut command("tar --version")).is_some_and(|version| version.contains("bsdtar"));
    let owner = if is_bsd { "--uid 0 --gid 0" } else { "--owner=0 --group=0" };
    let mut tar = command(&format!("tar {owner} --numeric-owner --no-xattrs -czf"));
    tar.arg(tarball).current_dir(stage.path()).env("COPYFILE_DISABLE", "1");
    // Entries for folders would change the modes of those that a prefix has already, and replace links to folders.
    for file in files_under(stage.path())? {
        tar.arg(file.strip_prefix(stage.path())?);
    }
    command::run(&mut tar)?;

    let (contents, name) = (fs::read(tarball)?, tarball.file_name().unwrap_or_default().display());
    write(&tarball.with_added_extension("sha256"), format!("{}  {name}\n", hex::encode(Sha256::digest(&contents))))?;
    println!("{}  {} KB", tarball.display(), contents.len() / 1000);
    Ok(())
}

fn files_under(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        files.extend(files_under(&entry?.path())?);
    }
    files.sort();
    Ok(files)
}

/// What the binary prints. The packager's own configuration must not reach it.
fn ask(binary: &Path, arguments: &[&str]) -> Result<String> {
    let output = Command::new(binary).args(arguments).env_clear().output();
    let output = output.with_context(|| format!("Could not run {}", binary.display()))?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{} {}` failed: {said}", binary.display(), arguments.join(" "));
    Ok(String::from_utf8(output.stdout)?)
}

fn copy_program(from: &Path, to: &Path) -> Result<()> {
    copy(from, to)?;
    Ok(fs::set_permissions(to, fs::Permissions::from_mode(0o755))?)
}

fn copy_from_repository(file: &str, folder: &Path) -> Result<()> {
    copy(&repository_root().join(file), &folder.join(Path::new(file).file_name().unwrap_or_default()))
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    make_parent(to)?;
    fs::copy(from, to).with_context(|| format!("Could not copy {}", from.display()))?;
    Ok(())
}

fn write(file: &Path, contents: String) -> Result<()> {
    make_parent(file)?;
    fs::write(file, contents).with_context(|| format!("Could not write {}", file.display()))
}

fn make_parent(file: &Path) -> Result<()> {
    let folder = file.parent().unwrap_or(file);
    fs::create_dir_all(folder).with_context(|| format!("Could not make {}", folder.display()))
}
