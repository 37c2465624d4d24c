//! Stays with a running CLI: feeds its stdin, drains both pipes through the adapter, and ends it when it must end.

use std::time::Duration;

use malamar_core::{
    adapter::{Exit, Failure, Launch, Line, Progress, Reply},
    run::Run,
    text::tail,
    time::Seconds,
    transcript::{NoticeLevel, Stream, TranscriptEvent, Usage},
    workspace::WorkspaceSettings,
};
use malamar_plugins::Session;
use malamar_sandbox::{LineSplitter, Process};
use tokio::{
    io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt},
    time::{Instant, sleep_until},
};
use tokio_util::sync::CancellationToken;

use super::{Job, Trouble};
use crate::{events::Hub, transcript::TranscriptWriter};

const MOST_LINE_BYTES: usize = 8 << 20;
const MOST_UNREAD_STDIN_BYTES: usize = 16 << 20;
const STDERR_TAIL_BYTES: usize = 4_000;
const READ_BYTES: usize = 64 << 10;
/// How long a pipe may stay open after the exit, which only a process outside the tree can make it do.
const DRAIN_TIME: Duration = Duration::from_secs(2);

pub enum Ending {
    /// The adapter's reading of the run.
    Concluded(Result<Reply, Failure>),
    /// The host gave up on the run.
    Aborted(Trouble),
}

pub struct Report {
    pub ending: Ending,
    pub exit: Exit,
    pub stderr_tail: String,
    pub usage: Usage,
    pub session_id: Option<String>,
    pub event_count: u64,
}

pub struct Supervisor<'a> {
    run: &'a Run,
    limits: &'a WorkspaceSettings,
    spent: Option<Usage>,
    hub: &'a Hub,
    transcript: TranscriptWriter,
    has_lost_events: bool,
    /// Gone once the adapter has failed. The pipes are still drained.
    session: Option<Session>,
    progress: Progress,
    aborted: Option<Trouble>,
    unsent: Vec<u8>,
    stderr_tail: String,
    usage: Usage,
    session_id: Option<String>,
    started: Instant,
    /// The last output, until the CLI has answered.
    last_sign_of_work: Instant,
}

impl<'a> Supervisor<'a> {
    pub fn new(job: &Job<'a>, run: &'a Run, session: Session, transcript: TranscriptWriter, hub: &'a Hub) -> Self {
        Self {
            run,
            limits: job.limits,
            spent: job.spent,
            hub,
            transcript,
            has_lost_events: false,
            session: Some(session),
            progress: Progress::Working,
            aborted: None,
            unsent: Vec::new(),
            stderr_tail: String::new(),
            usage: Usage::default(),
            session_id: None,
            started: Instant::now(),
            last_sign_of_work: Instant::now(),
        }
    }

    pub async fn watch(mut self, process: Process, launch: Launch, stop: &CancellationToken) -> Report {
        let Process { stdin, stdout, stderr, mut control } = process;
        let (mut stdin, mut stdout, mut stderr) =
            (Some(stdin), Pipe::new(stdout, Stream::Stdout), Pipe::new(stderr, Stream::Stderr));
        self.unsent = launch.stdin.into_bytes();
        let (mut exit, mut was_ended, mut drain_deadline) = (None, false, Instant::now());
        while exit.is_none() || stdout.is_open || stderr.is_open {
            if self.unsent.is_empty() && !(launch.keep_stdin_open && self.progress == Progress::Working) {
                stdin = None;
            }
            let is_running = exit.is_none() && !was_ended;
            let deadline = self.deadline().filter(|_| is_running);
            let mut must_end = false;
            tokio::select! {
                lines = stdout.read(), if stdout.is_open => self.hear(lines).await,
                lines = stderr.read(), if stderr.is_open => self.hear(lines).await,
                sent = send(&mut stdin, &self.unsent), if !self.unsent.is_empty() => drop(self.unsent.drain(..sent)),
                status = control.wait(), if exit.is_none() => {
                    exit = Some(if was_ended { Exit::Ended } else { status });
                    drain_deadline = Instant::now() + DRAIN_TIME;
                }
                () = stop.cancelled(), if is_running => must_end = self.abort(Trouble::Stopped),
                () = sleep_until(deadline.unwrap_or(self.started)), if deadline.is_some() => must_end = self.abort(self.timed_out()),
                () = sleep_until(drain_deadline), if exit.is_some() => {
                    // What is already in the pipes counts, however long this thread was kept from it.
                    for pipe in [&mut stdout, &mut stderr] {
                        self.hear(pipe.close().await).await;
                    }
                }
            }
            if is_running
                && exit.is_none()
                && (must_end || self.aborted.is_some() || self.progress == Progress::Hopeless)
            {
                control.stop();
                was_ended = true;
            }
        }
        self.conclude(exit.unwrap_or(Exit::Ended)).await
    }

    fn deadline(&self) -> Option<Instant> {
        if self.progress != Progress::Working {
            return Some(self.last_sign_of_work + self.limits.linger_seconds.duration());
        }
        let after = |start: Instant, limit: Seconds| (limit.0 > 0.0).then(|| start + limit.duration());
        let idle = after(self.last_sign_of_work, self.limits.idle_timeout_seconds);
        idle.into_iter().chain(after(self.started, self.limits.run_timeout_seconds)).min()
    }

    fn timed_out(&self) -> Trouble {
        let (idle, whole) = (self.limits.idle_timeout_seconds, self.limits.run_timeout_seconds);
        Trouble::Failed(if whole.0 > 0.0 && self.started.elapsed() >= whole.duration() {
            format!("CLI was still running after {whole}, so it was ended")
        } else {
            format!("CLI gave no output for {idle}, so it was ended")
        })
    }

    /// An answer that has been given still counts. Always true, for the caller to note that the CLI must end.
    fn abort(&mut self, trouble: Trouble) -> bool {
        if self.progress == Progress::Working {
            self.aborted.get_or_insert(trouble);
        }
        true
    }

    async fn hear(&mut self, heard: Heard) {
        if self.progress == Progress::Working {
            self.last_sign_of_work = Instant::now();
        }
        for line in heard.lines.iter().filter(|line| line.stream == Stream::Stderr) {
            self.stderr_tail.extend([tail(&line.text, STDERR_TAIL_BYTES), "\n"]);
        }
        self.stderr_tail.drain(..self.stderr_tail.len() - tail(&self.stderr_tail, STDERR_TAIL_BYTES).len());
        let Some(session) = self.session.as_mut().filter(|_| !heard.lines.is_empty()) else { return };
        let mut parsed = match session.parse(heard.lines).await {
            Ok(parsed) => parsed,
            Err(error) => {
                self.session = None;
                self.aborted.get_or_insert(error.into());
                return;
            }
        };
        if heard.was_cut {
            let text = format!("A line of output was longer than {} MiB, and was cut.", MOST_LINE_BYTES >> 20);
            parsed.events.push(TranscriptEvent::Notice { level: NoticeLevel::Warning, text });
        }
        self.progress = parsed.progress;
        self.unsent.extend(parsed.reply.into_bytes());
        if self.unsent.len() > MOST_UNREAD_STDIN_BYTES {
            self.unsent.clear();
            self.abort(Trouble::Failed("CLI stopped reading its input, so it was ended".into()));
        }
        self.record(&parsed.events);
        if let Some(why) = self.spent.and_then(|spent| self.limits.passed_budget(&(spent + self.usage))) {
            self.abort(Trouble::OverBudget(why));
        }
    }

    fn record(&mut self, events: &[TranscriptEvent]) {
        for event in events {
            match event {
                TranscriptEvent::Usage { usage } => self.usage = Usage::default() + *usage,
                TranscriptEvent::Session { id } => self.session_id = Some(id.clone()),
                _ => {}
            }
        }
        match self.transcript.append(events) {
            Ok(appended) if appended.lines.is_empty() => {}
            Ok(appended) => self.hub.publish_output(self.run, appended.lines, appended.total),
            // The run is worth more than its record.
            Err(error) if !std::mem::replace(&mut self.has_lost_events, true) => {
                tracing::warn!(run = %self.run.id, %error, "Cannot write the transcript, so part of it is missing");
            }
            Err(_) => {}
        }
    }

    async fn conclude(mut self, exit: Exit) -> Report {
        let conclusion = match self.session.take() {
            Some(session) => session.conclude(exit).await.map_err(Trouble::from),
            None => Err(Trouble::Stopped),
        };
        let concluded_usage = conclusion.as_ref().ok().and_then(|conclusion| conclusion.usage);
        // A run that was stopped for its cost is charged what it was stopped for.
        if let Some(usage) = concluded_usage.filter(|_| !matches!(self.aborted, Some(Trouble::OverBudget(_)))) {
            self.usage = Usage::default() + usage;
        }
        let ending = match (self.aborted, conclusion) {
            (Some(trouble), _) | (None, Err(trouble)) => Ending::Aborted(trouble),
            (None, Ok(conclusion)) => Ending::Concluded(conclusion.outcome),
        };
        let Self { stderr_tail, usage, session_id, transcript, .. } = self;
        Report { ending, exit, stderr_tail, usage, session_id, event_count: transcript.count() }
    }
}

/// Gives how many bytes are dealt with. What a CLI will never read is dealt with at once.
async fn send(stdin: &mut Option<Box<dyn AsyncWrite + Send + Unpin>>, bytes: &[u8]) -> usize {
    let Some(pipe) = stdin else { return bytes.len() };
    pipe.write(bytes).await.ok().filter(|sent| *sent > 0).unwrap_or(bytes.len())
}

#[derive(Default)]
struct Heard {
    lines: Vec<Line>,
    was_cut: bool,
}

struct Pipe {
    reader: Box<dyn AsyncRead + Send + Unpin>,
    stream: Stream,
    splitter: LineSplitter,
    buffer: Vec<u8>,
    is_open: bool,
}

impl Pipe {
    fn new(reader: Box<dyn AsyncRead + Send + Unpin>, stream: Stream) -> Self {
        Self {
            reader,
            stream,
            splitter: LineSplitter::new(MOST_LINE_BYTES),
            buffer: Vec::with_capacity(READ_BYTES),
            is_open: true,
        }
    }

    /// Cancel-safe.
    async fn read(&mut self) -> Heard {
        self.is_open = self.reader.read_buf(&mut self.buffer).await.is_ok_and(|count| count > 0);
        self.split()
    }

    /// Takes what is waiting, and reads no more.
    async fn close(&mut self) -> Heard {
        if self.is_open {
            let _ = tokio::time::timeout(Duration::from_millis(10), self.reader.read_buf(&mut self.buffer)).await;
        }
        self.is_open = false;
        self.split()
    }

    fn split(&mut self) -> Heard {
        let (mut heard, stream) = (Heard::default(), self.stream);
        let mut add = |text, was_cut| {
            heard.lines.push(Line { stream, text });
            heard.was_cut |= was_cut;
        };
        self.splitter.push(&self.buffer, &mut add);
        self.buffer.clear();
        if !self.is_open {
            self.splitter.finish(&mut add);
        }
        heard
    }
}
