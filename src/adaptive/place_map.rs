//! The encoder's map from an id to its place in the table.
//!
//! An id can only be in the four slots of one bucket, so a look-up reads one cache line and never
//! probes. When a fifth id comes to a bucket, the one with the highest place leaves the map, and is
//! sent as new if it occurs again. Ids that were chosen to collide therefore cost bits, as random
//! ids do, but no time. The hash is fixed, because what the map forgets shows in the stream.

use std::hint::select_unpredictable;

use super::table::{PlaceEntry, PlaceKeys};
use crate::error::Result;
use crate::memory::reserved;

const BUCKET_SLOTS: usize = 4;
const FIRST_BUCKETS: usize = 64;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Bucket {
    ids: [u32; BUCKET_SLOTS],
    /// 0 marks a slot that is free, whatever its id.
    places: [u32; BUCKET_SLOTS],
}

impl Bucket {
    /// The place of `id`, or 0 if the bucket does not have it.
    #[inline(always)]
    pub(super) fn place_of(&self, id: u32) -> u32 {
        let mut found = 0;
        for (&held, &place) in self.ids.iter().zip(&self.places) {
            found = select_unpredictable(held == id, place, found);
        }
        found
    }
}

/// Mixes the bits of `id`. No two ids give the same result, since each step can be undone.
/// The map uses its low bits, and the window its high ones.
#[inline(always)]
pub(super) fn hash(id: u32) -> u32 {
    let mixed = id.wrapping_mul(0x2C1B_3C6D);
    let mixed = (mixed ^ mixed >> 15).wrapping_mul(0x297A_2D39);
    mixed ^ mixed >> 15
}

/// The map, which is also the encoder's [`PlaceKeys`]. The key of a table entry is the number of
/// the slot that holds its id, so moving an entry needs no search.
pub(super) struct PlaceMap {
    /// Their number is a power of two. Room for `most_buckets` is reserved at the start, but a
    /// short stream or a small alphabet touches little of it.
    buckets: Vec<Bucket>,
    most_buckets: usize,
}

impl PlaceMap {
    /// An empty map for a table of so many `tiers`. At its largest it has a slot for each place.
    pub(super) fn new(tiers: u8) -> Result<Self> {
        let most_buckets = (1 << tiers) / BUCKET_SLOTS;
        let mut buckets = reserved(most_buckets)?;
        buckets.resize(FIRST_BUCKETS, Bucket::default());
        Ok(Self { buckets, most_buckets })
    }

    /// The buckets. The low bits of an id's hash pick its own.
    #[inline(always)]
    pub(super) fn buckets(&self) -> &[Bucket] {
        &self.buckets
    }

    /// Doubles the map until it has a bucket for each of `entries` and for `more` new ids, or until
    /// it has its greatest size. The keys in `entries` follow the ids that move.
    pub(super) fn make_room(&mut self, entries: &mut [PlaceEntry], more: usize) {
        while self.buckets.len() < self.most_buckets.min(entries.len() + more) {
            // One more bit of the hash now counts. The ids that have it set move to the new half.
            let half = self.buckets.len();
            self.buckets.extend_from_within(..);
            let (low, high) = self.buckets.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                for slot in 0..BUCKET_SLOTS {
                    let place = low.places[slot];
                    let moves = (hash(low.ids[slot]) as usize & half != 0) & (place != 0);
                    high.places[slot] = place * u32::from(moves);
                    low.places[slot] = place * u32::from(!moves);
                    entries[place as usize].key += (half * BUCKET_SLOTS) as u32 * u32::from(moves);
                }
            }
        }
    }
}

impl PlaceKeys for PlaceMap {
    /// No slot has this number. An entry also gets it when the map forgets its id.
    const VACANT: u32 = u32::MAX;

    #[inline(always)]
    fn admit(&mut self, entries: &mut [PlaceEntry], id: u32, place: u32) {
        self.moved(entries[place as usize].key, 0);
        let index = hash(id) as usize & (self.buckets.len() - 1);
        let bucket = &mut self.buckets[index];
        // The slot of the highest rank is taken, and a rank's low two bits say which slot that is.
        // A slot that has this id already ranks highest, or it could hide the new place. Next comes
        // a free slot, whose place 0 wraps round when 1 is subtracted, and then the highest place.
        let rank = |slot: usize| {
            let by_place = bucket.places[slot].wrapping_sub(1) << 3 >> 1;
            u32::from(bucket.ids[slot] == id) << 31 | by_place | slot as u32
        };
        let slot = (0..BUCKET_SLOTS).map(rank).fold(0, u32::max) as usize % BUCKET_SLOTS;
        entries[bucket.places[slot] as usize].key = Self::VACANT;
        (bucket.ids[slot], bucket.places[slot]) = (id, place);
        entries[place as usize].key = (index * BUCKET_SLOTS + slot) as u32;
    }

    #[inline(always)]
    fn moved(&mut self, key: u32, place: u32) {
        if let Some(bucket) = self.buckets.get_mut(key as usize / BUCKET_SLOTS) {
            bucket.places[key as usize % BUCKET_SLOTS] = place;
        }
    }
}
