//! The canonical code of some lengths, worked out without the heap.

use crate::Codeword;
use crate::code::MAX_SYMBOLS;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::{Depths, MAX_LENGTH};

/// Refuses more symbols than any code may have.
pub(super) fn check_alphabet(count: usize) -> Result<()> {
    if count > MAX_SYMBOLS {
        let text = "a table may have {} symbols, not {}";
        return Err(Error::new(ErrorKind::Limit, text).with(MAX_SYMBOLS).with(count));
    }
    Ok(())
}

/// The code that gives out codewords from the left: shorter ones first, ties by symbol.
///
/// A *window* is 64 bits with the first one highest, so windows compare as bit strings do.
pub(super) struct CanonicalWindows<'a> {
    lengths: &'a [u8],
    depths: Depths,
    /// For each length, the window of its first codeword followed by zeros.
    first_windows: [u64; MAX_LENGTH as usize + 1],
}

impl<'a> CanonicalWindows<'a> {
    /// Accepts and refuses the same `lengths` as `Code::from_lengths` does for a canonical scheme.
    pub(super) fn new(lengths: &'a [u8]) -> Result<Self> {
        check_alphabet(lengths.len())?;
        let depths = Depths::new(lengths, MAX_LENGTH)?;
        // An incomplete code is allowed, so only the error for over-full lengths matters.
        depths.is_complete()?;
        let (mut first_windows, mut next) = ([0; MAX_LENGTH as usize + 1], 0u64);
        for length in depths.lengths() {
            first_windows[usize::from(length)] = next;
            next = next.wrapping_add(u64::from(depths.leaves(length)) << (64 - length));
        }
        Ok(Self { lengths, depths, first_windows })
    }

    /// How many symbols have a codeword.
    pub(super) fn used(&self) -> usize {
        self.depths.used() as usize
    }

    pub(super) fn longest(&self) -> u8 {
        self.depths.longest()
    }

    /// Each symbol that has a codeword, with that codeword.
    pub(super) fn codewords(&self) -> impl Iterator<Item = (u32, Codeword)> {
        let mut next = self.first_windows;
        (0..).zip(self.lengths).filter(|&(_, &length)| length > 0).map(move |(symbol, &length)| {
            let window = next[usize::from(length)];
            next[usize::from(length)] = window.wrapping_add(1 << (64 - length));
            (symbol, Codeword::from_window(window, length))
        })
    }

    /// The length of the codeword that starts `window`, if one does. The lengths are tried from the
    /// shortest, whose codewords lie leftmost, so `window` is never below the first of those tried.
    pub(super) fn length_at(&self, window: u64) -> Option<u8> {
        self.depths.lengths().find(|&length| {
            let offset = window - self.first_windows[usize::from(length)];
            offset >> (64 - length) < self.depths.leaves(length).into()
        })
    }
}
