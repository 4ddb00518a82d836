//! The wavelet-matrix family (section 5 of Fariña et al.): at each depth, the leaves come before
//! the inner nodes in the order of their reversed paths.
//!
//! The paper walks the tree a level at a time. Two facts remove the walk:
//!
//! - Read with its first bit lowest, a d-bit prefix is a number that sorts as its reversed path.
//!   It is a codeword when it is below the first inner node of depth d, at the least such d. One
//!   vector comparison tries every depth.
//! - With ranks from 0, a leaf's index is the sum of `nodes(d) / 2` over the one bits of its
//!   codeword. Small tables add up three bits at a time, and the way back subtracts the same terms.

mod jump;

pub(crate) use jump::Jump;

use super::parts::leaves::Rule;
use super::{BATCH_LONGEST, Codeword, Depths, MAX_LENGTH};
use crate::bits::BitOrder;
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch};
use crate::error::Result;

/// The rule for a complete code of two or more symbols.
#[repr(C, align(64))]
pub(crate) struct Matrix {
    /// By depth: the bits of a prefix. The last depth keeps none, as all its nodes are leaves.
    prefix_masks: [Block; 2],
    /// By depth: the first inner node, first bit lowest. A prefix below it has met its leaf.
    first_inner: [Block; 2],
    /// For each three bits of a codeword, what each of their values adds to its leaf index.
    sums: [[u32; 8]; 11],
    /// The same for each six of the first 30 bits, for one codeword alone.
    wide_sums: [[u32; 64]; 5],
    /// `nodes(d) / 2` by depth: the inner nodes one level up.
    halves: [u32; MAX_LENGTH as usize + 1],
    depths: Depths,
}

impl Matrix {
    /// `nodes(depth) / 2`, for a depth of at most 64; 0 past the longest codeword.
    #[inline]
    pub(crate) fn half(&self, depth: u8) -> u32 {
        self.halves[usize::from(depth)]
    }

    /// The path of the node that has `rank` others before it at `depth`, first bit lowest.
    #[inline]
    fn path(&self, depth: u8, rank: u32) -> u64 {
        let mut index = self.depths.first_leaf(depth) + rank;
        (1..depth + 1).rev().fold(0, |path, depth| {
            let right = index >= self.depths.first_leaf(depth) + self.half(depth);
            index -= u32::from(right) * self.half(depth);
            2 * path + u64::from(right)
        })
    }

    /// [`Rule::to_words`] on `N` blocks at once, since each is one long chain of steps.
    #[inline(always)]
    fn climb<C: Cpu, const N: usize>(&self, cpu: C, blocks: &mut [Block; N]) {
        let (mut indices, mut words) = ([cpu.splat(0); N], [cpu.splat(0); N]);
        for (index, block) in indices.iter_mut().zip(&*blocks) {
            *index = cpu.load(block);
        }
        // The one above the last bit.
        for length in self.depths.lengths() {
            for (word, &index) in words.iter_mut().zip(&indices) {
                let shorter = cpu.greater(cpu.splat(self.depths.first_leaf(length)), index);
                *word = cpu.choose(shorter, *word, cpu.splat(1 << length));
            }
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

    /// The tables of [`Matrix::sums`] that some codeword reaches.
    #[inline(always)]
    fn used_sums(&self) -> &[[u32; 8]] {
        &self.sums[..usize::from(self.depths.longest()).div_ceil(3)]
    }
}

impl Rule for Matrix {
    const ORDER: BitOrder = BitOrder::LsbFirst;

    fn new(depths: &Depths) -> Result<Self> {
        let mut rule = Self {
            prefix_masks: [[0; WIDTH]; 2],
            first_inner: [[0; WIDTH]; 2],
            sums: [[0; 8]; 11],
            wide_sums: [[0; 64]; 5],
            halves: [0; MAX_LENGTH as usize + 1],
            depths: depths.clone(),
        };
        rule.halves[1] = 1;
        for depth in 1..depths.longest() {
            rule.halves[usize::from(depth) + 1] = 2 * rule.half(depth) - depths.leaves(depth);
        }
        if depths.longest() <= BATCH_LONGEST {
            for depth in 1..depths.longest() {
                let first = rule.path(depth, depths.leaves(depth)) as u32;
                rule.first_inner.as_flattened_mut()[usize::from(depth)] = first;
                rule.prefix_masks.as_flattened_mut()[usize::from(depth)] = (1 << depth) - 1;
            }
            rule.first_inner.as_flattened_mut()[usize::from(depths.longest())] = 1;
            for (bit, &half) in rule.halves[1..=usize::from(depths.longest())].iter().enumerate() {
                for (value, sum) in rule.sums[bit / 3].iter_mut().enumerate() {
                    *sum += (value as u32 >> (bit % 3) & 1) * half;
                }
            }
            for (wide, [low, high]) in rule.wide_sums.iter_mut().zip(rule.sums.as_chunks().0) {
                *wide = std::array::from_fn(|value| low[value % 8] + high[value / 8]);
            }
        }
        Ok(rule)
    }

    fn depths(&self) -> &Depths {
        &self.depths
    }

    fn heap_bytes(&self) -> usize {
        0
    }

    #[inline]
    fn codeword(&self, length: u8, rank: u32) -> Codeword {
        Codeword::from_window(self.path(length, rank).reverse_bits(), length)
    }

    #[inline]
    fn leaf(&self, window: u64) -> (u32, u8) {
        if self.depths.longest() <= BATCH_LONGEST {
            let (token, length) = dispatch!(|cpu| self.step(cpu, window.reverse_bits()));
            return (self.to_leaf(token), length as u8);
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
        let (groups, rest) = batch.as_chunks_mut::<3>();
        for group in groups {
            self.climb(cpu, group);
        }
        for block in rest {
            self.climb(cpu, std::array::from_mut(block));
        }
    }

    #[inline(always)]
    fn step<C: Cpu>(&self, cpu: C, window: u64) -> (u32, u32) {
        let length = cpu.first_below(window as u32, &self.prefix_masks, &self.first_inner);
        (window as u32 & !(u32::MAX << length), length)
    }

    fn token(&self, codeword: Codeword) -> u32 {
        codeword.window().reverse_bits() as u32
    }

    #[inline(always)]
    fn to_leaf(&self, token: u32) -> u32 {
        let term = |part: usize| self.wide_sums[part][(token >> (6 * part)) as usize % 64];
        // Given all five terms at once, the compiler would fetch them with a slow gather.
        let low = std::hint::black_box(term(0) + term(1) + term(2));
        low + term(3) + term(4) + (token >> 30) * self.half(31)
    }

    #[inline(always)]
    fn to_leaves<C: Cpu>(&self, cpu: C, mut tokens: C::Vector) -> C::Vector {
        let mut leaves = cpu.splat(0);
        for sums in self.used_sums() {
            leaves = cpu.add(leaves, cpu.pick(sums, tokens));
            tokens = cpu.shr_by(tokens, 3);
        }
        leaves
    }
}
