//! How much memory a file may make its reader take.

use std::fmt;

use prefixcode::{ErrorKind, Options};

use crate::symbols::Vocabulary;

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

    /// Loads a stored code with `deserialize`. With a `vocabulary`, the code may have no more
    /// symbols than that has texts, whatever the user allows.
    pub(super) fn load_code<T>(
        &self,
        vocabulary: Option<&Vocabulary>,
        deserialize: impl FnOnce(&Options) -> prefixcode::Result<T>,
    ) -> anyhow::Result<T> {
        let most = vocabulary.map_or(self.max_alphabet, |texts| texts.len().max(1) as u64);
        deserialize(&self.options.clone().max_alphabet(most)).map_err(|error| match error.kind() {
            ErrorKind::Limit if vocabulary.is_none() => {
                anyhow::anyhow!(Exceeded(format!("{error}; --max-alphabet sets that limit")))
            }
            _ => error.into(),
        })
    }
}

/// The message for a file that is sound but passes one of the user's limits.
#[derive(Debug)]
pub struct Exceeded(pub String);

impl fmt::Display for Exceeded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// Says that `part` of a file is malformed, unless all that is wrong is that it passes a limit.
pub fn malformed(part: &'static str) -> impl Fn(anyhow::Error) -> anyhow::Error {
    move |error| {
        if error.is::<Exceeded>() {
            error
        } else {
            error.context(format!("has a malformed {part}"))
        }
    }
}
