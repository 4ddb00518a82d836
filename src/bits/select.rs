//! An index that finds a bitmap's i-th one, or i-th zero, in constant time.
//!
//! The *sought* bits, the ones or the zeros, are taken in groups of 16, and the position of the
//! first of each group is kept as a sample. A query counts on from the sample, a word at a time. So
//! that it never has far to go, a group that is spread over more than 1,024 bits has all its
//! positions listed, which costs less than the bits that it spans. Where most bits are sought,
//! groups of 32 still fit in a word, and are used instead.
//!
//! Space: about `lg(len) / 16` bits for each sought bit, or half of that. Time: one sample and
//! usually one word, and never more than 19 words.

use super::bit_string::{BitString, PEEK_BITS, low_mask};
use super::cpu::select_in_word;
use super::packed::PackedArray;
use crate::error::Result;

/// The sought bits in a group, where fewer than three bits in four are sought.
const SMALL_GROUP: usize = 16;
/// The sought bits in a group, where at least three bits in four are sought.
const LARGE_GROUP: usize = 32;
/// The most bits between the first and the last position of a group that is not listed.
const LONGEST_SCAN: usize = 1024;

/// Select over the bits equal to `BIT`. Queries take the bitmap that it was built on.
pub(crate) struct Select<const BIT: bool> {
    /// For each group, twice its first position. For a group that is listed, it is instead twice
    /// its start in `listed`, plus 1.
    samples: PackedArray,
    /// Every position of the groups that are spread too widely to scan.
    listed: PackedArray,
    /// A group has `2^group_shift` sought bits.
    group_shift: u32,
}

impl<const BIT: bool> Select<BIT> {
    pub(crate) fn new(bits: &BitString) -> Result<Self> {
        let words = (0..bits.len().div_ceil(64)).map(|index| bits.word(index));
        let ones: usize = words.map(|word| word.count_ones() as usize).sum();
        let others = if BIT { bits.len() - ones } else { ones };
        let size = if others > bits.len() / 4 { SMALL_GROUP } else { LARGE_GROUP };
        let is_spread = |group: &[usize]| group[group.len() - 1] - group[0] > LONGEST_SCAN;
        let (mut groups, mut spread) = (0, 0);
        Self::for_each_group(bits, size, |group| {
            groups += 1;
            spread += usize::from(is_spread(group));
        });
        let mut samples = PackedArray::zeros(groups, 2 * bits.len() as u64)?;
        let mut listed = PackedArray::zeros(spread * size, bits.len() as u64)?;
        let (mut sampled, mut filled) = (0, 0);
        Self::for_each_group(bits, size, |group| {
            if is_spread(group) {
                samples.set(sampled, 2 * filled as u64 + 1);
                for &position in group {
                    listed.set(filled, position as u64);
                    filled += 1;
                }
            } else {
                samples.set(sampled, 2 * group[0] as u64);
            }
            sampled += 1;
        });
        Ok(Self { samples, listed, group_shift: size.ilog2() })
    }

    /// Visits the positions of the sought bits, `size` at a time.
    fn for_each_group(bits: &BitString, size: usize, mut visit: impl FnMut(&[usize])) {
        let (mut group, mut filled) = ([0; LARGE_GROUP], 0);
        for start in (0..bits.len()).step_by(PEEK_BITS) {
            let inside = (bits.len() - start).min(PEEK_BITS);
            let mut word = sought::<BIT>(bits, start) & low_mask(inside as u32);
            while word != 0 {
                group[filled] = start + word.trailing_zeros() as usize;
                word &= word - 1;
                filled += 1;
                if filled == size {
                    visit(&group[..std::mem::take(&mut filled)]);
                }
            }
        }
        if filled > 0 {
            visit(&group[..filled]);
        }
    }

    /// A position near sought bit number `index`, and how many to skip from there on.
    #[inline(always)]
    fn near(&self, index: usize) -> (usize, usize) {
        let sample = self.samples.get(index >> self.group_shift) as usize;
        let skip = index & low_mask(self.group_shift) as usize;
        if sample % 2 == 1 {
            return (self.listed.get(sample / 2 + skip) as usize, 0);
        }
        (sample / 2, skip)
    }

    /// The position of sought bit number `index`, counting from 0.
    #[inline(always)]
    pub(crate) fn get(&self, bits: &BitString, index: usize) -> usize {
        let (position, skip) = self.near(index);
        scan::<BIT>(bits, position, skip).0
    }

    /// The positions of sought bits `index` and `index + 1`, usually for the price of one.
    #[inline(always)]
    pub(crate) fn pair(&self, bits: &BitString, index: usize) -> (usize, usize) {
        let (position, skip) = self.near(index);
        let (first, second) = scan::<BIT>(bits, position, skip);
        (first, second.unwrap_or_else(|| self.get_rarely(bits, index + 1)))
    }

    /// [`Select::get`] out of line, to keep the loops that seldom need it short.
    #[cold]
    fn get_rarely(&self, bits: &BitString, index: usize) -> usize {
        self.get(bits, index)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.samples.heap_bytes() + self.listed.heap_bytes()
    }
}

/// Which of the [`PEEK_BITS`] bits from `position` on equal `BIT`.
#[inline]
fn sought<const BIT: bool>(bits: &BitString, position: usize) -> u64 {
    let word = bits.peek(position);
    (if BIT { word } else { !word }) & low_mask(PEEK_BITS as u32)
}

/// Select without an index, for a bit that is known to be near. It passes `skip` bits equal to
/// `BIT` from `position` on, and returns the position of the next such bit. It also returns the
/// position of the one after that, if the same word holds it.
#[inline(always)]
pub(crate) fn scan<const BIT: bool>(
    bits: &BitString,
    mut position: usize,
    mut skip: usize,
) -> (usize, Option<usize>) {
    debug_assert!(skip < 128);
    loop {
        let word = sought::<BIT>(bits, position);
        match select_in_word(word, skip) {
            Ok(offset) => {
                let (found, later) = (position + offset, word >> offset & !1);
                return (found, (later != 0).then(|| found + later.trailing_zeros() as usize));
            }
            Err(ones) => (position, skip) = (position + PEEK_BITS, skip - ones),
        }
    }
}
