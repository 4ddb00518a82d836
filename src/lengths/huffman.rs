//! Optimal codeword lengths: Huffman's, or package-merge's where those pass the limit.
//!
//! Only the weights are sorted, not the symbols. Both methods then say how many codewords each
//! length has, and one pass hands the lengths out: shorter to heavier, and among equal weights to
//! the lower symbol. A leaf is merged before a subtree of the same weight, which gives the
//! shallowest optimal tree.
//!
//! Sums of weights saturate at 2^64 - 1, which never changes the result. Subtrees are made in order
//! of weight, so a sum is only ever compared with a leaf, and a saturated sum still comes after
//! every leaf.
//!
//! Time: one sort. Space: about 16 bytes a symbol, and up to 20 when the limit binds.

use super::limit::{LONGEST, LengthCounts, count_used, one_bit_each};
use super::package_merge;
use crate::error::Result;
use crate::memory;

/// Weights below this may be sorted by counting, in a table that stays in the cache.
const MOST_TALLIES: usize = 1 << 16;

/// The lengths of a cheapest prefix-free code with no codeword past `max_length`, 1 to 64.
pub(crate) fn huffman(weights: &[u64], max_length: u8) -> Result<Vec<u8>> {
    let used = count_used(weights, max_length)?;
    if used <= 2 {
        return one_bit_each(weights);
    }
    let sorted = sorted_weights(weights, used)?;
    let limit = usize::from(max_length);
    let counts = match unlimited_counts(&sorted, limit)? {
        Some(counts) => counts,
        None => package_merge::limited_counts(&sorted, limit)?,
    };
    let mut classes = LengthClasses::new(&sorted, &counts);
    drop(sorted);
    let mut lengths = memory::reserved(weights.len())?;
    lengths.extend(weights.iter().map(|&weight| classes.take(weight)));
    Ok(lengths)
}

/// The `used` weights that are not 0, ascending. Most symbols of a large alphabet are rare, so
/// small weights are counted and only the others compared.
fn sorted_weights(weights: &[u64], used: usize) -> Result<Vec<u64>> {
    let mut tallies = memory::filled(0u32, (used / 16).clamp(1, MOST_TALLIES))?;
    let mut sorted = memory::reserved(used)?;
    for &weight in weights {
        if weight < tallies.len() as u64 {
            tallies[weight as usize] += 1;
        } else {
            sorted.push(weight);
        }
    }
    sorted.sort_unstable();
    let heavy = sorted.len();
    sorted.resize(used, 0);
    sorted.copy_within(..heavy, used - heavy);
    let mut start = 0;
    for (weight, &tally) in tallies.iter().enumerate().skip(1) {
        sorted[start..][..tally as usize].fill(weight as u64);
        start += tally as usize;
    }
    Ok(sorted)
}

/// The shape of Huffman's tree over the ascending `leaves`, unless it is deeper than `limit`.
fn unlimited_counts(leaves: &[u64], limit: usize) -> Result<Option<LengthCounts>> {
    // The subtrees wait in a queue. An entry holds the subtree's weight until it is merged, and
    // from then on the index of its parent. Entries that are not made yet hold the greatest weight,
    // so that a leaf is always taken before them.
    let mut subtrees = memory::filled(u64::MAX, leaves.len() - 1)?;
    let (mut leaf, mut subtree) = (0, 0);
    for parent in 0..subtrees.len() {
        let mut sum = 0u64;
        for _ in 0..2 {
            let waiting = subtrees[subtree];
            if leaf < leaves.len() && leaves[leaf] <= waiting {
                sum = sum.saturating_add(leaves[leaf]);
                leaf += 1;
            } else {
                sum = sum.saturating_add(waiting);
                subtrees[subtree] = parent as u64;
                subtree += 1;
            }
        }
        subtrees[parent] = sum;
    }

    // The parents' indices never fall along the queue. So the subtrees of one depth are neighbours,
    // and lie just before those of the depth above. Every child that is not a subtree is a leaf of
    // that depth.
    let mut counts = [0; LONGEST + 1];
    let (mut first, mut inner) = (subtrees.len() - 1, 1);
    for count in &mut counts[1..=limit] {
        let below = subtrees[..first].partition_point(|&parent| parent < first as u64);
        *count = 2 * inner - (first - below);
        (first, inner) = (below, first - below);
        if inner == 0 {
            return Ok(Some(counts));
        }
    }
    Ok(None)
}

/// Hands out lengths by weight. There is a class for each length in use, shortest first, and each
/// class takes a range of weights.
struct LengthClasses {
    /// A symbol belongs to the first class whose floor is below its weight. Floors never ascend.
    floors: [u64; LONGEST + 1],
    /// A class's least weight, which it may share with the next.
    lightest: [u64; LONGEST + 1],
    /// How many more symbols of its least weight a class takes. When none are left its floor rises
    /// to that weight, so that the remaining ones fall to the next class.
    ties: [usize; LONGEST + 1],
    lengths: [u8; LONGEST + 1],
    count: usize,
}

impl LengthClasses {
    fn new(mut sorted: &[u64], counts: &LengthCounts) -> Self {
        let mut classes = Self {
            floors: [0; LONGEST + 1],
            lightest: [u64::MAX; LONGEST + 1],
            ties: [0; LONGEST + 1],
            lengths: [0; LONGEST + 1],
            count: 0,
        };
        for (length, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            let members;
            (sorted, members) = sorted.split_at(sorted.len() - count);
            classes.floors[classes.count] = members[0] - 1;
            classes.lightest[classes.count] = members[0];
            classes.ties[classes.count] = members.partition_point(|&weight| weight == members[0]);
            classes.lengths[classes.count] = length as u8;
            classes.count += 1;
        }
        classes
    }

    /// The length of the next symbol, which has this `weight`.
    #[inline]
    fn take(&mut self, weight: u64) -> u8 {
        if weight == 0 {
            return 0;
        }
        let class = self.floors[..self.count].partition_point(|&floor| floor >= weight);
        if weight == self.lightest[class] {
            self.ties[class] -= 1;
            if self.ties[class] == 0 {
                self.floors[class] = weight;
            }
        }
        self.lengths[class]
    }
}
