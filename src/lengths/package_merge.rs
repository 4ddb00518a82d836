//! The optimal length limit, by Larmore and Hirschberg's package-merge, run from the heavy end.
//!
//! Each depth has a sorted list: the leaves, merged with *packages* that pair up the list of the
//! depth below. The code takes the 2n - 2 lightest items at depth 1 and, further down, whatever is
//! inside a package that it took. A leaf's length is the number of depths that take it.
//!
//! It is cheaper to find the items that the code does not take. Fewer than 2^d items are *left out*
//! at depth d, and they are the heaviest of its list, so only that end of each list is made. One
//! array of packages serves every depth. Of a finished list we keep one *mark* for each item: a bit
//! that says whether it is a leaf. If the marks of all depths would pass a budget, those of the
//! deeper lists are dropped, and these lists are made again in a later round.
//!
//! For the weights 1, 1, 2, 4, 8 and a limit of 3, the lists from depth 3 up are 1 1 2 4 8, then 1
//! 1 2 (2) 4 (6) 8, then 1 1 2 (2) 4 (4) 8 (10), with packages in brackets. Depth 1 takes all eight
//! of its items, and depths 2 and 3 leave out only the leaf 8. So the lengths are 3, 3, 3, 3, 1.
//!
//! Time: O(n (limit - lg n + 1)). Space: 12 bytes a symbol beyond the sorted weights.

use std::hint::select_unpredictable;

use super::limit::{LONGEST, LengthCounts};
use crate::error::Result;
use crate::memory;

/// The budget for marks. A round may keep as many marks as this many whole lists have items.
const LISTS_PER_ROUND: usize = 16;

/// The shape of a cheapest tree of height `limit` over the ascending `leaves`, 3 to 2^limit of
/// them.
pub(super) fn limited_counts(leaves: &[u64], limit: usize) -> Result<LengthCounts> {
    let mut sizes = [0; LONGEST + 2];
    for depth in (1..=limit).rev() {
        sizes[depth] = leaves.len() + sizes[depth + 1] / 2;
    }
    let mut packages = memory::filled(0, leaves.len())?;
    let budget = sizes[1].div_ceil(64) * LISTS_PER_ROUND + LONGEST;
    let mut marks = memory::filled(0u64, budget.min(sizes[1].div_ceil(64) * limit))?;

    let mut counts = [0; LONGEST + 1];
    let mut left_out = sizes[1] - (2 * leaves.len() - 2);
    let mut shorter = 0;
    let mut top = 1;
    while top <= limit {
        // At most `needed[d]` items are left out at depth d. Their marks start at `starts[d]`.
        let mut needed = [0; LONGEST + 2];
        let mut starts = [0; LONGEST + 2];
        needed[top] = left_out;
        for depth in top..=limit {
            needed[depth + 1] = sizes[depth + 1].min(2 * needed[depth] + sizes[depth + 1] % 2);
            starts[depth + 1] = starts[depth] + needed[depth].div_ceil(64);
        }
        for depth in (top..=limit).rev() {
            let list = DepthList { leaves, packages: &mut packages, size: sizes[depth] };
            let kept = marks.get_mut(starts[depth]..starts[depth + 1]).unwrap_or_default();
            list.merge(needed[depth], kept);
        }
        while top <= limit && starts[top + 1] <= marks.len() {
            // The leaves left out at this depth are those with a shorter codeword.
            let leaves_out = count_ones(&marks[starts[top]..], left_out);
            counts[top - 1] = leaves_out - shorter;
            shorter = leaves_out;
            top += 1;
            left_out = 2 * (left_out - leaves_out) + sizes[top] % 2;
        }
    }
    counts[limit] = leaves.len() - shorter;
    Ok(counts)
}

/// One depth's list: all the `leaves` and the first `size - leaves.len()` of the `packages`.
struct DepthList<'a> {
    leaves: &'a [u64],
    packages: &'a mut [u64],
    size: usize,
}

impl DepthList<'_> {
    /// Goes through the `count` heaviest items, pairs them into the packages of the depth above,
    /// and sets a bit of `marks`, as far as that reaches, for each leaf among them.
    ///
    /// Below any weight there are no more packages than leaves. So the leaves cannot run out before
    /// the packages do, and a new package is never stored over one that is still to be read.
    fn merge(self, count: usize, marks: &mut [u64]) {
        let (mut leaves_left, mut packages_left) =
            (self.leaves.len(), self.size - self.leaves.len());
        let mut previous = 0u64;
        for (index, first) in (0..count).step_by(64).enumerate() {
            let mut word = 0;
            for bit in 0..(count - first).min(64) {
                let leaf = self.leaves[leaves_left - 1];
                let package =
                    self.packages.get(packages_left.wrapping_sub(1)).map_or(0, |&sum| sum);
                let is_leaf = leaf > package;
                let item = select_unpredictable(is_leaf, leaf, package);
                leaves_left -= usize::from(is_leaf);
                packages_left -= usize::from(!is_leaf);
                word |= u64::from(is_leaf) << bit;
                // The second item of a pair overwrites what the first one leaves here.
                self.packages[(leaves_left + packages_left) / 2] = item.saturating_add(previous);
                previous = item;
            }
            if let Some(mark) = marks.get_mut(index) {
                *mark = word;
            }
        }
    }
}

/// The ones among the first `bits` bits of `words`.
fn count_ones(words: &[u64], bits: usize) -> usize {
    let whole: usize = words[..bits / 64].iter().map(|word| word.count_ones() as usize).sum();
    match bits % 64 {
        0 => whole,
        rest => whole + (words[bits / 64] << (64 - rest)).count_ones() as usize,
    }
}
