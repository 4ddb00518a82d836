//! A batch of queries through the tree together, node by node.
//!
//! Each node answers all its queries in vectors, and takes aside those that go on to a child. No
//! branch depends on a single query, and their cache misses overlap.
//!
//! Say the root's digits are 0 3 1 3, and only digit 3 leads to another node. The slots 1, 2 and 3
//! read the digits 3, 1 and 3, with the ranks 0, 0 and 1. Slot 2 has its leaf, and the other two go
//! on to that node as its positions 0 and 1. The way from leaves to slots is the same, backwards.

use super::{Child, DigitNode, LengthTree};
use crate::bits::cpu::{Block, Cpu, Scratch, enter};
use crate::bits::{put_back, take_aside};
use crate::schemes::parts::Depths;
use crate::schemes::parts::cache::PIECE_BLOCKS;

/// The most stack that queries taken aside may fill, in blocks.
const ARENA_BLOCKS: usize = 144;

impl DigitNode {
    /// The digits that lead to other nodes, with those nodes.
    #[inline(always)]
    fn inner_children(&self) -> impl Iterator<Item = (u32, usize)> {
        (0..4).filter_map(|digit| match self.children[digit as usize] {
            Child::Node(node) => Some((digit, usize::from(node))),
            _ => None,
        })
    }
}

impl LengthTree {
    /// Turns slots into leaf indices.
    #[inline(always)]
    pub(crate) fn to_leaves<C: Cpu>(&self, cpu: C, batch: &mut [Block]) {
        if let Child::Node(root) = self.root {
            let mut arena = Scratch::<Block, ARENA_BLOCKS>::new();
            self.descend(cpu, root.into(), batch, arena.take(self.arena_blocks(batch.len())));
        }
    }

    /// Turns leaf indices, none of them below `floor`, into slots.
    #[inline(always)]
    pub(crate) fn to_slots<C: Cpu>(
        &self,
        cpu: C,
        depths: &Depths,
        floor: u32,
        batch: &mut [Block],
    ) {
        let Child::Node(root) = self.root else { return };
        // For each length that a leaf may have: its first leaf, and how much that and its path
        // differ from those of the length before.
        let (mut steps, mut count, mut before) = ([(0, 0, 0); 32], 0, (0, 0));
        for length in depths.lengths_from_leaf(floor) {
            let (first, path) = (depths.first_leaf(length), self.paths[usize::from(length)]);
            steps[count] = (first, first - before.0, path.wrapping_sub(before.1));
            (count, before) = (count + 1, (first, path));
        }
        for batch in batch.chunks_mut(PIECE_BLOCKS) {
            let mut paths = Scratch::<Block, PIECE_BLOCKS>::new();
            let paths = paths.take(batch.len());
            for (block, paths) in batch.iter_mut().zip(&mut *paths) {
                let leaves = cpu.load(block);
                let (mut firsts, mut found) = (cpu.splat(0), cpu.splat(0));
                for &(first, rise, turn) in &steps[..count] {
                    let reached = cpu.at_least(leaves, first);
                    firsts = cpu.add_where(reached, firsts, cpu.splat(rise));
                    found = cpu.add_where(reached, found, cpu.splat(turn));
                }
                (*block, *paths) = (cpu.to_block(cpu.sub(leaves, firsts)), cpu.to_block(found));
            }
            let mut arena = Scratch::<Block, ARENA_BLOCKS>::new();
            self.ascend(cpu, root.into(), batch, paths, arena.take(self.arena_blocks(batch.len())));
        }
    }

    /// The size of an arena in which `blocks` of queries go through the tree in one piece, or
    /// [`ARENA_BLOCKS`] if that is less.
    fn arena_blocks(&self, blocks: usize) -> usize {
        (4 * (blocks - 1) + 2 * usize::from(self.height) + 1).min(ARENA_BLOCKS)
    }

    /// How many blocks a node may work on at once. A piece takes up to twice its size from the
    /// `arena`, and must leave enough for a piece of one block at every level below.
    fn piece_blocks(&self, arena: &[Block]) -> usize {
        (arena.len().saturating_sub(2 * usize::from(self.height) + 1) / 4 + 1).min(PIECE_BLOCKS)
    }

    /// Turns positions within `node` into leaf indices.
    fn descend<C: Cpu>(&self, cpu: C, node: usize, batch: &mut [Block], arena: &mut [Block]) {
        let node = &self.nodes[node];
        for piece in batch.chunks_mut(self.piece_blocks(arena)) {
            enter!(cpu, {
                let (digits, arena) = arena.split_at_mut(piece.len());
                if node.start > 0 {
                    piece.as_flattened_mut().iter_mut().for_each(|at| *at += node.start);
                }
                self.digits.rank_all(cpu, piece, digits, &mut arena[..piece.len()]);
                for (block, digits) in piece.iter_mut().zip(&*digits) {
                    *block = cpu.to_block(
                        cpu.add(cpu.load(block), cpu.pick(&node.shifts, cpu.load(digits))),
                    );
                }
                for (digit, child) in node.inner_children() {
                    let mut masks = [0; PIECE_BLOCKS];
                    if lanes_with(cpu, digit, digits, &mut masks) {
                        let count = take_aside(cpu, &masks, piece, arena);
                        let (taken, rest) = arena.split_at_mut(count);
                        self.descend(cpu, child, taken, rest);
                        put_back(cpu, &masks, arena, piece);
                    }
                }
            });
        }
    }

    /// Turns ranks within the lengths that `paths` lead to from `node` into positions within it.
    fn ascend<C: Cpu>(
        &self,
        cpu: C,
        node: usize,
        batch: &mut [Block],
        paths: &mut [Block],
        arena: &mut [Block],
    ) {
        let node = &self.nodes[node];
        let size = self.piece_blocks(arena);
        for (piece, paths) in batch.chunks_mut(size).zip(paths.chunks_mut(size)) {
            enter!(cpu, {
                for (digit, child) in node.inner_children() {
                    let mut masks = [0; PIECE_BLOCKS];
                    if lanes_with(cpu, digit, paths, &mut masks) {
                        let count = take_aside(cpu, &masks, piece, arena);
                        let (taken, rest) = arena.split_at_mut(count);
                        take_aside(cpu, &masks, paths, rest);
                        let (onward, rest) = rest.split_at_mut(count);
                        for path in &mut *onward {
                            *path = cpu.to_block(cpu.shr_by(cpu.load(path), 2));
                        }
                        self.ascend(cpu, child, taken, onward, rest);
                        put_back(cpu, &masks, arena, piece);
                    }
                }
                for (block, path) in piece.iter_mut().zip(&mut *paths) {
                    let digits = cpu.keep(cpu.load(path), 3);
                    *block = cpu.to_block(cpu.add(cpu.load(block), cpu.pick(&node.before, digits)));
                    *path = cpu.to_block(digits);
                }
                let spare = &mut arena[..piece.len()];
                self.digits.select_all(cpu, paths, piece, spare);
                for block in piece.iter_mut() {
                    *block = cpu.to_block(cpu.sub(cpu.load(block), cpu.splat(node.start)));
                }
            });
        }
    }
}

/// Marks the lanes whose lowest two bits are `digit`, and says whether there are any.
#[inline(always)]
fn lanes_with<C: Cpu>(cpu: C, digit: u32, blocks: &[Block], masks: &mut [u16]) -> bool {
    let mut any = 0;
    for (block, mask) in blocks.iter().zip(masks) {
        *mask = cpu.to_bits(cpu.equal(cpu.keep(cpu.load(block), 3), cpu.splat(digit)));
        any |= *mask;
    }
    any != 0
}
