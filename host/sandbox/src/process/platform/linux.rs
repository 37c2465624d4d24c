use std::ffi::CString;
use std::fs::{self, File};
use std::io::Read;

use super::Entry;

/// Orphans pass to the nearest ancestor that asked for them, so a process with no children has no descendants.
pub const CAN_ADOPT_ORPHANS: bool = true;
pub const OPEN_DESCRIPTORS_FOLDER: &str = "/proc/self/fd";
pub const MOST_OPEN_FILES: u64 = 1 << 20;
pub const HOMEBREW_FOLDERS: &[&str] = &["/home/linuxbrew/.linuxbrew/bin"];

pub fn adopt_orphans() {
    // Only kernels before 3.4 refuse, and the marker variable covers for them at the next start.
    let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
}

/// Sets the name that `ps` shows and `killall` matches, of at most 15 bytes.
pub fn set_process_name(name: &str) {
    if let Ok(name) = CString::new(name) {
        // SAFETY: the kernel only reads the string, which outlives the call.
        unsafe { libc::prctl(libc::PR_SET_NAME, name.as_ptr()) };
    }
}

pub fn process_table() -> Vec<Entry> {
    let mut buffer = [0; 512];
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries
        .filter_map(|entry| {
            let pid = entry.file_name().to_str()?.parse().ok()?;
            let length = File::open(format!("/proc/{pid}/stat")).ok()?.read(&mut buffer).ok()?;
            parse_stat(pid, &buffer[..length])
        })
        .collect()
}

/// The variables that a process started with, each ended by a zero byte. Empty for another user's process.
pub fn environment_of(pid: i32) -> Vec<u8> {
    fs::read(format!("/proc/{pid}/environ")).unwrap_or_default()
}

fn parse_stat(pid: i32, stat: &[u8]) -> Option<Entry> {
    // The name may itself hold brackets and spaces.
    let (open, close) = (memchr::memchr(b'(', stat)?, memchr::memrchr(b')', stat)?);
    let mut fields = std::str::from_utf8(&stat[close + 1..]).ok()?.split_ascii_whitespace();
    let state = fields.next()?;
    let mut number = |skipped| fields.nth(skipped)?.parse::<i32>().ok();
    let (parent, group, session, threads) = (number(0)?, number(0)?, number(0)?, number(13)?);
    // A process whose main thread has exited shows as a zombie while its other threads run.
    let is_zombie = matches!(state, "Z" | "X") && threads <= 1;
    Some(Entry { pid, parent, group, session, is_zombie, name: stat.get(open + 1..close)?.to_vec() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_pose_as_other_fields() {
        let entry = parse_stat(9, b"9 (a) Z 1 1 (b) S 4 5 6 0 -1 0 0 0 0 0 0 0 0 0 20 0 1 0 77");
        let name = b"a) Z 1 1 (b".to_vec();
        assert_eq!(entry, Some(Entry { pid: 9, parent: 4, group: 5, session: 6, is_zombie: false, name }));
    }

    #[test]
    fn a_zombie_with_running_threads_is_alive() {
        let stat = |threads| format!("9 (a) Z 4 5 6 0 -1 0 0 0 0 0 0 0 0 0 20 0 {threads} 0 77");
        assert!(parse_stat(9, stat(1).as_bytes()).unwrap().is_zombie);
        assert!(!parse_stat(9, stat(2).as_bytes()).unwrap().is_zombie);
    }
}
