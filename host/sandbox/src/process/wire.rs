//! What the server, the zygote and the keepers say to each other: a kind, a number, and sometimes descriptors.

use std::ffi::OsStr;
use std::io::{self, IoSlice, IoSliceMut, Read};
use std::mem::MaybeUninit;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;

use rustix::io::{FdFlags, retry_on_intr};
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage, SendFlags,
};

use crate::Command;

pub const MESSAGE_BYTES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message {
    /// To the zygote, with the keeper's end of a socket.
    NewKeeper {
        owner: u32,
    },
    /// To the zygote, with a socket to close once all that this dead keeper left is gone.
    CleanUpAfter {
        keeper: i32,
    },
    /// To a keeper, with the three pipes, and followed by the encoded command.
    Run {
        bytes: u32,
    },
    /// To a keeper. An idle one ignores it, since it may cross with `Exited`.
    Stop {
        grace_millis: u32,
    },
    Ready {
        keeper: i32,
    },
    Started {
        pid: u32,
    },
    NotStarted {
        errno: i32,
    },
    /// The command and all its descendants are gone.
    Exited {
        wait_status: i32,
    },
    /// Something outlasts SIGKILL. The keeper goes on trying, and takes no other command.
    Stuck,
}

impl Message {
    pub fn encode(self) -> [u8; MESSAGE_BYTES] {
        let (kind, number) = match self {
            Self::NewKeeper { owner } => (0, owner),
            Self::CleanUpAfter { keeper } => (1, keeper as u32),
            Self::Run { bytes } => (2, bytes),
            Self::Stop { grace_millis } => (3, grace_millis),
            Self::Ready { keeper } => (4, keeper as u32),
            Self::Started { pid } => (5, pid),
            Self::NotStarted { errno } => (6, errno as u32),
            Self::Exited { wait_status } => (7, wait_status as u32),
            Self::Stuck => (8, 0),
        };
        let [first, second, third, fourth] = number.to_ne_bytes();
        [kind, first, second, third, fourth]
    }

    pub fn decode([kind, number @ ..]: [u8; MESSAGE_BYTES]) -> io::Result<Self> {
        let number = u32::from_ne_bytes(number);
        Ok(match kind {
            0 => Self::NewKeeper { owner: number },
            1 => Self::CleanUpAfter { keeper: number as i32 },
            2 => Self::Run { bytes: number },
            3 => Self::Stop { grace_millis: number },
            4 => Self::Ready { keeper: number as i32 },
            5 => Self::Started { pid: number },
            6 => Self::NotStarted { errno: number as i32 },
            7 => Self::Exited { wait_status: number as i32 },
            8 => Self::Stuck,
            _ => return Err(io::ErrorKind::InvalidData.into()),
        })
    }
}

/// Sends the descriptors with as many of the bytes as fit, and gives their count.
pub fn send(socket: impl AsFd, bytes: &[u8], descriptors: &[BorrowedFd]) -> io::Result<usize> {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
    let mut control = SendAncillaryBuffer::new(&mut space);
    control.push(SendAncillaryMessage::ScmRights(descriptors));
    Ok(retry_on_intr(|| rustix::net::sendmsg(&socket, &[IoSlice::new(bytes)], &mut control, SendFlags::empty()))?)
}

/// Blocks for the next message. Fails once the other end has closed.
pub fn receive(mut socket: &UnixStream) -> io::Result<(Message, Vec<OwnedFd>)> {
    let mut bytes = [0; MESSAGE_BYTES];
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
    let mut control = RecvAncillaryBuffer::new(&mut space);
    let received = retry_on_intr(|| {
        rustix::net::recvmsg(socket, &mut [IoSliceMut::new(&mut bytes)], &mut control, RecvFlags::empty())
    })?;
    let mut descriptors = Vec::new();
    for message in control.drain() {
        if let RecvAncillaryMessage::ScmRights(rights) = message {
            descriptors.extend(rights);
        }
    }
    for descriptor in &descriptors {
        rustix::io::fcntl_setfd(descriptor, FdFlags::CLOEXEC)?;
    }
    socket.read_exact(&mut bytes[received.bytes..])?;
    Ok((Message::decode(bytes)?, descriptors))
}

/// A `Run` message and its command: marker, directory, program, number of arguments, arguments, then names and values
/// in turn, with a zero byte between each two.
pub fn encode_run(command: &Command, marker: &str) -> io::Result<Vec<u8>> {
    let invalid = |reason| io::Error::new(io::ErrorKind::InvalidInput, reason);
    let count = command.arguments.len().to_string();
    let variables = command.environment.iter().flat_map(|(name, value)| [name.as_os_str(), value]);
    let fields = [command.directory.as_os_str(), command.program.as_os_str(), count.as_ref()];
    let mut bytes = Vec::with_capacity(4096);
    bytes.extend([0; MESSAGE_BYTES]);
    bytes.extend(marker.as_bytes());
    for field in fields.into_iter().chain(command.arguments.iter().map(OsStr::new)).chain(variables) {
        if field.as_bytes().contains(&0) {
            return Err(invalid("an argument, path or variable holds a zero byte"));
        }
        bytes.push(0);
        bytes.extend_from_slice(field.as_bytes());
    }
    let length = u32::try_from(bytes.len() - MESSAGE_BYTES).map_err(|_| invalid("the command is too long"))?;
    bytes[..MESSAGE_BYTES].copy_from_slice(&Message::Run { bytes: length }.encode());
    Ok(bytes)
}

/// Gives the command, with the marker among its variables, and the marker.
pub fn decode_run(bytes: &[u8]) -> Option<(std::process::Command, &str)> {
    let mut fields = bytes.split(|&byte| byte == 0).map(OsStr::from_bytes);
    let (marker, directory) = (fields.next()?.to_str()?, fields.next()?);
    let mut command = std::process::Command::new(fields.next()?);
    let count = fields.next()?.to_str()?.parse().ok()?;
    command.args(fields.by_ref().take(count)).env_clear();
    while let Some(name) = fields.next() {
        command.env(name, fields.next()?);
    }
    let (name, value) = marker.split_once('=')?;
    command.env(name, value);
    if !directory.is_empty() {
        command.current_dir(directory);
    }
    Some((command, marker))
}
