//! What can go wrong with an adapter, in words fit to show.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum AdapterError {
    #[error(
        "The adapter '{id}' is not installed. Add it with `malamar adapters add`, or choose another for this agent."
    )]
    Missing { id: String },
    /// A file that is no usable adapter.
    #[error("The adapter '{name}' could not be loaded: {reason}")]
    Invalid { name: String, reason: String },
    #[error("The adapter '{id}' refused the run: {reason}")]
    Refused { id: String, reason: String },
    #[error("The adapter '{id}' asked for something that is not allowed: {reason}")]
    Forbidden { id: String, reason: String },
    /// It trapped or passed a limit.
    #[error("The adapter '{id}' was stopped: {reason}")]
    Stopped { id: String, reason: String },
    #[error("The adapter '{id}' is built into Malamar, so it cannot be removed.")]
    Bundled { id: String },
    /// The host's own trouble, such as a full disk.
    #[error("{0}")]
    Host(String),
}

impl AdapterError {
    /// Whether a retry is pointless.
    pub fn is_permanent(&self) -> bool {
        !matches!(self, Self::Stopped { .. } | Self::Host(_))
    }
}

/// The start of a text that an adapter chose, short enough for a message.
pub(crate) fn excerpt(text: &str, bytes: usize) -> String {
    let end = text.floor_char_boundary(bytes);
    format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" })
}
