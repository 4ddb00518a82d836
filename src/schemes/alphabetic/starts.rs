//! Rising Kraft sums, with a search for the last one that a window has reached.
//!
//! A directory on the window's first bits gives a place to start, and for a codeword no longer than
//! those bits, the answer itself. One comparison of 16 sums nearly always ends the search. The rest
//! finish by binary search.

use super::codewords;
use crate::bits::cpu::{Cpu, WIDTH};
use crate::error::Result;
use crate::memory::{heap_bytes, reserved};
use crate::schemes::BATCH_LONGEST;

/// The most bits that index the directory: any more and it would not stay in the cache.
const MAX_PREFIX_BITS: u32 = 17;

/// The bits of a directory entry that may hold a length.
const LENGTH_BITS: u32 = 5;

/// What turns an unsigned order into a signed one, which is what vectors compare.
pub(super) const BIAS: u32 = 1 << 31;

pub(super) struct Starts {
    /// Each sum times 2^31, rounded down, plus [`BIAS`]; then a vector's worth of the whole sum.
    narrow: Vec<u32>,
    /// Each sum times 2^64, for a deep code only.
    wide: Vec<u64>,
    /// For each prefix, the slot that it leads to when followed by zeros; then the last slot. Where
    /// there is room, [`LENGTH_BITS`] below the slot give its length if that is within the prefix.
    directory: Vec<u32>,
    prefix_bits: u32,
    /// The bits of an entry that hold a length, if any.
    length_mask: u32,
    /// What turns an entry into the number of a sum.
    shift: u32,
}

/// A window, or a sum times 2^64, on the scale of [`Starts::narrow`].
#[inline(always)]
pub(super) fn narrowed(window: u64) -> u32 {
    (window >> 33) as u32 | BIAS
}

impl Starts {
    /// The sum before each group of `2^group_bits` of the `lengths`, of which this is the `longest`.
    pub(super) fn new(lengths: &[u8], longest: u8, group_bits: u32) -> Result<Self> {
        let count = lengths.len().div_ceil(1 << group_bits);
        let prefix_bits =
            (count / 10 * 7).max(256).ilog2().min(MAX_PREFIX_BITS).min(longest.into());
        let spare = if lengths.len() >> (32 - LENGTH_BITS) == 0 { LENGTH_BITS } else { 0 };
        let length_mask = (1 << spare) - 1;
        let mut narrow = reserved(count + WIDTH)?;
        let mut wide = reserved(if longest > BATCH_LONGEST { count } else { 0 })?;
        let mut directory = reserved((1 << prefix_bits) + 1)?;
        for (slot, codeword) in (0u32..).zip(codewords(lengths)) {
            let (sum, length) = (codeword.window(), u32::from(codeword.length));
            if slot % (1 << group_bits) == 0 {
                narrow.push(narrowed(sum));
                wide.extend((longest > BATCH_LONGEST).then_some(sum));
            }
            if sum << prefix_bits == 0 {
                let known = if length <= prefix_bits { length & length_mask } else { 0 };
                let cells = 1 << prefix_bits.saturating_sub(length);
                directory.extend(std::iter::repeat_n(slot << spare | known, cells));
            }
        }
        narrow.resize(count + WIDTH, 0);
        directory.push((lengths.len() as u32 - 1) << spare);
        Ok(Self { narrow, wide, directory, prefix_bits, length_mask, shift: spare + group_bits })
    }

    /// What gives the slot and length of the codeword that starts a window, if the directory alone
    /// knows it; else a length of 0. It holds copies of the fields, which then stay in registers.
    #[inline(always)]
    pub(super) fn shortcut(&self) -> impl Fn(u64) -> (u32, u32) {
        let (directory, shift, mask) =
            (&self.directory[..], 64 - self.prefix_bits, self.length_mask);
        move |window| {
            let entry = directory[(window >> shift) as usize];
            (entry >> LENGTH_BITS, entry & mask)
        }
    }

    /// The first sum that may be the last that `window` has reached.
    #[inline(always)]
    pub(super) fn first(&self, window: u64) -> usize {
        (self.directory[(window >> (64 - self.prefix_bits)) as usize] >> self.shift) as usize
    }

    /// That, and the last such sum.
    fn span(&self, window: u64) -> (usize, usize) {
        let next_prefix = (window >> (64 - self.prefix_bits)) as usize + 1;
        (self.first(window), (self.directory[next_prefix] >> self.shift) as usize)
    }

    pub(super) fn is_deep(&self) -> bool {
        !self.wide.is_empty()
    }

    /// Sum number `index` on the narrow scale, where one past the last is the whole sum.
    #[inline(always)]
    pub(super) fn narrow(&self, index: usize) -> u32 {
        self.narrow[index]
    }

    /// Sum number `index` of a deep code, times 2^64.
    pub(super) fn wide(&self, index: usize) -> u64 {
        self.wide[index]
    }

    /// The last sum that `window` has reached, in a code that is not deep.
    #[inline(always)]
    pub(super) fn find<C: Cpu>(&self, cpu: C, window: u64) -> usize {
        let first = self.first(window);
        let ahead = self.narrow[first + 1..].first_chunk().expect("the sums are padded");
        let point = narrowed(window);
        let beyond = cpu.to_bits(cpu.greater(cpu.load(ahead), cpu.splat(point)));
        if beyond == 0 {
            return self.find_far(window);
        }
        first + beyond.trailing_zeros() as usize
    }

    #[cold]
    fn find_far(&self, window: u64) -> usize {
        let (first, last) = self.span(window);
        first + self.narrow[first + 1..=last].partition_point(|&sum| sum <= narrowed(window))
    }

    /// The last sum that `window` has reached, in a deep code.
    pub(super) fn find_deep(&self, window: u64) -> usize {
        let (first, last) = self.span(window);
        first + self.wide[first..=last].partition_point(|&sum| sum <= window) - 1
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.narrow) + heap_bytes(&self.wide) + heap_bytes(&self.directory)
    }
}
