//! Finds a program, also when the server was started by a service manager with a bare `PATH`.

use std::cmp::Reverse;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustix::fs::Access;

use crate::process::HOMEBREW_FOLDERS;

/// Under the home folder.
const INSTALL_FOLDERS: &[&str] = &[
    ".local/bin",
    ".claude/local",
    ".opencode/bin",
    ".volta/bin",
    ".bun/bin",
    ".npm-global/bin",
    ".local/share/pnpm",
    "Library/pnpm",
    ".yarn/bin",
    ".local/share/mise/shims",
    ".asdf/shims",
    ".cargo/bin",
    ".linuxbrew/bin",
];

/// Folders under home that hold one folder per Node.js version, and where the programs are in each of those.
const VERSION_MANAGERS: &[(&str, &str)] = &[
    (".nvm/versions/node", "bin"),
    (".config/nvm/versions/node", "bin"),
    (".local/share/fnm/node-versions", "installation/bin"),
    (".fnm/node-versions", "installation/bin"),
    ("Library/Application Support/fnm/node-versions", "installation/bin"),
];

/// Gives the absolute path of an executable file.
///
/// A name with a slash is a path, which may begin with `~/`. Any other is sought in the absolute entries of
/// `path_variable`, then in the usual install folders. Links are kept, since some programs act on the name they are
/// called by.
pub fn find_program(name_or_path: &str, path_variable: Option<&OsStr>, home: Option<&Path>) -> Option<PathBuf> {
    if name_or_path.contains('/') {
        let path = match name_or_path.strip_prefix("~/") {
            Some(rest) => home?.join(rest),
            None => PathBuf::from(name_or_path),
        };
        return std::path::absolute(path).ok().filter(|path| is_executable(path));
    }
    let on_path = path_variable.into_iter().flat_map(std::env::split_paths);
    let under_home = home.into_iter().flat_map(|home| {
        let versioned = VERSION_MANAGERS.iter().flat_map(move |(root, programs)| {
            newest_first(&home.join(root)).into_iter().map(move |version| version.join(programs))
        });
        INSTALL_FOLDERS.iter().map(|folder| home.join(folder)).chain(versioned)
    });
    on_path
        .chain(under_home)
        .chain(HOMEBREW_FOLDERS.iter().map(PathBuf::from))
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(name_or_path))
        .find(|path| is_executable(path))
}

fn is_executable(path: &Path) -> bool {
    path.is_file() && rustix::fs::access(path, Access::EXEC_OK).is_ok()
}

fn newest_first(root: &Path) -> Vec<PathBuf> {
    let mut versions: Vec<_> = root.read_dir().into_iter().flatten().flatten().collect();
    versions.sort_by_cached_key(|entry| {
        let name = entry.file_name();
        let numbers = name.to_string_lossy();
        Reverse(numbers.trim_start_matches('v').split('.').map(|part| part.parse().unwrap_or(0)).collect::<Vec<u32>>())
    });
    versions.iter().map(|entry| entry.path()).collect()
}
