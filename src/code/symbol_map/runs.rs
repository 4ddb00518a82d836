//! The map for ids that fall into few runs of consecutive numbers, as when a few weights are zero.
//!
//! Within a run, ids and slots differ by a constant. So each run keeps only its last id and its
//! last slot, and either direction finds the run and counts back from its end. The ids 3, 4, 5, 9
//! and 10 have the last ids 5 and 10 and the last slots 2 and 4. The id 9 is one before its run's
//! end, so it has slot 3. The id 7 would be three before the end of a run of two, so it has none.
//!
//! The ids here are what the map as a whole calls positions.
//!
//! Where the runs are very few, a [`Shortcut`] for each direction spares most values that search.

use std::ops::RangeInclusive;

use super::sorted_list::SortedList;
use crate::error::Result;
use crate::memory::{filled, heap_bytes, reserved};

/// A shortcut may have one cell for this many ids, so that the two take 1/16 of a bit an id.
const IDS_PER_CELL: usize = 256;
/// A shortcut may have this many cells however few the ids are.
const CELLS_ALWAYS_ALLOWED: usize = 256;
/// A shortcut is of no use with fewer cells for each run than this range, and gains little from
/// more.
const CELLS_PER_RUN: RangeInclusive<usize> = 4..=64;

pub(super) struct Runs {
    last_ids: SortedList,
    last_slots: SortedList,
    to_slots: Option<Shortcut>,
    to_ids: Option<Shortcut>,
}

/// The index in rising `ids` of the last id of each run.
fn run_ends(ids: &[u32]) -> impl Iterator<Item = usize> {
    (0..ids.len()).filter(|&index| ids.get(index + 1).is_none_or(|&next| next - ids[index] > 1))
}

impl Runs {
    /// About how large the map of `ids` would be: two numbers and up to two cells for each run.
    pub(super) fn estimated_bits(ids: &[u32]) -> u64 {
        112 * run_ends(ids).count() as u64
    }

    /// The map to at least one rising id.
    pub(super) fn new(ids: &[u32]) -> Result<Self> {
        let runs = run_ends(ids).count();
        let (mut last_slots, mut last_ids) = (reserved(runs)?, reserved(runs)?);
        last_slots.extend(run_ends(ids).map(|slot| slot as u32));
        last_ids.extend(last_slots.iter().map(|&slot| ids[slot as usize]));
        let cells = (ids.len() / IDS_PER_CELL).max(CELLS_ALWAYS_ALLOWED);
        let shortcut = |first: u32, from: &[u32], to: &[u32]| {
            let pays = runs <= usize::from(u8::MAX) && runs * CELLS_PER_RUN.start() <= cells;
            let make = || {
                let cells = cells.min(runs * CELLS_PER_RUN.end());
                Shortcut::new(first, from, to, &last_slots, cells as u32)
            };
            pays.then(make).transpose()
        };
        Ok(Self {
            last_ids: SortedList::new(&last_ids)?,
            last_slots: SortedList::new(&last_slots)?,
            to_slots: shortcut(ids[0], &last_ids, &last_slots)?,
            to_ids: shortcut(0, &last_slots, &last_ids)?,
        })
    }

    /// Turns ids into slots, and an id that has none into `no_slot`.
    #[inline(always)]
    pub(super) fn to_slots(&self, values: &mut [u32], no_slot: u32) {
        translate(
            self.to_slots.as_ref(),
            values,
            #[inline(always)]
            |id| {
                let run = self.last_ids.first_at_least(id);
                // For an id past the last run this wraps around, to more than any run's length.
                let before_end = self.last_ids.get(run).wrapping_sub(id);
                let after_previous = self.last_slots.get(run.saturating_sub(1)) + 1;
                let first_slot = std::hint::select_unpredictable(run == 0, 0, after_previous);
                let last_slot = self.last_slots.get(run);
                if before_end <= last_slot - first_slot { last_slot - before_end } else { no_slot }
            },
        );
    }

    /// Turns slots into ids.
    #[inline(always)]
    pub(super) fn to_ids(&self, values: &mut [u32]) {
        translate(
            self.to_ids.as_ref(),
            values,
            #[inline(always)]
            |slot| {
                let run = self.last_slots.first_at_least(slot);
                self.last_ids.get(run) - (self.last_slots.get(run) - slot)
            },
        );
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let shortcuts = self.to_slots.iter().chain(&self.to_ids);
        let shortcut_bytes = shortcuts.map(|it| heap_bytes(&it.runs) + heap_bytes(&it.differences));
        self.last_ids.heap_bytes() + self.last_slots.heap_bytes() + shortcut_bytes.sum::<usize>()
    }
}

/// The range of the ids, or of the slots, cut into equal cells. A cell that lies wholly within one
/// run names that run, so its values are translated by one addition.
struct Shortcut {
    first: u32,
    /// A cell spans `2^cell_bits` values.
    cell_bits: u32,
    /// For each cell, its run counted from 1, or 0 if it lies within none.
    runs: Vec<u8>,
    /// A zero, and then for each run what to add to its values, wrapping around.
    differences: Vec<u32>,
}

impl Shortcut {
    /// At most `cells` cells for values from `first` on. Run `i` ends at `from[i]`, which
    /// translates to `to[i]`, and `last_slots` gives the runs' lengths.
    fn new(first: u32, from: &[u32], to: &[u32], last_slots: &[u32], cells: u32) -> Result<Self> {
        let span = from[from.len() - 1] - first;
        let cell_bits = (span / cells).checked_ilog2().map_or(0, |bits| bits + 1);
        let mut runs = filled(0, (span >> cell_bits) as usize + 1)?;
        let mut differences = filled(0, from.len() + 1)?;
        let mut first_slot = 0;
        for (run, &last_slot) in last_slots.iter().enumerate() {
            let end = u64::from(from[run] - first) + 1;
            let start = end - u64::from(last_slot + 1 - first_slot);
            let inside = start.div_ceil(1 << cell_bits) as usize..(end >> cell_bits) as usize;
            runs.get_mut(inside).unwrap_or_default().fill(run as u8 + 1);
            differences[run + 1] = to[run].wrapping_sub(from[run]);
            first_slot = last_slot + 1;
        }
        Ok(Self { first, cell_bits, runs, differences })
    }
}

/// Translates each of `values`, by `shortcut` where that knows its run, and else by `search`.
#[inline(always)]
fn translate(shortcut: Option<&Shortcut>, values: &mut [u32], search: impl Fn(u32) -> u32) {
    let Some(&Shortcut { first, cell_bits, ref runs, ref differences }) = shortcut else {
        return values.iter_mut().for_each(|value| *value = search(*value));
    };
    let (runs, differences) = (&runs[..], &differences[..]);
    // The values that need the search are noted and done afterwards, which takes no branch on each.
    let mut places = [0u8; 256];
    for values in values.chunks_mut(255) {
        let mut unknown = 0u8;
        for (place, value) in values.iter_mut().enumerate() {
            let cell = (value.wrapping_sub(first) >> cell_bits) as usize;
            let run = runs.get(cell).copied().unwrap_or(0);
            *value = value.wrapping_add(differences[usize::from(run)]);
            places[usize::from(unknown)] = place as u8;
            unknown += u8::from(run == 0);
        }
        for &place in &places[..usize::from(unknown)] {
            values[usize::from(place)] = search(values[usize::from(place)]);
        }
    }
}
