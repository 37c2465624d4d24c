//! Text on its way in from files, and out to a terminal.

use std::{
    fs::File,
    io::Read,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, ensure};
use malamar_core::encoding::decode;
use malamar_engine::data_dir::expand_home;

/// Room for the longest text in any encoding.
const MOST_TEXT_BYTES: usize = 1 << 20;

/// `-` is standard input. `most` is a whole number of MiB.
pub fn read_bytes(path: &Path, most: usize) -> Result<Vec<u8>> {
    let read = || -> Result<Vec<u8>> {
        let source: Box<dyn Read> =
            if path == "-" { Box::new(std::io::stdin()) } else { Box::new(File::open(expand_home(path))?) };
        let mut bytes = Vec::new();
        source.take(most as u64 + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() <= most, "it is larger than {} MiB", most >> 20);
        Ok(bytes)
    };
    read().with_context(|| cannot_read(path))
}

/// The text of the file if one is named, else the text that was typed.
pub fn typed_or_file(typed: Option<String>, file: Option<PathBuf>) -> Result<String> {
    let Some(path) = file else { return Ok(typed.unwrap_or_default()) };
    let text = decode(&read_bytes(&path, MOST_TEXT_BYTES)?).map_err(|why| anyhow!("{}: {why}", cannot_read(&path)))?;
    Ok(text.trim_end().into())
}

fn cannot_read(path: &Path) -> String {
    if path == "-" { "Cannot read standard input".into() } else { format!("Cannot read {}", path.display()) }
}

/// Without the control characters by which an agent's text could steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && !matches!(letter, '\n' | '\t'), "")
}

pub fn one_line(text: &str) -> String {
    printable(text).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Indented, so that no line of it can pose as a heading.
pub fn indented(text: &str) -> String {
    let lines: Vec<_> = printable(text).lines().map(|line| format!("  {line}").trim_end().to_owned()).collect();
    lines.join("\n")
}
