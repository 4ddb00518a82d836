//! The table that gives the symbol for the next bits.

use super::canonical::CanonicalWindows;
use super::counts::lengths_from_counts;
use super::fill::{self, Verdict};
use super::layout::{Entry, HEADER_WORDS, field};
use super::spec::TableSpec;
use crate::error::Result;
use crate::{BitOrder, Code};

/// The symbol for each string of bits, for a [`Reader`](super::Reader), in memory that the caller
/// lends. Short codewords take one look-up, and long ones follow links to subtables.
///
/// Each constructor fills the start of `room`, or is
/// [`ErrorKind::Capacity`](crate::ErrorKind::Capacity), whose
/// [`Error::needed`](crate::Error::needed) gives the exact size. It is
/// [`ErrorKind::Argument`](crate::ErrorKind::Argument) if the `spec` does not fit the code.
#[derive(Clone, Copy, Debug)]
pub struct DecodingTable<'a> {
    words: &'a [u64],
    pub(super) order: BitOrder,
}

impl<'a> DecodingTable<'a> {
    /// Words that are enough for any canonical code with up to `symbols` codewords of up to
    /// `longest` bits. For other codes, pass an empty room and read the error.
    pub const fn room(symbols: usize, longest: u32) -> usize {
        // The root has at most 1,024 entries, or else no more than there are symbols.
        //
        // Canonical codewords grow longer from left to right. So if a subtable has 2^w entries, the
        // next full subtable on its level holds at least 2^w different symbols and links. There are
        // hardly more links than symbols, so such subtables take two words a symbol in all.
        //
        // The last two subtables of each level may have no full one after them. Each has at most
        // 256 entries for 8 bits, so together they take at most 64 words for each bit of a codeword
        // below the root. The constant covers the header, and the rest of a 10-bit root.
        symbols.saturating_mul(3).saturating_add(400 + 64 * longest as usize)
    }

    /// The table of the canonical code in which symbol `i` has `lengths[i]` bits, or no codeword
    /// for a length of 0. The code may be incomplete.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`](crate::ErrorKind::NoCode) if no prefix-free code has these lengths.
    pub fn from_lengths(lengths: &[u8], spec: &TableSpec<'_>, room: &'a mut [u64]) -> Result<Self> {
        spec.check(lengths.len() as u64)?;
        let size = match fill::small_canonical(lengths, spec, room) {
            Some(size) => size,
            None => {
                let code = CanonicalWindows::new(lengths)?;
                // The unused bit strings of a canonical code all lie to the right of its codewords.
                // A reader fills up a short input with zeros, the leftmost way to go on, so if that
                // matches no codeword, no other way does. One bit of input thus decides.
                let judge = |window| match code.length_at(window) {
                    Some(length) => Verdict::Codeword { length },
                    None => Verdict::NoCodeword { deciding_bits: 1 },
                };
                fill::any_code(code.used(), code.longest(), code.codewords(), &judge, spec, room)?
            }
        };
        Ok(Self { words: &room[..size], order: spec.order })
    }

    /// The table of the code that [`EncodingTable::from_counts`](super::EncodingTable::from_counts)
    /// makes of the same arguments.
    pub fn from_counts(
        counts: &[u64],
        max_length: u32,
        lengths: &mut [u8],
        spec: &TableSpec<'_>,
        room: &'a mut [u64],
    ) -> Result<Self> {
        Self::from_lengths(lengths_from_counts(counts, max_length, lengths)?, spec, room)
    }

    /// The table with the very codewords of `code`, whatever its scheme.
    pub fn from_code(code: &Code, spec: &TableSpec<'_>, room: &'a mut [u64]) -> Result<Self> {
        spec.check(code.alphabet())?;
        let judge = |window| match code.decode_window(window) {
            (deciding_bits, 0) => Verdict::NoCodeword { deciding_bits: deciding_bits as u8 },
            (_, length) => Verdict::Codeword { length },
        };
        let size =
            fill::any_code(code.used(), code.longest(), code.codewords(), &judge, spec, room)?;
        Ok(Self { words: &room[..size], order: spec.order })
    }

    /// The part of the room that the table takes, in the layout of `prefixcode_inline.h`.
    pub fn words(&self) -> &'a [u64] {
        self.words
    }

    /// The entry for the codeword that starts `window`. `order` must be the table's own. The reader
    /// passes its copy, which the compiler often knows, so that only one order's code is generated.
    #[inline(always)]
    pub(super) fn look_up(&self, order: BitOrder, window: u64) -> Entry {
        let index = match order {
            BitOrder::MsbFirst => window >> self.words[1],
            BitOrder::LsbFirst => window & self.words[1],
        };
        let mut entry = Entry(self.words[HEADER_WORDS + index as usize]);
        while entry.is_link() {
            let index = field(order, window, entry.length(), entry.extra_bits());
            entry = Entry(self.words[entry.value() as usize + index as usize]);
        }
        entry
    }
}
