//! How much memory a file may make its reader take.

use prefixcode::{ErrorKind, Options};

/// The user's bounds on loading a file.
#[derive(Clone)]
pub struct Limits {
    /// The most symbols in a code, and the most texts in a vocabulary.
    pub max_alphabet: u64,
    /// The library's options, which hold the same `max_alphabet`.
    pub options: Options,
}

impl Limits {
    pub fn new(max_alphabet: u64, options: Options) -> Self {
        Self { max_alphabet, options: options.max_alphabet(max_alphabet) }
    }
}

/// Explains an error from loading a code. A code that passes the user's limit is not malformed, and
/// the remedy is the option that sets the limit.
pub fn explain_loading(error: prefixcode::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::Limit => anyhow::anyhow!("{error}; --max-alphabet sets that limit"),
        _ => error.into(),
    }
}
