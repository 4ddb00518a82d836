//! Huffman's algorithm for any number of letters that all cost the same. Its code is optimal.
//!
//! Ties are broken as in `lengths::huffman`, a leaf before a subtree of the same weight, so two
//! letters give the lengths of the binary schemes.

use crate::error::Result;
use crate::memory::{filled, push};

/// How many leaves each level has, from level 0, for two or more `falling` weights.
pub(super) fn leaves_by_level(falling: &[u64], letters: usize) -> Result<Vec<u32>> {
    // A merge takes `letters` nodes and gives one back. If that does not come out even, the first
    // merge, which is the deepest, takes fewer.
    let merges = (falling.len() - 1).div_ceil(letters - 1);
    let first_children = falling.len() - (merges - 1) * (letters - 1);

    // Subtrees arise in order of weight, so they form a queue, and a subtree is only ever compared
    // with a leaf. A sum that saturates therefore loses nothing: it still comes after every leaf.
    let (mut sums, mut parents) = (filled(u64::MAX, merges)?, filled(0u32, merges)?);
    let (mut leaves, mut subtree) = (falling.iter().rev().peekable(), 0);
    for parent in 0..merges {
        let mut sum = 0u64;
        for _ in 0..if parent == 0 { first_children } else { letters } {
            let weight = leaves.next_if(|&&leaf| leaf <= sums[subtree]).copied();
            sum = sum.saturating_add(weight.unwrap_or(sums[subtree]));
            if weight.is_none() {
                parents[subtree] = parent as u32;
                subtree += 1;
            }
        }
        sums[parent] = sum;
    }

    // A later subtree never has an earlier parent. So the subtrees of one level are a range of
    // indices, which ends where the range of the level above begins.
    let mut counts = filled(0, 1)?;
    let mut inner = merges - 1..merges;
    while !inner.is_empty() {
        let children = parents[..inner.start].partition_point(|&of| (of as usize) < inner.start);
        let missing = if inner.start == 0 { letters - first_children } else { 0 };
        let nodes = inner.len() * letters - missing;
        inner = children..inner.start;
        push(&mut counts, (nodes - inner.len()) as u32)?;
    }
    Ok(counts)
}
