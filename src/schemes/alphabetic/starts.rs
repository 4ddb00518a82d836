//! Where each group of 32 symbols starts, with a search for the group that holds a window.
//!
//! Read as a fraction, an alphabetic codeword is the *Kraft sum* of those before it, the sum of
//! their 2^-length. So the sums rise, and a window belongs to the last one that it has reached. A
//! directory on the window's first bits gives a group to start from, and for a codeword no longer
//! than those bits, the answer itself. One comparison of 16 sums nearly always ends the search. The
//! rest finish by binary search.
//!
//! If three groups start at the sums 0, 1/2 and 5/8, the window 1001... is at least 9/16 and below
//! 5/8, so its codeword is in the second group.

use super::codewords;
use crate::bits::cpu::{Cpu, WIDTH};
use crate::error::Result;
use crate::memory::{heap_bytes, reserved};
use crate::schemes::BATCH_LONGEST;

/// The symbols in a group.
pub(super) const GROUP: usize = 2 * WIDTH;

/// The most bits that index the directory: any more and it would not stay in the cache.
const MAX_PREFIX_BITS: u32 = 16;

/// The bits of a directory entry that may hold a length.
const LENGTH_BITS: u32 = 5;

/// Flipping this bit makes a signed comparison, the only kind that vectors have, order numbers as
/// unsigned ones.
pub(super) const BIAS: u32 = 1 << 31;

/// The whole Kraft sum of 1 on the scale of [`narrowed`], which no window reaches.
pub(super) const WHOLE_SUM: u32 = 0;

pub(super) struct Starts {
    /// The sum before each group, [`narrowed`]; then a vector's worth of [`WHOLE_SUM`].
    narrow: Vec<u32>,
    /// Each of those sums times 2^64, for a deep code only.
    wide: Vec<u64>,
    /// For each prefix, the slot that it leads to when followed by zeros; then the last slot. If
    /// the alphabet leaves [`LENGTH_BITS`] free below the slot, they hold the length of a codeword
    /// that fits in the prefix, and otherwise 0.
    directory: Vec<u32>,
    prefix_bits: u32,
    /// The bits of an entry below its slot.
    spare_bits: u32,
}

/// What a loop needs of [`Starts`], to keep in registers.
#[derive(Clone, Copy)]
pub(super) struct GroupSearch<'a> {
    narrow: &'a [u32],
    directory: &'a [u32],
    /// The shift that turns a window into its prefix.
    to_prefix: u32,
    /// The shift that turns an entry into its group.
    to_group: u32,
    /// The bits of an entry that hold a length, if any.
    length_mask: u32,
}

/// A window, or a sum times 2^64, as the first 31 bits of its fraction plus [`BIAS`].
#[inline(always)]
pub(super) fn narrowed(window: u64) -> u32 {
    (window >> 33) as u32 | BIAS
}

impl Starts {
    /// The sum before each group of the `lengths`, of which this is the `longest`. The directory
    /// gets at most `most_entries`, unless the alphabet is small.
    pub(super) fn new(lengths: &[u8], longest: u8, most_entries: usize) -> Result<Self> {
        let count = lengths.len().div_ceil(GROUP);
        // A small alphabet gets about an entry a symbol, or nearly all its codewords would miss.
        let least_entries = lengths.len().clamp(256, 2048);
        let prefix_bits =
            most_entries.max(least_entries).ilog2().min(MAX_PREFIX_BITS).min(longest.into());
        let spare_bits = if lengths.len() >> (32 - LENGTH_BITS) == 0 { LENGTH_BITS } else { 0 };
        let mut narrow = reserved(count + WIDTH)?;
        let mut wide = reserved(if longest > BATCH_LONGEST { count } else { 0 })?;
        let mut directory = reserved((1 << prefix_bits) + 1)?;
        for (slot, codeword) in (0u32..).zip(codewords(lengths)) {
            let (sum, length) = (codeword.window(), u32::from(codeword.length));
            if (slot as usize).is_multiple_of(GROUP) {
                narrow.push(narrowed(sum));
                wide.extend((longest > BATCH_LONGEST).then_some(sum));
            }
            if sum << prefix_bits == 0 {
                let known = if length <= prefix_bits && spare_bits > 0 { length } else { 0 };
                let cells = 1 << prefix_bits.saturating_sub(length);
                directory.extend(std::iter::repeat_n(slot << spare_bits | known, cells));
            }
        }
        narrow.resize(count + WIDTH, WHOLE_SUM);
        directory.push((lengths.len() as u32 - 1) << spare_bits);
        Ok(Self { narrow, wide, directory, prefix_bits, spare_bits })
    }

    #[inline(always)]
    pub(super) fn search(&self) -> GroupSearch<'_> {
        GroupSearch {
            narrow: &self.narrow,
            directory: &self.directory,
            to_prefix: 64 - self.prefix_bits,
            to_group: self.spare_bits + GROUP.ilog2(),
            length_mask: (1 << self.spare_bits) - 1,
        }
    }

    /// Whether some codeword is too long for batches.
    pub(super) fn is_deep(&self) -> bool {
        !self.wide.is_empty()
    }

    /// The sum before `group` in a deep code, times 2^64.
    pub(super) fn wide(&self, group: usize) -> u64 {
        self.wide[group]
    }

    /// The group that holds `window`, in a deep code.
    pub(super) fn find_deep(&self, window: u64) -> usize {
        let (first, last) = (self.search().first_group(window), self.search().last_group(window));
        first + self.wide[first..=last].partition_point(|&sum| sum <= window) - 1
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.narrow) + heap_bytes(&self.wide) + heap_bytes(&self.directory)
    }
}

impl GroupSearch<'_> {
    /// The slot and length of the codeword that starts `window`, if the directory alone knows it;
    /// else a length of 0.
    #[inline(always)]
    pub(super) fn shortcut(self, window: u64) -> (u32, u32) {
        let entry = self.directory[(window >> self.to_prefix) as usize];
        (entry >> LENGTH_BITS, entry & self.length_mask)
    }

    /// The first group that may hold `window`, as far as its prefix tells.
    #[inline(always)]
    pub(super) fn first_group(self, window: u64) -> usize {
        (self.directory[(window >> self.to_prefix) as usize] >> self.to_group) as usize
    }

    /// The last group that may hold `window`, as far as its prefix tells.
    fn last_group(self, window: u64) -> usize {
        (self.directory[(window >> self.to_prefix) as usize + 1] >> self.to_group) as usize
    }

    /// The sum before `group`, [`narrowed`].
    #[inline(always)]
    pub(super) fn sum_before(self, group: usize) -> u32 {
        self.narrow[group]
    }

    /// The group that holds `window`, in a code that is not deep.
    #[inline(always)]
    pub(super) fn find<C: Cpu>(self, cpu: C, window: u64) -> usize {
        let first = self.first_group(window);
        let ahead = self.narrow[first + 1..first + 1 + WIDTH].try_into().expect("that is a vector");
        match cpu.to_bits(cpu.greater(cpu.load(ahead), cpu.splat(narrowed(window)))) {
            0 => search_between(&self.narrow[..=self.last_group(window)], first, window),
            beyond => first + beyond.trailing_zeros() as usize,
        }
    }
}

/// The last of `sums` that `window` has reached, which is number `first` or a later one.
#[cold]
fn search_between(sums: &[u32], first: usize, window: u64) -> usize {
    first + sums[first + 1..].partition_point(|&sum| sum <= narrowed(window))
}
