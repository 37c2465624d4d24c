//! Works out what a confined command sees of the file system.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use crate::Command;

/// A read-only mount does not stop a connection, and the services behind these start processes for whoever asks.
const SERVICE_SOCKETS: &[&str] = &[
    "/run/docker.sock",
    "/run/containerd/containerd.sock",
    "/run/podman/podman.sock",
    "/run/dbus/system_bus_socket",
    "/run/systemd/private",
];

/// Where two apply to one path, the later wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mount {
    /// Empty, writable, and gone after the run.
    Scratch,
    Readable,
    Writable,
    Hidden,
    Blocked,
}

pub fn arguments(command: &Command, data_directory: &Path) -> io::Result<Vec<String>> {
    let mut arguments = Vec::from(["--ro-bind", "/", "/", "--dev", "/dev", "--proc", "/proc"].map(String::from));
    let mut finally = Vec::new();
    for (path, mount) in plan(command, data_directory) {
        let path = text(&path)?;
        match mount {
            Mount::Scratch => arguments.extend(["--tmpfs".into(), path]),
            Mount::Readable => arguments.extend(["--ro-bind-try".into(), path.clone(), path]),
            Mount::Writable => arguments.extend(["--bind".into(), path.clone(), path]),
            Mount::Blocked => arguments.extend(["--ro-bind".into(), "/dev/null".into(), path]),
            Mount::Hidden => {
                arguments.extend(["--tmpfs".into(), path.clone()]);
                finally.extend(["--remount-ro".into(), path]);
            }
        }
    }
    arguments.append(&mut finally);
    Ok(arguments)
}

/// The map's order puts each folder before what it holds, so the most specific mount counts.
fn plan(command: &Command, data_directory: &Path) -> BTreeMap<PathBuf, Mount> {
    let runtime_folder = format!("/run/user/{}", rustix::process::geteuid().as_raw());
    let scratch: Vec<_> = ["/tmp", "/var/tmp", &runtime_folder].iter().flat_map(std::fs::canonicalize).collect();
    let writable: Vec<_> = command.writable.iter().filter_map(|path| resolve(path, command, true)).collect();
    let mut tools = tools_in(&scratch, command);
    tools.retain(|tool| !writable.iter().any(|folder| tool.starts_with(folder)));

    let mut mounts = BTreeMap::new();
    let mut add = |paths: Vec<PathBuf>, mount: Mount| {
        for path in paths {
            mounts.entry(path).and_modify(|earlier: &mut Mount| *earlier = mount.max(*earlier)).or_insert(mount);
        }
    };
    add(scratch, Mount::Scratch);
    for folder in command.lockable.iter().flat_map(std::fs::canonicalize) {
        let entries = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        add(entries.filter(|entry| entry.extension().is_none_or(|kind| kind != "lock")).collect(), Mount::Readable);
        add(vec![folder], Mount::Scratch);
    }
    add(tools, Mount::Readable);
    add(command.readable.iter().filter_map(|path| resolve(path, command, false)).collect(), Mount::Readable);
    add(writable, Mount::Writable);
    add(data_directory.canonicalize().into_iter().collect(), Mount::Hidden);
    add(SERVICE_SOCKETS.iter().flat_map(std::fs::canonicalize).collect(), Mount::Blocked);
    mounts
}

/// The real path of a grant, unless it is missing or an earlier command could have redirected it with a link.
fn resolve(path: &Path, command: &Command, create: bool) -> Option<PathBuf> {
    let outermost = command.writable.iter().filter(|folder| *folder != path && path.starts_with(folder)).min();
    if let Some(folder) = outermost {
        let expected = folder.canonicalize().ok()?.join(path.strip_prefix(folder).ok()?);
        return path.canonicalize().ok().filter(|real| *real == expected);
    }
    if create && path.extension().is_none() {
        // A CLI that has never run cannot make its own state folder inside. If this fails, the CLI will say so.
        let _ = std::fs::create_dir_all(path);
    }
    path.canonicalize().ok()
}

/// The entries of scratch folders that hold the program, the home folder or a folder on `PATH`.
fn tools_in(scratch: &[PathBuf], command: &Command) -> Vec<PathBuf> {
    let variables = command.environment.iter().filter(|(name, _)| name == "PATH" || name == "HOME");
    let named = variables.flat_map(|(_, value)| std::env::split_paths(value)).chain([command.program.clone()]);
    let paths = named.flat_map(|path| [path.canonicalize().ok(), Some(path)]).flatten();
    paths
        .filter_map(|path| {
            let entry = path.ancestors().find(|entry| scratch.iter().any(|folder| entry.parent() == Some(folder)))?;
            entry.canonicalize().ok().filter(|real| real == entry)
        })
        .collect()
}

pub fn text(path: &Path) -> io::Result<String> {
    let invalid = || io::Error::new(ErrorKind::InvalidInput, format!("The path {} is not UTF-8", path.display()));
    path.to_str().map(str::to_owned).ok_or_else(invalid)
}
