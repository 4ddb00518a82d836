//! The shape of a full binary tree in little more than 2 bits a leaf, for walks from the root.
//!
//! Nodes are laid out in preorder. A walk always knows how many leaves lie under its node, so
//! each step needs only the size of one child:
//!
//! | Node | Its bits | The size comes from |
//! |---|---|---|
//! | *small*: at most 24 leaves | 1, left, right; a leaf is 0 | scanning one word |
//! | large, with a small child | 0, the small child's side, that child, the other | the same |
//! | large, with two large children | 1, the left child's leaves and bits, left, right | the header
//! |
//!
//! The small tree whose leaves have the paths 00, 01 and 1 is thus 1 1 0 0 0.
//!
//! Fewer than one node in 25 is of the last kind, whatever the shape, and its header is as wide
//! as its own subtree needs, so most take under 20 bits.
//!
//! Space: O(1) bits a leaf, typically 2.4. Time: constant for a step, with no rank or select.

use super::bit_string::{BitString, bit_width};
use crate::error::Result;

/// The most leaves of a small subtree. Its bits and a 2-bit header must fit in one peek.
const SMALL_LEAVES: usize = 24;

/// No subtree takes 8 bits a leaf, so counting its bits takes 3 more bits than counting its leaves.
const EXTRA_WIDTH: u32 = 3;

/// A subtree met on a walk.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// Where the subtree's bits start.
    position: usize,
    /// The number of leaves under the node: 1 if it is a leaf.
    pub(crate) leaves: usize,
}

/// A full binary tree.
pub(crate) struct Topology {
    bits: BitString,
    leaves: usize,
}

impl Topology {
    /// The tree whose leaves, from left to right, have these `paths` from the root, first step in
    /// the top bit.
    pub(crate) fn new(paths: &[u64]) -> Result<Self> {
        let mut bits = BitString::zeros(lay_out(paths, 0, 0, &mut |_, _| ()))?;
        lay_out(paths, 0, 0, &mut |position, value| bits.write(position, value));
        Ok(Self { bits, leaves: paths.len() })
    }

    #[inline]
    pub(crate) fn root(&self) -> Node {
        Node { position: 0, leaves: self.leaves }
    }

    /// The left and right children of an internal node.
    #[inline(always)]
    pub(crate) fn children(&self, Node { position, leaves }: Node) -> (Node, Node) {
        let word = self.bits.peek(position);
        let small_then_other = |header: usize| {
            let size = small_subtree_bits(word >> header);
            let small = Node { position: position + header, leaves: size.div_ceil(2) };
            (small, Node { position: small.position + size, leaves: leaves - small.leaves })
        };
        if leaves <= SMALL_LEAVES {
            return small_then_other(1);
        }
        if word & 1 == 0 {
            let (small, other) = small_then_other(2);
            return std::hint::select_unpredictable(word & 2 == 0, (small, other), (other, small));
        }
        let width = bit_width(leaves as u64);
        let (size_at, left_at) = header_fields(position, width);
        let left = Node { position: left_at, leaves: self.bits.read(position + 1, width) as usize };
        let size = self.bits.read(size_at, width + EXTRA_WIDTH) as usize;
        (left, Node { position: left_at + size, leaves: leaves - left.leaves })
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        self.bits.heap_bytes()
    }
}

/// Where a header at `position` keeps its left child's size in bits, and where it ends.
#[inline]
fn header_fields(position: usize, width: u32) -> (usize, usize) {
    let size_at = position + 1 + width as usize;
    (size_at, size_at + (width + EXTRA_WIDTH) as usize)
}

/// Lays out the subtree at `depth` whose leaves have these `paths`, from `position` on, and returns
/// where it ends. `write` is given each field that is not zero, with its position.
fn lay_out(
    paths: &[u64],
    depth: u32,
    position: usize,
    write: &mut impl FnMut(usize, u64),
) -> usize {
    if paths.len() == 1 {
        return position + 1;
    }
    let (left, right) = paths.split_at(paths.partition_point(|path| path << depth >> 63 == 0));
    let (start, first, second, size_at) = if paths.len() <= SMALL_LEAVES {
        write(position, 1);
        (position + 1, left, right, None)
    } else if left.len() <= SMALL_LEAVES {
        (position + 2, left, right, None)
    } else if right.len() <= SMALL_LEAVES {
        write(position, 0b10);
        (position + 2, right, left, None)
    } else {
        write(position, (left.len() as u64) << 1 | 1);
        let (size_at, start) = header_fields(position, bit_width(paths.len() as u64));
        (start, left, right, Some(size_at))
    };
    let middle = lay_out(first, depth + 1, start, write);
    if let Some(size_at) = size_at {
        write(size_at, (middle - start) as u64);
    }
    lay_out(second, depth + 1, middle, write)
}

/// Finds the end of a small subtree a byte at a time. In preorder, a 1 replaces one unfinished
/// subtree by two, and a 0 finishes one. With `open` subtrees unfinished, `ENDS[open - 1][byte]` is
/// how many bits of `byte` finish them all. If the whole byte does not, it is 8 plus the number
/// still open.
static ENDS: [[u8; 256]; SMALL_LEAVES] = {
    let mut table = [[0; 256]; SMALL_LEAVES];
    let mut cell = 0;
    while cell < SMALL_LEAVES * 256 {
        let (mut open, mut read) = (cell / 256 + 1, 0);
        while open > 0 && read < 8 {
            open = open + 2 * (cell >> read & 1) - 1;
            read += 1;
        }
        table[cell / 256][cell % 256] = (read + open) as u8;
        cell += 1;
    }
    table
};

/// The size in bits of the small subtree at the bottom of `word`.
#[inline]
fn small_subtree_bits(word: u64) -> usize {
    let (mut open, mut read) = (1, 0);
    loop {
        let end = usize::from(ENDS[open - 1][usize::from((word >> read) as u8)]);
        if end <= 8 {
            return read + end;
        }
        (open, read) = (end - 8, read + 8);
    }
}
