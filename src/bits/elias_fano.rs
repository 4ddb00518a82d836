//! A sparse set of numbers in Elias-Fano form: a compressed bitmap with rank and select.
//!
//! Each number's low bits are packed in an array. Its high bits name a bucket, and a bitmap holds,
//! for each bucket, a zero and then a one for each number in it. With two low bits, the numbers 1,
//! 2 and 9 have the low bits 1, 2 and 1, and the bitmap 011 0 01 0, whose last zero only closes the
//! last bucket. Select on the ones gives a number's bucket, and select on the zeros gives the
//! numbers of a bucket.
//!
//! Rank compares all the low bits of a bucket in one word. A *crowded* bucket has too many for
//! that. It is searched by bisection, or else, in a set [`EliasFano::with_constant_rank`], it is
//! also kept as one word with a bit for each of its values.
//!
//! Space: 2 to 3 bits plus `floor(lg(largest / count))` a number, and two select indexes. Time: one
//! select, and for rank in a crowded bucket without its word at most `lg(largest / count)` steps.

use super::bit_string::{BitString, low_mask};
use super::packed::PackedArray;
use super::rank::RankBitmap;
use super::select::Select;
use crate::error::Result;
use crate::memory;

/// The most low bits with which a bucket's values fit in one word.
const WORD_LOW_BITS: u32 = u64::BITS.ilog2();
/// With that many low bits or fewer, a crowded bucket has more numbers than this. So no two crowded
/// buckets start within the same stretch of this many numbers.
const STRETCH: usize = 8;

/// A set of numbers, which are indexed in increasing order.
pub(crate) struct EliasFano {
    largest: usize,
    low_bits: u32,
    lows: PackedArray,
    buckets: BitString,
    ones: Select<true>,
    zeros: Select<false>,
    crowded: Option<CrowdedBuckets>,
}

/// The crowded buckets as plain bitmaps.
struct CrowdedBuckets {
    /// A one for each [`STRETCH`] of numbers in which a crowded bucket starts.
    starts: RankBitmap,
    /// For each crowded bucket, a one at the low bits of each of its numbers.
    words: Vec<u64>,
}

impl EliasFano {
    /// The `count` increasing numbers of `values`, at least one, and none above `largest`.
    pub(crate) fn new(
        count: usize,
        largest: usize,
        values: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        Self::with_low_bits((largest / count).max(2).ilog2(), count, largest, values)
    }

    /// As [`EliasFano::new`], but rank never searches. A bucket then spans at most 64 values, so
    /// the set takes at least `largest / 64` bits however few its numbers are.
    pub(crate) fn with_constant_rank(
        count: usize,
        largest: usize,
        values: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let low_bits = (largest / count).max(2).ilog2().min(WORD_LOW_BITS);
        let set = Self::with_low_bits(low_bits, count, largest, values)?;
        let (mut starts, mut words) = (BitString::zeros(count.div_ceil(STRETCH))?, Vec::new());
        for bucket in 0..=largest >> low_bits {
            let (start, end) = set.bucket(bucket);
            if set.lows.count_at_most(start, end, 0).is_none() {
                starts.set(start / STRETCH);
                let word = (start..end).fold(0, |word, index| word | 1 << set.lows.get(index));
                memory::push(&mut words, word)?;
            }
        }
        let (starts, words) = (RankBitmap::new(starts)?, memory::copied(&words)?);
        Ok(Self { crowded: Some(CrowdedBuckets { starts, words }), ..set })
    }

    fn with_low_bits(
        low_bits: u32,
        count: usize,
        largest: usize,
        values: impl IntoIterator<Item = usize>,
    ) -> Result<Self> {
        let mut lows = PackedArray::zeros(count, low_mask(low_bits))?;
        let mut buckets = BitString::zeros(count + (largest >> low_bits) + 2)?;
        for (index, value) in values.into_iter().enumerate() {
            lows.set(index, value as u64 & low_mask(low_bits));
            buckets.set((value >> low_bits) + index + 1);
        }
        let (ones, zeros) = (Select::new(&buckets)?, Select::new(&buckets)?);
        Ok(Self { largest, low_bits, lows, buckets, ones, zeros, crowded: None })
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

    /// The index of the first number in `bucket`, and the index after its last.
    #[inline(always)]
    fn bucket(&self, bucket: usize) -> (usize, usize) {
        let (open, close) = self.zeros.pair(&self.buckets, bucket);
        (open - bucket, close - bucket - 1)
    }

    /// The index after the last number of the bucket `start..end` whose low bits are at most `low`.
    #[inline(always)]
    fn rank_in_bucket(&self, (start, end): (usize, usize), low: u64) -> usize {
        match (self.lows.count_at_most(start, end, low), &self.crowded) {
            (Some(count), _) => start + count,
            (None, Some(CrowdedBuckets { starts, words })) => {
                let word = words[starts.rank(start / STRETCH) - 1];
                start + (word << (63 - low)).count_ones() as usize
            }
            (None, None) => self.lows.upper_bound(start, end, low),
        }
    }

    /// How many numbers are at most `value`, which is not above `largest`.
    #[inline(always)]
    pub(crate) fn rank(&self, value: usize) -> usize {
        let low = value as u64 & low_mask(self.low_bits);
        self.rank_in_bucket(self.bucket(value >> self.low_bits), low)
    }

    /// The index of `value`, if it is one of the numbers.
    #[inline(always)]
    pub(crate) fn index_of(&self, value: usize) -> Option<usize> {
        if value > self.largest {
            return None;
        }
        let (start, end) = self.bucket(value >> self.low_bits);
        let low = value as u64 & low_mask(self.low_bits);
        let rank = self.rank_in_bucket((start, end), low);
        (rank > start && self.lows.get(rank - 1) == low).then(|| rank - 1)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        let crowded_bytes = |CrowdedBuckets { starts, words }: &CrowdedBuckets| {
            starts.heap_bytes() + memory::heap_bytes(words)
        };
        self.lows.heap_bytes()
            + self.buckets.heap_bytes()
            + self.ones.heap_bytes()
            + self.zeros.heap_bytes()
            + self.crowded.as_ref().map_or(0, crowded_bytes)
    }
}
