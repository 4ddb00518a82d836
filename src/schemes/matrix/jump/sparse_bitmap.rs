//! A bitmap with constant-time rank that keeps only those of its words that are not zero.
//!
//! Space: 96 bits for each such word, and 1.25 for every word.

use crate::bits::{BitString, RankBitmap};
use crate::error::Result;
use crate::memory;

pub(super) struct SparseBitmap {
    /// A one for each word that is kept.
    is_kept: RankBitmap,
    words: Vec<u64>,
    /// The ones before each word that is kept.
    ones_before: Vec<u32>,
}

impl SparseBitmap {
    /// A copy of `bits`, whose first bit must be a one.
    pub(super) fn new(bits: &BitString) -> Result<Self> {
        let mut is_kept = BitString::zeros(bits.len().div_ceil(64))?;
        let kept = || (0..bits.len().div_ceil(64)).filter(|&index| bits.word(index) != 0);
        let count = kept().count();
        let (mut words, mut ones_before) = (memory::reserved(count)?, memory::reserved(count)?);
        let mut ones = 0;
        for index in kept() {
            is_kept.set(index);
            words.push(bits.word(index));
            ones_before.push(ones);
            ones += bits.word(index).count_ones();
        }
        Ok(Self { is_kept: RankBitmap::new(is_kept)?, words, ones_before })
    }

    /// The number of ones up to and including `position`.
    #[inline(always)]
    pub(super) fn rank(&self, position: usize) -> usize {
        let kept = self.is_kept.rank(position / 64) - 1;
        // If the position's own word is zero, the last word kept before it counts whole.
        let bits_after = usize::from(self.is_kept.get(position / 64)) * (63 - position % 64);
        (self.ones_before[kept] + (self.words[kept] << bits_after).count_ones()) as usize
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.is_kept.heap_bytes()
            + memory::heap_bytes(&self.words)
            + memory::heap_bytes(&self.ones_before)
    }
}
