//! A sparse set of numbers in Elias-Fano form: a compressed bitmap with rank and select.
//!
//! Each number's low bits are packed. Its high bits name a bucket, and a bitmap holds, for each
//! bucket, a zero and then a one for each number in it.
//!
//! Space: 2 to 3 bits plus `floor(lg(largest / count))` a number, and two select indexes. Time: one
//! select, and for rank a binary search in one bucket, of at most `lg(largest / count)` steps.

use super::bit_string::{BitString, low_mask};
use super::packed::PackedArray;
use super::select::Select;
use crate::error::Result;

/// Increasing numbers.
pub(crate) struct EliasFano {
    low_bits: u32,
    lows: PackedArray,
    buckets: BitString,
    ones: Select<true>,
    zeros: Select<false>,
}

impl EliasFano {
    /// The `count` increasing numbers of `values`, at least one, and none above `largest`.
    pub(crate) fn new(
        count: usize,
        largest: usize,
        values: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let low_bits = (largest / count).max(1).ilog2();
        let mut lows = PackedArray::zeros(count, low_mask(low_bits))?;
        // A last zero closes the last bucket.
        let mut buckets = BitString::zeros(count + (largest >> low_bits) + 2)?;
        for (index, value) in values.into_iter().enumerate() {
            lows.set(index, value as u64 & low_mask(low_bits));
            buckets.set((value >> low_bits) + index + 1);
        }
        let (ones, zeros) = (Select::new(&buckets)?, Select::new(&buckets)?);
        Ok(Self { low_bits, lows, buckets, ones, zeros })
    }

    /// Number `index`, given the position of its one.
    #[inline(always)]
    fn value(&self, index: usize, position: usize) -> usize {
        (position - index - 1) << self.low_bits | self.lows.get(index) as usize
    }

    /// Number `index`, counting from 0.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> usize {
        self.value(index, self.ones.get(&self.buckets, index))
    }

    /// Numbers `index` and `index + 1`.
    #[inline(always)]
    pub(crate) fn pair(&self, index: usize) -> (usize, usize) {
        let (first, second) = self.ones.pair(&self.buckets, index);
        (self.value(index, first), self.value(index + 1, second))
    }

    /// How many numbers are at most `value`, which is not above `largest`.
    #[inline]
    pub(crate) fn rank(&self, value: usize) -> usize {
        let bucket = value >> self.low_bits;
        let (open, close) = self.zeros.pair(&self.buckets, bucket);
        let low = value as u64 & low_mask(self.low_bits);
        self.lows.upper_bound(open - bucket, close - bucket - 1, low)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.lows.heap_bytes()
            + self.buckets.heap_bytes()
            + self.ones.heap_bytes()
            + self.zeros.heap_bytes()
    }
}
