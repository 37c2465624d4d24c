//! What changed between two commits, in bounded memory however large the change is.

use malamar_core::adapter::Exit;
use malamar_core::diff::{Diff, FileChange, FileStatus};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, BufReader};

use super::command::{TIMEOUT, fields};
use super::{GitError, Repository, Result};
use crate::Process;

const PIECE_BYTES: u64 = 16 * 1024;

#[derive(Clone, Copy)]
pub struct DiffLimits {
    pub files: usize,
    pub patch_bytes: usize,
    pub total_patch_bytes: usize,
}

impl Repository {
    /// With `only`, the diff has just the file that has that path afterwards.
    pub async fn diff(&self, from: &str, to: &str, only: Option<&str>, limits: DiffLimits) -> Result<Diff> {
        // No pathspec, because it would hide the other half of a rename.
        let compare = |format: &[&str]| {
            self.call(&["diff-tree", "-r", "--find-renames"])
                .arguments(format.iter().copied())
                .arguments([from, to, "--"])
        };
        let mut files = parse_summary(&compare(&["-z", "--raw", "--numstat"]).bytes().await?);
        let skipped = only.map_or(0, |path| files.iter().take_while(|file| file.path != path).count());
        files.drain(..skipped);
        if only.is_some() {
            files.truncate(1);
        }
        let (additions, deletions) =
            files.iter().fold((0, 0), |sum, file| (sum.0 + file.additions, sum.1 + file.deletions));
        let total_files = files.len();
        files.truncate(limits.files);
        if !files.is_empty() {
            let Process { stdout, mut stderr, mut control, .. } =
                self.git.sandbox.spawn(compare(&["--patch"]).into_command()).await?;
            let read = async {
                tokio::select! {
                    reached_end = read_patches(stdout, skipped, &mut files, limits) => reached_end,
                    never = async {
                        let _ = tokio::io::copy(&mut stderr, &mut tokio::io::sink()).await;
                        std::future::pending().await
                    } => never,
                }
            };
            let failed = || GitError::Failed("git diff-tree stopped before the end of the diff".into());
            let reached_end = tokio::time::timeout(TIMEOUT, read).await.map_err(|_| failed())??;
            if reached_end && control.wait().await != Exit::Code(0) {
                return Err(failed());
            }
        }
        let (base_commit, head_commit) = (from.to_owned(), to.to_owned());
        Ok(Diff { base_commit, head_commit, files, total_files, additions, deletions, comments: Vec::new() })
    }

    /// Line `number`, counted from 1, of a file in a commit: its first 16 KiB, without its ending.
    pub async fn line(&self, commit: &str, path: &str, number: u32) -> Result<Option<String>> {
        let command = self.call(&["cat-file", "blob", &format!("{commit}:{path}")]).into_command();
        let process = self.git.sandbox.spawn(command).await?;
        let (mut reader, mut piece, mut current) = (BufReader::new(process.stdout), Vec::new(), 1);
        while (&mut reader).take(PIECE_BYTES).read_until(b'\n', &mut piece).await? > 0 {
            if current == number {
                return Ok(Some(String::from_utf8_lossy(&piece).trim_end_matches(['\r', '\n']).to_owned()));
            }
            current += u32::from(piece.ends_with(b"\n"));
            piece.clear();
        }
        Ok(None)
    }
}

/// Reads `--raw --numstat -z`: a record for each file's status, then one for each file's counts, in the same order.
fn parse_summary(bytes: &[u8]) -> Vec<FileChange> {
    let mut fields = fields(bytes).peekable();
    let mut files = Vec::new();
    while let Some(record) = fields.next_if(|field| field.starts_with(':')) {
        let status = match record.rsplit(' ').next().and_then(|status| status.chars().next()) {
            Some('A') => FileStatus::Added,
            Some('D') => FileStatus::Deleted,
            Some('R') => FileStatus::Renamed,
            _ => FileStatus::Modified,
        };
        let old_path = if status == FileStatus::Renamed { fields.next() } else { None };
        let path = fields.next().unwrap_or_default();
        files.push(FileChange { path, old_path, status, additions: 0, deletions: 0, is_binary: false, patch: None });
    }
    for file in &mut files {
        let record = fields.next().unwrap_or_default();
        let mut counts = record.split('\t').map(|count| count.parse().unwrap_or(0));
        (file.additions, file.deletions) = (counts.next().unwrap_or(0), counts.next().unwrap_or(0));
        file.is_binary = record.starts_with('-');
        if file.old_path.is_some() {
            fields.nth(1);
        }
        if file.additions + file.deletions == 0 {
            file.patch = Some(String::new());
        }
    }
    files
}

/// Gives each file its hunks from a patch that has `skipped` other files first. Tells whether it read to the end.
async fn read_patches(
    patch: impl AsyncRead + Unpin,
    skipped: usize,
    files: &mut [FileChange],
    limits: DiffLimits,
) -> std::io::Result<bool> {
    let mut reader = BufReader::with_capacity(64 * 1024, patch);
    let (mut piece, mut header, mut hunks) = (Vec::new(), Vec::new(), Vec::new());
    let (mut headers_seen, mut is_in_hunks, mut starts_a_line) = (0_usize, false, true);
    let mut room = limits.total_patch_bytes;
    loop {
        piece.clear();
        let is_end = (&mut reader).take(PIECE_BYTES).read_until(b'\n', &mut piece).await? == 0;
        let is_header = starts_a_line && piece.starts_with(b"diff --git ");
        // A file that becomes a link appears twice under one header: once removed and once added.
        if is_end || (is_header && piece != header) {
            if let Some(file) = headers_seen.checked_sub(skipped + 1).and_then(|index| files.get_mut(index))
                && hunks.len() <= limits.patch_bytes.min(room)
            {
                room -= hunks.len();
                file.patch = Some(String::from_utf8_lossy(&hunks).into_owned());
            }
            if is_end || headers_seen == skipped + files.len() {
                return Ok(is_end);
            }
            headers_seen += 1;
            header.clone_from(&piece);
            hunks.clear();
        }
        is_in_hunks = !is_header && (is_in_hunks || (starts_a_line && piece.starts_with(b"@@")));
        if is_in_hunks && hunks.len() <= limits.patch_bytes {
            hunks.extend_from_slice(&piece);
        } else if is_in_hunks && headers_seen == skipped + files.len() {
            return Ok(false);
        }
        starts_a_line = piece.ends_with(b"\n");
    }
}
