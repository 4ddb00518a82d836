//! What the encoder and the decoder both know of the stream so far, and how much memory that takes.
//!
//! The window is not here, because the two sides hold it in different forms.

use super::class_code::ClassCode;
use super::format::{FIRST_ROUND, LONGEST_ROUND, TIERS};
use super::table::{PlaceEntry, PlaceKeys, PlaceTable};
use crate::bits::cpu::dispatch;
use crate::error::{Error, ErrorKind, Result};
use crate::memory::filled;
use crate::options::Options;

/// What [`Options::adaptive_memory`] is if it is not set.
const DEFAULT_MEMORY: u32 = 2_600_000;
/// More than a decoder holds besides its table. It is a round number, and not the exact sum, so
/// that a limit gives the same table, and so the same stream, on every machine.
const FIXED_DECODER_BYTES: usize = 96 << 10;

/// The least [`Options::adaptive_memory`] that admits a table of so many `tiers`.
pub(super) const fn memory_for(tiers: u8) -> usize {
    FIXED_DECODER_BYTES + (size_of::<PlaceEntry>() << tiers)
}

/// The most tiers that `options` leave room for.
pub(super) fn most_tiers(options: &Options) -> Result<u8> {
    options.check()?;
    let limit = options.adaptive_memory.unwrap_or(DEFAULT_MEMORY) as usize;
    TIERS.rev().find(|&tiers| memory_for(tiers) <= limit).ok_or_else(|| {
        let text = "adaptive_memory is {}, but must be at least {} bytes";
        Error::new(ErrorKind::Argument, text).with(limit).with(memory_for(*TIERS.start()))
    })
}

/// An array of zeros on the heap. Its size is in its type, so a masked index needs no check.
pub(super) fn zeros<T: Copy + Default, const N: usize>() -> Result<Box<[T; N]>> {
    let zeros = filled(T::default(), N)?.try_into();
    Ok(zeros.unwrap_or_else(|_| unreachable!("the vector has N elements")))
}

/// What the table has yet to learn from the round in progress.
pub(super) struct Round {
    /// For each symbol so far, its place, or 0 if it was not sent as one.
    pub(super) places: Box<[u32; LONGEST_ROUND]>,
    pub(super) symbols: usize,
    /// The ids that were sent as new so far.
    pub(super) new_ids: Box<[u32; LONGEST_ROUND]>,
    pub(super) new_count: usize,
    length: usize,
}

impl Round {
    /// How many more symbols belong to this round.
    pub(super) fn symbols_left(&self) -> usize {
        self.length - self.symbols
    }
}

pub(super) struct AdaptiveModel {
    pub(super) code: ClassCode,
    pub(super) table: PlaceTable,
    pub(super) round: Round,
    /// The last id that was sent as new.
    pub(super) last_new: u32,
    /// The distance of the last symbol that was sent from the window.
    pub(super) last_distance: u32,
}

impl AdaptiveModel {
    /// The model at the start of a stream. It never allocates again.
    pub(super) fn new<K: PlaceKeys>(tiers: u8) -> Result<Self> {
        let (places, new_ids) = (zeros()?, zeros()?);
        Ok(Self {
            code: ClassCode::new(tiers),
            table: PlaceTable::new::<K>(tiers)?,
            round: Round { places, symbols: 0, new_ids, new_count: 0, length: FIRST_ROUND },
            last_new: 0,
            last_distance: 1,
        })
    }

    /// Learns from a round that has all its symbols, and starts the next.
    pub(super) fn end_round(&mut self, keys: &mut impl PlaceKeys) {
        let Self { code, table, round, .. } = self;
        let (places, new_ids) = (&round.places[..round.symbols], &round.new_ids[..round.new_count]);
        dispatch!(|_cpu| table.update(keys, places, new_ids));
        code.rebuild();
        (round.symbols, round.new_count) = (0, 0);
        round.length = LONGEST_ROUND.min(2 * round.length);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.table.heap_bytes() + size_of::<u32>() * 2 * LONGEST_ROUND
    }
}
