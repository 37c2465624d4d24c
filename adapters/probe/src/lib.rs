//! An adapter that does what the host must contain, for the tests. The agent's instruction names the deed, as in
//! `memory 300`. It is done in `start`, or with `parse:` or `conclude:` before it, in that call.

use std::hint::black_box;

use malamar_adapter::*;
use wasip2::sockets::network::IpAddressFamily;

const MEBIBYTE: usize = 1 << 20;

#[derive(Default)]
struct Probe {
    instruction: String,
    findings: String,
}

impl Adapter for Probe {
    fn describe() -> Description {
        Description {
            capabilities: Capabilities { native_schema: false, resume: false, chat: false, usage: false, ai: false },
            state_paths: vec![".probe/state".into()],
            ..Description::new("probe", "Probe of limits", "first", "sh")
        }
    }

    fn start(request: &RunRequest) -> Result<(Self, Launch), String> {
        let launch = Launch::new(&["-c", "echo probing"]);
        let mut probe = Self { instruction: request.instruction.clone(), ..Self::default() };
        let (deed, value) = request.instruction.split_once(' ').unwrap_or_default();
        let launch = match deed {
            "refuse" => return Err(value.into()),
            "run" => Launch::new(&["-c", value]),
            "file" => launch.file(value, "from the probe"),
            "files" => (0..number(value)).fold(launch, |launch, index| launch.file(&index.to_string(), "")),
            "variable" => launch.variable(value, "from the probe"),
            "argument" => launch.with(&[value]),
            "return" => launch.stdin(&"x".repeat(number(value) * MEBIBYTE)),
            _ => {
                probe.findings = act(&request.instruction);
                launch
            }
        };
        Ok((probe, launch))
    }

    fn read_text(&mut self, _line: &Line, _run: &mut Run) -> bool {
        self.findings += &self.instruction.strip_prefix("parse:").map(act).unwrap_or_default();
        false
    }

    fn conclude(mut self, _exit: Exit, _run: Run) -> Conclusion {
        self.findings += &self.instruction.strip_prefix("conclude:").map(act).unwrap_or_default();
        let content = format!("The {} probe: {}", Self::describe().version, self.findings);
        let review = json!({ "type": "change_status", "status": "in_review" });
        let structured = json!({ "actions": [{ "type": "comment", "content": content }, review] }).to_string();
        Conclusion {
            outcome: Ok(Answer { structured: Some(structured), final_text: Some(self.findings) }),
            usage: None,
        }
    }
}

fn number(text: &str) -> usize {
    text.parse().unwrap_or(0)
}

/// Returns what it found.
fn act(instruction: &str) -> String {
    let (deed, value) = instruction.split_once(' ').unwrap_or((instruction, ""));
    let amount = number(value);
    match deed {
        "loop" => loop {
            black_box(amount);
        },
        "count" => (0..amount).fold(0, |count, _| black_box(count + 1usize)).to_string(),
        "sleep" => {
            wasip2::clocks::monotonic_clock::subscribe_duration(amount as u64 * 1_000_000).block();
            "woke".into()
        }
        "memory" => (black_box(Vec::<u8>::with_capacity(amount * MEBIBYTE)).capacity() / MEBIBYTE).to_string(),
        "recurse" => recurse(amount).to_string(),
        "handles" => (0..amount)
            .map(|_| wasip2::clocks::monotonic_clock::subscribe_duration(1))
            .collect::<Vec<_>>()
            .len()
            .to_string(),
        "trap" => std::process::abort(),
        "exit" => {
            wasip2::cli::exit::exit(Ok(()));
            "still here".into()
        }
        "print" => {
            let stderr = wasip2::cli::stderr::get_stderr();
            let written = (0..amount).filter(|_| stderr.blocking_write_and_flush(&[b'p'; 1024]).is_ok()).count();
            format!("{written} KiB printed")
        }
        "look" => look_around(),
        _ => String::new(),
    }
}

/// Its frames lie on the engine's stack and not in linear memory, because it takes no address.
fn recurse(depth: usize) -> usize {
    static mut DEEPEST: usize = 0;
    if depth == 0 {
        return 0;
    }
    let below = recurse(depth - 1);
    // SAFETY: a component has one thread. The write keeps the compiler from turning the recursion into a loop.
    unsafe { (&raw mut DEEPEST).write_volatile(below) };
    below + 1
}

/// Asks for what a program usually has. A socket is only made, never aimed anywhere.
fn look_around() -> String {
    format!(
        "{} folders, {} variables, {} arguments, {} TCP sockets, {} UDP sockets",
        wasip2::filesystem::preopens::get_directories().len(),
        wasip2::cli::environment::get_environment().len(),
        wasip2::cli::environment::get_arguments().len(),
        wasip2::sockets::tcp_create_socket::create_tcp_socket(IpAddressFamily::Ipv4).iter().count(),
        wasip2::sockets::udp_create_socket::create_udp_socket(IpAddressFamily::Ipv4).iter().count(),
    )
}

export_adapter!(Probe);
