use std::mem::MaybeUninit;
use std::ptr::null_mut;

use super::Entry;

/// Orphans pass to launchd, so a run's processes are known only by their session and the marker variable.
pub const CAN_ADOPT_ORPHANS: bool = false;
pub const OPEN_DESCRIPTORS_FOLDER: &str = "/dev/fd";
/// `OPEN_MAX`, above which `setrlimit` refuses.
pub const MOST_OPEN_FILES: u64 = 10_240;
pub const HOMEBREW_FOLDERS: &[&str] = &["/opt/homebrew/bin"];

pub fn adopt_orphans() {}

pub fn set_process_name(_name: &str) {}

pub fn process_table() -> Vec<Entry> {
    // SAFETY: without a buffer, the call only counts.
    let count = unsafe { libc::proc_listallpids(null_mut(), 0) };
    let mut pids = vec![0_i32; count.max(0) as usize + 256];
    // SAFETY: the size given is the buffer's.
    let count = unsafe { libc::proc_listallpids(pids.as_mut_ptr().cast(), size_of_val(pids.as_slice()) as i32) };
    pids.into_iter().take(count.max(0) as usize).filter_map(entry).collect()
}

fn entry(pid: i32) -> Option<Entry> {
    let mut info = MaybeUninit::<libc::proc_bsdinfo>::zeroed();
    let size = size_of::<libc::proc_bsdinfo>() as i32;
    // SAFETY: the size given is the buffer's, and a zeroed `proc_bsdinfo` is valid.
    let (written, info, session) = unsafe {
        let written = libc::proc_pidinfo(pid, libc::PROC_PIDTBSDINFO, 0, info.as_mut_ptr().cast(), size);
        (written, info.assume_init(), libc::getsid(pid))
    };
    (written == size).then(|| Entry {
        pid,
        parent: info.pbi_ppid as i32,
        group: info.pbi_pgid as i32,
        session,
        is_zombie: info.pbi_status == libc::SZOMB,
        name: info.pbi_comm.iter().map(|&byte| byte as u8).take_while(|&byte| byte != 0).collect(),
    })
}

/// The variables that a process started with, each ended by a zero byte. Empty for another user's process.
pub fn environment_of(pid: i32) -> Vec<u8> {
    let mut name = [libc::CTL_KERN, libc::KERN_PROCARGS2, pid];
    let mut size = 0;
    // SAFETY: without a buffer, the call only measures.
    if unsafe { libc::sysctl(name.as_mut_ptr(), 3, null_mut(), &mut size, null_mut(), 0) } != 0 {
        return Vec::new();
    }
    let mut block = vec![0_u8; size];
    // SAFETY: the size given is the buffer's.
    if unsafe { libc::sysctl(name.as_mut_ptr(), 3, block.as_mut_ptr().cast(), &mut size, null_mut(), 0) } != 0 {
        return Vec::new();
    }
    block.truncate(size);
    // The block holds the number of arguments, the program's path, padding, the arguments and then the variables.
    let Some((count, strings)) = block.split_first_chunk() else { return Vec::new() };
    let arguments = strings.split_inclusive(|&byte| byte == 0).skip(1).skip_while(|string| *string == [0]);
    arguments.skip(u32::from_ne_bytes(*count) as usize).flatten().copied().collect()
}
