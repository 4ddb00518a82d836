//! The decoder's inner loops: from bits to classes and numbers, and from those to ids.
//!
//! Parsing needs only the class code, which does not change within a round, and no batch passes the
//! end of its round. So a whole batch is parsed first, while the table entries that it names are
//! fetched. A second loop then turns the batch into ids.
//!
//! At the start of a stream, the bits `000100 110 100001` are parsed as class 4 with the number 14,
//! and class 33 with no number. The second loop reads the first as the new id 0 + 7, and pushes it.
//! It reads the second as the last distance, 1, which gives 7 again.

use std::hint::select_unpredictable;

use super::class_code::ClassFinder;
use super::format::{DISTANCE, END, FLUSH, PLACE, WINDOW_IDS, enters_window, unzigzag};
use super::model::{AdaptiveModel, zeros};
use super::table::IdKeys;
use crate::bits::cpu::{Cpu, dispatch, enter};
use crate::error::Result;

/// The most symbols that are parsed before they are turned into ids.
const BATCH_SYMBOLS: usize = 512;

/// A symbol that names a place which is not in use. Nothing else in a symbol can be invalid.
pub(super) struct BadPlace {
    pub(super) place: u32,
    /// How many ids the call gave before it.
    pub(super) produced: usize,
}

pub(super) struct SymbolReader {
    model: AdaptiveModel,
    finder: ClassFinder,
    /// Push number `n` is at `n % WINDOW_IDS`. It starts full of zeros, so every distance is valid.
    window: Box<[u32; WINDOW_IDS]>,
    /// How many ids have been pushed. It wraps.
    pushes: u32,
    classes: [u8; BATCH_SYMBOLS],
}

impl SymbolReader {
    pub(super) fn new(tiers: u8) -> Result<Self> {
        let model = AdaptiveModel::new::<IdKeys>(tiers)?;
        let finder = ClassFinder::new(&model.code);
        Ok(Self { model, finder, window: zeros()?, pushes: 0, classes: [0; BATCH_SYMBOLS] })
    }

    /// The class at the top of `bits`, and the length of its whole symbol.
    pub(super) fn peek(&self, bits: u64) -> (u8, u32) {
        let class = self.finder.find(&self.model.code, bits);
        (class, self.model.code.symbol_bits(class))
    }

    /// Takes in one symbol, whose `class` is known and whose `bits` are all there, and gives its
    /// id.
    pub(super) fn read_one(&mut self, class: u8, bits: u64) -> std::result::Result<u32, BadPlace> {
        let mut symbol = [self.model.code.split(class, bits)];
        self.model.code.tally(class);
        self.classes[0] = class;
        self.resolve(&mut symbol)?;
        self.end_full_round();
        Ok(symbol[0])
    }

    /// Reads symbols from bit `position` of `input`, moves `position` past them, and returns how
    /// many it read. It stops when `ids` is full, before a flush or the end, and about 15 bytes
    /// before the end of `input`.
    pub(super) fn read_many(
        &mut self,
        input: &[u8],
        position: &mut u64,
        ids: &mut [u32],
    ) -> std::result::Result<usize, BadPlace> {
        let mut produced = 0;
        loop {
            let most = BATCH_SYMBOLS.min(self.model.round.symbols_left()).min(ids.len() - produced);
            let batch = &mut ids[produced..][..most];
            let parsed = dispatch!(|cpu| {
                let parsed = enter!(cpu, self.parse(cpu, input, position, batch));
                self.resolve(&mut batch[..parsed]).map(|()| parsed)
            });
            let parsed =
                parsed.map_err(|bad| BadPlace { produced: produced + bad.produced, ..bad })?;
            self.end_full_round();
            produced += parsed;
            if parsed < most || produced == ids.len() {
                return Ok(produced);
            }
        }
    }

    /// Fills `self.classes` and `numbers` from bit `position` on, moves `position`, and returns the
    /// number of symbols.
    ///
    /// The top `held` bits of `bits` are the next ones of the stream, and they end where byte
    /// `next` of the input starts. Each turn tops them up to at least 56, which is more than any
    /// symbol.
    #[inline(always)]
    fn parse(
        &mut self,
        cpu: impl Cpu,
        input: &[u8],
        position: &mut u64,
        numbers: &mut [u32],
    ) -> usize {
        let (code, entries) = (&mut self.model.code, self.model.table.entries.as_ptr());
        let first = (*position / 8) as usize;
        let Some(&word) = input[first..].first_chunk() else { return 0 };
        let skipped = (*position % 8) as u32;
        let (mut bits, mut held) = (u64::from_be_bytes(word) << skipped, 56 - skipped);
        let (mut next, last_word) = (first + 7, input.len() - 8);
        let mut count = 0;
        for (number_slot, class_slot) in numbers.iter_mut().zip(&mut self.classes) {
            if next > last_word {
                break;
            }
            let Some(&word) = input[next..].first_chunk() else { break };
            bits |= u64::from_be_bytes(word) >> held;
            next += (63 - held as usize) / 8;
            held |= 56;
            let (mut class, length) = self.finder.look_up(bits);
            let mut length = u32::from(length);
            if length == 0 {
                class = self.finder.find(code, bits);
                if matches!(class, FLUSH | END) {
                    break;
                }
                length = code.symbol_bits(class);
            }
            let number = code.split(class, bits.wrapping_shr(length.wrapping_neg()));
            (*class_slot, *number_slot) = (class, number);
            bits <<= length;
            held -= length;
            code.tally(class);
            cpu.prefetch(
                entries.wrapping_add(select_unpredictable(class >= PLACE, number, 0) as usize),
            );
            count += 1;
        }
        *position = 8 * next as u64 - u64::from(held);
        count
    }

    /// Turns the numbers of `symbols`, whose classes are in `self.classes`, into ids, and records
    /// them in the model. Only a new id takes a branch of its own.
    #[inline(always)]
    fn resolve(&mut self, symbols: &mut [u32]) -> std::result::Result<(), BadPlace> {
        let AdaptiveModel { table, round, last_new, last_distance: kept_distance, .. } =
            &mut self.model;
        let (entries, recent) = (table.entries.as_slice(), &mut *self.window);
        let (mut pushes, mut last_distance) = (self.pushes, *kept_distance);
        let places = &mut round.places[round.symbols..][..symbols.len()];
        round.symbols += symbols.len();
        for (produced, ((symbol, &class), logged)) in
            symbols.iter_mut().zip(&self.classes).zip(places).enumerate()
        {
            let (number, from_table) = (*symbol, class >= PLACE);
            let place = select_unpredictable(from_table, number, 0);
            *logged = place;
            let id = if class < DISTANCE {
                *last_new = last_new.wrapping_add(unzigzag(number));
                round.new_ids[round.new_count] = *last_new;
                round.new_count += 1;
                *last_new
            } else {
                let distance = select_unpredictable(from_table, 0, number);
                last_distance = select_unpredictable(distance == 0, last_distance, distance);
                let Some(entry) = entries.get(place as usize) else {
                    return Err(BadPlace { place: number, produced });
                };
                let earlier = &recent[pushes.wrapping_sub(last_distance) as usize % WINDOW_IDS];
                *select_unpredictable(from_table, &entry.key, earlier)
            };
            // Every id is stored, so that nothing branches. One that does not enter the window is
            // overwritten by the next id, and until then no distance reaches its slot.
            (*symbol, recent[pushes as usize % WINDOW_IDS]) = (id, id);
            pushes = pushes.wrapping_add(enters_window(place).into());
        }
        (self.pushes, *kept_distance) = (pushes, last_distance);
        Ok(())
    }

    fn end_full_round(&mut self) {
        if self.model.round.symbols_left() == 0 {
            self.model.end_round(&mut IdKeys);
            self.finder.rebuild(&self.model.code);
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.model.heap_bytes() + size_of_val(&*self.window)
    }
}
