//! The slots of the first leaves, which are the likeliest symbols, in an array.
//!
//! An entry takes as many bytes as a slot needs, so that more of them fit in the same room.

use crate::bits::cpu::{Block, Cpu};
use crate::error::Result;
use crate::memory::{filled, heap_bytes};
use crate::schemes::parts::misses::with_misses;
use crate::schemes::{BATCH_BLOCKS, Depths};

/// The least and the most room that the cache is offered, in hundredths of a bit a symbol...
const ROOM: [u64; 2] = [38, 75];
/// ...and between those, what the rest of the model leaves of this.
const BUDGET: u64 = 355;
/// Small codes get at least this many entries.
const LEAST_ENTRIES: usize = 256;

pub(super) struct HotSlots {
    /// The entries, little-endian, and enough bytes after them to read four from each.
    bytes: Vec<u8>,
    entry_bytes: u32,
    count: u32,
}

impl HotSlots {
    /// The cache for a model that has `spent` so many bytes on its other parts.
    pub(super) fn new(lengths: &[u8], depths: &Depths, spent: usize) -> Result<Self> {
        let entry_bytes = lengths.len().max(1).ilog2() as usize / 8 + 1;
        let [least, most, budget] = [ROOM[0], ROOM[1], BUDGET]
            .map(|share| (u64::from(depths.used()) * share / 800) as usize);
        // A symbol that is no likelier than the average earns no more than the least.
        let likely = depths.first_leaf(depths.used().max(2).ilog2() as u8) as usize;
        let room = budget.saturating_sub(spent).min(likely * entry_bytes).clamp(least, most);
        let count = (room / entry_bytes).max(LEAST_ENTRIES).min(depths.used() as usize);
        let mut bytes = filled(0, count * entry_bytes + 4)?;
        for (slot, leaf) in (0u32..).zip(depths.leaf_indices(lengths)) {
            if (leaf as usize) < count {
                let entry = &mut bytes[leaf as usize * entry_bytes..][..entry_bytes];
                entry.copy_from_slice(&slot.to_le_bytes()[..entry_bytes]);
            }
        }
        Ok(Self { bytes, entry_bytes: entry_bytes as u32, count: count as u32 })
    }

    /// The first leaf that is not cached.
    pub(super) fn count(&self) -> u32 {
        self.count
    }

    /// The slot of `leaf`, if it is cached.
    #[inline]
    pub(super) fn get(&self, leaf: u32) -> Option<u32> {
        let bytes =
            (leaf < self.count).then(|| &self.bytes[(leaf * self.entry_bytes) as usize..])?;
        Some(u32::from_le_bytes(*bytes.first_chunk()?) & self.entry_mask())
    }

    /// Turns a batch of leaves into slots. Those not cached go to `missed`, which does the same.
    #[inline(always)]
    pub(super) fn resolve<C: Cpu>(
        &self,
        cpu: C,
        batch: &mut [Block],
        missed: impl FnOnce(&mut [Block]),
    ) {
        let mut masks = [0; BATCH_BLOCKS];
        for (block, mask) in batch.iter_mut().zip(&mut masks) {
            let leaves = cpu.load(block);
            let entries = cpu.gather(&self.bytes, cpu.mul(leaves, cpu.splat(self.entry_bytes)));
            let cold = cpu.at_least(leaves, self.count);
            *block = cpu.to_block(cpu.choose(cold, leaves, cpu.keep(entries, self.entry_mask())));
            *mask = cpu.to_bits(cold);
        }
        with_misses(cpu, &masks, batch, missed);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.bytes)
    }

    #[inline(always)]
    fn entry_mask(&self) -> u32 {
        u32::MAX >> (32 - 8 * self.entry_bytes)
    }
}
