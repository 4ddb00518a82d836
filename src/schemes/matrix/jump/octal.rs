//! A sequence of digits from 0 to 7, with rank and select in constant time.
//!
//! The digits are cut into blocks of 256. A block keeps each of their three bits in a bitmap of its
//! own, so a few word operations mark where a given digit stands. Each digit also has a count of
//! its occurrences before each block, and rank adds the marks before a position to that count.
//!
//! Select has to find the block. A digit's occurrences are taken in groups of 64, and the block of
//! each group's first is kept. If the whole group lies within 16 blocks, comparing their counts
//! with the rank gives the block. Otherwise the digit is rare there, and the group lists all its
//! blocks.
//!
//! For the digits 5, 1 and 5, the three bitmaps are 111, 000 and 101, lowest bit of a digit first.
//! The digit 5 stands where the first and third have a one and the second a zero: at 101. So its
//! rank at position 2 is 1.
//!
//! Space: 3 bits a digit, 1 for the counts, and about 0.5 for select.

use std::array::from_fn;

use crate::bits::PackedArray;
use crate::bits::cpu::select_in_word;
use crate::error::Result;
use crate::memory::{filled, heap_bytes, push};

/// How many different digits there are.
pub(super) const RADIX: usize = 8;
const BLOCK_WORDS: usize = 4;
const BLOCK_DIGITS: usize = 64 * BLOCK_WORDS;
/// How many occurrences of a digit share one sample.
const GROUP: usize = 64;
/// How many blocks a group may touch without being listed.
const WINDOW: usize = 16;

/// Plane `i` holds bit `i` of each digit.
#[derive(Clone, Copy, Default)]
struct DigitBlock {
    planes: [[u64; BLOCK_WORDS]; 3],
}

impl DigitBlock {
    /// A one wherever `digit` stands.
    #[inline(always)]
    fn marks(&self, digit: usize) -> [u64; BLOCK_WORDS] {
        let agrees = |bit: usize, word: usize| {
            self.planes[bit][word] ^ (digit as u64 >> bit & 1).wrapping_sub(1)
        };
        from_fn(|word| agrees(0, word) & agrees(1, word) & agrees(2, word))
    }
}

/// The digits while they are being set, in any order.
pub(super) struct OctalBuilder(Vec<DigitBlock>);

impl OctalBuilder {
    /// At least `count` zeros: the last block is filled up with more.
    pub(super) fn new(count: usize) -> Result<Self> {
        Ok(Self(filled(DigitBlock::default(), count / BLOCK_DIGITS + 1)?))
    }

    /// Replaces the zero at `position`.
    #[inline]
    pub(super) fn set(&mut self, position: usize, digit: usize) {
        for (bit, plane) in self.0[position / BLOCK_DIGITS].planes.iter_mut().enumerate() {
            plane[position / 64 % BLOCK_WORDS] |= (digit as u64 >> bit & 1) << (position % 64);
        }
    }

    pub(super) fn finish(self) -> Result<OctalSequence> {
        let blocks = self.0;
        let row_length = blocks.len() + WINDOW;
        let mut counts = filled(0, RADIX * row_length)?;
        let (mut samples, mut listed, mut first_groups) = (Vec::new(), Vec::new(), [0; RADIX]);
        for (digit, row) in counts.chunks_mut(row_length).enumerate() {
            for index in 1..row_length {
                let marks =
                    blocks.get(index - 1).map(|block| block.marks(digit)).unwrap_or_default();
                row[index] = row[index - 1] + marks.map(u64::count_ones).iter().sum::<u32>();
            }
            first_groups[digit] = samples.len();
            let total = row[blocks.len()];
            let block_of = |rank: u32| row.partition_point(|&before| before <= rank) as u64 - 1;
            for first in (0..total).step_by(GROUP) {
                let end = total.min(first + GROUP as u32);
                if block_of(end - 1) - block_of(first) < WINDOW as u64 {
                    push(&mut samples, 2 * block_of(first))?;
                } else {
                    push(&mut samples, 2 * (listed.len() / GROUP) as u64 + 1)?;
                    let ranks = (first..first + GROUP as u32).map(|rank| rank.min(end - 1));
                    ranks.map(block_of).try_for_each(|block| push(&mut listed, block))?;
                }
            }
        }
        let packed = |values: Vec<u64>| {
            PackedArray::new(values.len(), values.iter().copied().max().unwrap_or(0), values)
        };
        let (samples, listed) = (packed(samples)?, packed(listed)?);
        Ok(OctalSequence { blocks, row_length, counts, first_groups, samples, listed })
    }
}

pub(super) struct OctalSequence {
    blocks: Vec<DigitBlock>,
    /// Each digit has a row of `counts`: its occurrences before each block, and then a window's
    /// worth of its total.
    counts: Vec<u32>,
    row_length: usize,
    /// Where each digit's groups start in `samples`.
    first_groups: [usize; RADIX],
    /// For each group, twice its first block, or 1 plus twice its number among the listed groups.
    samples: PackedArray,
    /// The block of each occurrence in the listed groups.
    listed: PackedArray,
}

impl OctalSequence {
    #[inline(always)]
    pub(super) fn get(&self, position: usize) -> usize {
        let planes = &self.blocks[position / BLOCK_DIGITS].planes;
        let bit = |plane: usize| planes[plane][position / 64 % BLOCK_WORDS] >> (position % 64) & 1;
        (bit(0) + 2 * bit(1) + 4 * bit(2)) as usize
    }

    /// How often `digit` occurs before `position`.
    #[inline(always)]
    pub(super) fn rank(&self, digit: usize, position: usize) -> u32 {
        let (block, word) = (position / BLOCK_DIGITS, position / 64 % BLOCK_WORDS);
        let marks = self.blocks[block].marks(digit);
        self.counts[digit * self.row_length + block]
            + ones_before_each(marks)[word]
            + (marks[word] & !(u64::MAX << (position % 64))).count_ones()
    }

    /// The position of the occurrence of `digit` that has `rank` others before it. There must be
    /// one.
    #[inline(always)]
    pub(super) fn select(&self, digit: usize, rank: u32) -> usize {
        let row = &self.counts[digit * self.row_length..];
        let sample = self.samples.get(self.first_groups[digit] + rank as usize / GROUP) as usize;
        let block = if sample % 2 == 1 {
            self.listed.get(sample / 2 * GROUP + rank as usize % GROUP) as usize
        } else {
            let later = &row[sample / 2 + 1..][..WINDOW];
            sample / 2 + later.iter().map(|&before| u32::from(before <= rank)).sum::<u32>() as usize
        };
        let (marks, rank) = (self.blocks[block].marks(digit), rank - row[block]);
        let before = ones_before_each(marks);
        let word: usize = before[1..].iter().map(|&ones| usize::from(ones <= rank)).sum();
        let bit = select_in_word(marks[word], (rank - before[word]) as usize).unwrap_or(0);
        block * BLOCK_DIGITS + 64 * word + bit
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.blocks)
            + heap_bytes(&self.counts)
            + self.samples.heap_bytes()
            + self.listed.heap_bytes()
    }
}

/// For each of `words`, the ones in the words before it.
#[inline(always)]
fn ones_before_each(words: [u64; BLOCK_WORDS]) -> [u32; BLOCK_WORDS] {
    let (first, second, third) =
        (words[0].count_ones(), words[1].count_ones(), words[2].count_ones());
    [0, first, first + second, first + second + third]
}
