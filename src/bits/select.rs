//! An index that finds a bitmap's i-th one, or i-th zero, in constant time.
//!
//! The sought bits are taken in groups of 16, and the first of each group is sampled. A query
//! counts on from the sample, a word at a time. So that this is never far, a group spread over
//! more than 1,024 bits has all its positions listed, which costs less than the bits it spans.
//!
//! Space: about `lg(len) / 16` bits for each sought bit. Time: a sample and usually one word.

use super::bit_string::{BitString, PEEK_BITS, low_mask};
use super::cpu::select_in_word;
use super::packed::PackedArray;
use crate::error::Result;

const GROUP: usize = 16;
const LONGEST_SCAN: usize = 1024;

/// Select over the bits equal to `BIT`. Queries take the bitmap that it was built on.
pub(crate) struct Select<const BIT: bool> {
    /// For each group, twice its first position, or 1 plus twice its start in `listed`.
    samples: PackedArray,
    listed: PackedArray,
}

impl<const BIT: bool> Select<BIT> {
    pub(crate) fn new(bits: &BitString) -> Result<Self> {
        let is_spread = |group: &[usize]| group[group.len() - 1] - group[0] > LONGEST_SCAN;
        let (mut groups, mut spread) = (0, 0);
        Self::for_each_group(bits, |group| {
            groups += 1;
            spread += usize::from(is_spread(group));
        });
        let mut samples = PackedArray::zeros(groups, 2 * bits.len() as u64)?;
        let mut listed = PackedArray::zeros(spread * GROUP, bits.len() as u64)?;
        let (mut sampled, mut filled) = (0, 0);
        Self::for_each_group(bits, |group| {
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
        Ok(Self { samples, listed })
    }

    fn for_each_group(bits: &BitString, mut visit: impl FnMut(&[usize])) {
        let (mut group, mut filled) = ([0; GROUP], 0);
        for start in (0..bits.len()).step_by(PEEK_BITS) {
            let inside = (bits.len() - start).min(PEEK_BITS);
            let mut word = sought::<BIT>(bits, start) & low_mask(inside as u32);
            while word != 0 {
                group[filled] = start + word.trailing_zeros() as usize;
                word &= word - 1;
                filled = (filled + 1) % GROUP;
                if filled == 0 {
                    visit(&group);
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
        let (sample, skip) = (self.samples.get(index / GROUP) as usize, index % GROUP);
        if sample % 2 == 1 {
            return (self.listed.get(sample / 2 + skip) as usize, 0);
        }
        (sample / 2, skip)
    }

    /// The position of sought bit number `index`, counting from 0.
    #[inline]
    pub(crate) fn get(&self, bits: &BitString, index: usize) -> usize {
        let (position, skip) = self.near(index);
        scan::<BIT>(bits, position, skip).0
    }

    /// The positions of sought bits `index` and `index + 1`, usually for the price of one.
    #[inline(always)]
    pub(crate) fn pair(&self, bits: &BitString, index: usize) -> (usize, usize) {
        let (position, skip) = self.near(index);
        let (first, second) = scan::<BIT>(bits, position, skip);
        (first, second.unwrap_or_else(|| self.get(bits, index + 1)))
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

/// Select without an index, for a bit known to be near: passes `skip` bits equal to `BIT` from
/// `position` on, and returns where the next is, and the one after it if the same word shows that.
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
