//! The encoder's choice for each symbol: its place, its distance in the window, or a new id.
//!
//! A piece of a round goes through three loops. The first gives every symbol its place. The second
//! visits only the symbols that enter the window, and takes the distance where that is shorter. The
//! third visits only those that are in neither the table nor the window. Each loop lists the symbols
//! for the next by always storing an index and adding 0 or 1 to the list's length, so none branches.

use std::hint::select_unpredictable;

use super::format::{
    DISTANCE, FIRST_WINDOWED_PLACE, LONGEST_ROUND, NEW, PLACE, WINDOW_IDS, width, zigzag,
};
use super::model::{Model, zeros};
use super::place_map::{PlaceMap, hash};
use crate::bits::cpu::{Cpu, dispatch, enter};
use crate::error::Result;

/// How many symbols ahead a bucket of the map is fetched.
const PREFETCH_DISTANCE: usize = 16;
/// How many of a hash's high bits pick its entry of `last_pushes`.
const PUSH_HASH_BITS: u32 = WINDOW_IDS.ilog2();

pub(super) struct Chooser {
    map: PlaceMap,
    /// For each hash, where in the window an id with that hash was last pushed. It is only a hint:
    /// the id found there is compared, so a collision or a stale entry merely misses a match.
    last_pushes: Box<[u16; 1 << PUSH_HASH_BITS]>,
    hashes: Box<[u32; LONGEST_ROUND + PREFETCH_DISTANCE]>,
    /// The indices of the symbols that the next loop visits.
    listed: Box<[u16; LONGEST_ROUND]>,
    /// The result for each symbol: [`NEW`], [`DISTANCE`] or [`PLACE`].
    pub(super) kinds: Box<[u8; LONGEST_ROUND]>,
    /// The number that goes with each of `kinds`.
    pub(super) numbers: Box<[u32; LONGEST_ROUND]>,
}

impl Chooser {
    pub(super) fn new(tiers: u8) -> Result<Self> {
        Ok(Self {
            map: PlaceMap::new(tiers)?,
            last_pushes: zeros()?,
            hashes: zeros()?,
            listed: zeros()?,
            kinds: zeros()?,
            numbers: zeros()?,
        })
    }

    /// Fills the front of `kinds` and `numbers` for `ids`, which must fit in the model's round, and
    /// records them in `model`.
    pub(super) fn choose(&mut self, model: &mut Model, ids: &[u32]) {
        dispatch!(|cpu| {
            let windowed = enter!(cpu, self.find_places(cpu, ids));
            let missing = enter!(cpu, self.try_window(model, ids, windowed));
            let round = &mut model.round;
            let chosen = self.kinds.iter().zip(&self.numbers[..ids.len()]);
            for (place, (&kind, &number)) in round.places[round.symbols..].iter_mut().zip(chosen) {
                *place = if kind == PLACE { number } else { 0 };
            }
            round.symbols += ids.len();
            self.send_as_new(cpu, model, ids, missing);
        });
    }

    /// Ends the model's round, and keeps the map in step with its table.
    pub(super) fn end_round(&mut self, model: &mut Model) {
        self.map.make_room(&mut model.table.entries, model.round.new_count);
        model.end_round(&mut self.map);
    }

    /// Gives each id its place, or 0. Lists those that enter the window, and returns how many.
    #[inline(always)]
    fn find_places(&mut self, cpu: impl Cpu, ids: &[u32]) -> usize {
        let (map, hashes, listed) = (&self.map, &mut *self.hashes, &mut *self.listed);
        hashes.iter_mut().zip(ids).for_each(|(slot, &id)| *slot = hash(id));
        self.kinds[..ids.len()].fill(PLACE);
        let mut count = 0;
        for (index, (&id, number)) in ids.iter().zip(self.numbers.iter_mut()).enumerate() {
            cpu.prefetch(map.bucket(hashes[index + PREFETCH_DISTANCE]));
            *number = map.bucket(hashes[index]).place_of(id);
            listed[count % LONGEST_ROUND] = index as u16;
            // Subtracting 1 makes the 0 of an id that has no place count as a high place.
            count += usize::from(number.wrapping_sub(1) >= FIRST_WINDOWED_PLACE - 1);
        }
        count
    }

    /// Pushes the first `count` listed ids into the window, and sends each from there if that is
    /// shorter than its place. Lists those that have neither, and returns how many.
    #[inline(always)]
    fn try_window(&mut self, model: &mut Model, ids: &[u32], count: usize) -> usize {
        const NO_PLACE_BITS: u32 = 254;
        const NO_DISTANCE_BITS: u32 = 255;
        let Model { code, window, .. } = model;
        let (mut pushes, mut last_distance) = (window.pushes, window.last_distance);
        let (recent, last_pushes) = (&mut *window.ids, &mut *self.last_pushes);
        let (listed, kinds, numbers) = (&mut *self.listed, &mut *self.kinds, &mut *self.numbers);
        let hashes = &*self.hashes;
        let mut missing = 0;
        for at in 0..count.min(LONGEST_ROUND) {
            let index = usize::from(listed[at]) % LONGEST_ROUND;
            let (id, place) = (ids[index], numbers[index]);
            let last_push = &mut last_pushes[(hashes[index] >> (32 - PUSH_HASH_BITS)) as usize];
            let candidate = std::mem::replace(last_push, pushes as u16);
            let distance = pushes.wrapping_sub(candidate.into()) % WINDOW_IDS as u32;
            let found = (recent[usize::from(candidate) % WINDOW_IDS] == id) & (distance != 0);
            recent[pushes as usize % WINDOW_IDS] = id;
            pushes = pushes.wrapping_add(1);

            let number = select_unpredictable(distance == last_distance, 0, distance);
            let distance_bits = code.symbol_bits(DISTANCE + width(number));
            let distance_bits = select_unpredictable(found, distance_bits, NO_DISTANCE_BITS);
            let place_bits = code.symbol_bits(PLACE + width(place));
            let place_bits = select_unpredictable(place == 0, NO_PLACE_BITS, place_bits);
            let from_window = distance_bits < place_bits;
            last_distance = select_unpredictable(from_window, distance, last_distance);
            numbers[index] = select_unpredictable(from_window, number, place);
            kinds[index] = select_unpredictable(from_window, DISTANCE, PLACE);
            listed[missing % LONGEST_ROUND] = index as u16;
            missing += usize::from((place == 0) & !found);
        }
        (window.pushes, window.last_distance) = (pushes, last_distance);
        missing
    }

    /// Sends the first `count` listed ids as new ones.
    #[inline(always)]
    fn send_as_new(&mut self, _cpu: impl Cpu, model: &mut Model, ids: &[u32], count: usize) {
        let Model { round, last_new, .. } = model;
        for (&index, new_id) in
            self.listed[..count].iter().zip(&mut round.new_ids[round.new_count..])
        {
            let index = usize::from(index);
            *new_id = ids[index];
            self.kinds[index] = NEW;
            self.numbers[index] = zigzag(new_id.wrapping_sub(*last_new));
            *last_new = *new_id;
        }
        round.new_count += count;
    }
}
