//! The code tree of a sequence, read two bits at a time.
//!
//! The lengths are those of a 4-ary Huffman code, doubled, so no codeword ends inside a digit. The
//! wavelet-matrix rule (section 5.2 of the paper) then holds for digits as it does for bits. It
//! orders the nodes of a depth by their paths read backwards: first the children by `00` of all the
//! internal nodes above, then the children by `10`, by `01` and by `11`. The first nodes in that
//! order are the leaves. So the counts of nodes at each depth are enough to find any node's parent:
//! under 3 internal nodes, node 7 is in the third group, and so is the child by `01` of internal
//! node 1.

use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// The most digits in a codeword.
pub(super) const MAX_DEPTH: usize = 32;

/// The most [`fillers`] that a code has.
pub(super) const MAX_FILLERS: u64 = 2;

/// The digits in the order of their nodes. The table is its own inverse, so it also gives each
/// digit's place in that order.
pub(super) const DIGIT_ORDER: [usize; 4] = [0, 2, 1, 3];

/// How many nodes of each kind there are at each depth.
pub(super) struct TreeShape {
    pub(super) leaves: [u64; MAX_DEPTH + 1],
    pub(super) internal: [u64; MAX_DEPTH + 1],
    /// The depth of the deepest leaf, or 0 for a code with fewer than two symbols.
    pub(super) height: usize,
}

impl TreeShape {
    /// The shape of the complete code with these `lengths` in bits, where 0 means no codeword.
    pub(super) fn of(lengths: &[u8]) -> Result<Self> {
        let mut shape =
            Self { leaves: [0; MAX_DEPTH + 1], internal: [0; MAX_DEPTH + 1], height: 0 };
        let used = || lengths.iter().filter(|&&length| length != 0);
        if used().nth(1).is_none() {
            return Ok(shape);
        }
        for &length in used() {
            if length % 2 != 0 {
                let text = "a sequence's codewords have even lengths, but one has {} bits";
                return Err(Error::new(ErrorKind::Corrupt, text).with(length));
            }
            shape.leaves[usize::from(length / 2)] += 1;
            shape.height = shape.height.max(usize::from(length / 2));
        }
        for depth in (0..shape.height).rev() {
            shape.internal[depth] = (shape.leaves[depth + 1] + shape.internal[depth + 1]) / 4;
        }
        Ok(shape)
    }

    /// For node number `node` of `depth`: its parent's number among the internal nodes above, and
    /// the digit that leads to it.
    pub(super) fn parent(&self, depth: usize, node: u64) -> (u64, usize) {
        let parents = self.internal[depth - 1];
        (node % parents, DIGIT_ORDER[(node / parents) as usize])
    }

    /// The digits that lead to the first internal node of `depth`.
    pub(super) fn path_to_first_internal(&self, depth: usize) -> [usize; MAX_DEPTH] {
        let mut path = [0; MAX_DEPTH];
        let mut internal = 0;
        for depth in (1..=depth).rev() {
            (internal, path[depth - 1]) = self.parent(depth, self.leaves[depth] + internal);
        }
        path
    }
}

/// How many leaves of weight 0, or *fillers*, give every node of a 4-ary tree over `symbols`
/// symbols four children.
pub(super) fn fillers(symbols: usize) -> usize {
    if symbols < 2 { 0 } else { (3 - (symbols - 1) % 3) % 3 }
}

/// The lengths in bits of a 4-ary Huffman code for `weights`, which include the [`fillers`] and sum
/// to less than 2^64. Ties go by symbol, and toward the shallower tree.
pub(super) fn lengths(weights: &[u64]) -> Result<Vec<u8>> {
    let count = weights.len();
    let mut lengths = memory::filled(1, count)?;
    if count < 2 {
        return Ok(lengths);
    }
    let mut leaves = memory::collected(weights.iter().copied().zip(0..=u32::MAX))?;
    leaves.sort_unstable();

    // Merged nodes are made in order of weight, so the lightest item is always the next leaf or the
    // next merged node. An item's weight is not needed once it is merged, so its field is reused
    // for the number of its parent.
    let mut merged = memory::filled(0u64, (count - 1) / 3)?;
    let (mut next_leaf, mut next_merged) = (0, 0);
    for parent in 0..merged.len() {
        for _ in 0..4 {
            let takes_leaf = next_leaf < count
                && (next_merged == parent || leaves[next_leaf].0 <= merged[next_merged]);
            let child =
                if takes_leaf { &mut leaves[next_leaf].0 } else { &mut merged[next_merged] };
            let weight = std::mem::replace(child, parent as u64);
            merged[parent] += weight;
            *(if takes_leaf { &mut next_leaf } else { &mut next_merged }) += 1;
        }
    }
    // A parent comes after its children, so going backwards can replace each parent by a depth.
    let root = merged.len() - 1;
    merged[root] = 0;
    for node in (0..root).rev() {
        merged[node] = merged[merged[node] as usize] + 1;
    }
    for (parent, symbol) in leaves {
        let depth = merged[parent as usize] + 1;
        if depth > MAX_DEPTH as u64 {
            return Err(Error::new(ErrorKind::Limit, "a symbol needs more than 64 bits"));
        }
        lengths[symbol as usize] = 2 * depth as u8;
    }
    Ok(lengths)
}
