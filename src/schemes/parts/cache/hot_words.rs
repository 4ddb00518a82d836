//! The codewords of the likeliest symbols, in a direct-mapped table.
//!
//! A slot's low bits choose its entry, and of the slots that share an entry, the one with the
//! shortest codeword gets it. The entry is that slot's [`Codeword::word`], XORed with the slot
//! moved up to the top of 32 bits. So XORing it with the same slot leaves the word, and with any
//! other slot of that entry leaves some of the top bits set. The very top bit is 0 in every slot,
//! so an [`EMPTY`] entry matches none.
//!
//! Say there are 8 slots, which are moved up as 4 bits, and 2 entries. Slot 5 has the word `0xB`,
//! so entry 1 is `0x5000_000B`. Asked about slot 5 it gives `0xB`. Asked about slot 3 it gives
//! `0x6000_000B`, whose top bits show the miss.

use std::hint::select_unpredictable;

use super::call::{CALL_ENTRIES, CallTable, EMPTY, Likely};
use crate::bits::cpu::Cpu;
use crate::error::Result;
use crate::memory::{filled, heap_bytes};
use crate::schemes::parts::{BATCH_LONGEST, Codeword, Depths};

pub(crate) struct HotWords {
    /// A power of two of them, or none.
    entries: Vec<u32>,
    /// The shift that moves a slot to the top of 32 bits.
    to_top: u32,
}

impl HotWords {
    /// A table of at most `room` bytes for the code with these `lengths`, whose codewords
    /// `codeword` gives.
    pub(crate) fn new(
        lengths: &[u8],
        depths: &Depths,
        room: usize,
        codeword: impl Fn(u32) -> Codeword,
    ) -> Result<Self> {
        // The bit above every slot's highest is a 0, which tells an entry from an empty one.
        let slot_bits = lengths.len().next_power_of_two().ilog2() + 1;
        let mut hot = Self { entries: Vec::new(), to_top: 32 - slot_bits };
        let size = (room / size_of::<u32>()).min(1 << (slot_bits - 1)).checked_ilog2();
        // While the table is filled, an entry must hold a length beside the slot's high bits.
        let Some(index_bits) =
            size.filter(|bits| slot_bits - bits <= 24 && depths.longest() <= BATCH_LONGEST)
        else {
            return Ok(hot);
        };
        hot.entries = filled(EMPTY, 1 << index_bits)?;
        // The first pass chooses each entry's slot. It keeps the length in the top byte and the
        // slot's high bits below, so the least value wins. A length of 0 wraps around and loses to
        // all.
        for (high, lengths) in (0..).zip(lengths.chunks(1 << index_bits)) {
            for (entry, &length) in hot.entries.iter_mut().zip(lengths) {
                *entry = (*entry).min(u32::from(length.wrapping_sub(1)) << 24 | high);
            }
        }
        let word_bits = hot.word_bits(1 << index_bits);
        for (index, entry) in (0..).zip(&mut hot.entries) {
            let (length, slot) = ((*entry >> 24) + 1, (*entry & 0xFF_FFFF) << index_bits | index);
            *entry =
                if length < word_bits { codeword(slot).word() ^ slot << hot.to_top } else { EMPTY };
        }
        Ok(hot)
    }

    /// The codeword of `slot`, if it is in the table.
    #[inline]
    pub(crate) fn get(&self, slot: u32) -> Option<Codeword> {
        let word = self.entries.get(slot as usize & self.entries.len().wrapping_sub(1))?
            ^ slot << self.to_top;
        (word >> self.word_bits(self.entries.len()) == 0).then(|| Codeword::from_word(word))
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.entries)
    }

    /// How many low bits a word may take in a table of this many `entries`. The bits above them
    /// tell apart the slots that share an entry.
    #[inline(always)]
    fn word_bits(&self, entries: usize) -> u32 {
        (self.to_top + entries.trailing_zeros()).min(31)
    }

    #[inline(always)]
    fn probe_in<C: Cpu>(&self, cpu: C, table: &[u32], slots: C::Vector) -> (C::Mask, C::Vector) {
        let entries = cpu.gather(table, cpu.keep(slots, table.len() as u32 - 1));
        let words = cpu.xor(entries, cpu.shl_by(slots, self.to_top));
        (cpu.equal(cpu.keep(words, u32::MAX << self.word_bits(table.len())), cpu.splat(0)), words)
    }
}

impl Likely for HotWords {
    fn entries(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    fn probe<C: Cpu>(&self, cpu: C, slots: C::Vector) -> (C::Mask, C::Vector) {
        self.probe_in(cpu, &self.entries, slots)
    }

    fn seed(&self, table: &mut CallTable) {
        let (size, word_bits) = (self.entries.len(), self.word_bits(self.entries.len()));
        for (index, &entry) in self.entries.iter().enumerate().filter(|&(_, &entry)| entry != EMPTY)
        {
            let slot = (entry >> word_bits) as usize * size + index;
            table[slot % CALL_ENTRIES] = entry;
        }
    }

    #[inline(always)]
    fn probe_call<C: Cpu>(
        &self,
        cpu: C,
        table: &CallTable,
        slots: C::Vector,
    ) -> (C::Mask, C::Vector) {
        self.probe_in(cpu, table, slots)
    }

    #[inline(always)]
    fn learn(&self, table: &mut CallTable, slot: u32, word: u32) {
        let (entry, moved) = (&mut table[slot as usize % CALL_ENTRIES], slot << self.to_top);
        let word_mask = !(u32::MAX << self.word_bits(CALL_ENTRIES));
        // The slots of an entry agree in the bits that overlap the word, so any of them uncovers
        // the word that is held. An empty entry reads as the greatest word. The lesser word is
        // kept, since its codeword is no longer and its symbol therefore at least as likely.
        let held = (*entry ^ moved | (*entry as i32 >> 31) as u32) & word_mask;
        *entry = select_unpredictable(word < held, word ^ moved, *entry);
    }
}
