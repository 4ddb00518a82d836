//! An array of numbers, each in just the bits that the largest needs.
//!
//! Space: `width` bits an entry. Time: one unaligned load.

use super::bit_string::{BitString, bit_width};
use crate::error::Result;

/// Numbers of one width, which start as zeros and are each set at most once.
pub(crate) struct PackedArray {
    bits: BitString,
    width: u32,
}

impl PackedArray {
    /// `count` zeros, with room in each for numbers up to `largest`.
    pub(crate) fn zeros(count: usize, largest: u64) -> Result<Self> {
        let width = bit_width(largest);
        Ok(Self { bits: BitString::zeros(count.saturating_mul(width as usize))?, width })
    }

    /// The `count` numbers of `values`, none above `largest`.
    pub(crate) fn new(
        count: usize,
        largest: u64,
        values: impl IntoIterator<Item = u64>,
    ) -> Result<Self> {
        let mut array = Self::zeros(count, largest)?;
        for (index, value) in values.into_iter().enumerate() {
            array.set(index, value);
        }
        Ok(array)
    }

    #[inline]
    pub(crate) fn set(&mut self, index: usize, value: u64) {
        debug_assert!(bit_width(value) <= self.width);
        self.bits.write(index * self.width as usize, value);
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> u64 {
        self.bits.read(index * self.width as usize, self.width)
    }

    /// The index after the last entry of `start..end` that is at most `value`, or `start` if there
    /// is none. Those entries must be sorted.
    #[inline]
    pub(crate) fn upper_bound(&self, mut start: usize, end: usize, value: u64) -> usize {
        let mut left = end - start;
        while left > 1 {
            let middle = start + left / 2;
            start = std::hint::select_unpredictable(self.get(middle) <= value, middle, start);
            left -= left / 2;
        }
        start + usize::from((left == 1) & (self.get(start) <= value))
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bits.heap_bytes()
    }
}
