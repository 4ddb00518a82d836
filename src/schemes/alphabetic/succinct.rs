//! Alphabetic codes as the tree's topology alone (section 2.5 of Fariña et al.).
//!
//! The leaves are the symbols in order, so the shape is the whole code. Both directions walk down
//! from the root: decoding follows the bits and counts the leaves passed on the left, and encoding
//! follows the count and collects the bits.
//!
//! Space: about 2.4 bits a symbol. Time: one constant-time step for each bit of the codeword.

use std::hint::select_unpredictable;

use super::codewords;
use crate::bits::{Node, Topology};
use crate::error::Result;
use crate::memory;
use crate::schemes::{Codeword, Model};

/// The `alphabetic-succinct` scheme.
pub(crate) struct Succinct {
    tree: Topology,
}

impl Succinct {
    pub(crate) fn new(lengths: &[u8]) -> Result<Self> {
        let paths = memory::collected(codewords(lengths).map(Codeword::window))?;
        Ok(Self { tree: Topology::new(&paths)? })
    }

    /// Walks to a leaf, and returns its slot and depth. `goes_right` is given the current depth and
    /// the first slot of the right child.
    #[inline(always)]
    fn descend(&self, mut goes_right: impl FnMut(u8, usize) -> bool) -> (u32, u8) {
        let (mut node, mut first, mut depth) = (self.tree.root(), 0, 0);
        while node.leaves > 1 {
            let (left, right) = self.tree.children(node);
            let middle = first + left.leaves;
            let turn = goes_right(depth, middle);
            node = select_unpredictable(turn, right, left);
            first = select_unpredictable(turn, middle, first);
            depth += 1;
        }
        (first as u32, depth)
    }

    /// Writes the depth of each leaf under `node`, which lies at `depth`.
    fn write_depths(&self, node: Node, depth: u8, out: &mut [u8]) {
        if let [leaf] = out {
            *leaf = depth;
            return;
        }
        let (left, right) = self.tree.children(node);
        let (left_out, right_out) = out.split_at_mut(left.leaves);
        self.write_depths(left, depth + 1, left_out);
        self.write_depths(right, depth + 1, right_out);
    }
}

impl Model for Succinct {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        let mut bits = 0;
        let (_, length) = self.descend(|_, middle| {
            let right = slot as usize >= middle;
            bits = bits << 1 | u64::from(right);
            right
        });
        Codeword { bits, length }
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        self.descend(|depth, _| window << depth >> 63 == 1)
    }

    fn heap_bytes(&self) -> usize {
        self.tree.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        self.write_depths(self.tree.root(), 0, out);
    }
}
