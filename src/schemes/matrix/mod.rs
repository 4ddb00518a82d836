//! The wavelet-matrix family (section 5 of Fariña et al.): at each depth, the leaves come before
//! the inner nodes in the order of their reversed paths.
//!
//! The paper walks the tree a level at a time. Two facts remove the walk:
//!
//! - Read with its first bit lowest, a d-bit prefix is a number that sorts as its reversed path.
//!   It is a codeword when it is below the first inner node of depth d, at the least such d.
//!   [`LengthSearch`] tries every depth at once.
//! - With ranks from 0, a leaf's index is the sum of `nodes(d) / 2` over the one bits of its
//!   codeword. [`LeafSums`] adds them up, and the way back subtracts the same terms.
//!
//! Take the lengths 2, 2, 2, 3 and 3. In the order of their reversed paths, the nodes of depth 2
//! are 00, 10, 01 and 11, so the first three are the leaves. The depths 1 to 3 have 2, 4 and 2
//! nodes, which gives the terms 1, 2 and 1. The codeword 01 is then leaf 2, and 111 is leaf
//! 1 + 2 + 1 = 4.

mod jump;
mod leaf_sums;
mod length_search;

pub(crate) use jump::Jump;
use leaf_sums::LeafSums;
use length_search::LengthSearch;

use super::parts::leaves::{LeafRule, least};
use super::parts::rarely;
use super::{BATCH_LONGEST, Codeword, Depths, MAX_LENGTH};
use crate::bits::BitOrder;
use crate::bits::cpu::{Block, Cpu};
use crate::error::Result;

/// The rule for a complete code of two or more symbols.
pub(crate) struct MatrixRule {
    search: LengthSearch,
    sums: LeafSums,
    /// `nodes(d) / 2` by depth: the inner nodes one level up.
    halves: [u32; MAX_LENGTH as usize + 1],
    depths: Depths,
}

/// The path of the node that has `rank` others before it at `depth`, first bit lowest. `halves` is
/// as in [`MatrixRule`].
#[inline]
fn path(depths: &Depths, halves: &[u32], depth: u8, rank: u32) -> u64 {
    let mut index = depths.first_leaf(depth) + rank;
    (1..depth + 1).rev().fold(0, |path, depth| {
        let half = halves[usize::from(depth)];
        let right = index >= depths.first_leaf(depth) + half;
        index -= u32::from(right) * half;
        2 * path + u64::from(right)
    })
}

impl MatrixRule {
    /// `nodes(depth) / 2`, for a depth of at most 64; 0 past the longest codeword.
    #[inline]
    pub(crate) fn half(&self, depth: u8) -> u32 {
        self.halves[usize::from(depth)]
    }

    /// [`LeafRule::to_words`] on `N` blocks, whose leaves are all at least `floor`. Each step for a
    /// block waits for the one before, so several blocks are taken together to keep the CPU busy.
    #[inline(always)]
    fn climb<C: Cpu, const N: usize>(&self, cpu: C, floor: u32, blocks: &mut [Block; N]) {
        let (mut indices, mut words) = ([cpu.splat(0); N], [cpu.splat(0); N]);
        for (index, block) in indices.iter_mut().zip(&*blocks) {
            *index = cpu.load(block);
        }
        // A word starts as its marker, the one above its last bit, which rises with each length
        // that the leaf has reached.
        let mut marker = 0;
        for length in self.depths.lengths_from_leaf(floor) {
            let rise = cpu.splat((1 << length) - marker);
            for (word, &index) in words.iter_mut().zip(&indices) {
                *word =
                    cpu.add_where(cpu.at_least(index, self.depths.first_leaf(length)), *word, rise);
            }
            marker = 1 << length;
        }
        for depth in (1..self.depths.longest() + 1).rev() {
            let first_right = self.depths.first_leaf(depth) + self.half(depth);
            for (word, index) in words.iter_mut().zip(&mut indices) {
                let right = cpu.at_least(*index, first_right);
                *index = cpu.add_where(right, *index, cpu.splat(self.half(depth).wrapping_neg()));
                *word = cpu.add_where(right, *word, cpu.splat(1 << (depth - 1)));
            }
        }
        for (block, word) in blocks.iter_mut().zip(words) {
            let holes = cpu.at_least(cpu.load(block), self.depths.used());
            *block = cpu.to_block(cpu.choose(holes, cpu.splat(0), word));
        }
    }
}

impl LeafRule for MatrixRule {
    const ORDER: BitOrder = BitOrder::LsbFirst;

    fn new(depths: &Depths) -> Result<Self> {
        let mut halves = [0; MAX_LENGTH as usize + 1];
        halves[1] = 1;
        for depth in 1..depths.longest() {
            halves[usize::from(depth) + 1] = 2 * halves[usize::from(depth)] - depths.leaves(depth);
        }
        // A code that is too deep for batches uses neither table.
        let longest = if depths.longest() <= BATCH_LONGEST { depths.longest() } else { 1 };
        let mut first_inner = [0; BATCH_LONGEST as usize];
        for depth in 1..longest {
            first_inner[usize::from(depth)] =
                path(depths, &halves, depth, depths.leaves(depth)) as u32;
        }
        let search = LengthSearch::new(&first_inner[..longest.into()]);
        let sums = LeafSums::new(&halves[1..=longest.into()])?;
        Ok(Self { search, sums, halves, depths: depths.clone() })
    }

    fn depths(&self) -> &Depths {
        &self.depths
    }

    fn heap_bytes(&self) -> usize {
        self.sums.heap_bytes()
    }

    #[inline]
    fn codeword(&self, length: u8, rank: u32) -> Codeword {
        Codeword::from_window(path(&self.depths, &self.halves, length, rank).reverse_bits(), length)
    }

    #[inline]
    fn leaf(&self, window: u64) -> (u32, u8) {
        if self.depths.longest() <= BATCH_LONGEST {
            let (leaf, length) = self.step(window.reverse_bits());
            return (leaf, length as u8);
        }
        let mut leaf = 0;
        for depth in 1..self.depths.longest() + 1 {
            leaf += (window >> (64 - depth) & 1) as u32 * self.half(depth);
            if leaf < self.depths.first_leaf(depth + 1) {
                return (leaf, depth);
            }
        }
        unreachable!("the code is complete")
    }

    #[inline(always)]
    fn to_words<C: Cpu>(&self, cpu: C, batch: &mut [Block]) {
        let floor = least(cpu, batch);
        let (groups, rest) = batch.as_chunks_mut::<3>();
        for group in groups {
            self.climb(cpu, floor, group);
        }
        for block in rest {
            self.climb(cpu, floor, std::array::from_mut(block));
        }
    }

    #[inline(always)]
    fn step(&self, window: u64) -> (u32, u32) {
        let first_bits = |length: u32| (window & !u64::MAX.wrapping_shl(length)) as u32;
        if let Some(length) = self.search.shallow_length(window as u32) {
            return (self.sums.shallow_leaf(first_bits(length)), length);
        }
        rarely();
        let length = self.search.deeper_length(window as u32);
        (self.sums.leaf(first_bits(length)), length)
    }

    fn leaf_of(&self, codeword: Codeword) -> u32 {
        self.sums.leaf(codeword.window().reverse_bits() as u32)
    }
}
