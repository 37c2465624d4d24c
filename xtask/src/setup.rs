//! Installs what the checks need. What is there already is left alone.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::command::{command, has_program, output, repository_root, run};

/// Programs that the tests run, each with its Debian package.
const PROGRAMS: [(&str, &str); 12] = [
    ("bwrap", "bubblewrap"),
    ("chromium", "chromium"),
    ("curl", "curl"),
    ("git", "git"),
    ("ip", "iproute2"),
    ("man", "man-db"),
    ("nginx", "nginx-light"),
    ("openssl", "openssl"),
    ("ps", "procps"),
    ("sqlite3", "sqlite3"),
    ("systemd-analyze", "systemd"),
    ("unshare", "util-linux"),
];

/// With these, the standard library is built for WebAssembly from source.
const WEBASSEMBLY_PACKAGES: [&str; 3] = ["rustc-web", "cargo-web", "rust-web-src"];

pub fn install_everything() -> Result<()> {
    ensure!(has_program("npm"), "The checks need Node.js 20.19+ or 22.12+, with npm (https://nodejs.org).");
    system_packages()?;
    web_packages()?;
    run(&mut command("node tests/support/install-clis.mjs"))
}

fn system_packages() -> Result<()> {
    let mut missing: Vec<&str> =
        PROGRAMS.iter().filter(|(program, _)| !has_program(program)).map(|(_, package)| *package).collect();
    if !has_webassembly_target() {
        missing.extend(WEBASSEMBLY_PACKAGES.iter().filter(|package| !is_installed(package)));
    }
    if output(command("/usr/bin/python3 -c").arg("import ensurepip")).is_none() {
        missing.push("python3-venv");
    }
    if missing.is_empty() {
        return Ok(());
    }

    let packages = missing.join(" ");
    let is_root = output(&mut command("id -u")).as_deref() == Some("0");
    ensure!(
        has_program("apt-get") && (is_root || has_program("sudo")),
        "Install these Debian packages, or your system's equivalents, and run this again: {packages}\n\
         `rustup target add wasm32-wasip2` makes those named *-web unnecessary."
    );
    let apt = format!("{} env DEBIAN_FRONTEND=noninteractive apt-get -q", if is_root { "" } else { "sudo" });
    run(&mut command(&format!("{apt} update")))?;
    run(&mut command(&format!("{apt} install -y --no-install-recommends {packages}")))
}

fn has_webassembly_target() -> bool {
    output(&mut command("rustc --print target-libdir --target wasm32-wasip2"))
        .is_some_and(|folder| Path::new(&folder).is_dir())
}

fn is_installed(package: &str) -> bool {
    output(command("dpkg-query --show --showformat=${db:Status-Status}").arg(package)).as_deref() == Some("installed")
}

fn web_packages() -> Result<()> {
    let web = repository_root().join("web");
    let lock = fs::read(web.join("package-lock.json")).context("Could not read web/package-lock.json")?;
    let installed_lock = web.join("node_modules/installed-lock.json");
    if fs::read(&installed_lock).ok().as_ref() != Some(&lock) {
        run(command("npm ci --no-audit --no-fund").current_dir(&web))?;
        fs::write(installed_lock, lock)?;
    }
    Ok(())
}
