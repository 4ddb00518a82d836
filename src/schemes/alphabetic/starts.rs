//! Rising Kraft sums, with a search for the last one that a window has reached.
//!
//! A directory on the window's first bits gives a place to start. Likely symbols have short
//! codewords, which span many cells of it, so one comparison of 16 sums nearly always ends the
//! search. The rest finish by binary search.

use crate::bits::cpu::{Cpu, WIDTH};
use crate::error::Result;
use crate::memory::{heap_bytes, reserved};
use crate::schemes::BATCH_LONGEST;

/// The most bits that index the directory: any more and it would not stay in the cache.
const MAX_PREFIX_BITS: u32 = 17;

/// What turns an unsigned order into a signed one, which is what vectors compare.
pub(super) const BIAS: u32 = 1 << 31;

pub(super) struct Starts {
    /// Each sum times 2^31, rounded down, plus [`BIAS`]; then a vector's worth of the whole sum.
    narrow: Vec<u32>,
    /// Each sum times 2^64, for a deep code only.
    wide: Vec<u64>,
    /// For each prefix, the last sum that it reaches when followed by zeros; then the last sum.
    directory: Vec<u32>,
    prefix_bits: u32,
}

/// A window, or a sum times 2^64, on the scale of [`Starts::narrow`].
#[inline(always)]
pub(super) fn narrowed(window: u64) -> u32 {
    (window >> 33) as u32 | BIAS
}

impl Starts {
    /// `count` sums times 2^64, the first of them 0, from a code with this `longest` codeword.
    pub(super) fn new(
        sums: impl Iterator<Item = u64> + Clone,
        count: usize,
        longest: u8,
    ) -> Result<Self> {
        let prefix_bits = (count / 2).max(256).ilog2().min(MAX_PREFIX_BITS).min(longest.into());
        let mut narrow = reserved(count + WIDTH)?;
        let mut directory = reserved((1 << prefix_bits) + 1)?;
        for (index, sum) in (0u32..).zip(sums.clone()) {
            narrow.push(narrowed(sum));
            let cells = sum.div_ceil(1 << (64 - prefix_bits)) as usize;
            directory.resize(cells, index.saturating_sub(1));
        }
        narrow.resize(count + WIDTH, 0);
        directory.resize((1 << prefix_bits) + 1, count as u32 - 1);
        let mut wide = Vec::new();
        if longest > BATCH_LONGEST {
            wide = reserved(count)?;
            wide.extend(sums);
        }
        Ok(Self { narrow, wide, directory, prefix_bits })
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
        let prefix = (window >> (64 - self.prefix_bits)) as usize;
        let first = self.directory[prefix] as usize;
        let ahead = self.narrow[first + 1..].first_chunk().expect("the sums are padded");
        let point = narrowed(window);
        let beyond = cpu.to_bits(cpu.greater(cpu.load(ahead), cpu.splat(point)));
        if beyond == 0 {
            return self.find_far(prefix, point);
        }
        first + beyond.trailing_zeros() as usize
    }

    #[cold]
    fn find_far(&self, prefix: usize, point: u32) -> usize {
        let (first, last) = (self.directory[prefix] as usize, self.directory[prefix + 1] as usize);
        first + self.narrow[first + 1..=last].partition_point(|&sum| sum <= point)
    }

    /// The last sum that `window` has reached, in a deep code.
    pub(super) fn find_deep(&self, window: u64) -> usize {
        let prefix = (window >> (64 - self.prefix_bits)) as usize;
        let (first, last) = (self.directory[prefix] as usize, self.directory[prefix + 1] as usize);
        first + self.wide[first..=last].partition_point(|&sum| sum <= window) - 1
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.narrow) + heap_bytes(&self.wide) + heap_bytes(&self.directory)
    }
}
