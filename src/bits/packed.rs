//! An array of numbers, each in just the bits that the largest needs.
//!
//! Space: `width` bits an entry. Time: one unaligned load.

use super::bit_string::{BitString, PEEK_BITS, bit_width, low_mask};
use crate::error::Result;

/// Numbers of one width, which start as zeros and are each set at most once.
pub(crate) struct PackedArray {
    bits: BitString,
    width: u32,
    /// The lowest bit of each entry that one peek holds whole, for [`PackedArray::count_at_most`].
    lowest_bits: u64,
}

impl PackedArray {
    /// `count` zeros, with room in each for numbers up to `largest`.
    pub(crate) fn zeros(count: usize, largest: u64) -> Result<Self> {
        let width = bit_width(largest);
        let whole_entries = (PEEK_BITS as u32).checked_div(width).unwrap_or(0);
        let lowest_bits = (0..whole_entries).fold(0, |bits, entry| bits | 1 << (entry * width));
        let bits = BitString::zeros(count.saturating_mul(width as usize))?;
        Ok(Self { bits, width, lowest_bits })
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

    #[inline(always)]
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

    /// How many entries of `start..end` are at most `value`, which must fit in an entry. It gives
    /// `None` unless one peek holds them all.
    ///
    /// All entries are compared by one subtraction. Each is taken, without its top bit, from a copy
    /// of `value` whose top bit is set, so no borrow reaches its neighbour. The top bit of the
    /// difference then says how the lower bits compare, which decides where the top bits are equal.
    #[inline(always)]
    pub(crate) fn count_at_most(&self, start: usize, end: usize, value: u64) -> Option<usize> {
        let used_bits = (end - start) * self.width as usize;
        if used_bits > PEEK_BITS || self.width == 0 {
            return None;
        }
        let entries = self.bits.peek(start * self.width as usize);
        let (copies, tops) = (value * self.lowest_bits, self.lowest_bits << (self.width - 1));
        let lower_bits_fit = (copies | tops).wrapping_sub(entries & !tops);
        let at_most = copies & !entries | !(copies ^ entries) & lower_bits_fit;
        Some((at_most & tops & low_mask(used_bits as u32)).count_ones() as usize)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bits.heap_bytes()
    }
}
