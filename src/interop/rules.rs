//! What the tables of other tools have in common.
//!
//! Each format has *bounds* on its symbols and lengths, and a *rule* from lengths to codewords. An
//! import applies the rule. An export applies it too, and goes ahead only if that gives back the
//! codewords of the code, so no table ever describes a different one.

use crate::error::{Error, ErrorKind, Result};
pub(super) use crate::schemes::parts::assign::{by_length, canonical, kraft, left_to_right};
pub(super) use crate::stored::envelope::corrupt;
use crate::{Code, Codeword, lengths, memory};

/// The largest code that a format can describe.
pub(super) struct Bounds {
    /// One past the largest symbol.
    pub symbols: usize,
    /// The longest codeword.
    pub longest: u8,
}

impl Bounds {
    /// `weights` without the zeros that lie past the format's alphabet.
    pub fn clip<'a>(&self, weights: &'a [u64]) -> Result<&'a [u64]> {
        match weights.iter().rposition(|&weight| weight > 0) {
            Some(last) if last >= self.symbols => Err(self.past_alphabet(ErrorKind::NoCode, last)),
            _ => Ok(&weights[..weights.len().min(self.symbols)]),
        }
    }

    /// The cheapest lengths for `weights` that are no longer than the format allows.
    pub fn optimal_lengths(&self, weights: &[u64]) -> Result<Vec<u8>> {
        lengths::huffman(weights, self.longest)
    }

    /// The lengths of `code` up to its last used symbol, if the code is within the bounds.
    pub fn lengths_of(&self, code: &Code) -> Result<Vec<u8>> {
        self.check_longest(code.longest())?;
        let mut lengths = Vec::new();
        for (symbol, codeword) in code.codewords() {
            let symbol = symbol as usize;
            if symbol >= self.symbols {
                return Err(self.past_alphabet(ErrorKind::Unsupported, symbol));
            }
            pad(&mut lengths, symbol + 1)?;
            lengths[symbol] = codeword.length;
        }
        Ok(lengths)
    }

    /// `lengths` up to the last one that is not 0, if they are within the bounds.
    #[inline]
    pub fn trim<'a>(&self, lengths: &'a [u8]) -> Result<&'a [u8]> {
        let count = lengths.iter().rposition(|&length| length > 0).map_or(0, |last| last + 1);
        if count > self.symbols {
            return Err(self.past_alphabet(ErrorKind::Unsupported, count - 1));
        }
        self.check_longest(lengths.iter().fold(0, |longest, &length| longest.max(length)))?;
        Ok(&lengths[..count])
    }

    fn check_longest(&self, longest: u8) -> Result<()> {
        if longest > self.longest {
            let text = "the code has a codeword of {} bits, and the format allows {}";
            return Err(unsupported(text).with(longest).with(self.longest));
        }
        Ok(())
    }

    fn past_alphabet(&self, kind: ErrorKind, symbol: usize) -> Error {
        Error::new(kind, "symbol {} is past the format's last, {}")
            .with(symbol)
            .with(self.symbols - 1)
    }
}

/// The error for a table that ends early.
pub(super) const fn truncated(text: &'static str) -> Error {
    Error::new(ErrorKind::Truncated, text)
}

/// The error for a code that the format cannot express.
pub(super) const fn unsupported(text: &'static str) -> Error {
    Error::new(ErrorKind::Unsupported, text)
}

/// Appends zeros to `items` until there are at least `count`.
pub(super) fn pad<T: Clone + Default>(items: &mut Vec<T>, count: usize) -> Result<()> {
    let more = count.saturating_sub(items.len());
    memory::grow(items, more)?;
    items.resize(items.len() + more, T::default());
    Ok(())
}

/// Whether `lengths` has no codeword, or one of a single bit: the only incomplete codes that
/// DEFLATE and Vorbis allow.
pub(super) fn is_trivial(lengths: &[u8]) -> bool {
    lengths.iter().map(|&length| u64::from(length)).sum::<u64>() <= 1
}

/// Whether `lengths` leaves room in its tree, and is not [trivial](is_trivial).
pub(super) fn is_incomplete(lengths: &[u8]) -> bool {
    kraft(lengths).is_lt() && !is_trivial(lengths)
}

/// Checks that `code` has the codewords `expected`. `text` names the first symbol that differs.
pub(super) fn require_same(code: &Code, expected: &[Codeword], text: &'static str) -> Result<()> {
    match code.codewords().find(|&(symbol, codeword)| expected[symbol as usize] != codeword) {
        Some((symbol, _)) => Err(unsupported(text).with(symbol)),
        None => Ok(()),
    }
}
