//! A number for each distinct value of a segment: first its count, and later its rank.
//!
//! Values that fill much of their span index an array. Others go in a hash table, which turns into an
//! array if they come to fill enough of the span after all. So the memory follows the number of
//! distinct values, and not the size of the segment or of the type.

use crate::bits::mix;
use crate::compress::block::span::Span;
use crate::compress::word::Word;
use crate::error::Result;
use crate::memory;

/// An array may have this many places for each distinct value.
const PLACES_PER_VALUE: u64 = 32;

/// An array of up to this many places is used from the start, unless the segment is much shorter.
const SMALL_ARRAY: u64 = 1 << 16;

/// The table is at most half full, so chance puts fewer than one value in 10^10 this far from its own
/// slot. If one lands further away, the values were chosen to collide, and counting gives up. That
/// keeps the time linear and the output the same on every run.
const MOST_PROBES: usize = 128;

/// The hash table makes room for this many new values at a time.
const BATCH: usize = 256;

pub(super) struct Tally<W> {
    span: Span,
    /// The number of each value from the least of the span on. It is empty while `slots` is in use.
    array: Vec<u32>,
    /// A power of two of values with their numbers, under linear probing. A free slot has the number 0.
    slots: Vec<(W, u32)>,
    taken_slots: usize,
}

impl<W: Word> Tally<W> {
    /// An empty tally for up to `count` values within `span`.
    pub(super) fn new(span: Span, count: usize) -> Result<Self> {
        let mut tally = Self { span, array: Vec::new(), slots: Vec::new(), taken_slots: 0 };
        if span.width() < SMALL_ARRAY.min(4 * count as u64) {
            tally.array = memory::filled(0, span.width() as usize + 1)?;
        }
        Ok(tally)
    }

    /// The number of distinct values in the hash table.
    pub(super) fn hashed_values(&self) -> usize {
        self.taken_slots
    }

    /// Counts `values`. It returns false, and the tally is then of no use, if they collide too much.
    pub(super) fn add(&mut self, mut values: &[W]) -> Result<bool> {
        while self.array.is_empty() && !values.is_empty() {
            if 2 * (self.taken_slots + BATCH) > self.slots.len() {
                if !self.grow()? {
                    return Ok(false);
                }
                continue;
            }
            let batch;
            (batch, values) = values.split_at(BATCH.min(values.len()));
            for &value in batch {
                let Some(slot) = find(&self.slots, value) else { return Ok(false) };
                let slot = &mut self.slots[slot];
                self.taken_slots += usize::from(slot.1 == 0);
                *slot = (value, slot.1 + 1);
            }
        }
        let (lowest, array) = (self.lowest(), &mut self.array[..]);
        values.iter().for_each(|value| array[value.minus(lowest).widen() as usize] += 1);
        Ok(true)
    }

    fn lowest(&self) -> W {
        W::truncate(self.span.lowest as u64)
    }

    /// Moves the counts to a larger table or to an array. It returns false if they collide too much.
    fn grow(&mut self) -> Result<bool> {
        let old = std::mem::take(&mut self.slots);
        let mut taken = old.iter().filter(|slot| slot.1 > 0);
        if self.span.width() < PLACES_PER_VALUE * self.taken_slots as u64 {
            self.array = memory::filled(0, self.span.width() as usize + 1)?;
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
        let mut hashed = memory::reserved(self.taken_slots)?;
        hashed.extend(self.slots.iter().copied().filter(|slot| slot.1 > 0));
        hashed.sort_unstable_by_key(|slot| slot.0.minus(lowest));
        let count = hashed.len() + self.array.iter().filter(|&&count| count > 0).count();
        let (mut values, mut summaries) = (memory::reserved(count)?, memory::reserved(count)?);
        let placed =
            (0..).zip(&self.array).map(|(at, &count)| (lowest.plus(W::truncate(at)), count));
        placed.filter(|slot| slot.1 > 0).chain(hashed).for_each(|(value, count)| {
            values.push(value);
            summaries.push(summary(count));
        });
        Ok((values, summaries))
    }

    fn number_mut(&mut self, value: W) -> &mut u32 {
        if self.array.is_empty() {
            let slot = find(&self.slots, value).expect("the value was counted");
            return &mut self.slots[slot].1;
        }
        let place = value.minus(self.lowest()).widen() as usize;
        &mut self.array[place]
    }

    /// Replaces the count of a `value` that was counted by its `rank`.
    pub(super) fn set(&mut self, value: W, rank: u32) {
        *self.number_mut(value) = rank + 1;
    }

    /// The rank that was set for `value`.
    pub(super) fn get(&self, value: W) -> u32 {
        let mut rank = [0];
        self.get_all(&[value], &mut rank);
        rank[0]
    }

    /// The ranks that were set for `values`.
    #[inline]
    pub(super) fn get_all(&self, values: &[W], ranks: &mut [u32]) {
        let (lowest, array, slots) = (self.lowest(), &self.array[..], &self.slots[..]);
        let pairs = ranks.iter_mut().zip(values);
        if array.is_empty() {
            let number = |value| slots[find(slots, value).expect("the value was counted")].1;
            pairs.for_each(|(rank, &value)| *rank = number(value) - 1);
        } else {
            pairs.for_each(|(rank, value)| *rank = array[value.minus(lowest).widen() as usize] - 1);
        }
    }
}

/// The slot that holds `value`, or else the free one where it belongs.
#[inline(always)]
fn find<W: Word>(slots: &[(W, u32)], value: W) -> Option<usize> {
    let home = mix(value.widen()) as usize;
    let mut probes = (0..MOST_PROBES).map(|step| home.wrapping_add(step) & (slots.len() - 1));
    probes.find(|&at| slots[at].0 == value || slots[at].1 == 0)
}
