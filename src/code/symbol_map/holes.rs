//! The second step of a map: it takes out the unused positions that the stretches still hold.
//!
//! No one form suits every pattern of holes, so [`Holes::new`] chooses among several.

use std::hint::select_unpredictable;

use super::runs::Runs;
use super::sorted_list::SortedList;
use crate::bits::cpu::dispatch;
use crate::bits::{BitString, EliasFano, RankBitmap, Select};
use crate::error::Result;
use crate::memory::{collected, filled, heap_bytes};
use crate::schemes::Scheme;

/// A plain list of fewer symbols than this takes too little memory to be worth packing.
const SMALL_LIST_SYMBOLS: u64 = 512;
/// Plain arrays that span up to this many positions take too little memory to be worth packing.
const SMALL_ARRAY_SPAN: u64 = 512;
/// The schemes that are tuned for speed keep plain arrays up to this span. With so few symbols, any
/// other form would take longer than the coding itself.
const FAST_ARRAY_SPAN: u64 = 8192;

/// The Elias-Fano form is the slowest by far, so it is chosen only where it saves this many bits.
const LEAST_PACKED_SAVING: u64 = 8 * 4096;

/// What stands for the slot of a position that has none. It is above every slot.
const NO_SLOT: u32 = u32::MAX;

/// The forms of a map between positions and slots. The sizes below are for `n` used positions among
/// the first `span`.
pub(super) enum Holes {
    /// Arrays for a small span: 16 (n + span) bits.
    Narrow(Arrays<u16>),
    /// Arrays for any span: 32 (n + span) bits.
    Wide(Arrays<u32>),
    /// The used positions in an array with a directory: 48 to 64 bits each.
    Listed(SortedList),
    /// The runs of used positions: about 112 bits each, however long they or the gaps are.
    Runs(Runs),
    /// A bit for each position. Rank gives a slot, and select a position: 1.25 span + n bits.
    Marked { used: RankBitmap, select: Select<true> },
    /// The used positions in Elias-Fano form: about 5 + lg(span / n) bits each.
    Packed(EliasFano),
}

impl Holes {
    /// The form that suits `scheme` and the used `positions`, which rise from 0.
    pub(super) fn new(positions: &[u32], scheme: Scheme) -> Result<Self> {
        let last = positions[positions.len() - 1];
        let (count, span) = (positions.len() as u64, u64::from(last) + 1);
        let is_tuned = scheme.is_table() || scheme == Scheme::AlphabeticCompact;
        let is_narrow = span <= if is_tuned { FAST_ARRAY_SPAN } else { SMALL_ARRAY_SPAN };
        let takes_arrays = is_narrow || scheme.is_table() && span <= 2 * count;
        let takes_list = scheme.is_table() || count < SMALL_LIST_SYMBOLS;
        let marked_bits = span + span / 4 + count;
        let packed_bits = count * u64::from(5 + (span / count).ilog2()) + LEAST_PACKED_SAVING;
        // Runs are slower than arrays, and replace them only at under a bit a symbol. They replace
        // any other form that is larger.
        let most_runs_bits = match (takes_arrays, takes_list) {
            (true, _) => count,
            (false, true) => 48 * count,
            (false, false) => marked_bits.min(packed_bits),
        };
        Ok(if Runs::estimated_bits(positions) <= most_runs_bits {
            Self::Runs(Runs::new(positions)?)
        } else if is_narrow {
            Self::Narrow(Arrays::new(positions, u16::MAX, |number| number as u16)?)
        } else if takes_arrays {
            Self::Wide(Arrays::new(positions, NO_SLOT, |number| number)?)
        } else if takes_list {
            Self::Listed(SortedList::new(positions)?)
        } else if marked_bits <= packed_bits {
            let mut used = BitString::zeros((last as usize).saturating_add(1))?;
            positions.iter().for_each(|&position| used.set(position as usize));
            Self::Marked { select: Select::new(&used)?, used: RankBitmap::new(used)? }
        } else {
            let values = positions.iter().map(|&position| position as usize);
            Self::Packed(EliasFano::new(positions.len(), last as usize, values)?)
        })
    }

    /// Turns positions into slots. Any number that is no used position gives one that is no slot.
    pub(super) fn to_slots(&self, values: &mut [u32]) {
        dispatch!(|_cpu| match self {
            Self::Narrow(arrays) => look_up_each(&arrays.slots, values),
            Self::Wide(arrays) => look_up_each(&arrays.slots, values),
            Self::Listed(used) =>
                for value in values {
                    let slot = used.first_at_least(*value);
                    *value = select_unpredictable(used.get(slot) == *value, slot as u32, NO_SLOT);
                },
            Self::Runs(runs) => runs.to_slots(values, NO_SLOT),
            Self::Marked { used, .. } =>
                for value in values {
                    let position = *value as usize;
                    let is_used = position < used.bits().len() && used.get(position);
                    *value = if is_used { used.rank(position) as u32 - 1 } else { NO_SLOT };
                },
            Self::Packed(used) =>
                for value in values {
                    *value = used.index_of(*value as usize).map_or(NO_SLOT, |slot| slot as u32);
                },
        });
    }

    /// Turns slots into positions.
    pub(super) fn to_positions(&self, values: &mut [u32]) {
        dispatch!(|_cpu| match self {
            Self::Narrow(arrays) => look_up_each(&arrays.positions, values),
            Self::Wide(arrays) => look_up_each(&arrays.positions, values),
            Self::Listed(used) => look_up_each(used.numbers(), values),
            Self::Runs(runs) => runs.to_ids(values),
            Self::Marked { used, select } =>
                for value in values {
                    *value = select.get(used.bits(), *value as usize) as u32;
                },
            Self::Packed(used) =>
                for value in values {
                    *value = used.get(*value as usize) as u32;
                },
        });
    }

    pub(super) fn heap_bytes(&self) -> usize {
        match self {
            Self::Narrow(arrays) => arrays.heap_bytes(),
            Self::Wide(arrays) => arrays.heap_bytes(),
            Self::Listed(used) => used.heap_bytes(),
            Self::Runs(runs) => runs.heap_bytes(),
            Self::Marked { used, select } => used.heap_bytes() + select.heap_bytes(),
            Self::Packed(used) => used.heap_bytes(),
        }
    }
}

/// An array for each direction.
pub(super) struct Arrays<T> {
    positions: Vec<T>,
    slots: Vec<T>,
}

impl<T: Copy> Arrays<T> {
    /// The arrays for the used `positions`, whose numbers `entry` turns into entries.
    fn new(positions: &[u32], no_slot: T, entry: impl Fn(u32) -> T) -> Result<Self> {
        let mut slots = filled(no_slot, positions[positions.len() - 1] as usize + 1)?;
        (0..).zip(positions).for_each(|(slot, &position)| slots[position as usize] = entry(slot));
        Ok(Self { positions: collected(positions.iter().copied().map(entry))?, slots })
    }

    fn heap_bytes(&self) -> usize {
        heap_bytes(&self.positions) + heap_bytes(&self.slots)
    }
}

/// Replaces each of `values` by its entry in `table`, or by [`NO_SLOT`] if it is past the end. It
/// is kept out of the kernels, where the compiler would use a gather that is slower than plain
/// loads.
#[inline(never)]
fn look_up_each<T: Copy + Into<u32>>(table: &[T], values: &mut [u32]) {
    let (groups, rest) = values.as_chunks_mut::<8>();
    let look_up = |value: &mut u32| {
        *value = table.get(*value as usize).map_or(NO_SLOT, |&entry| entry.into())
    };
    groups.iter_mut().for_each(|group| group.iter_mut().for_each(look_up));
    rest.iter_mut().for_each(look_up);
}
