//! Between users' symbol ids and a model's slots. Slots keep the order of the ids.

use crate::error::Result;
use crate::memory::{heap_bytes, reserved};

pub(crate) enum SymbolMap {
    /// Ids are slots.
    Identity,
    /// The used ids in an array, with a directory on their high bits: 48 to 64 bits a symbol.
    Listed { ids: Vec<u32>, directory: Vec<u32>, shift: u32 },
}

impl SymbolMap {
    /// The map to rising `ids`.
    pub(super) fn listed(ids: Vec<u32>) -> Result<Self> {
        let last = u64::from(ids.last().copied().unwrap_or(0));
        let shift = (last / ids.len().max(1) as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        let cells = (last >> shift) as usize + 2;
        let mut directory = reserved(cells)?;
        for (slot, &id) in (0..).zip(&ids) {
            directory.resize((u64::from(id) >> shift) as usize + 1, slot);
        }
        directory.resize(cells, ids.len() as u32);
        Ok(Self::Listed { ids, directory, shift })
    }

    /// The slot of `id`. For an id that has none, a number that is no slot.
    #[inline]
    pub(crate) fn slot(&self, id: u32) -> u32 {
        match self {
            Self::Identity => id,
            Self::Listed { ids, directory, shift } => {
                let cell = (u64::from(id) >> shift) as usize;
                let Some(&[first, end]) = directory.get(cell..cell + 2) else { return u32::MAX };
                let found = ids[first as usize..end as usize].binary_search(&id);
                found.map_or(u32::MAX, |index| first + index as u32)
            }
        }
    }

    #[inline]
    pub(crate) fn id(&self, slot: u32) -> u32 {
        match self {
            Self::Identity => slot,
            Self::Listed { ids, .. } => ids[slot as usize],
        }
    }

    /// Turns ids into slots, as [`SymbolMap::slot`] does.
    #[inline]
    pub(crate) fn to_slots(&self, values: &mut [u32]) {
        if !matches!(self, Self::Identity) {
            values.iter_mut().for_each(|value| *value = self.slot(*value));
        }
    }

    /// Turns slots into ids.
    #[inline]
    pub(crate) fn to_ids(&self, values: &mut [u32]) {
        if !matches!(self, Self::Identity) {
            values.iter_mut().for_each(|value| *value = self.id(*value));
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Identity => 0,
            Self::Listed { ids, directory, .. } => heap_bytes(ids) + heap_bytes(directory),
        }
    }
}
