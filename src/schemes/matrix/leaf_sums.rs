//! From a wavelet-matrix codeword to its leaf index.
//!
//! With ranks from 0, the index is the sum of `nodes(d) / 2` over the depths `d` at which the codeword
//! has a one. Tables add up several bits at a time. If those terms are 1, 2 and 3 for the first three
//! depths, the codeword 011 is leaf 2 + 3 = 5.

use crate::bits::cpu::{Block, Cpu, WIDTH, opaque};
use crate::error::Result;
use crate::memory::{filled, heap_bytes};

/// The bits of a codeword that the three tables which every code has can take.
const SHALLOW_BITS: usize = 24;

/// What each value of each byte of a codeword, first bit lowest, adds to its leaf index. The first
/// `d` bits add less than 2^d, so the early tables are narrow.
pub(super) struct LeafSums {
    first: [u8; 256],
    second: [u16; 256],
    third: [u32; 256],
    /// Empty unless some codeword has a fourth byte.
    fourth: Vec<u32>,
    /// The same for each three bits, in tables that fit a register.
    triples: Vec<[u32; 8]>,
}

/// For each value of some bits, the sum of the `terms` that its ones name.
fn sums_of<const N: usize>(terms: &[u32]) -> [u32; N] {
    let mut sums = [0; N];
    for (bit, term) in terms.iter().take(N.ilog2() as usize).enumerate() {
        let (without, with) = sums.split_at_mut(1 << bit);
        with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + term);
    }
    sums
}

impl LeafSums {
    /// The tables for a code of at most 31 bits, with one of `terms` for each of its depths.
    pub(super) fn new(terms: &[u32]) -> Result<Self> {
        let byte = |index: usize| sums_of::<256>(terms.get(8 * index..).unwrap_or_default());
        let mut fourth = filled(0, if terms.len() > SHALLOW_BITS { 256 } else { 0 })?;
        fourth.iter_mut().zip(byte(3)).for_each(|(entry, sum)| *entry = sum);
        let mut triples = filled([0; 8], terms.len().div_ceil(3))?;
        triples.iter_mut().zip(terms.chunks(3)).for_each(|(sums, terms)| *sums = sums_of(terms));
        let (first, second) = (byte(0).map(|sum| sum as u8), byte(1).map(|sum| sum as u16));
        Ok(Self { first, second, third: byte(2), fourth, triples })
    }

    /// The leaf index of the codeword `token`, which has its first bit lowest.
    #[inline(always)]
    pub(super) fn leaf(&self, token: u32) -> u32 {
        self.shallow_leaf(token) + self.fourth.get(token as usize >> SHALLOW_BITS).unwrap_or(&0)
    }

    /// Turns a batch of tokens into leaf indices.
    #[inline(always)]
    pub(super) fn to_leaves<C: Cpu>(&self, cpu: C, batch: &mut [Block]) {
        // Picking from a table in a register beats a load for each lane only in the widest ones.
        if C::REGISTER_LANES == WIDTH {
            for block in batch {
                let (mut tokens, mut leaves) = (cpu.load(block), cpu.splat(0));
                for sums in &self.triples {
                    leaves = cpu.add(leaves, cpu.pick(sums, tokens));
                    tokens = cpu.shr_by(tokens, 3);
                }
                *block = cpu.to_block(leaves);
            }
        } else if let Some(fourth) = self.fourth.first_chunk::<256>() {
            for block in batch {
                for four in block.as_chunks_mut::<4>().0 {
                    four.iter_mut().for_each(|token| {
                        *token = opaque(
                            self.shallow_leaf(*token) + fourth[*token as usize >> SHALLOW_BITS],
                        )
                    });
                }
            }
        } else {
            for block in batch {
                block.iter_mut().for_each(|token| *token = opaque(self.shallow_leaf(*token)));
            }
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.fourth) + heap_bytes(&self.triples)
    }

    /// What the first [`SHALLOW_BITS`] of `token` add to its leaf index.
    #[inline(always)]
    fn shallow_leaf(&self, token: u32) -> u32 {
        let [first, second, third, _] = token.to_le_bytes().map(usize::from);
        u32::from(self.first[first]) + u32::from(self.second[second]) + self.third[third]
    }
}
