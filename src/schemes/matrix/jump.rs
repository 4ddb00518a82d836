//! Wavelet-matrix codes, t levels a step (Theorem 5 of Fariña et al.).
//!
//! A node's *rank* is its place among the nodes of its depth, in the order of their reversed paths.
//! The sequence of lengths turns a slot into its leaf's depth and rank, and back. Going one level
//! down adds to the rank a number that depends only on the depth and the bit taken. So t levels add
//! a number that depends only on the depth and t bits, and a table can hold it.
//!
//! - *Down:* there is a cell for each depth that is a multiple of t and each string of t bits. For
//!   each number of steps, it holds what they add, and the least rank from which they all end at
//!   internal nodes.
//! - *Up:* the nodes of a depth whose paths end in the same t bits have consecutive ranks. A bitmap
//!   marks where each such interval starts. Counting its ones finds the interval, which holds those
//!   bits and what to add.
//!
//! Ranks count from 0, and negative differences wrap around. Take a tree with 2, 4 and 6 nodes at
//! the depths 1 to 3, whose only leaf above depth 3 is at depth 2. A one bit adds half the nodes of
//! the depth below, and every step subtracts the leaves of the depth that it leaves. So the bits
//! 111 add 1, 2 and 3 - 1, and with t = 3 one cell says that they lead from the root to rank 5.
//!
//! Space: about 5 bits a symbol for the lengths, and O(L 2^t) words. Time: constant for the
//! lengths, and `length / t` steps, rounded up.

mod lengths;
mod octal;
mod sparse_bitmap;

use std::ops::Range;

use lengths::LengthSequence;
use sparse_bitmap::SparseBitmap;

use crate::bits::cpu::{Block, Cpu, Scratch, dispatch};
use crate::bits::{BitOrder, BitString, Lanes};
use crate::error::Result;
use crate::memory;
use crate::schemes::{BATCH_BLOCKS, CallCache, Codeword, Depths, MAX_LENGTH, Model};

/// The `matrix-jump` scheme.
pub(crate) struct Jump {
    lengths: LengthSequence,
    depths: Depths,
    down: Descents,
    up: Climbs,
}

impl Jump {
    /// For n symbols, t is `jump_bits`, or by default `max(lg n / 2 - 2, 4)`, which keeps the
    /// tables far smaller than the alphabet. It is never more than `max(lg n - 2, 4)`.
    pub(crate) fn new(lengths: &[u8], depths: &Depths, jump_bits: Option<u32>) -> Result<Self> {
        let less_two = |bits: u32| bits.saturating_sub(2).max(4);
        let lg = depths.used().ilog2();
        let levels = jump_bits.unwrap_or(less_two(lg / 2)).min(less_two(lg)) as usize;
        let counts = NodeCounts::new(depths);
        Ok(Self {
            lengths: LengthSequence::new(lengths, depths)?,
            depths: depths.clone(),
            down: Descents::new(&counts, levels)?,
            up: Climbs::new(&counts, levels)?,
        })
    }

    /// The leaf index of the codeword that starts `window`, which is its token, and its length.
    #[inline(always)]
    fn leaf_index(&self, window: u64) -> (u32, u32) {
        let (length, rank) = self.down.leaf(window);
        (self.depths.first_leaf(length) + rank, length.into())
    }

    /// Replaces each of `leaves` by its rank within its depth, and returns the depths.
    #[inline(always)]
    fn split_leaves<C: Cpu>(&self, cpu: C, leaves: &mut Block) -> Block {
        let (indices, mut lengths, mut firsts) = (cpu.load(leaves), cpu.splat(0), cpu.splat(0));
        for length in self.depths.lengths() {
            let reached = cpu.at_least(indices, self.depths.first_leaf(length));
            lengths = cpu.choose(reached, cpu.splat(length.into()), lengths);
            firsts = cpu.choose(reached, cpu.splat(self.depths.first_leaf(length)), firsts);
        }
        *leaves = cpu.to_block(cpu.sub(indices, firsts));
        cpu.to_block(lengths)
    }
}

/// The paper's `nodes` and `leaves`: how many of each the tree has at every depth.
struct NodeCounts {
    nodes: [usize; MAX_LENGTH as usize + 1],
    leaves: [usize; MAX_LENGTH as usize + 1],
    longest: usize,
}

impl NodeCounts {
    fn new(depths: &Depths) -> Self {
        let (mut nodes, mut leaves) = ([0; MAX_LENGTH as usize + 1], [0; MAX_LENGTH as usize + 1]);
        nodes[0] = 1;
        for depth in 1..nodes.len() {
            nodes[depth] = 2 * (nodes[depth - 1] - leaves[depth - 1]);
            leaves[depth] = depths.leaves(depth as u8) as usize;
        }
        Self { nodes, leaves, longest: depths.longest().into() }
    }

    /// What taking `bit` from an internal node at `depth` adds to the rank.
    fn step(&self, depth: usize, bit: usize) -> i64 {
        (bit * self.nodes[depth + 1] / 2) as i64 - self.leaves[depth] as i64
    }
}

/// The tables that lead from bits to a leaf.
struct Descents {
    /// The paper's t: how many levels one step takes.
    levels: usize,
    /// A cell is `levels` least ranks (the paper's m) and then `levels` differences (its g).
    cells: Vec<u32>,
}

impl Descents {
    fn new(counts: &NodeCounts, levels: usize) -> Result<Self> {
        let count = counts.longest.div_ceil(levels) << levels;
        let mut cells = memory::filled(u32::MAX, count * 2 * levels)?;
        for (index, cell) in cells.chunks_exact_mut(2 * levels).enumerate() {
            let start = (index >> levels) * levels;
            let (mut added, mut least) = (0, 0);
            for taken in 0..levels.min(counts.longest - start) {
                added += counts.step(start + taken, index >> (levels - 1 - taken) & 1);
                least = least.max(counts.leaves[start + taken + 1] as i64 - added);
                (cell[taken], cell[levels + taken]) = (least as u32, added as u32);
            }
        }
        Ok(Self { levels, cells })
    }

    /// The depth and rank of the leaf whose path starts `window`.
    #[inline(always)]
    fn leaf(&self, window: u64) -> (u8, u32) {
        let levels = self.levels;
        let (mut row, mut depth, mut rank) = (0, 0, 0u32);
        loop {
            let index = row + (window << depth >> (64 - levels)) as usize;
            let (least, added) = self.cells[index * 2 * levels..][..2 * levels].split_at(levels);
            if rank < least[levels - 1] {
                let passed = least.iter().filter(|&&least| rank >= least).count();
                return ((depth + passed + 1) as u8, rank.wrapping_add(added[passed]));
            }
            rank = rank.wrapping_add(added[levels - 1]);
            (row, depth) = (row + (1 << levels), depth + levels);
        }
    }
}

/// The nodes of one depth whose paths end in the same bits.
#[derive(Clone, Copy)]
struct Interval {
    bits: u32,
    /// What turns a node's rank into that of its ancestor above those bits.
    to_ancestor: u32,
}

/// The tables that lead from a leaf to its bits.
struct Climbs {
    /// The paper's t: how many levels one step takes.
    levels: usize,
    /// The number of nodes above each depth, the root aside.
    above: Vec<usize>,
    /// The paper's B, all depths end to end: a one at the first node of each interval.
    starts: SparseBitmap,
    /// The paper's A: the intervals, in the order of their ones in `starts`.
    intervals: Vec<Interval>,
}

impl Climbs {
    fn new(counts: &NodeCounts, levels: usize) -> Result<Self> {
        let mut above = memory::filled(0, counts.longest + 2)?;
        for depth in 1..=counts.longest {
            above[depth + 1] = above[depth] + counts.nodes[depth];
        }
        let mut starts = BitString::zeros(above[counts.longest + 1])?;
        let mut intervals = Vec::new();
        for (depth, &before) in above.iter().enumerate().take(counts.longest + 1).skip(1) {
            for (ranks, interval) in partition(counts, depth, levels)? {
                starts.set(before + ranks.start as usize);
                memory::push(&mut intervals, interval)?;
            }
        }
        let (starts, intervals) = (SparseBitmap::new(&starts)?, memory::copied(&intervals)?);
        Ok(Self { levels, above, starts, intervals })
    }

    #[inline(always)]
    fn interval(&self, depth: usize, rank: u32) -> Interval {
        self.intervals[self.starts.rank(self.above[depth] + rank as usize) - 1]
    }

    /// The path to the node of this depth and rank.
    #[inline(always)]
    fn path(&self, length: u8, mut rank: u32) -> Codeword {
        let (mut bits, mut known) = (0, 0);
        while known < usize::from(length) {
            let interval = self.interval(usize::from(length) - known, rank);
            bits |= u64::from(interval.bits) << known;
            rank = rank.wrapping_add(interval.to_ancestor);
            known += self.levels;
        }
        Codeword { bits, length }
    }
}

/// The intervals of `depth` that are not empty, in order, with their ranks.
fn partition(
    counts: &NodeCounts,
    depth: usize,
    levels: usize,
) -> Result<Vec<(Range<i64>, Interval)>> {
    let top = depth.saturating_sub(levels);
    let whole = (0..counts.nodes[top] as i64, Interval { bits: 0, to_ancestor: 0 });
    let mut parts = memory::collected([whole])?;
    for parent_depth in top..depth {
        let mut children = memory::reserved(2 * parts.len())?;
        for bit in [0, 1] {
            let added = counts.step(parent_depth, bit);
            for (ranks, Interval { bits, to_ancestor }) in &parts {
                let first_internal = ranks.start.max(counts.leaves[parent_depth] as i64);
                if first_internal < ranks.end {
                    let bits = bits << 1 | bit as u32;
                    let to_ancestor = to_ancestor.wrapping_sub(added as u32);
                    let ranks = first_internal + added..ranks.end + added;
                    children.push((ranks, Interval { bits, to_ancestor }));
                }
            }
        }
        parts = children;
    }
    Ok(parts)
}

impl Model for Jump {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        let (length, rank) = self.lengths.rank(slot);
        self.up.path(length, rank)
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        let (length, rank) = self.down.leaf(window);
        (self.lengths.select(length, rank), length)
    }

    fn heap_bytes(&self) -> usize {
        self.lengths.heap_bytes()
            + memory::heap_bytes(&self.down.cells)
            + memory::heap_bytes(&self.up.above)
            + memory::heap_bytes(&self.up.intervals)
            + self.up.starts.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        self.lengths.write_all(out);
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        dispatch!(|_cpu| lanes.scan(
            BitOrder::MsbFirst,
            self.depths.longest(),
            tokens,
            #[inline(always)]
            |window| self.leaf_index(window)
        ));
    }

    fn token(&self, codeword: Codeword) -> u32 {
        self.leaf_index(codeword.window()).0
    }

    fn resolve(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        let mut lengths = Scratch::<Block, BATCH_BLOCKS>::new();
        let lengths = lengths.take(batch.len());
        dispatch!(|cpu| {
            for (leaves, lengths) in batch.iter_mut().zip(&mut *lengths) {
                *lengths = self.split_leaves(cpu, leaves);
            }
            self.lengths.select_all(lengths.as_flattened(), batch.as_flattened_mut());
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIRST: [u8; 8] = [2, 4, 4, 3, 4, 4, 2, 3];
    const SECOND: [u8; 8] = [3, 2, 3, 3, 3, 4, 4, 3];

    fn counts(lengths: &[u8]) -> NodeCounts {
        NodeCounts::new(&Depths::new(lengths, 64).unwrap())
    }

    #[test]
    fn the_papers_intervals_have_their_suffixes_and_differences() {
        let up = Climbs::new(&counts(&SECOND), 2).unwrap();
        let found = [0, 1, 2, 3, 4, 5].map(|rank| up.interval(3, rank));
        assert_eq!(found.map(|interval| interval.bits), [0b00, 0b10, 0b10, 0b01, 0b11, 0b11]);
        assert_eq!(found.map(|interval| interval.to_ancestor as i32), [1, -1, -1, -2, -4, -4]);
    }

    /// The ranks, from 1, of the root and of each node on the way to a leaf.
    fn ranks_down(lengths: &[u8], bits: &[usize]) -> Vec<u32> {
        let down = Descents::new(&counts(lengths), bits.len()).unwrap();
        let index = bits.iter().fold(0, |index, bit| 2 * index + bit);
        let added = &down.cells[(2 * index + 1) * bits.len()..][..bits.len()];
        [0].iter().chain(added).map(|added| added + 1).collect()
    }

    #[test]
    fn the_papers_walks_meet_its_ranks() {
        assert_eq!(ranks_down(&FIRST, &[1, 1, 0]), [1, 2, 4, 2]);
        assert_eq!(ranks_down(&SECOND, &[1, 1, 1, 0]), [1, 2, 4, 6, 1]);
        let up = Climbs::new(&counts(&FIRST), 1).unwrap();
        let parent = |depth, rank: u32| rank.wrapping_add(up.interval(depth, rank - 1).to_ancestor);
        assert_eq!([parent(3, 1), parent(2, 3)], [3, 1]);
    }

    #[test]
    fn the_papers_trees_have_their_nodes_and_leaves() {
        let cases =
            [(FIRST, [1, 2, 4, 4, 4], [0, 0, 2, 2, 4]), (SECOND, [1, 2, 4, 6, 2], [0, 0, 1, 5, 2])];
        for (lengths, nodes, leaves) in cases {
            let counts = counts(&lengths);
            assert_eq!([0, 1, 2, 3, 4].map(|depth| counts.nodes[depth]), nodes);
            assert_eq!([0, 1, 2, 3, 4].map(|depth| counts.leaves[depth]), leaves);
        }
    }
}
