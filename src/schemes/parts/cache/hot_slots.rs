//! The slots of the first leaves, which are the likeliest symbols, in an array.
//!
//! An entry takes as many bytes as a slot needs, so that more of them fit in the same room.

use super::call::{CALL_ENTRIES, CallTable, EMPTY, Likely};
use crate::bits::cpu::Cpu;
use crate::error::Result;
use crate::memory::{filled, heap_bytes};
use crate::schemes::parts::Depths;

/// The bytes after the last entry, so that four can be read from the start of each.
const SLACK: usize = 3;

pub(crate) struct HotSlots {
    /// The entries, little-endian, and then [`SLACK`].
    bytes: Vec<u8>,
    entry_bytes: u32,
    count: u32,
}

impl HotSlots {
    /// A cache of at most `room` bytes for the code with these `lengths`.
    pub(crate) fn new(lengths: &[u8], depths: &Depths, room: usize) -> Result<Self> {
        let entry_bytes = lengths.len().max(1).ilog2() as usize / 8 + 1;
        // Vectors name an entry by its first byte, in 31 bits.
        let room = room.min(i32::MAX as usize).saturating_sub(SLACK);
        let count = (room / entry_bytes).min(depths.used() as usize);
        let mut bytes = filled(0, if count > 0 { count * entry_bytes + SLACK } else { 0 })?;
        for (slot, leaf) in (0u32..).zip(depths.leaf_indices(lengths)) {
            if (leaf as usize) < count {
                let entry = &mut bytes[leaf as usize * entry_bytes..][..entry_bytes];
                entry.copy_from_slice(&slot.to_le_bytes()[..entry_bytes]);
            }
        }
        Ok(Self { bytes, entry_bytes: entry_bytes as u32, count: count as u32 })
    }

    /// The slot of `leaf`, if it is cached.
    #[inline]
    pub(crate) fn get(&self, leaf: u32) -> Option<u32> {
        let bytes =
            (leaf < self.count).then(|| &self.bytes[(leaf * self.entry_bytes) as usize..])?;
        Some(u32::from_le_bytes(*bytes.first_chunk()?) & self.entry_mask())
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.bytes)
    }

    #[inline(always)]
    fn entry_mask(&self) -> u32 {
        u32::MAX >> (32 - 8 * self.entry_bytes)
    }
}

/// A call's table has a whole `u32` for each of the first leaves. Its last entry stays [`EMPTY`],
/// and stands for every leaf from there on.
impl Likely for HotSlots {
    fn entries(&self) -> usize {
        self.count as usize
    }

    #[inline(always)]
    fn probe<C: Cpu>(&self, cpu: C, leaves: C::Vector) -> (C::Mask, C::Vector) {
        let entries = cpu.gather(&self.bytes, cpu.mul(leaves, cpu.splat(self.entry_bytes)));
        (cpu.greater(cpu.splat(self.count), leaves), cpu.keep(entries, self.entry_mask()))
    }

    fn seed(&self, table: &mut CallTable) {
        (0..self.count)
            .zip(table)
            .for_each(|(leaf, entry)| *entry = self.get(leaf).unwrap_or(EMPTY));
    }

    #[inline(always)]
    fn probe_call<C: Cpu>(
        &self,
        cpu: C,
        table: &CallTable,
        leaves: C::Vector,
    ) -> (C::Mask, C::Vector) {
        let slots = cpu.gather(table, leaves);
        (cpu.greater(slots, cpu.splat(EMPTY)), slots)
    }

    #[inline(always)]
    fn learn(&self, table: &mut CallTable, leaf: u32, slot: u32) {
        table[(leaf as usize).min(CALL_ENTRIES - 1)] = slot;
        table[CALL_ENTRIES - 1] = EMPTY;
    }
}
