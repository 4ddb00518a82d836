//! The table that gives each symbol's codeword.

use super::canonical::CanonicalWindows;
use super::counts::lengths_from_counts;
use super::layout::{Entry, HEADER_WORDS, TableKind, leading_bits, tag};
use super::spec::TableSpec;
use crate::error::{Error, Result};
use crate::{BitOrder, Code, Codeword};

/// The codeword of each symbol, for a [`Writer`](super::Writer), in memory that the caller lends.
///
/// Each constructor fills the start of `room`, and is
/// [`ErrorKind::Capacity`](crate::ErrorKind::Capacity) if that is shorter than
/// [`EncodingTable::room`] says. It is [`ErrorKind::Argument`](crate::ErrorKind::Argument) if the
/// `spec` does not fit the code.
#[derive(Clone, Copy, Debug)]
pub struct EncodingTable<'a> {
    words: &'a [u64],
    pub(super) order: BitOrder,
}

impl<'a> EncodingTable<'a> {
    /// The words that a table takes for symbols below `alphabet`.
    pub const fn room(alphabet: usize) -> usize {
        alphabet.saturating_mul(2).saturating_add(HEADER_WORDS)
    }

    /// The table of the canonical code in which symbol `i` has `lengths[i]` bits, or no codeword
    /// for a length of 0. The code may be incomplete.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`](crate::ErrorKind::NoCode) if no prefix-free code has these lengths.
    pub fn from_lengths(lengths: &[u8], spec: &TableSpec<'_>, room: &'a mut [u64]) -> Result<Self> {
        let code = CanonicalWindows::new(lengths)?;
        Self::fill(lengths.len() as u64, code.used(), code.codewords(), spec, room)
    }

    /// The table of a canonical Huffman code for `counts` with no codeword above `max_length` bits,
    /// 1 to 64. The lengths, which a decoder will need, go to the start of `lengths`.
    ///
    /// It allocates nothing for up to 1,024 counts, each below 2^32, with a `max_length` of up to
    /// 24. If the Huffman code for such counts passes the limit, it is shortened greedily, and may
    /// cost slightly more than the code from [`Code::build`]. Other arguments may need memory
    /// during the call.
    ///
    /// # Errors
    /// [`ErrorKind::NoCode`](crate::ErrorKind::NoCode) if the used symbols do not fit the limit.
    pub fn from_counts(
        counts: &[u64],
        max_length: u32,
        lengths: &mut [u8],
        spec: &TableSpec<'_>,
        room: &'a mut [u64],
    ) -> Result<Self> {
        Self::from_lengths(lengths_from_counts(counts, max_length, lengths)?, spec, room)
    }

    /// The table with the very codewords of `code`, whatever its scheme. It has a place for every
    /// id below [`Code::alphabet`], used or not.
    pub fn from_code(code: &Code, spec: &TableSpec<'_>, room: &'a mut [u64]) -> Result<Self> {
        Self::fill(code.alphabet(), code.used(), code.codewords(), spec, room)
    }

    /// The part of the room that the table takes, in the layout of `prefixcode_inline.h`.
    pub fn words(&self) -> &'a [u64] {
        self.words
    }

    fn fill(
        alphabet: u64,
        used: usize,
        codewords: impl Iterator<Item = (u32, Codeword)>,
        spec: &TableSpec<'_>,
        room: &'a mut [u64],
    ) -> Result<Self> {
        spec.check(alphabet)?;
        let needed = Self::room(alphabet.try_into().unwrap_or(usize::MAX));
        let words = room.get_mut(..needed).ok_or(Error::capacity(needed))?;
        let (header, pairs) = words.split_at_mut(HEADER_WORDS);
        header.copy_from_slice(&[tag(TableKind::Encoding, spec.order), alphabet]);
        let pairs = pairs.as_chunks_mut::<2>().0;
        pairs.fill([0, Entry::no_codeword(0).0]);
        let takes_no_bits = used == 1 && spec.lone_takes_no_bits;
        codewords.for_each(|(symbol, codeword)| {
            pairs[symbol as usize] = if takes_no_bits {
                [0, spec.entry(symbol, 0).0]
            } else {
                let bits = leading_bits(spec.order, codeword.window(), codeword.length.into());
                [bits, spec.entry(symbol, codeword.length).0]
            };
        });
        Ok(Self { words, order: spec.order })
    }

    /// The codeword of `symbol`, as the number to write, and its entry.
    #[inline(always)]
    pub(super) fn look_up(&self, symbol: u32) -> Result<(u64, Entry)> {
        match self.words[HEADER_WORDS..].as_chunks::<2>().0.get(symbol as usize) {
            Some(&[bits, entry]) if Entry(entry).has_codeword() => Ok((bits, Entry(entry))),
            _ => Err(Error::symbol(symbol)),
        }
    }
}
