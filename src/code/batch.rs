//! A code's answers in batches, in users' ids.

use super::Code;
use super::byte_tables::ByteTables;
use crate::bits::cpu::{Block, Scratch, WIDTH};
use crate::bits::{BitOrder, Lanes};
use crate::schemes::{BATCH, BATCH_BLOCKS, BATCH_LONGEST, CallCache, Codeword, NO_MATCH};

/// The [`Codeword::word`] of no bits.
const EMPTY_WORD: u32 = 1;

/// Repeats the first of `count` values in the rest of `batch`, so that every lane is valid.
#[inline(always)]
fn pad(batch: &mut [Block], count: usize) {
    if let ([first, ..], spare @ [_, ..]) = batch.as_flattened_mut().split_at_mut(count) {
        spare.fill(*first);
    }
}

impl Code {
    /// Whether the code has batches; a very deep or an empty one goes a symbol at a time.
    #[inline]
    pub(crate) fn has_batches(&self) -> bool {
        (1..=BATCH_LONGEST).contains(&self.longest)
    }

    /// Runs `work`, which encodes or else decodes this many `symbols`, with a cache if that pays.
    #[inline(always)]
    pub(crate) fn with_cache<R>(
        &self,
        symbols: usize,
        work: impl FnOnce(&mut CallCache<'_>) -> R,
    ) -> R {
        CallCache::during(if self.wants_cache { symbols } else { 0 }, work)
    }

    /// Turns the first `count` lanes of `batch` from symbols into [`Codeword::word`]s, and the rest
    /// into words of no bits. Returns false, leaving nothing of use, if a symbol has no codeword.
    #[inline(always)]
    pub(crate) fn look_up(
        &self,
        batch: &mut [Block],
        count: usize,
        cache: &mut CallCache<'_>,
    ) -> bool {
        self.map.to_slots(&mut batch.as_flattened_mut()[..count]);
        pad(batch, count);
        if batch.as_flattened().iter().fold(0, |most, &slot| slot.max(most)) >= self.slots {
            return false;
        }
        self.model.look_up(batch, cache);
        batch.as_flattened_mut()[count..].fill(EMPTY_WORD);
        // An unused slot gets the word 0.
        batch.as_flattened().iter().fold(EMPTY_WORD, |least, &word| least.min(word)) > 0
    }

    /// Whether every string of bits starts with a codeword.
    #[inline]
    pub(crate) fn is_complete(&self) -> bool {
        self.complete
    }

    /// The bits that `count` symbols are likely to take.
    #[inline]
    pub(crate) fn likely_bits(&self, count: usize) -> usize {
        count * usize::from(self.mean_sixteenths) / 16
    }

    /// The greatest number that divides every codeword's length.
    pub(crate) fn length_unit(&self) -> usize {
        self.length_unit.into()
    }

    /// The quicker tables for symbols that are bytes, if the code has them.
    #[inline]
    pub(crate) fn byte_tables(&self) -> Option<&ByteTables> {
        self.byte_tables.as_deref()
    }

    /// The [`Codeword::word`] of each byte, in a code that has batches and no other symbols.
    pub(super) fn byte_words(&self) -> [u32; 256] {
        let (mut batch, slots) = ([[0; WIDTH]; 256 / WIDTH], self.slots as usize);
        (0..).zip(&mut batch.as_flattened_mut()[..slots]).for_each(|(slot, lane)| *lane = slot);
        let (mut ids, mut words) = (batch, [0; 256]);
        let ids = &mut ids.as_flattened_mut()[..slots];
        self.map.to_ids(ids);
        self.model.look_up(&mut batch[..slots.div_ceil(WIDTH)], &mut CallCache::default());
        ids.iter().zip(batch.as_flattened()).for_each(|(&id, &word)| words[id as usize] = word);
        words
    }

    /// The order in which [`Code::scan`] wants its bytes.
    #[inline]
    pub(crate) fn scan_order(&self) -> BitOrder {
        self.model.scan_order()
    }

    /// Fills `tokens` with each lane's share. Returns false if some bits match no codeword.
    #[inline(always)]
    pub(crate) fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) -> bool {
        self.model.scan(lanes, tokens);
        self.complete || !tokens.contains(&NO_MATCH)
    }

    /// Fills a few `symbols` from one lane, in a complete code.
    #[inline(always)]
    pub(crate) fn decode_few(&self, lanes: Lanes<'_>, symbols: &mut [u32]) {
        self.model.decode_few(lanes, symbols);
        self.map.to_ids(symbols);
    }

    /// The codewords of `symbols`, with a length of 0 for a symbol that has none.
    pub(crate) fn codewords_of(&self, symbols: &[u32], out: &mut [Codeword]) {
        self.codewords_at(|index| self.map.slot(symbols[index]), out);
    }

    /// The symbols of `codewords`, each of which must be one of this code's.
    pub(crate) fn symbols_of(&self, codewords: &[Codeword], out: &mut [u32]) {
        let mut scratch = Scratch::<Block, BATCH_BLOCKS>::new();
        for (codewords, out) in codewords.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            if !self.has_batches() {
                let found =
                    codewords.iter().map(|codeword| self.decode_window(codeword.window()).0);
                out.iter_mut().zip(found).for_each(|(out, symbol)| *out = symbol);
                continue;
            }
            let batch = scratch.take(out.len().div_ceil(WIDTH));
            for (token, &codeword) in batch.as_flattened_mut().iter_mut().zip(codewords) {
                *token = self.model.token(codeword);
            }
            self.resolve(batch, out.len(), &mut CallCache::default());
            out.copy_from_slice(&batch.as_flattened()[..out.len()]);
        }
    }

    /// Fills `out[i]` with the codeword of `slot(i)`, which need not be a slot.
    pub(super) fn codewords_at(&self, slot: impl Fn(usize) -> u32, out: &mut [Codeword]) {
        let mut scratch = Scratch::<Block, BATCH_BLOCKS>::new();
        for (first, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH)) {
            let batch = scratch.take(out.len().div_ceil(WIDTH));
            // Until the words are known, a length of 1 marks the slots that exist.
            for ((index, out), lane) in (first..).zip(&mut *out).zip(batch.as_flattened_mut()) {
                let slot = slot(index);
                *out = Codeword { bits: 0, length: (slot < self.slots).into() };
                *lane = if slot < self.slots { slot } else { 0 };
            }
            if self.has_batches() {
                self.model.look_up(batch, &mut CallCache::default());
            }
            for (out, &lane) in out.iter_mut().zip(batch.as_flattened()) {
                *out = match (out.length, self.has_batches()) {
                    (0, _) => Codeword::NONE,
                    (_, true) => Codeword::from_word(lane),
                    (_, false) => self.model.codeword(lane),
                };
            }
        }
    }

    /// Turns the first `count` lanes of `batch` from tokens into symbols.
    #[inline(always)]
    pub(crate) fn resolve(&self, batch: &mut [Block], count: usize, cache: &mut CallCache<'_>) {
        pad(batch, count);
        self.model.resolve(batch, cache);
        self.map.to_ids(&mut batch.as_flattened_mut()[..count]);
    }
}
