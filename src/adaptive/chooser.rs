//! The encoder's choice for each symbol: its place, its distance in the window, or a new id.
//!
//! A piece of a round goes through three loops. The first gives every symbol its place. The second
//! visits only the symbols that enter the window, and finds those that are better sent from there.
//! The third visits only the symbols that are not sent as places. Each loop lists the symbols for
//! the next by always storing an index and adding 0 or 1 to the list's length, so none branches.
//!
//! Say that id 7 has place 3, and id 9 has none. For the ids 7, 9, 9, the first loop finds the
//! places 3, 0, 0 and lists both nines. The second finds the last nine at distance 1. The third
//! sends the first nine as a new id, and the last as that distance. The chooser may miss a cheaper
//! way to send an id, but whatever way it picks gives that id.

use std::hint::select_unpredictable;

use super::class_code::ClassCode;
use super::format::{
    DISTANCE, LONGEST_ROUND, NEW, PLACE, WINDOW_IDS, enters_window, width, zigzag,
};
use super::model::{AdaptiveModel, zeros};
use super::place_map::{PlaceMap, hash};
use crate::bits::cpu::{Cpu, dispatch};
use crate::error::Result;

/// How many symbols ahead a bucket of the map is fetched.
const PREFETCH_DISTANCE: usize = 16;
/// How many of a hash's high bits pick its entry of [`Chooser::last_pushes`].
const PUSH_HASH_BITS: u32 = WINDOW_IDS.ilog2();
/// Pushes are numbered from here, so that an entry of zeros is out of the window's reach.
const FIRST_PUSH: u32 = WINDOW_IDS as u32;
/// Once pushes have reached this number, all are forgotten and numbered afresh, so they never wrap.
const LAST_PUSH: u32 = 1 << 30;

pub(super) struct Chooser {
    map: PlaceMap,
    /// The encoder's view of the window. An entry has an id's hash in its high half, and the number
    /// of that id's last push in its low half. A hash belongs to one id alone. Ids whose hashes
    /// have the same high bits share an entry, so some matches are missed, but none is ever wrong.
    last_pushes: Box<[u64; 1 << PUSH_HASH_BITS]>,
    next_push: u32,
    /// For each width of a place, the distances below this are sent instead of the place.
    distance_limits: [u32; u32::BITS as usize + 1],
    hashes: Box<[u32; LONGEST_ROUND + PREFETCH_DISTANCE]>,
    /// The symbols that the next loop visits. The low half of an item is a symbol's index. For the
    /// last loop, the high half is its distance, or 0 for a new id.
    listed: Box<[u32; LONGEST_ROUND]>,
    /// The result for each symbol: [`NEW`], [`DISTANCE`] or [`PLACE`].
    pub(super) kinds: Box<[u8; LONGEST_ROUND]>,
    /// The number that goes with each of `kinds`.
    pub(super) numbers: Box<[u32; LONGEST_ROUND]>,
}

impl Chooser {
    pub(super) fn new(tiers: u8, code: &ClassCode) -> Result<Self> {
        Ok(Self {
            map: PlaceMap::new(tiers)?,
            last_pushes: zeros()?,
            next_push: FIRST_PUSH,
            distance_limits: distance_limits(code),
            hashes: zeros()?,
            listed: zeros()?,
            kinds: zeros()?,
            numbers: zeros()?,
        })
    }

    /// Fills the front of `kinds` and `numbers` for `ids`, which must fit in the model's round, and
    /// records them in `model`.
    pub(super) fn choose(&mut self, model: &mut AdaptiveModel, ids: &[u32]) {
        let pushed = dispatch!(|cpu| self.find_places(cpu, ids));
        let others = dispatch!(|cpu| self.try_window(cpu, model, pushed));
        self.send_others(model, ids, others);
    }

    /// Ends the model's round, and keeps in step with its new table and code.
    pub(super) fn end_round(&mut self, model: &mut AdaptiveModel) {
        self.map.make_room(&mut model.table.entries, model.round.new_count);
        model.end_round(&mut self.map);
        self.distance_limits = distance_limits(&model.code);
        if self.next_push >= LAST_PUSH {
            self.last_pushes.fill(0);
            self.next_push = FIRST_PUSH;
        }
    }

    /// Gives each id its place, or 0. Lists those that enter the window, and returns how many.
    #[inline(always)]
    fn find_places(&mut self, cpu: impl Cpu, ids: &[u32]) -> usize {
        let (buckets, hashes, listed) = (self.map.buckets(), &mut *self.hashes, &mut *self.listed);
        hashes.iter_mut().zip(ids).for_each(|(slot, &id)| *slot = hash(id));
        let (mut count, mask) = (0, buckets.len() - 1);
        let buckets = &buckets[..=mask];
        for (index, (&id, number)) in ids.iter().zip(self.numbers.iter_mut()).enumerate() {
            cpu.prefetch(&buckets[hashes[index + PREFETCH_DISTANCE] as usize & mask]);
            let place = buckets[hashes[index] as usize & mask].place_of(id);
            (*number, listed[count % LONGEST_ROUND]) = (place, index as u32);
            count += usize::from(enters_window(place));
        }
        count
    }

    /// Pushes the first `count` listed symbols into the window. Lists those that are better sent
    /// from there, and those that have no place, and returns how many they are.
    ///
    /// Subtracting an id's entry of `last_pushes` from its new one gives the distance if the hashes
    /// agree, and else a number far past the window. So one comparison checks both.
    #[inline(always)]
    fn try_window(&mut self, cpu: impl Cpu, model: &AdaptiveModel, count: usize) -> usize {
        let (last_pushes, listed) = (&mut *self.last_pushes, &mut *self.listed);
        let (hashes, places, limits) = (&*self.hashes, &*self.numbers, self.distance_limits);
        let (entries, first_push) = (model.table.entries.as_ptr(), u64::from(self.next_push));
        let (mut last_distance, mut others) = (u64::from(model.last_distance), 0);
        for at in 0..count.min(LONGEST_ROUND) {
            let index = listed[at] as usize % LONGEST_ROUND;
            let (hash, place) = (hashes[index], places[index]);
            // This entry's count goes up when the round ends, so it is fetched now.
            cpu.prefetch(entries.wrapping_add(place as usize));
            let push = u64::from(hash) << 32 | (first_push + at as u64);
            let last_push = &mut last_pushes[(hash >> (32 - PUSH_HASH_BITS)) as usize];
            let distance = push.wrapping_sub(std::mem::replace(last_push, push));
            let is_near = distance < limits[usize::from(width(place))].into();
            let from_window = is_near | (distance == last_distance);
            last_distance = select_unpredictable(from_window, distance, last_distance);
            let sent = select_unpredictable(from_window, distance as u32, 0);
            listed[others % LONGEST_ROUND] = sent << 16 | index as u32;
            others += usize::from(from_window | (place == 0));
        }
        self.next_push += count as u32;
        others
    }

    /// Sends the first `count` listed symbols as distances or as new ids, and the rest as places.
    fn send_others(&mut self, model: &mut AdaptiveModel, ids: &[u32], count: usize) {
        let AdaptiveModel { round, last_new, last_distance, .. } = model;
        let (kinds, numbers) = (&mut self.kinds[..ids.len()], &mut self.numbers[..ids.len()]);
        let places = &mut round.places[round.symbols..][..ids.len()];
        places.copy_from_slice(numbers);
        kinds.fill(PLACE);
        let (new_ids, mut new_count) = (&mut *round.new_ids, round.new_count);
        let (mut previous_id, mut previous_distance) = (*last_new, *last_distance);
        for &item in &self.listed[..count] {
            let (index, distance) = (usize::from(item as u16), item >> 16);
            let (id, is_new) = (ids[index], distance == 0);
            let as_distance = select_unpredictable(distance == previous_distance, 0, distance);
            let as_new = zigzag(id.wrapping_sub(previous_id));
            numbers[index] = select_unpredictable(is_new, as_new, as_distance);
            (kinds[index], places[index]) = (select_unpredictable(is_new, NEW, DISTANCE), 0);
            previous_id = select_unpredictable(is_new, id, previous_id);
            previous_distance = select_unpredictable(is_new, previous_distance, distance);
            new_ids[new_count % LONGEST_ROUND] = id;
            new_count += usize::from(is_new);
        }
        (*last_new, *last_distance) = (previous_id, previous_distance);
        (round.symbols, round.new_count) = (round.symbols + ids.len(), new_count);
    }
}

/// For each width of a place, the limit below which a distance is sent instead. It takes in the
/// widest distances that need fewer bits under `code` than the place, and all narrower ones. An id
/// without a place, whose width is 0, is sent from the window whenever it is there.
fn distance_limits(code: &ClassCode) -> [u32; u32::BITS as usize + 1] {
    // `by_bits[n]` is the limit for a place that takes `n` bits, which are at most 19 for its class
    // and 23 more.
    let mut by_bits = [0; 64];
    for width in 1..=WINDOW_IDS.ilog2() as u8 {
        by_bits[code.symbol_bits(DISTANCE + width) as usize + 1] = 1 << width;
    }
    for bits in 1..by_bits.len() {
        by_bits[bits] = by_bits[bits].max(by_bits[bits - 1]);
    }
    std::array::from_fn(|width| match width {
        0 => WINDOW_IDS as u32,
        _ => by_bits[code.symbol_bits(PLACE + width as u8) as usize],
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::adaptive::format::FIRST_ROUND;

    /// No test can encode 2^30 symbols, so this one starts just short of that many pushes.
    #[test]
    fn renumbering_the_pushes_leaves_no_stale_match() {
        let mut model = AdaptiveModel::new::<PlaceMap>(10).unwrap();
        let mut chooser = Chooser::new(10, &model.code).unwrap();
        chooser.next_push = LAST_PUSH - 1;
        chooser.choose(&mut model, &[5; FIRST_ROUND]);
        assert_eq!(chooser.kinds[..3], [NEW, DISTANCE, DISTANCE]);

        // Had this entry stayed, id 9 would seem to have been pushed just before it first occurs.
        let hash = hash(9);
        chooser.last_pushes[(hash >> (32 - PUSH_HASH_BITS)) as usize] =
            u64::from(hash) << 32 | u64::from(FIRST_PUSH);
        chooser.end_round(&mut model);
        chooser.choose(&mut model, &[0, 9, 9]);
        assert_eq!(
            (chooser.next_push, &chooser.kinds[..3]),
            (FIRST_PUSH + 3, &[NEW, NEW, DISTANCE][..])
        );
    }
}
