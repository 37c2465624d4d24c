//! The files of a new adapter's project. It carries its own copy of the contract and the SDK, so it builds anywhere.

/// The name that the examples use, which a project replaces with its own.
const PLACEHOLDER: &str = "my-cli";
/// The release of componentize-py that the Python example is tested with.
const COMPONENTIZE_PY: &str = "componentize-py==0.25.1";

macro_rules! source {
    ($($path:expr),+) => {
        include_str!(concat!("../../../", $($path),+))
    };
}

macro_rules! copied {
    ($folder:literal: $($path:literal),+) => {
        [$(($path, source!($folder, $path))),+]
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Rust,
    Python,
}

impl Language {
    /// The file to edit.
    pub fn main_file(self) -> &'static str {
        match self {
            Self::Rust => "src/lib.rs",
            Self::Python => "adapter.py",
        }
    }
}

/// Each file's path within the project, and its contents. `sh build.sh` there makes `{id}.wasm`.
pub fn project(id: &str, language: Language) -> Vec<(&'static str, String)> {
    let mut files = match language {
        Language::Rust => rust_files(id),
        Language::Python => python_files(id),
    };
    let recordings = copied!("adapters/examples/python/":
        "recordings/ok.stdout", "recordings/ok.json", "recordings/not-logged-in.stderr", "recordings/not-logged-in.json");
    files.extend(recordings.map(|(path, text)| (path, text.into())));
    files.push(("wit/adapter.wit", source!("wit/0.1.0/adapter.wit").into()));
    files.push((".gitignore", "*.wasm\n.venv/\n__pycache__/\ntarget/\n".into()));
    files.push(("README.md", readme(id, language)));
    files
}

fn readme(id: &str, language: Language) -> String {
    let needs = match language {
        Language::Rust => "Rust, and `rustup target add wasm32-wasip2`",
        Language::Python => "Python 3 with its venv module",
    };
    format!(
        "# {id}

A Malamar adapter. `{main}` holds it, and `wit/adapter.wit` is the contract.
Building needs {needs}.

```sh
sh build.sh
malamar adapters test {id}.wasm --recordings recordings
malamar adapters add {id}.wasm
```

To test it on the CLI's real output, save that as `recordings/NAME.stdout` and `recordings/NAME.stderr`. Run the test
with `--update`, and check what it wrote to `recordings/NAME.json`.
",
        main = language.main_file()
    )
}

fn rust_files(id: &str) -> Vec<(&'static str, String)> {
    let workspace = source!("adapters/Cargo.toml");
    let profile = workspace.find("[profile.release]").map_or("", |start| &workspace[start..]);
    let manifest = format!(
        r#"[package]
name = "adapter-{id}"
version = "0.1.0"
edition = "2024"

[lib]
name = "adapter"
crate-type = ["cdylib"]

[dependencies]
malamar-adapter = {{ path = "sdk" }}

[workspace]

{profile}"#
    );
    let build = format!(
        "#!/bin/sh\nset -eu\ncd \"$(dirname \"$0\")\"\nbuilt=$(sh sdk/build.sh)\ncp \"$built/adapter.wasm\" {id}.wasm\n"
    );
    let sdk = copied!("adapters/":
        "sdk/Cargo.toml", "sdk/src/check.rs", "sdk/src/failure.rs", "sdk/src/guest.rs", "sdk/src/json.rs",
        "sdk/src/launch.rs", "sdk/src/lib.rs", "sdk/src/run.rs", "sdk/src/terminal.rs", "sdk/src/usage.rs");
    let mut files = vec![
        ("Cargo.toml", manifest),
        ("src/lib.rs", source!("adapters/examples/rust/src/lib.rs").replace(PLACEHOLDER, id)),
        ("build.sh", build),
        ("sdk/build.sh", source!("adapters/build.sh").into()),
    ];
    files.extend(sdk.map(|(path, text)| (path, text.replace("../../wit/0.1.0", "../wit"))));
    files
}

fn python_files(id: &str) -> Vec<(&'static str, String)> {
    let build = format!(
        r#"#!/bin/sh
set -eu
cd "$(dirname "$0")"
if [ ! -x .venv/bin/componentize-py ]; then
  python3 -m venv .venv
  .venv/bin/pip install --quiet {COMPONENTIZE_PY}
fi
# For completion in an editor, `bindings FOLDER` in place of `componentize ...` writes the contract as Python.
.venv/bin/componentize-py --wit-path wit --world adapter componentize adapter --output {id}.wasm
"#
    );
    vec![("adapter.py", source!("adapters/examples/python/adapter.py").replace(PLACEHOLDER, id)), ("build.sh", build)]
}
