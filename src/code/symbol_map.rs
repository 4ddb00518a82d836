//! Between users' symbol ids and a model's slots. Slots keep the order of the ids.
//!
//! No one form of this map suits every set of ids, so [`SymbolMap::new`] chooses among several.

mod runs;
mod sorted_list;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

use runs::Runs;
use sorted_list::SortedList;

use crate::bits::cpu::dispatch;
use crate::bits::{BitString, EliasFano, RankBitmap, Select};
use crate::error::Result;
use crate::memory::{boxed, copied, filled, heap_bytes};

/// An array with an entry for this many ids takes too little to be worth packing.
const FEW_IDS: u64 = 512;

/// The Elias-Fano form is the slowest by far, so it is chosen only where it saves this many bits.
const LEAST_PACKED_SAVING: u64 = 8 * 4096;

/// What stands for the slot of an id that has none. It is above every slot.
const NO_SLOT: u32 = u32::MAX;

/// The sizes below are for `n` used ids that span a `range`, from the first to the last.
pub(crate) enum SymbolMap {
    /// Ids are slots.
    Identity,
    /// The ids are consecutive, and this is the first.
    Offset(u32),
    /// An array for each direction, where `slots` starts at the id `first`: 32 (n + range) bits.
    Direct { first: u32, ids: Vec<u32>, slots: Vec<u32> },
    /// The used ids in an array with a directory: 48 to 64 bits each.
    Listed(Box<SortedList>),
    /// The runs of consecutive ids: about 112 bits each, however long they or the gaps are.
    Runs(Box<Runs>),
    /// A bit for each id of the range: 1.25 range + n bits.
    Marked(Box<MarkedIds>),
    /// The used ids, less `first`, in Elias-Fano form: about 5 + lg(range / n) bits each.
    Packed { first: u32, ids: Box<EliasFano> },
}

impl SymbolMap {
    /// The map to rising `ids`, for a scheme that spends memory for speed or one that does not.
    pub(super) fn new(ids: &[u32], is_table: bool) -> Result<Self> {
        let (Some(&first), Some(&last)) = (ids.first(), ids.last()) else {
            return Ok(Self::Offset(0));
        };
        let (count, range) = (ids.len() as u64, u64::from(last - first) + 1);
        if range == count {
            return Ok(Self::Offset(first));
        }
        let runs_bits = Runs::estimated_bits(ids);
        let runs = || Ok(Self::Runs(boxed(Runs::new(ids)?)?));
        if range <= FEW_IDS {
            Self::direct(ids)
        } else if runs_bits <= count {
            runs()
        } else if is_table && range <= 2 * count {
            Self::direct(ids)
        } else if is_table || count < FEW_IDS {
            // A list takes at least 48 bits an id, and is no slower than runs.
            if runs_bits < 48 * count {
                runs()
            } else {
                Ok(Self::Listed(boxed(SortedList::new(ids)?)?))
            }
        } else {
            let marked_bits = range + range / 4 + count;
            let packed_bits = count * u64::from(5 + (range / count).ilog2()) + LEAST_PACKED_SAVING;
            if runs_bits <= marked_bits.min(packed_bits) {
                runs()
            } else if marked_bits <= packed_bits {
                Ok(Self::Marked(boxed(MarkedIds::new(ids)?)?))
            } else {
                let from_first = ids.iter().map(|&id| (id - first) as usize);
                let ids = EliasFano::new(ids.len(), (last - first) as usize, from_first)?;
                Ok(Self::Packed { first, ids: boxed(ids)? })
            }
        }
    }

    /// The [`SymbolMap::Direct`] map to at least one id.
    fn direct(ids: &[u32]) -> Result<Self> {
        let first = ids[0];
        let mut slots = filled(NO_SLOT, (ids[ids.len() - 1] - first) as usize + 1)?;
        (0..).zip(ids).for_each(|(slot, &id)| slots[(id - first) as usize] = slot);
        Ok(Self::Direct { first, ids: copied(ids)?, slots })
    }

    /// The slot of `id`. For an id that has none, a number that is no slot.
    #[inline]
    pub(crate) fn slot(&self, mut id: u32) -> u32 {
        self.to_slots(std::slice::from_mut(&mut id));
        id
    }

    /// The id of `slot`.
    #[inline]
    pub(crate) fn id(&self, mut slot: u32) -> u32 {
        self.to_ids(std::slice::from_mut(&mut slot));
        slot
    }

    /// Turns ids into slots, as [`SymbolMap::slot`] does.
    ///
    /// Subtracting `first` from a smaller id wraps around to a number past the range, so such an id
    /// needs no test of its own.
    #[inline]
    pub(crate) fn to_slots(&self, values: &mut [u32]) {
        match self {
            Self::Identity => {}
            &Self::Offset(first) => replace_each(values, |id| id.wrapping_sub(first)),
            &Self::Direct { first, ref slots, .. } => replace_each(values, |id| {
                *slots.get(id.wrapping_sub(first) as usize).unwrap_or(&NO_SLOT)
            }),
            _ => self.search_slots(values),
        }
    }

    /// Turns slots into ids.
    #[inline]
    pub(crate) fn to_ids(&self, values: &mut [u32]) {
        match self {
            Self::Identity => {}
            &Self::Offset(first) => replace_each(values, |slot| slot + first),
            Self::Direct { ids, .. } => replace_each(values, |slot| ids[slot as usize]),
            Self::Listed(ids) => replace_each(values, |slot| ids.get(slot as usize)),
            _ => self.search_ids(values),
        }
    }

    /// [`SymbolMap::to_slots`] for the forms that take more than a look-up.
    fn search_slots(&self, values: &mut [u32]) {
        dispatch!(|_cpu| match self {
            Self::Identity | Self::Offset(_) | Self::Direct { .. } => self.to_slots(values),
            Self::Listed(ids) => replace_each(
                values,
                #[inline(always)]
                |id| {
                    let slot = ids.first_at_least(id);
                    select_unpredictable(ids.get(slot) == id, slot as u32, NO_SLOT)
                }
            ),
            Self::Runs(runs) => runs.to_slots(values, NO_SLOT),
            Self::Marked(ids) => replace_each(
                values,
                #[inline(always)]
                |id| ids.slot(id)
            ),
            Self::Packed { first, ids } => replace_each(
                values,
                #[inline(always)]
                |id| {
                    ids.index_of(id.wrapping_sub(*first) as usize)
                        .map_or(NO_SLOT, |slot| slot as u32)
                }
            ),
        });
    }

    /// [`SymbolMap::to_ids`] for the forms that take more than a look-up.
    fn search_ids(&self, values: &mut [u32]) {
        dispatch!(|_cpu| match self {
            Self::Identity | Self::Offset(_) | Self::Direct { .. } | Self::Listed(_) =>
                self.to_ids(values),
            Self::Runs(runs) => runs.to_ids(values),
            Self::Marked(ids) => replace_each(
                values,
                #[inline(always)]
                |slot| ids.id(slot)
            ),
            Self::Packed { first, ids } => {
                replace_each(
                    values,
                    #[inline(always)]
                    |slot| first + ids.get(slot as usize) as u32,
                )
            }
        });
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Identity | Self::Offset(_) => 0,
            Self::Direct { ids, slots, .. } => heap_bytes(ids) + heap_bytes(slots),
            Self::Listed(ids) => size_of::<SortedList>() + ids.heap_bytes(),
            Self::Runs(runs) => size_of::<Runs>() + runs.heap_bytes(),
            Self::Marked(ids) => size_of::<MarkedIds>() + ids.heap_bytes(),
            Self::Packed { ids, .. } => size_of::<EliasFano>() + ids.heap_bytes(),
        }
    }
}

#[inline(always)]
fn replace_each(values: &mut [u32], replacement: impl Fn(u32) -> u32) {
    for value in values {
        *value = replacement(*value);
    }
}

/// A bitmap with a one for each used id from `first` on. Rank gives a slot, and select an id.
pub(crate) struct MarkedIds {
    first: u32,
    used: RankBitmap,
    select: Select<true>,
}

impl MarkedIds {
    /// The bitmap of at least one rising id.
    fn new(ids: &[u32]) -> Result<Self> {
        let first = ids[0];
        let mut used = BitString::zeros(((ids[ids.len() - 1] - first) as usize).saturating_add(1))?;
        ids.iter().for_each(|&id| used.set((id - first) as usize));
        Ok(Self { first, select: Select::new(&used)?, used: RankBitmap::new(used)? })
    }

    #[inline(always)]
    fn slot(&self, id: u32) -> u32 {
        let position = id.wrapping_sub(self.first) as usize;
        if position >= self.used.bits().len() || !self.used.get(position) {
            return NO_SLOT;
        }
        self.used.rank(position) as u32 - 1
    }

    #[inline(always)]
    fn id(&self, slot: u32) -> u32 {
        self.first + self.select.get(self.used.bits(), slot as usize) as u32
    }

    fn heap_bytes(&self) -> usize {
        self.used.heap_bytes() + self.select.heap_bytes()
    }
}
