//! Binary searchable dictionaries with tables for short codewords (Corollary 2 of Fariña et al.).
//!
//! A bitmap marks the symbols whose codewords are short, and its rank indexes a table of those
//! codewords. A second table maps each string of the short length to the symbol that starts it, if
//! one does. Every other codeword is long enough to afford the O(lg L) steps of Theorem 1.
//!
//! Space: that of Theorem 1, 1.25 bits a symbol, and O(2^short) entries, where by default `short`
//! is at most L^(3/4), rounded up. Time: O(lg length).

use super::bsd::{Bsd, prefixes};
use super::codewords;
use crate::bits::{BitString, PackedArray, RankBitmap, ceil_log2, low_mask};
use crate::error::Result;
use crate::schemes::{Codeword, Model};

/// The low bits of a table entry, which hold a short codeword's length.
const LENGTH_BITS: u32 = 5;

/// The `alphabetic-bsd-fast` scheme.
pub(crate) struct BsdFast {
    /// The whole code, which answers for the codewords that are not short.
    long: Bsd,
    short_length: u32,
    /// The paper's B: a one for each slot whose codeword is short.
    is_short: RankBitmap,
    /// The paper's S: the bits and length of each short codeword.
    short_codewords: PackedArray,
    /// The paper's A: a slot and its length, or 0 under a long codeword.
    short_slots: PackedArray,
}

impl BsdFast {
    /// Whatever `short_length` asks for, the decoding table has at most 32 entries for each symbol.
    pub(crate) fn new(lengths: &[u8], short_length: Option<u32>) -> Result<Self> {
        let longest = lengths.iter().copied().max().unwrap_or(1);
        let short_length = short_length
            .unwrap_or(default_short_length(lengths.len(), longest))
            .min(ceil_log2(lengths.len()) + 4)
            .min(u32::from(longest));
        let shorts = || {
            codewords(lengths)
                .enumerate()
                .filter(|(_, word)| u32::from(word.length) <= short_length)
        };
        let largest_entry = |value: u64| join(value, low_mask(LENGTH_BITS) as u8);
        let mut is_short = BitString::zeros(lengths.len())?;
        let mut short_codewords =
            PackedArray::zeros(shorts().count(), largest_entry(low_mask(short_length)))?;
        let mut short_slots =
            PackedArray::zeros(1 << short_length, largest_entry(lengths.len() as u64 - 1))?;
        for (rank, (slot, word)) in shorts().enumerate() {
            is_short.set(slot);
            short_codewords.set(rank, join(word.bits, word.length));
            for prefix in prefixes(word, short_length) {
                short_slots.set(prefix, join(slot as u64, word.length));
            }
        }
        let (long, is_short) = (Bsd::new(lengths)?, RankBitmap::new(is_short)?);
        Ok(Self { long, short_length, is_short, short_codewords, short_slots })
    }
}

/// The default short length: `lg symbols - 4`, but within `L^(1/2)` and `L^(3/4)` for the `longest`
/// length L, and at least 4. By the lower limit, a codeword that is not short has over `L^(1/2)`
/// bits, so its O(lg L) steps are O(lg length): Corollary 2's time. The upper limit gives its
/// space.
fn default_short_length(symbols: usize, longest: u8) -> u32 {
    let root_rounded_up = |value: u32| (value - 1).isqrt() + 1;
    let least = root_rounded_up(longest.into());
    let most = root_rounded_up(root_rounded_up(u32::from(longest).pow(3)));
    symbols.ilog2().saturating_sub(4).clamp(least, most).max(4)
}

/// The table entry for a slot, or a codeword's bits, and a `length`.
fn join(value: u64, length: u8) -> u64 {
    value << LENGTH_BITS | u64::from(length)
}

/// The inverse of [`join`].
#[inline]
fn split(entry: u64) -> (u64, u8) {
    (entry >> LENGTH_BITS, (entry & low_mask(LENGTH_BITS)) as u8)
}

impl Model for BsdFast {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        if !self.is_short.get(slot as usize) {
            return self.long.codeword(slot);
        }
        let (bits, length) = split(self.short_codewords.get(self.is_short.rank(slot as usize) - 1));
        Codeword { bits, length }
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        match split(self.short_slots.get((window >> (64 - self.short_length)) as usize)) {
            (_, 0) => self.long.decode(window),
            (slot, length) => (slot as u32, length),
        }
    }

    fn heap_bytes(&self) -> usize {
        self.long.heap_bytes()
            + self.is_short.heap_bytes()
            + self.short_codewords.heap_bytes()
            + self.short_slots.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        self.long.lengths(out);
    }
}
