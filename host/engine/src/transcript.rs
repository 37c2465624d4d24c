//! Transcripts: append-only files of JSON lines, each of which starts with its `seq`.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom},
    os::unix::fs::FileExt,
    path::Path,
};

use malamar_core::{
    run::RunEvent,
    time::Timestamp,
    transcript::{NoticeLevel, TranscriptEvent, Usage},
};
use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;

const MOST_FILE_BYTES: u64 = 256 << 20;
/// A page ends early once it is this large.
const MOST_PAGE_BYTES: usize = 4 << 20;

pub struct TranscriptWriter {
    file: File,
    bytes: u64,
    count: u64,
    lines: Vec<u8>,
}

pub struct Appended<'a> {
    pub lines: &'a [u8],
    pub total: u64,
}

impl TranscriptWriter {
    pub fn create(path: &Path) -> io::Result<Self> {
        let file = File::create(path).or_else(|_| {
            path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
            File::create(path)
        })?;
        Ok(Self { file, bytes: 0, count: 0, lines: Vec::new() })
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    /// The write only reaches the page cache, which is quicker than handing it
    /// to another thread. If it fails, the file is left as it was.
    pub fn append(&mut self, events: &[TranscriptEvent]) -> io::Result<Appended<'_>> {
        self.lines.clear();
        self.lines.shrink_to(256 << 10);
        if events.is_empty() || self.bytes >= MOST_FILE_BYTES {
            return Ok(Appended { lines: &self.lines, total: self.count });
        }
        let (at, mut seq) = (Timestamp::now().to_string(), self.count);
        let mut add = |lines: &mut Vec<u8>, event| {
            seq += 1;
            serde_json::to_writer(&mut *lines, &Line { seq, at: &at, event }).map(|()| lines.push(b'\n'))
        };
        events.iter().try_for_each(|event| add(&mut self.lines, event))?;
        let full = TranscriptEvent::Notice {
            level: NoticeLevel::Warning,
            text: format!("The transcript has reached {} MiB. The run goes on, unrecorded.", MOST_FILE_BYTES >> 20),
        };
        if self.bytes + self.lines.len() as u64 >= MOST_FILE_BYTES {
            add(&mut self.lines, &full)?;
        }
        if let Err(error) = self.file.write_all_at(&self.lines, self.bytes) {
            self.file.set_len(self.bytes)?;
            return Err(error);
        }
        self.bytes += self.lines.len() as u64;
        self.count = seq;
        Ok(Appended { lines: &self.lines, total: seq })
    }
}

/// A [`RunEvent`] that borrows its parts.
#[derive(Serialize)]
struct Line<'a> {
    seq: u64,
    at: &'a str,
    #[serde(flatten)]
    event: &'a TranscriptEvent,
}

#[derive(Default, Serialize, ToSchema)]
pub struct TranscriptPage {
    /// Oldest first. There may be fewer than were asked for, if they are large.
    #[schema(value_type = Vec<RunEvent>)]
    pub events: Vec<Box<RawValue>>,
    /// How many events the transcript has so far.
    pub total: u64,
}

pub fn read_page(path: &Path, after: u64, limit: usize) -> io::Result<TranscriptPage> {
    let mut page = TranscriptPage::default();
    let Some(mut reader) = open(path)? else { return Ok(page) };
    let mut bytes = 0;
    seek_before(&mut reader, after)?;
    for_each_line(&mut reader, |seq, line| {
        if seq > after && page.events.len() < limit {
            bytes += line.len();
            page.events.extend(serde_json::from_slice(line).ok());
        }
        page.events.len() < limit && bytes < MOST_PAGE_BYTES
    })?;
    seek_before(&mut reader, u64::MAX)?;
    for_each_line(&mut reader, |seq, _| {
        page.total = seq;
        true
    })?;
    Ok(page)
}

/// The length and the last reported usage of a run that never concluded.
pub fn salvage(path: &Path) -> io::Result<(u64, Usage)> {
    let (mut count, mut usage) = (0, Usage::default());
    let Some(mut reader) = open(path)? else { return Ok((count, usage)) };
    let usage_mark = memchr::memmem::Finder::new(r#""type":"usage""#);
    for_each_line(&mut reader, |seq, line| {
        count = seq;
        if usage_mark.find(line).is_some()
            && let Ok(RunEvent { event: TranscriptEvent::Usage { usage: so_far }, .. }) = serde_json::from_slice(line)
        {
            usage = Usage::default() + so_far;
        }
        true
    })?;
    Ok((count, usage))
}

fn open(path: &Path) -> io::Result<Option<BufReader<File>>> {
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        file => file.map(|file| Some(BufReader::new(file))),
    }
}

/// Stops when `visit` says so, or at a line that is still being written or was torn by a crash.
fn for_each_line(reader: &mut BufReader<File>, mut visit: impl FnMut(u64, &[u8]) -> bool) -> io::Result<()> {
    let mut line = Vec::new();
    loop {
        line.clear();
        reader.read_until(b'\n', &mut line)?;
        if !line.strip_suffix(b"\n").and_then(|line| Some(visit(seq_of(line)?, line))).unwrap_or(false) {
            return Ok(());
        }
    }
}

/// Bisects the file, to the start of a whole line shortly before the first whose `seq` is above `after`.
fn seek_before(reader: &mut BufReader<File>, after: u64) -> io::Result<()> {
    let (mut low, mut high) = (0, reader.get_ref().metadata()?.len());
    while high.saturating_sub(low) > 16 << 10 {
        let middle = low.midpoint(high);
        reader.seek(SeekFrom::Start(middle))?;
        let start = middle + reader.skip_until(b'\n')? as u64;
        let mut head = Vec::new();
        reader.by_ref().take(32).read_to_end(&mut head)?;
        reader.seek(SeekFrom::Start(start))?;
        let end = start + reader.skip_until(b'\n')? as u64;
        let mut last_byte = [0];
        reader.get_ref().read_exact_at(&mut last_byte, end - 1)?;
        if last_byte == *b"\n" && seq_of(&head).is_some_and(|seq| seq <= after) {
            low = start;
        } else {
            high = middle;
        }
    }
    reader.seek(SeekFrom::Start(low)).map(drop)
}

fn seq_of(line: &[u8]) -> Option<u64> {
    let digits = line.strip_prefix(br#"{"seq":"#)?.split(|byte| *byte == b',').next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn any_page_is_found_among_lines_of_any_size_and_a_torn_last_line_is_ignored() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("task/run.jsonl");
        let mut writer = TranscriptWriter::create(&path).unwrap();
        for seq in 1..=500_usize {
            let text = "é".repeat(if seq % 50 == 0 { 40_000 } else { seq * 7 % 300 });
            writer.append(&[TranscriptEvent::Text { text, continues: false }]).unwrap();
        }
        let torn = format!(r#"{{"seq":501,"at":"{}"#, "x".repeat(100_000));
        File::options().append(true).open(&path).unwrap().write_all(torn.as_bytes()).unwrap();

        for after in (0..=502).step_by(7).chain([499, 500]) {
            let page = read_page(&path, after, 3).unwrap();
            let seqs: Vec<_> = page.events.iter().map(|line| seq_of(line.get().as_bytes()).unwrap()).collect();
            assert_eq!(seqs, (after + 1..=500).take(3).collect::<Vec<_>>());
            assert_eq!(page.total, 500);
        }
    }
}
