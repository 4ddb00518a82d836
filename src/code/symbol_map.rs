//! Between users' symbol ids and a model's slots. Slots keep the order of the ids.

use crate::bits::EliasFano;
use crate::bits::cpu::dispatch;
use crate::error::Result;
use crate::memory::{boxed, copied, filled, heap_bytes, reserved};

/// An array with an entry for this many ids takes too little to be worth packing.
const FEW_IDS: usize = 512;

const NO_SLOT: u32 = u32::MAX;

pub(crate) enum SymbolMap {
    /// Ids are slots.
    Identity,
    /// The used ids in an array, and the slot of every id up to the last, where that is few more.
    Direct { ids: Vec<u32>, slots: Vec<u32> },
    /// The used ids in an array, with a directory on their high bits: 48 to 64 bits a symbol.
    Listed { ids: Vec<u32>, directory: Vec<u32>, shift: u32 },
    /// The used ids in Elias-Fano form: about `6 + lg(last / count)` bits a symbol, and slower.
    Packed { ids: Box<EliasFano>, last: u32 },
}

impl SymbolMap {
    /// The map to rising `ids`, for a scheme that spends memory for speed or one that does not.
    pub(super) fn new(ids: &[u32], is_table: bool) -> Result<Self> {
        let last = ids.last().copied().unwrap_or(0);
        if !is_table && ids.len() >= FEW_IDS {
            let ids = EliasFano::new(ids.len(), last as usize, ids.iter().map(|&id| id as usize))?;
            return Ok(Self::Packed { ids: boxed(ids)?, last });
        }
        if (last as usize) < FEW_IDS.max(2 * ids.len()) {
            let mut slots = filled(NO_SLOT, last as usize + 1)?;
            (0..).zip(ids).for_each(|(slot, &id)| slots[id as usize] = slot);
            return Ok(Self::Direct { ids: copied(ids)?, slots });
        }
        let last = u64::from(last);
        let shift = (last / ids.len().max(1) as u64).checked_ilog2().map_or(0, |bits| bits + 1);
        let cells = (last >> shift) as usize + 2;
        let mut directory = reserved(cells)?;
        for (slot, &id) in (0..).zip(ids) {
            directory.resize((u64::from(id) >> shift) as usize + 1, slot);
        }
        directory.resize(cells, ids.len() as u32);
        Ok(Self::Listed { ids: copied(ids)?, directory, shift })
    }

    /// The slot of `id`. For an id that has none, a number that is no slot.
    #[inline]
    pub(crate) fn slot(&self, mut id: u32) -> u32 {
        self.to_slots(std::slice::from_mut(&mut id));
        id
    }

    #[inline]
    pub(crate) fn id(&self, mut slot: u32) -> u32 {
        self.to_ids(std::slice::from_mut(&mut slot));
        slot
    }

    /// Turns ids into slots, as [`SymbolMap::slot`] does.
    #[inline]
    pub(crate) fn to_slots(&self, values: &mut [u32]) {
        match self {
            Self::Identity => {}
            Self::Direct { slots, .. } => {
                values.iter_mut().for_each(|id| *id = *slots.get(*id as usize).unwrap_or(&NO_SLOT))
            }
            Self::Listed { ids, directory, shift } => find_listed(ids, directory, *shift, values),
            Self::Packed { ids, last } => find_packed(ids, *last, values),
        }
    }

    /// Turns slots into ids.
    #[inline]
    pub(crate) fn to_ids(&self, values: &mut [u32]) {
        match self {
            Self::Identity => {}
            Self::Direct { ids, .. } | Self::Listed { ids, .. } => {
                values.iter_mut().for_each(|slot| *slot = ids[*slot as usize])
            }
            Self::Packed { ids, .. } => read_packed(ids, values),
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Identity => 0,
            Self::Direct { ids, slots } => heap_bytes(ids) + heap_bytes(slots),
            Self::Listed { ids, directory, .. } => heap_bytes(ids) + heap_bytes(directory),
            Self::Packed { ids, .. } => size_of::<EliasFano>() + ids.heap_bytes(),
        }
    }
}

fn find_listed(ids: &[u32], directory: &[u32], shift: u32, values: &mut [u32]) {
    for value in values {
        let cell = (u64::from(*value) >> shift) as usize;
        *value = match directory.get(cell..cell.saturating_add(2)) {
            Some(&[first, end]) => ids[first as usize..end as usize]
                .binary_search(value)
                .map_or(NO_SLOT, |index| first + index as u32),
            _ => NO_SLOT,
        };
    }
}

fn find_packed(ids: &EliasFano, last: u32, values: &mut [u32]) {
    dispatch!(|_cpu| for value in values {
        let slot = ids.rank((*value).min(last) as usize).saturating_sub(1);
        *value = if ids.get(slot) == *value as usize { slot as u32 } else { NO_SLOT };
    });
}

fn read_packed(ids: &EliasFano, values: &mut [u32]) {
    dispatch!(|_cpu| for value in values {
        *value = ids.get(*value as usize) as u32;
    });
}
