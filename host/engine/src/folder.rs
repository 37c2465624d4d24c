//! The folders of the server's machine, for choosing where agents work.

use std::path::Path;

use malamar_core::{
    Error, Result,
    sandbox::{Folder, FolderListing},
    text::fold_case,
};

use crate::{Engine, data_dir::expand_home};

const MOST_FOLDERS: usize = 1000;

impl Engine {
    /// The home folder, if `path` is empty.
    pub async fn folders(&self, path: String, with_hidden: bool) -> Result<FolderListing> {
        let path = expand_home(Path::new(if path.trim().is_empty() { "~" } else { path.trim() }));
        tokio::task::spawn_blocking(move || list(&path, with_hidden)).await.map_err(Error::internal)?
    }
}

fn list(path: &Path, with_hidden: bool) -> Result<FolderListing> {
    let path = path.canonicalize().ok().filter(|real| path.is_absolute() && real.is_dir());
    let path = path.ok_or_else(|| Error::invalid("The specified path does not exist or is not a valid directory"))?;
    let entries =
        path.read_dir().map_err(|error| Error::invalid(format!("Cannot read {}: {error}", path.display())))?;
    let is_folder =
        |entry: &std::fs::DirEntry| entry.file_type().is_ok_and(|kind| !kind.is_file()) && entry.path().is_dir();
    let names = entries.flatten().filter(is_folder).filter_map(|entry| entry.file_name().into_string().ok());
    let mut names: Vec<_> = names.filter(|name| with_hidden || !name.starts_with('.')).collect();
    names.sort_by_cached_key(|name| fold_case(name));
    let text = |path: &Path| path.to_string_lossy().into_owned();
    let folder = |name: String| {
        let path = path.join(&name);
        Folder { name, path: text(&path), is_repository: path.join(".git").exists() }
    };
    Ok(FolderListing {
        path: text(&path),
        parent: path.parent().map(text),
        is_repository: path.join(".git").exists(),
        truncated: names.len() > MOST_FOLDERS,
        folders: names.into_iter().take(MOST_FOLDERS).map(folder).collect(),
    })
}
