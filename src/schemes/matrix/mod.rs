//! The wavelet-matrix family (section 5 of Fariña et al.): at each depth, the leaves come before
//! the inner nodes in the order of their reversed paths.
//!
//! The paper walks the tree a level at a time. Two facts remove the walk:
//!
//! - Read with its first bit lowest, a d-bit prefix is a number that sorts as its reversed path.
//!   It is a codeword when it is below the first inner node of depth d, at the least such d.
//!   [`LengthSearch`] tries every depth at once.
//! - With ranks from 0, a leaf's index is the sum of `nodes(d) / 2` over the one bits of its
//!   codeword. Small tables add up three bits at a time, and the way back subtracts the same terms.

mod jump;
mod length_search;

pub(crate) use jump::Jump;
use length_search::LengthSearch;

use super::parts::leaves::Rule;
use super::{BATCH_LONGEST, Codeword, Depths, MAX_LENGTH};
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch, opaque};
use crate::bits::{BitOrder, Lanes};
use crate::error::Result;

/// The rule for a complete code of two or more symbols.
pub(crate) struct Matrix {
    search: LengthSearch,
    /// For each three bits of a codeword, what each of their values adds to its leaf index.
    sums: [[u32; 8]; 12],
    /// The same for each six bits, for one codeword alone.
    wide_sums: [[u32; 64]; 6],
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
        // A word starts as its marker, the one above its last bit, which rises with each length
        // that the leaf has reached.
        let mut marker = 0;
        for length in self.depths.lengths() {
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

    /// [`Rule::step`], where `deep` is as for [`LengthSearch::length`].
    #[inline(always)]
    fn step_within(&self, window: u64, deep: bool) -> (u32, u32) {
        let length = self.search.length(window as u32, deep);
        ((window & !u64::MAX.wrapping_shl(length)) as u32, length)
    }

    /// [`Rule::tokens_to_leaves`]: adds up the terms of each three bits of every token.
    #[inline(always)]
    fn add_up<C: Cpu>(&self, cpu: C, batch: &mut [Block]) {
        // Picking from a table in a register beats a load for each lane only in the widest ones.
        if C::REGISTER_LANES < WIDTH {
            return match self.depths.longest() {
                0..=12 => self.add_up_singly::<2>(batch),
                13..=24 => self.add_up_singly::<4>(batch),
                _ => self.add_up_singly::<6>(batch),
            };
        }
        for block in batch {
            let (mut tokens, mut leaves) = (cpu.load(block), cpu.splat(0));
            for sums in self.used_sums() {
                leaves = cpu.add(leaves, cpu.pick(sums, tokens));
                tokens = cpu.shr_by(tokens, 3);
            }
            *block = cpu.to_block(leaves);
        }
    }

    /// [`Matrix::add_up`] a lane at a time, for codewords of at most `6 * PARTS` bits.
    #[inline(always)]
    fn add_up_singly<const PARTS: usize>(&self, batch: &mut [Block]) {
        for four in batch.as_flattened_mut().as_chunks_mut::<4>().0 {
            four.iter_mut().for_each(|token| *token = self.sum_of::<PARTS>(*token));
        }
    }

    /// What the first `6 * PARTS` bits of a codeword add to its leaf index.
    #[inline(always)]
    fn sum_of<const PARTS: usize>(&self, token: u32) -> u32 {
        let term = |part: usize| self.wide_sums[part][(token >> (6 * part)) as usize % 64];
        (1..PARTS).fold(term(0), |sum, part| opaque(sum + term(part)))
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
            search: LengthSearch::new(&[0])?,
            sums: [[0; 8]; 12],
            wide_sums: [[0; 64]; 6],
            halves: [0; MAX_LENGTH as usize + 1],
            depths: depths.clone(),
        };
        rule.halves[1] = 1;
        for depth in 1..depths.longest() {
            rule.halves[usize::from(depth) + 1] = 2 * rule.half(depth) - depths.leaves(depth);
        }
        if depths.longest() <= BATCH_LONGEST {
            let mut first_inner = [0; BATCH_LONGEST as usize];
            for depth in 1..depths.longest() {
                first_inner[usize::from(depth)] = rule.path(depth, depths.leaves(depth)) as u32;
            }
            rule.search = LengthSearch::new(&first_inner[..usize::from(depths.longest())])?;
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
        self.search.heap_bytes()
    }

    #[inline]
    fn codeword(&self, length: u8, rank: u32) -> Codeword {
        Codeword::from_window(self.path(length, rank).reverse_bits(), length)
    }

    #[inline]
    fn leaf(&self, window: u64) -> (u32, u8) {
        if self.depths.longest() <= BATCH_LONGEST {
            let (token, length) = self.step(window.reverse_bits());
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
    fn step(&self, window: u64) -> (u32, u32) {
        self.step_within(window, true)
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        let (order, longest) = (Self::ORDER, self.depths.longest());
        if self.search.is_deep() {
            dispatch!(|_cpu| lanes.scan(
                order,
                longest,
                tokens,
                #[inline(always)]
                |window| self.step_within(window, true)
            ));
        } else {
            dispatch!(|_cpu| lanes.scan(
                order,
                longest,
                tokens,
                #[inline(always)]
                |window| self.step_within(window, false)
            ));
        }
    }

    fn token(&self, codeword: Codeword) -> u32 {
        codeword.window().reverse_bits() as u32
    }

    #[inline(always)]
    fn to_leaf(&self, token: u32) -> u32 {
        self.sum_of::<6>(token)
    }

    fn tokens_to_leaves(&self, batch: &mut [Block]) {
        dispatch!(|cpu| self.add_up(cpu, batch));
    }
}
