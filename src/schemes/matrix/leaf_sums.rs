//! From a wavelet-matrix codeword to its leaf index.
//!
//! With ranks from 0, the index is the sum of `nodes(d) / 2` over the depths `d` at which the
//! codeword has a one. Tables add up eight bits at a time. If those terms are 1, 2 and 3 for the
//! first three depths, the codeword 011 is leaf 2 + 3 = 5.

use super::length_search::TABLE_DEPTHS;
use crate::error::Result;
use crate::memory::{filled, heap_bytes};

/// What each value of each byte of a codeword, first bit lowest, adds to its leaf index. The first
/// `d` bits add less than 2^d, so the early tables are narrow.
pub(super) struct LeafSums {
    first: [u8; 256],
    second: [u16; 256],
    third: [u32; 256],
    /// Empty unless some codeword has a fourth byte.
    fourth: Vec<u32>,
}

/// For each value of a byte, the sum of those of the first eight `terms` that its ones name.
fn sums_of(terms: &[u32]) -> [u32; 256] {
    let mut sums = [0; 256];
    for (bit, term) in terms.iter().take(8).enumerate() {
        let (without, with) = sums.split_at_mut(1 << bit);
        with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + term);
    }
    sums
}

impl LeafSums {
    /// The tables for a code of at most 31 bits, with one of `terms` for each of its depths.
    pub(super) fn new(terms: &[u32]) -> Result<Self> {
        let byte = |index: usize| sums_of(terms.get(8 * index..).unwrap_or_default());
        let mut fourth = filled(0, if terms.len() > TABLE_DEPTHS { 256 } else { 0 })?;
        fourth.iter_mut().zip(byte(3)).for_each(|(entry, sum)| *entry = sum);
        let (first, second) = (byte(0).map(|sum| sum as u8), byte(1).map(|sum| sum as u16));
        Ok(Self { first, second, third: byte(2), fourth })
    }

    /// The leaf index of `codeword`, which has its first bit lowest.
    #[inline(always)]
    pub(super) fn leaf(&self, codeword: u32) -> u32 {
        self.shallow_leaf(codeword)
            + self.fourth.get(codeword as usize >> TABLE_DEPTHS).unwrap_or(&0)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.fourth)
    }

    /// What the first three bytes of `codeword` add to its leaf index.
    #[inline(always)]
    pub(super) fn shallow_leaf(&self, codeword: u32) -> u32 {
        let [first, second, third, _] = codeword.to_le_bytes().map(usize::from);
        u32::from(self.first[first]) + u32::from(self.second[second]) + self.third[third]
    }
}
