//! The one error type. It never allocates, so it can also report a failed allocation.

use std::fmt;

/// The result of a fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong, in a form to act on. The C ABI has one status for each kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The call itself is wrong.
    Argument,
    /// A symbol has no codeword.
    Symbol,
    /// The output buffer is too small.
    Capacity,
    /// The input ends early.
    Truncated,
    /// Bits match no codeword, or stored data fails its checks.
    Corrupt,
    /// No code of this family has these lengths, or fits the length limit.
    NoCode,
    /// Past a documented limit.
    Limit,
    /// An allocation failed.
    Memory,
    /// A newer stored format, or a code that the target cannot express.
    Unsupported,
}

/// A failure: its [`ErrorKind`], and through `Display` one line that names the cause.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The message, with a `{}` for each of `values`.
    text: &'static str,
    values: [u64; 3],
    /// How many of `values` have been given.
    filled: u8,
}

impl Error {
    /// An error whose message is `text`. [`Error::with`] fills each `{}` in it, up to three.
    pub(crate) const fn new(kind: ErrorKind, text: &'static str) -> Self {
        Self { kind, text, values: [0; 3], filled: 0 }
    }

    /// Fills the next `{}` of the message.
    pub(crate) fn with(mut self, value: impl TryInto<u64>) -> Self {
        if let Some(slot) = self.values.get_mut(usize::from(self.filled)) {
            *slot = value.try_into().unwrap_or(u64::MAX);
            self.filled += 1;
        }
        self
    }

    /// The output needs room for `needed` elements.
    pub(crate) fn capacity(needed: usize) -> Self {
        Self::new(ErrorKind::Capacity, "the output is too small: it needs room for {}").with(needed)
    }

    /// The code has no codeword for `symbol`.
    pub(crate) fn symbol(symbol: u32) -> Self {
        Self::new(ErrorKind::Symbol, "symbol {} has no codeword").with(symbol)
    }

    /// The same message under another kind.
    pub(crate) fn into_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For [`ErrorKind::Capacity`], how many elements the output needs room for, where known.
    pub fn needed(&self) -> Option<usize> {
        (self.kind == ErrorKind::Capacity && self.filled > 0).then_some(self.values[0] as usize)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.text;
        for value in &self.values[..usize::from(self.filled)] {
            let Some((before, after)) = rest.split_once("{}") else { break };
            write!(out, "{before}{value}")?;
            rest = after;
        }
        out.write_str(rest)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}: {self}", self.kind)
    }
}

impl std::error::Error for Error {}
