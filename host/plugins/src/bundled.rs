//! The components that are built into the binary. `cargo xtask adapters` makes them.

macro_rules! prebuilt {
    ($($id:literal),*) => {
        &[$(($id, include_bytes!(concat!("../../../adapters/prebuilt/", $id, ".wasm")))),*]
    };
}

pub(crate) static BUNDLED: &[(&str, &[u8])] = prebuilt!("acp", "claude", "codex", "gemini", "opencode", "shell");
