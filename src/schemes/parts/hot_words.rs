//! The codewords of the likeliest symbols, in a direct-mapped cache that is fixed at build time.
//!
//! An entry is an 8-bit tag above a 24-bit [`Codeword::word`]. Of the 128 to 255 slots that share
//! an entry, the one with the shortest codeword gets it.
//!
//! Space: at most a quarter of a bit a symbol, for all but small codes.

use super::misses::with_misses;
use super::{BATCH_BLOCKS, BATCH_LONGEST, Codeword, Depths};
use crate::bits::cpu::{Block, Cpu};
use crate::error::Result;
use crate::memory::{filled, heap_bytes};

const WORD_BITS: u32 = 24;
/// No slot has this entry's tag.
const EMPTY: u32 = u32::MAX;

pub(crate) struct HotWords {
    entries: Vec<u32>,
    /// A slot's low bits choose its entry, and the rest are its tag.
    index_bits: u32,
}

impl HotWords {
    /// A cache for the code with these `lengths`, which `codeword` gives the codewords of.
    pub(crate) fn new(
        lengths: &[u8],
        depths: &Depths,
        codeword: impl Fn(u32) -> Codeword,
    ) -> Result<Self> {
        let size = lengths.len().div_ceil(255).max(lengths.len().min(256)).next_power_of_two();
        let mut entries = filled(EMPTY, size)?;
        let index_bits = size.ilog2();
        if depths.longest() <= BATCH_LONGEST {
            // First the length above the tag, so that the least is the best.
            for (tag, lengths) in (0..).zip(lengths.chunks(size)) {
                for (entry, &length) in entries.iter_mut().zip(lengths) {
                    *entry = (*entry).min(u32::from(length.wrapping_sub(1)) << 8 | tag);
                }
            }
            for (index, entry) in (0..).zip(&mut entries) {
                let (fits, tag) = (*entry >> 8 < WORD_BITS - 1, *entry & 255);
                let word = fits.then(|| codeword(tag << index_bits | index).word());
                *entry = word.map_or(EMPTY, |word| tag << WORD_BITS | word);
            }
        }
        Ok(Self { entries, index_bits })
    }

    /// The codeword of `slot`, if it is cached.
    #[inline]
    pub(crate) fn get(&self, slot: u32) -> Option<Codeword> {
        let entry = self.entries[slot as usize & (self.entries.len() - 1)];
        let word = entry ^ (slot >> self.index_bits) << WORD_BITS;
        (word >> WORD_BITS == 0).then(|| Codeword::from_word(word))
    }

    /// Turns a batch of slots into words. Those not cached go to `missed`, which does the same.
    #[inline(always)]
    pub(crate) fn look_up<C: Cpu>(
        &self,
        cpu: C,
        batch: &mut [Block],
        missed: impl FnOnce(&mut [Block]),
    ) {
        let mut masks = [0; BATCH_BLOCKS];
        for (block, mask) in batch.iter_mut().zip(&mut masks) {
            let slots = cpu.load(block);
            let entries = cpu.gather(&self.entries, cpu.keep(slots, (1 << self.index_bits) - 1));
            let words = cpu.xor(entries, cpu.shl_by(cpu.shr_by(slots, self.index_bits), WORD_BITS));
            let hits = cpu.equal(cpu.shr_by(words, WORD_BITS), cpu.splat(0));
            *block = cpu.to_block(cpu.choose(hits, words, slots));
            *mask = !cpu.to_bits(hits);
        }
        with_misses(cpu, &masks, batch, missed);
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.entries)
    }
}
