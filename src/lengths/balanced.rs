//! The lengths of Theorem 3 of Fariña et al.: an alphabetic tree, limited in height and balanced.
//!
//! For n symbols, each subtree at depth `ceil(sqrt(lg n))` that reaches below the height limit is
//! rebuilt, which drops no leaf by more than 2. Then each subtree at a depth called the *cut* is
//! balanced, so that a scheme need store only the tree above the cut. Only deep leaves drop, and
//! none by much, so the cost grows by a factor of 1 + O(1 / sqrt(lg n)). Neither step makes the
//! tree taller, so a length limit that the input meets still holds.
//!
//! Time: O(n), in integers only.

use super::alphabetic;
use crate::bits::ceil_log2;
use crate::error::Result;
use crate::memory;

/// The largest alphabet whose cut is 1, 2, 3 and so on. For cut k it is `2^x` rounded down, where
/// `x - sqrt(x) = k`. These are listed because floating point could round differently on another
/// machine.
const LARGEST_ALPHABET: [u32; 26] = [
    6, 16, 39, 94, 221, 512, 1170, 2650, 5961, 13322, 29616, 65536, 144434, 317174, 694263,
    1515254, 3298347, 7162351, 15518461, 33554432, 72414347, 156002138, 335520431, 720502852,
    1544976566, 3308374444,
];

/// The depth of the subtrees that are rebuilt: `ceil(sqrt(lg symbols))`.
fn rebuild_depth(symbols: usize) -> u32 {
    (ceil_log2(symbols) - 1).isqrt() + 1
}

/// The most bits that Theorem 3 lets a codeword have.
fn height_limit(symbols: usize) -> u32 {
    rebuild_depth(symbols) + ceil_log2(symbols) + 1
}

/// The cut for at least two symbols: by default `ceil(lg n - sqrt(lg n))`, or 1 if that is 0. No
/// leaf lies below the height limit, so a deeper cut would only take more memory.
pub(crate) fn cut_depth(symbols: usize, requested: Option<u32>) -> u32 {
    let default = LARGEST_ALPHABET.partition_point(|&largest| (largest as usize) < symbols) + 1;
    requested.unwrap_or(default as u32).min(height_limit(symbols))
}

/// The lengths of Theorem 3's code, with no codeword past `max_length`, 1 to 64.
pub(crate) fn balanced(weights: &[u64], max_length: u8, cut: Option<u32>) -> Result<Vec<u8>> {
    let mut lengths = alphabetic(weights, max_length)?;
    let mut used = memory::copied(&lengths)?;
    used.retain(|&length| length > 0);
    balance(&mut used, cut)?;
    for (length, balanced) in lengths.iter_mut().filter(|length| **length > 0).zip(used) {
        *length = balanced;
    }
    Ok(lengths)
}

/// Turns the lengths of a complete alphabetic code into those of Theorem 3.
fn balance(lengths: &mut [u8], requested_cut: Option<u32>) -> Result<()> {
    let symbols = lengths.len();
    if symbols < 2 {
        return Ok(());
    }
    let (depth, limit) = (rebuild_depth(symbols), height_limit(symbols));
    for_each_subtree(lengths, depth, |subtree| {
        let too_tall = subtree.iter().any(|&length| u32::from(length) > limit);
        if too_tall { restructure(subtree, depth) } else { Ok(()) }
    })?;
    let cut = cut_depth(symbols, requested_cut);
    for_each_subtree(lengths, cut, |subtree| {
        let shape = BalancedTree::new(subtree.len());
        for (leaf, length) in subtree.iter_mut().enumerate() {
            *length = (cut + shape.path(leaf).1) as u8;
        }
        Ok(())
    })
}

/// The number of leaves under the first node at `depth`, or 1 if the first leaf is above it.
/// `lengths` start at such a node or leaf, and belong to a complete alphabetic code.
pub(crate) fn subtree_leaves(lengths: &[u8], depth: u32) -> usize {
    let mut room = 1u64 << (64 - depth);
    let unfilled = lengths.iter().take_while(|&&length| {
        room = room.saturating_sub(1 << (64 - length));
        room > 0
    });
    unfilled.count() + 1
}

/// Lets `change` rewrite the lengths under each internal node at `depth`.
fn for_each_subtree(
    mut lengths: &mut [u8],
    depth: u32,
    mut change: impl FnMut(&mut [u8]) -> Result<()>,
) -> Result<()> {
    while !lengths.is_empty() {
        let (subtree, rest) = lengths.split_at_mut(subtree_leaves(lengths, depth));
        if subtree.len() > 1 {
            change(subtree)?;
        }
        lengths = rest;
    }
    Ok(())
}

/// Rebuilds the m leaves under a node at `depth` to a height of at most `ceil(lg m) + 1`.
///
/// Call the nodes on the last level of a full tree of that height *cells*. Each leaf is moved down
/// by a `drop`, though not below that level, and takes the next free node at its new depth, which
/// covers an aligned range of cells. A drop of 1 fits whenever any tree achieves it. A drop of 2
/// always fits: the leaves of several cells and the cells that they skip take at most half of all
/// cells, and the leaves of one cell at most the other half.
fn restructure(lengths: &mut [u8], depth: u32) -> Result<()> {
    let height = ceil_log2(lengths.len()) + 1;
    let mut cells = memory::reserved(lengths.len())?;
    for drop in [1, 2] {
        cells.clear();
        let mut free = 0u64;
        for &length in &*lengths {
            let width = 1 << height.saturating_sub(u32::from(length) - depth + drop);
            let cell = free.next_multiple_of(width);
            cells.push(cell);
            free = cell + width;
        }
        if free <= 1 << height {
            break;
        }
    }
    write_trie_depths(&cells, depth as u8, lengths);
    Ok(())
}

/// The depths of the leaves in the trie of `cells` once its one-child nodes are removed.
fn write_trie_depths(cells: &[u64], depth: u8, lengths: &mut [u8]) {
    if let [leaf] = lengths {
        *leaf = depth;
        return;
    }
    let fork = (cells[0] ^ cells[cells.len() - 1]).ilog2();
    let middle = cells.partition_point(|cell| cell >> fork & 1 == 0);
    write_trie_depths(&cells[..middle], depth + 1, &mut lengths[..middle]);
    write_trie_depths(&cells[middle..], depth + 1, &mut lengths[middle..]);
}

/// A completely balanced tree: its leaves lie on at most two levels, the deeper ones on the left.
#[derive(Clone, Copy)]
pub(crate) struct BalancedTree {
    height: u32,
    /// How many leaves lie on the last level.
    deep_leaves: usize,
}

impl BalancedTree {
    #[inline]
    pub(crate) fn new(leaves: usize) -> Self {
        let height = ceil_log2(leaves);
        Self { height, deep_leaves: 2 * leaves - (1 << height) }
    }

    /// The path from the root to `leaf`, and its length.
    #[inline]
    pub(crate) fn path(self, leaf: usize) -> (u64, u32) {
        let shallow = leaf >= self.deep_leaves;
        let bits = leaf - usize::from(shallow) * (self.deep_leaves / 2);
        (bits as u64, self.height - u32::from(shallow))
    }

    /// The leaf whose path starts `window`, and the length of that path.
    #[inline]
    pub(crate) fn leaf(self, window: u64) -> (usize, u32) {
        let bits = (window >> 1 >> (63 - self.height)) as usize;
        let shallow = bits >= self.deep_leaves;
        (bits.min((bits + self.deep_leaves) / 2), self.height - u32::from(shallow))
    }
}

#[cfg(test)]
mod tests;
