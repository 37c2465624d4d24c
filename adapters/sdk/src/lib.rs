//! Write a Malamar adapter in Rust: implement [`Adapter`] and name the type in [`export_adapter!`].

mod check;
mod failure;
#[doc(hidden)]
pub mod guest;
mod json;
mod launch;
mod run;
mod terminal;
mod usage;

#[doc(hidden)]
pub mod bindings {
    wit_bindgen::generate!({
        path: "../../wit/0.1.0",
        world: "adapter",
        additional_derives: [PartialEq],
        pub_export_macro: true,
        default_bindings_module: "malamar_adapter::bindings",
    });
}

pub use bindings::malamar::adapter::types::*;
pub use check::{default_check, default_reading};
pub use json::Json;
pub use run::Run;
pub use serde_json::{Value, json};
pub use terminal::without_terminal_codes;

/// One CLI. A value of the type holds whatever one run must remember beyond what [`Run`] does.
pub trait Adapter: Sized {
    /// Says what the adapter is.
    fn describe() -> Description;

    /// Builds the command, or refuses with an explanation for the user.
    fn start(request: &RunRequest) -> Result<(Self, Launch), String>;

    /// Reads a line of stdout that is a JSON object. Returning false passes it on to `read_text`.
    fn read_json(&mut self, _event: &Json, _run: &mut Run) -> bool {
        false
    }

    /// Reads any other line. Returning false shows it raw in the transcript.
    fn read_text(&mut self, _line: &Line, _run: &mut Run) -> bool {
        false
    }

    /// Judges the run. By default that is what the two readers told [`Run`], else the exit status.
    fn conclude(self, exit: Exit, run: Run) -> Conclusion {
        run.conclude(exit)
    }

    /// Builds a health check. By default: `--version`, no login check, and a minimal prompt through `start`.
    fn check(request: &CheckRequest) -> Option<Launch> {
        default_check::<Self>(request)
    }

    /// Reads the result of a health check.
    fn read_check(kind: CheckKind, output: &CheckOutput) -> CheckReading {
        default_reading::<Self>(kind, output)
    }
}

/// Makes the crate a component whose adapter is the given type.
#[macro_export]
macro_rules! export_adapter {
    ($adapter:ty) => {
        type ExportedAdapter = $crate::guest::Exported<$adapter>;

        // The names of a component's exports are no valid symbols elsewhere, and this lets `cargo test` link.
        #[cfg(target_family = "wasm")]
        $crate::bindings::export!(ExportedAdapter with_types_in $crate::bindings);

        #[cfg(not(target_family = "wasm"))]
        const _: Option<ExportedAdapter> = None;
    };
}

impl Description {
    /// An AI CLI that is offered for chat and can do nothing special. Set the other fields with `..`.
    pub fn new(id: &str, name: &str, version: &str, program: &str) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            version: version.into(),
            program: program.into(),
            capabilities: Capabilities { native_schema: false, resume: false, chat: true, usage: false, ai: true },
            state_paths: Vec::new(),
            billing_variables: Vec::new(),
            install_hint: String::new(),
            login_hint: String::new(),
            rank: 100,
        }
    }
}

impl Exit {
    /// Whether the CLI exited by itself, with code 0.
    pub fn succeeded(self) -> bool {
        self == Self::Code(0)
    }
}
