//! File access on this machine, in folders where an agent or another user may have left a link or a FIFO.

use std::fs::{self, DirBuilder, File, Permissions};
use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::path::Path;

/// Up to this size the work costs less than a hop to a blocking thread.
const INLINE_BYTES: u64 = 256 * 1024;

pub(crate) fn create_private_folder(path: &Path) -> io::Result<()> {
    let create = || DirBuilder::new().mode(0o700).create(path);
    let created = create().or_else(|error| match (error.kind(), path.parent()) {
        (ErrorKind::NotFound, Some(parent)) => {
            DirBuilder::new().mode(0o700).recursive(true).create(parent)?;
            create()
        }
        _ => Err(error),
    });
    match created {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => adopt_folder(path),
        created => created,
    }
    .map_err(failed_to("create the folder", path))
}

fn adopt_folder(path: &Path) -> io::Result<()> {
    let metadata = fs::symlink_metadata(path)?;
    let refuse = |reason| Err(io::Error::new(ErrorKind::AlreadyExists, reason));
    if metadata.is_symlink() {
        refuse("a symbolic link has that name")
    } else if !metadata.is_dir() {
        refuse("a file has that name")
    } else if metadata.uid() != rustix::process::geteuid().as_raw() {
        refuse("it belongs to another user")
    } else if metadata.mode() & 0o777 != 0o700 {
        fs::set_permissions(path, Permissions::from_mode(0o700))
    } else {
        Ok(())
    }
}

pub(crate) async fn write(path: &Path, contents: Vec<u8>) -> io::Result<()> {
    let create = || File::options().write(true).create_new(true).mode(0o600).open(path);
    let written = async {
        let mut file = match create() {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => fs::remove_file(path).and_then(|()| create()),
            created => created,
        }?;
        by_size(contents.len() as u64, move || file.write_all(&contents)).await
    };
    written.await.map_err(failed_to("write", path))
}

pub(crate) async fn read(path: &Path, limit: u64) -> io::Result<Option<Vec<u8>>> {
    let too_large = move || io::Error::new(ErrorKind::FileTooLarge, format!("it is larger than {limit} bytes"));
    let not_regular = || io::Error::new(ErrorKind::InvalidInput, "it is not a regular file");
    let contents = async {
        let flags = libc::O_NOFOLLOW | libc::O_NONBLOCK | libc::O_NOCTTY;
        let file = match File::options().read(true).custom_flags(flags).open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            Err(error) if error.raw_os_error() == Some(libc::ELOOP) => return Err(not_regular()),
            opened => opened?,
        };
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(not_regular());
        }
        if metadata.len() > limit {
            return Err(too_large());
        }
        by_size(metadata.len(), move || {
            let mut contents = Vec::with_capacity(metadata.len() as usize);
            file.take(limit.saturating_add(1)).read_to_end(&mut contents)?;
            if contents.len() as u64 > limit { Err(too_large()) } else { Ok(Some(contents)) }
        })
        .await
    };
    contents.await.map_err(failed_to("read", path))
}

pub(crate) fn remove_file(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(()),
        removed => removed.map_err(failed_to("remove", path)),
    }
}

pub(crate) async fn remove_folder(path: &Path) -> io::Result<()> {
    let folder = path.to_owned();
    let removed = tokio::task::spawn_blocking(move || {
        fs::remove_dir_all(&folder).or_else(|error| match error.kind() {
            ErrorKind::NotFound => Ok(()),
            ErrorKind::PermissionDenied => make_writable(&folder).and_then(|()| fs::remove_dir_all(&folder)),
            _ => Err(error),
        })
    });
    removed.await?.map_err(failed_to("remove", path))
}

/// Some tools, such as Go's module cache, leave folders read-only.
fn make_writable(root: &Path) -> io::Result<()> {
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        if fs::symlink_metadata(&path)?.is_dir() {
            fs::set_permissions(&path, Permissions::from_mode(0o700))?;
            for entry in fs::read_dir(&path)? {
                pending.push(entry?.path());
            }
        }
    }
    Ok(())
}

async fn by_size<T: Send + 'static>(
    bytes: u64,
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    if bytes <= INLINE_BYTES { work() } else { tokio::task::spawn_blocking(work).await? }
}

pub(crate) fn no_working_directory(path: &Path) -> io::Error {
    let message = format!("The working directory {} does not exist or is not a folder", path.display());
    io::Error::new(ErrorKind::NotADirectory, message)
}

pub(crate) fn failed_to(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("Could not {verb} {}: {error}", path.display()))
}
