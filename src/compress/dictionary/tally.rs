//! A number for each distinct value of a segment: first its count, and later its rank.
//!
//! Values that fill much of their span index an array. Others go in a hash table, which turns into
//! an array if they come to fill enough of the span after all. So the memory follows the number of
//! distinct values, and not the size of the segment or of the type.

use crate::bits::cpu::{Cpu, Portable};
use crate::bits::mix;

use crate::compress::block::span::Span;
use crate::compress::word::Word;
use crate::error::Result;
use crate::memory;

/// An array may have this many places for each distinct value.
const PLACES_PER_VALUE: u64 = 32;

/// An array of up to this many places is used from the start, unless the segment is much shorter.
const SMALL_ARRAY: u64 = 1 << 16;

/// The table is at most half full, so chance puts fewer than one value in 10^10 this far from its
/// own slot. If one lands further away, the values were chosen to collide, and counting gives up.
/// That keeps the time linear and the output the same on every run.
const MOST_PROBES: usize = 128;

/// A table with fewer slots than this is kept about an eighth full, so that nearly every search
/// ends at its first slot.
const SMALL_TABLE: usize = 1 << 15;

/// The hash table makes room for this many new values at a time.
const BATCH: usize = 512;

/// An array is searched for counts this many places at a time, and is a whole number of such rows.
const ROW: usize = 32;

pub(super) struct Tally<W> {
    span: Span,
    /// The number of each value from the least of the span on. It is empty while `slots` is in use.
    array: Vec<u32>,
    /// A power of two of values with their numbers, under linear probing. A free slot has the
    /// number 0.
    slots: Vec<(W, u32)>,
    taken_slots: usize,
}

impl<W: Word> Tally<W> {
    /// An empty tally for up to `count` values within `span`.
    pub(super) fn new(span: Span, count: usize) -> Result<Self> {
        let mut tally = Self { span, array: Vec::new(), slots: Vec::new(), taken_slots: 0 };
        if span.width() < SMALL_ARRAY.min(16 * count as u64) {
            tally.array = array_for(span)?;
        }
        Ok(tally)
    }

    /// The number of distinct values in the hash table.
    pub(super) fn hashed_values(&self) -> usize {
        self.taken_slots
    }

    /// Counts `values`. It returns false, and the tally is then of no use, if they collide too
    /// much.
    pub(super) fn add(&mut self, mut values: &[W]) -> Result<bool> {
        while self.array.is_empty() && !values.is_empty() {
            let sparseness = if self.slots.len() < SMALL_TABLE { 8 } else { 2 };
            if sparseness * self.taken_slots + 2 * BATCH > self.slots.len() {
                if !self.grow()? {
                    return Ok(false);
                }
                continue;
            }
            let batch;
            (batch, values) = values.split_at(BATCH.min(values.len()));
            let large = self.is_large();
            let (slots, mut collided) = (&mut self.slots[..], false);
            let (first, size) = (slots.as_ptr(), slots.len());
            let address = |value| first.wrapping_add(home(size, value));
            visit_all(
                batch,
                large,
                address,
                #[inline(always)]
                |_, value| match find(slots, value) {
                    Some(at) => {
                        self.taken_slots += usize::from(slots[at].1 == 0);
                        slots[at] = (value, slots[at].1 + 1);
                    }
                    None => collided = true,
                },
            );
            if collided {
                return Ok(false);
            }
        }
        let large = self.is_large();
        let (lowest, array) = (self.lowest(), &mut self.array[..]);
        let (first, place) = (array.as_ptr(), |value: W| value.minus(lowest).to_u64() as usize);
        visit_all(
            values,
            large,
            |value| first.wrapping_add(place(value)),
            |_, value| array[place(value)] += 1,
        );
        Ok(true)
    }

    /// Whether the numbers in use are likely to be spread over more memory than a core's own caches
    /// hold.
    fn is_large(&self) -> bool {
        self.array.len() > 1 << 17 || self.slots.len() > 1 << 13
    }

    fn lowest(&self) -> W {
        W::from_low_bits(self.span.lowest as u64)
    }

    /// Moves the counts to a larger table or to an array. It returns false if they collide too
    /// much.
    fn grow(&mut self) -> Result<bool> {
        let old = std::mem::take(&mut self.slots);
        let mut taken = old.iter().filter(|slot| slot.1 > 0);
        if self.span.width() < PLACES_PER_VALUE * self.taken_slots as u64 {
            self.array = array_for(self.span)?;
            taken.for_each(|&(value, count)| *self.number_mut(value) = count);
            self.taken_slots = 0;
            return Ok(true);
        }
        self.slots = memory::filled((W::default(), 0), (2 * old.len()).max(4 * BATCH))?;
        Ok(taken.all(|&slot| find(&self.slots, slot.0).map(|at| self.slots[at] = slot).is_some()))
    }

    /// The values that were counted, in rising order, and what `summary` makes of each one's count.
    pub(super) fn sorted(&self, summary: impl Fn(u32) -> u8) -> Result<(Vec<W>, Vec<u8>)> {
        let lowest = self.lowest();
        let mut entries: Vec<(W, u32)> = memory::reserved(self.taken_slots)?;
        entries.extend(self.slots.iter().filter(|slot| slot.1 > 0));
        // A bit for each place in use spares a branch for each place.
        for (index, counts) in self.array.as_chunks::<ROW>().0.iter().enumerate() {
            let mut in_use = (0..ROW).fold(0u32, |bits, at| bits | u32::from(counts[at] > 0) << at);
            memory::grow(&mut entries, ROW)?;
            while in_use != 0 {
                let at = in_use.trailing_zeros() as usize;
                entries
                    .push((lowest.plus(W::from_low_bits((ROW * index + at) as u64)), counts[at]));
                in_use &= in_use - 1;
            }
        }
        let count = entries.len();
        if self.array.is_empty() {
            entries.sort_unstable_by_key(|entry| entry.0.minus(lowest));
        }
        let (mut values, mut summaries) = (memory::reserved(count)?, memory::reserved(count)?);
        values.extend(entries.iter().map(|entry| entry.0));
        summaries.extend(entries.iter().map(|entry| summary(entry.1)));
        Ok((values, summaries))
    }

    fn number_mut(&mut self, value: W) -> &mut u32 {
        if self.array.is_empty() {
            let slot = find(&self.slots, value).expect("the value was counted");
            return &mut self.slots[slot].1;
        }
        let place = value.minus(self.lowest()).to_u64() as usize;
        &mut self.array[place]
    }

    /// Replaces the count of a `value` that was counted by its `rank`. The rank is held plus 1,
    /// since the number 0 marks a free slot.
    pub(super) fn set(&mut self, value: W, rank: u32) {
        *self.number_mut(value) = rank + 1;
    }

    /// The rank that was set for `value`.
    #[inline(always)]
    pub(super) fn get(&self, value: W) -> u32 {
        match self.array.get(value.minus(self.lowest()).to_u64() as usize) {
            Some(number) => number - 1,
            None => self.slots[find(&self.slots, value).expect("the value was counted")].1 - 1,
        }
    }

    /// The ranks that were set for `values`.
    pub(super) fn get_all(&self, values: &[W], ranks: &mut [u32]) {
        let (lowest, array, slots) = (self.lowest(), &self.array[..], &self.slots[..]);
        let (ranks, large) = (&mut ranks[..values.len()], self.is_large());
        if array.is_empty() {
            let address = |value| slots.as_ptr().wrapping_add(home(slots.len(), value));
            visit_all(
                values,
                large,
                address,
                #[inline(always)]
                |index, value| ranks[index] = self.get(value),
            );
        } else {
            let place = |value: W| value.minus(lowest).to_u64() as usize;
            let address = |value| array.as_ptr().wrapping_add(place(value));
            visit_all(values, large, address, |index, value| {
                ranks[index] = array[place(value)] - 1
            });
        }
    }
}

fn array_for(span: Span) -> Result<Vec<u32>> {
    memory::filled(0, (span.width() as usize + 1).next_multiple_of(ROW))
}

/// Calls `visit` with each of `values` and its index. If the table is `large`, it also asks early
/// for the memory at each value's `address`: rare values miss the cache, and this lets more of the
/// misses overlap.
#[inline(always)]
fn visit_all<W: Word, T>(
    values: &[W],
    large: bool,
    address: impl Fn(W) -> *const T,
    mut visit: impl FnMut(usize, W),
) {
    const EIGHTS_AHEAD: usize = 4;
    let eights = values.as_chunks::<8>().0;
    for (index, eight) in eights.iter().enumerate() {
        if let Some(later) = eights.get(index + EIGHTS_AHEAD).filter(|_| large) {
            for &value in later {
                Portable.prefetch(address(value));
            }
        }
        for (offset, &value) in eight.iter().enumerate() {
            visit(8 * index + offset, value);
        }
    }
    (8 * eights.len()..values.len()).for_each(|index| visit(index, values[index]));
}

/// The slot at which the search for `value` starts, in a table of `size` slots.
#[inline(always)]
fn home<W: Word>(size: usize, value: W) -> usize {
    mix(value.to_u64()) as usize & (size - 1)
}

/// The slot that holds `value`, or else the free one where it belongs.
#[inline(always)]
fn find<W: Word>(slots: &[(W, u32)], value: W) -> Option<usize> {
    let home = home(slots.len(), value);
    let ends_search = |at: usize| slots[at].0 == value || slots[at].1 == 0;
    if ends_search(home) {
        return Some(home);
    }
    (1..MOST_PROBES).map(|step| (home + step) & (slots.len() - 1)).find(|&at| ends_search(at))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_gives_up_on_values_that_collide() {
        let colliding: Vec<u64> =
            (0..).filter(|&value| home(1 << 13, value) == 0).take(300).collect();
        let values = colliding.repeat(100);
        let span = Span::of(&values, false);
        assert!(!Tally::new(span, values.len()).unwrap().add(&values).unwrap());
        assert_eq!(crate::decompress::<u64>(&crate::compress(&values).unwrap()).unwrap(), values);
    }

    #[test]
    fn values_in_steps_do_not_collide() {
        let steps =
            (0..48).map(|shift| 1 << shift).chain([1000, 832_040, 0x1_0001, 0xF1DE_83E1_9937_733D]);
        for step in steps {
            let values: Vec<u64> = (0..40_000u64).map(|index| index.wrapping_mul(step)).collect();
            let mut tally = Tally::new(Span::of(&values, false), 1).unwrap();
            assert!(tally.add(&values).unwrap(), "{step}");
            assert_eq!(tally.sorted(|count| count as u8).unwrap().1, [1; 40_000]);
        }
    }
}
