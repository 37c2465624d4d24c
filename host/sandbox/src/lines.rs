//! Turns a pipe's bytes into lines, in bounded memory, wherever the reads happen to end.

/// Splits on `\n`, drops a `\r` before it, and decodes each whole line as UTF-8, replacing what is invalid.
pub struct LineSplitter {
    limit: usize,
    /// The start of an unfinished line.
    pending: Vec<u8>,
}

impl LineSplitter {
    /// A line longer than `limit_bytes` is cut there, or just before, so as not to split a character.
    pub fn new(limit_bytes: usize) -> Self {
        Self { limit: limit_bytes, pending: Vec::new() }
    }

    /// Calls `emit` with each line that `bytes` completes, and whether it was cut.
    pub fn push(&mut self, bytes: &[u8], mut emit: impl FnMut(String, bool)) {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', bytes) {
            if self.pending.is_empty() {
                self.decode(&bytes[start..end], &mut emit);
            } else {
                self.hold(&bytes[start..end]);
                self.finish(&mut emit);
            }
            start = end + 1;
        }
        self.hold(&bytes[start..]);
    }

    /// Emits a last line that had no ending.
    pub fn finish(&mut self, mut emit: impl FnMut(String, bool)) {
        // Taken, not cleared, so that one long line does not hold its memory for the rest of the run.
        let line = std::mem::take(&mut self.pending);
        if !line.is_empty() {
            self.decode(&line, &mut emit);
        }
    }

    fn hold(&mut self, bytes: &[u8]) {
        // Two bytes past the limit tell a line that is too long from one that only has a `\r` to lose.
        let room = self.limit.saturating_add(2) - self.pending.len();
        self.pending.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    fn decode(&self, line: &[u8], emit: &mut impl FnMut(String, bool)) {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let was_cut = line.len() > self.limit;
        let mut end = line.len();
        if was_cut {
            let starts_a_character = |&index: &usize| line[index] & 0xC0 != 0x80;
            end = (self.limit.saturating_sub(3)..=self.limit).rfind(starts_a_character).unwrap_or(self.limit);
        }
        // Strict validation is several times faster than the lossy decoder, and nearly always passes.
        let text = match std::str::from_utf8(&line[..end]) {
            Ok(text) => text.to_owned(),
            Err(_) => String::from_utf8_lossy(&line[..end]).into_owned(),
        };
        emit(text, was_cut);
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn split(limit: usize, chunks: &[impl AsRef<[u8]>]) -> Vec<(String, bool)> {
        let mut splitter = LineSplitter::new(limit);
        let mut lines = Vec::new();
        for chunk in chunks {
            splitter.push(chunk.as_ref(), |text, was_cut| lines.push((text, was_cut)));
            assert!(splitter.pending.len() <= limit + 2);
        }
        splitter.finish(|text, was_cut| lines.push((text, was_cut)));
        lines
    }

    #[test]
    fn strips_endings_and_keeps_empty_and_unfinished_lines() {
        let expected = ["a", "", "b\rc", "last"].map(|text| (text.to_owned(), false));
        assert_eq!(split(10, &["a\r", "\n\nb\rc\nla", "st"]), expected);
    }

    #[test]
    fn joins_a_character_split_between_reads_and_replaces_broken_ones() {
        assert_eq!(split(10, &[&b"\xC3"[..], b"\xA9\xFF\n"]), [("é\u{FFFD}".to_owned(), false)]);
    }

    #[test]
    fn cuts_a_long_line_between_characters_and_goes_on_with_the_next() {
        let expected = [("abc".to_owned(), true), ("abcd".to_owned(), false)];
        assert_eq!(split(4, &["abcé and", " more\nabcd\r\n"]), expected);
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..Config::default() })]

        #[test]
        fn chunking_never_matters(limit in 0..12usize, chunks in vec(vec(select(&b"ab\r\n\xC3\xA9\xF0\x9F\xFF"[..]), 0..9), 0..12)) {
            prop_assert_eq!(split(limit, &chunks), split(limit, &[chunks.concat()]));
        }

        #[test]
        fn text_within_the_limit_comes_back_whole(lines in vec("[^\r\n]{0,20}", 0..8), size in 1..9usize) {
            let text: String = lines.iter().map(|line| format!("{line}\n")).collect();
            let chunks: Vec<_> = text.as_bytes().chunks(size).collect();
            let expected: Vec<_> = lines.into_iter().map(|line| (line, false)).collect();
            prop_assert_eq!(split(80, &chunks), expected);
        }
    }
}
