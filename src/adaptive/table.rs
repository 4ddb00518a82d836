//! The table of ids, which keeps the frequent ones at the low places.
//!
//! Place `p` lies in tier `floor(lg p)`, and all the places of a tier cost the same to send. So the
//! table need not be sorted. It is enough that a frequent id sooner or later changes places with a
//! rarer id of the cheaper tier above it. That happens in a *challenge*, which compares the id's
//! count with that of one *rival* from that tier. A full table forgets an id of its last tier for
//! each new one, which is what bounds the memory.

use crate::error::Result;
use crate::memory::{heap_bytes, reserved};

/// Of a round's symbols, the first and then one in this many may move up a tier.
const CHALLENGE_STEP: usize = 2;
/// The choice of rival moves on once in this many challenges. Each tier is then walked through
/// slowly, so the rivals are nearly always in the cache.
const CHALLENGES_A_RIVAL: u32 = 8;
/// Place 0 holds no id. It has this count during challenges, which keeps any id from moving there.
const UNBEATABLE: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(super) struct PlaceEntry {
    /// What the side's [`PlaceKeys`] need to know of the id.
    pub(super) key: u32,
    count: u32,
}

/// What one side keeps in the entries. The decoder goes from a place to its id, and so keeps the id
/// itself. The encoder goes the other way, through a map that must hear of every move.
pub(super) trait PlaceKeys {
    /// The key of an entry that holds no id yet.
    const VACANT: u32;
    /// Puts `id` at `place`, instead of what was there.
    fn admit(&mut self, entries: &mut [PlaceEntry], id: u32, place: u32);
    /// The entry with this `key` is now at `place`.
    fn moved(&mut self, key: u32, place: u32);
}

/// The decoder's [`PlaceKeys`], which are the ids.
pub(super) struct IdKeys;

impl PlaceKeys for IdKeys {
    const VACANT: u32 = 0;

    #[inline(always)]
    fn admit(&mut self, entries: &mut [PlaceEntry], id: u32, place: u32) {
        entries[place as usize].key = id;
    }

    #[inline(always)]
    fn moved(&mut self, _key: u32, _place: u32) {}
}

pub(super) struct PlaceTable {
    /// The places in use, after the entry for place 0, which stands for "not from the table". Room
    /// for all the places is reserved at the start, but is not touched until it is needed.
    pub(super) entries: Vec<PlaceEntry>,
    tiers: u8,
    /// How many challenges there have been. It picks each challenger's rival, and it wraps.
    challenges: u32,
    /// How many ids have been forgotten. It picks the next one, and it wraps.
    evictions: u32,
    symbols_since_halving: usize,
}

impl PlaceTable {
    pub(super) fn new<K: PlaceKeys>(tiers: u8) -> Result<Self> {
        let mut entries = reserved(1 << tiers)?;
        entries.push(PlaceEntry { key: K::VACANT, count: 0 });
        Ok(Self { entries, tiers, challenges: 0, evictions: 0, symbols_since_halving: 0 })
    }

    /// Learns from a round. `places` has each symbol's place, or 0 if it was not sent as one.
    #[inline(always)]
    pub(super) fn update<K: PlaceKeys>(&mut self, keys: &mut K, places: &[u32], new_ids: &[u32]) {
        let entries = self.entries.as_mut_slice();
        for &place in places {
            entries[place as usize].count += 1;
        }
        entries[0].count = UNBEATABLE;
        self.challenge(keys, places);
        for &id in new_ids {
            let place = self.vacancy::<K>();
            self.entries[place as usize].count = 1;
            keys.admit(&mut self.entries, id, place);
        }
        // Halving lets the table follow a change in the data, and keeps the counts below 2^28.
        self.symbols_since_halving += places.len();
        if self.symbols_since_halving >= 4 << self.tiers {
            self.symbols_since_halving = 0;
            self.entries.iter_mut().for_each(|entry| entry.count /= 2);
        }
    }

    /// Compares some of `places` with a rival from the tier above, and swaps those that win.
    ///
    /// The rivals of a tier take turns: for place 13, in the tier of 8 to 15, the rival is
    /// `4 + challenges / 8 % 4`. A winner must lead by an eighth, or equals would swap back and
    /// forth.
    #[inline(always)]
    fn challenge(&mut self, keys: &mut impl PlaceKeys, places: &[u32]) {
        let (entries, mut turn) = (self.entries.as_mut_slice(), self.challenges);
        for &[place, ..] in places.as_chunks::<CHALLENGE_STEP>().0 {
            // `last_above` is the last place of the tier above, and the rival is that place with
            // its lower bits taken from the turn. Places 0 and 1 have no tier above, and get place
            // 0 as their rival.
            let last_above = (u64::from(u32::MAX >> 1) >> place.leading_zeros()) as u32;
            let rival = last_above ^ !(turn / CHALLENGES_A_RIVAL) & last_above >> 1;
            turn = turn.wrapping_add(1);
            let (mine, theirs) = (entries[place as usize], entries[rival as usize]);
            if mine.count > theirs.count + theirs.count / 8 {
                (entries[place as usize], entries[rival as usize]) = (theirs, mine);
                keys.moved(mine.key, rival);
                keys.moved(theirs.key, place);
            }
        }
        self.challenges = turn;
    }

    /// The place for a new id: the first unused one, or else the next in turn of the last tier.
    #[inline(always)]
    fn vacancy<K: PlaceKeys>(&mut self) -> u32 {
        if self.entries.len() < 1 << self.tiers {
            self.entries.push(PlaceEntry { key: K::VACANT, count: 0 });
            return self.entries.len() as u32 - 1;
        }
        let last_tier = 1 << (self.tiers - 1);
        let place = last_tier | self.evictions & (last_tier - 1);
        self.evictions = self.evictions.wrapping_add(1);
        place
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.entries)
    }
}
