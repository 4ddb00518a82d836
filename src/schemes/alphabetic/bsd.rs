//! Alphabetic codes in blocks of binary searchable dictionaries (Theorem 1 of Fariña et al.).
//!
//! The codewords are cut into blocks of L, the longest length. A block is an implicit binary search
//! tree in which a codeword keeps only the suffix that it shares with no ancestor. A suffix that
//! starts with 0 continues the last ancestor at which the search went left, and one that starts
//! with 1 the last at which it went right. Each edge of the block's trie is in exactly one suffix,
//! so a block takes O(L) bits. A predecessor search on the blocks' first codewords finds the block
//! to decode in.
//!
//! In the block 000, 0010, 0011, 010, the root 0011 is kept whole. Its left child 0010 keeps only
//! the suffix 0, since it shares 001 with the root, and its right child 010 keeps 10.
//!
//! Codewords shorter than lg L must not pay for that search, so the top lg L levels of the code
//! tree are kept too, as the first slot under each node.
//!
//! Space: lg L + O(1) bits a symbol. Time: O(min(length, lg L)) in both directions.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::codewords;
use crate::bits::{BitString, PackedArray, Predecessor, ceil_log2, scan};
use crate::error::Result;
use crate::memory;
use crate::schemes::{Codeword, Model};

/// The `alphabetic-bsd` scheme.
pub(crate) struct Bsd {
    slots: usize,
    /// The longest length, which is also the number of codewords in a block.
    longest: u8,
    /// Each length, less 1.
    lengths: PackedArray,
    /// The suffixes, in the order of their slots.
    suffixes: BitString,
    /// A one where each suffix starts, and one after the last.
    bounds: BitString,
    /// Where each block's first suffix starts. A block spans O(1) words, so select is a short scan.
    offsets: PackedArray,
    /// The first codeword of each block, padded to the longest length.
    blocks: Predecessor,
    /// How many levels of the code tree `top` covers.
    top_levels: u32,
    /// The first slot that each string of `top_levels` bits leads to.
    top: Vec<u32>,
}

impl Bsd {
    pub(crate) fn new(lengths: &[u8]) -> Result<Self> {
        let longest = lengths.iter().copied().max().unwrap_or(1);
        let mut total = 0;
        for_each_suffix(lengths, longest, |suffix| total += usize::from(suffix.length));
        let (mut suffixes, mut bounds) = (BitString::zeros(total)?, BitString::zeros(total + 1)?);
        let block_size = usize::from(longest);
        let mut offsets = PackedArray::zeros(lengths.len().div_ceil(block_size), total as u64)?;
        let (mut slot, mut position) = (0, 0);
        for_each_suffix(lengths, longest, |suffix| {
            if slot % block_size == 0 {
                offsets.set(slot / block_size, position as u64);
            }
            slot += 1;
            bounds.set(position);
            suffixes.write(position, suffix.bits);
            position += usize::from(suffix.length);
        });
        bounds.set(total);

        let firsts = codewords(lengths).step_by(block_size);
        let firsts = memory::collected(firsts.map(|word| word.window() >> (64 - longest)))?;
        let top_levels = ceil_log2(usize::from(longest)).max(1);
        let mut top = memory::reserved(1 << top_levels)?;
        for (slot, word) in codewords(lengths).enumerate() {
            top.resize(prefixes(word, top_levels).end, slot as u32);
        }
        let stored = lengths.iter().map(|&length| u64::from(length - 1));
        Ok(Self {
            slots: lengths.len(),
            longest,
            lengths: PackedArray::new(lengths.len(), u64::from(longest - 1), stored)?,
            suffixes,
            bounds,
            offsets,
            blocks: Predecessor::new(&firsts, u32::from(longest))?,
            top_levels,
            top,
        })
    }

    #[inline]
    fn length(&self, slot: usize) -> u8 {
        self.lengths.get(slot) as u8 + 1
    }

    /// Passes `skip` suffixes from `position` on, and returns the next one and where it ends.
    #[inline(always)]
    fn suffix(&self, position: usize, skip: usize) -> (Codeword, usize) {
        let (start, end) = scan::<true>(&self.bounds, position, skip);
        let end = end.unwrap_or_else(|| scan::<true>(&self.bounds, start, 1).0);
        let length = (end - start) as u8;
        (Codeword { bits: self.suffixes.read(start, u32::from(length)), length }, end)
    }

    /// The slot and codeword that are sought in `block`. `compare` is given a slot and its
    /// codeword, and says whether the one sought lies before it, after it, or is that one.
    #[inline(always)]
    fn search(
        &self,
        block: usize,
        compare: impl Fn(usize, Codeword) -> Ordering,
    ) -> (usize, Codeword) {
        let mut start = block * usize::from(self.longest);
        let mut end = self.slots.min(start + usize::from(self.longest));
        let mut position = self.offsets.get(block) as usize;
        // The codewords, as windows, of the last ancestors at which the search turned each way.
        let (mut went_left, mut went_right) = (0u64, 0u64);
        loop {
            let slot = start.midpoint(end);
            let (suffix, suffix_end) = self.suffix(position, slot - start);
            let length = self.length(slot);
            let ancestor = select_unpredictable(suffix.window() >> 63 == 0, went_left, went_right);
            let shared = ancestor & !(u64::MAX >> (length - suffix.length));
            let window = shared | suffix.bits << (64 - length);
            let word = Codeword::from_window(window, length);
            let order = compare(slot, word);
            if order.is_eq() {
                return (slot, word);
            }
            let left = order.is_lt();
            went_left = select_unpredictable(left, window, went_left);
            went_right = select_unpredictable(left, went_right, window);
            start = select_unpredictable(left, start, slot + 1);
            end = select_unpredictable(left, slot, end);
            position = select_unpredictable(left, position, suffix_end);
        }
    }

    /// The codeword of a slot whose leaf is in the top levels, by walking down to it.
    fn top_codeword(&self, slot: u32, length: u8) -> Codeword {
        let bits = (1..=u32::from(length)).fold(0, |bits, depth| {
            let right = 2 * bits + 1;
            2 * bits + usize::from(slot >= self.top[right << (self.top_levels - depth)])
        });
        Codeword { bits: bits as u64, length }
    }
}

/// The strings of `bits` bits that start with `word`, or the one that `word` starts with.
pub(super) fn prefixes(word: Codeword, bits: u32) -> std::ops::Range<usize> {
    let first = (word.window() >> (64 - bits)) as usize;
    first..first + (1 << bits.saturating_sub(u32::from(word.length)))
}

/// Visits the suffix of every codeword, in order.
fn for_each_suffix(lengths: &[u8], block_size: u8, mut visit: impl FnMut(Codeword)) {
    let mut words = codewords(lengths);
    let mut block = [Codeword::NONE; 64];
    for chunk in lengths.chunks(usize::from(block_size)) {
        let block = &mut block[..chunk.len()];
        block.iter_mut().zip(&mut words).for_each(|(entry, word)| *entry = word);
        visit_subtree(block, [None, None], &mut visit);
    }
}

/// Visits the suffixes of the search tree over `words`, in order. `sides` has the windows of the
/// nearest ancestors to the left and to the right of this subtree, where there are any.
fn visit_subtree(words: &[Codeword], sides: [Option<u64>; 2], visit: &mut impl FnMut(Codeword)) {
    let middle = words.len() / 2;
    let Some(word) = words.get(middle) else { return };
    let window = word.window();
    let shared =
        sides.iter().flatten().map(|side| (side ^ window).leading_zeros()).max().unwrap_or(0);
    visit_subtree(&words[..middle], [sides[0], Some(window)], visit);
    visit(Codeword::from_window(window << shared, word.length - shared as u8));
    visit_subtree(&words[middle + 1..], [Some(window), sides[1]], visit);
}

impl Model for Bsd {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        let length = self.length(slot as usize);
        if u32::from(length) <= self.top_levels {
            return self.top_codeword(slot, length);
        }
        let block = (slot / u32::from(self.longest)) as usize;
        self.search(block, |other, _| (slot as usize).cmp(&other)).1
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        let slot = self.top[(window >> (64 - self.top_levels)) as usize];
        let length = self.length(slot as usize);
        if u32::from(length) <= self.top_levels {
            return (slot, length);
        }
        let block = self.blocks.find(window >> (64 - self.longest));
        let (slot, word) = self.search(block, |_, word| {
            Codeword::from_window(window, word.length).bits.cmp(&word.bits)
        });
        (slot as u32, word.length)
    }

    fn heap_bytes(&self) -> usize {
        self.lengths.heap_bytes()
            + self.suffixes.heap_bytes()
            + self.bounds.heap_bytes()
            + self.offsets.heap_bytes()
            + self.blocks.heap_bytes()
            + memory::heap_bytes(&self.top)
    }

    fn lengths(&self, out: &mut [u8]) {
        out.iter_mut().enumerate().for_each(|(slot, length)| *length = self.length(slot));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_example_has_its_suffixes_and_first_codewords() {
        let code = Bsd::new(&[3, 4, 4, 3, 4, 4, 2, 2]).unwrap();
        let suffixes: Vec<_> = (0..8).map(|slot| code.suffix(0, slot).0.to_string()).collect();
        assert_eq!(suffixes, ["0", "0", "0011", "10", "0", "0111", "10", "1"]);
        assert_eq!([code.blocks.key(0), code.blocks.key(1)], [0b0000, 0b0110]);
        let roots = [0, 1].map(|block| code.search(block, |_, _| Ordering::Equal).0);
        assert_eq!(roots, [2, 6]);
    }
}
