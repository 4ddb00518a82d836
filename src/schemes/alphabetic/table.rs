//! `alphabetic-table`: an optimal alphabetic code in plain arrays (section 2.5 of Fariña et al.).
//!
//! One array holds the codewords. Another holds them as Kraft sums, in which decoding searches;
//! the step from one sum to the next gives the length.
//!
//! Space: 64 to 87 bits a symbol. Time: one look-up to encode; to decode, one for a likely
//! symbol and else two.

use super::codewords;
use super::starts::Starts;
use crate::bits::Lanes;
use crate::bits::cpu::{Block, dispatch};
use crate::error::Result;
use crate::schemes::parts::word_table::WordTable;
use crate::schemes::{BATCH_LONGEST, Codeword, Depths, Model};

pub(crate) struct AlphabeticTable {
    codewords: WordTable,
    starts: Starts,
}

impl AlphabeticTable {
    pub(crate) fn new(lengths: &[u8], depths: &Depths) -> Result<Self> {
        let starts = Starts::new(lengths, depths.longest(), 0)?;
        let codewords = if depths.longest() <= BATCH_LONGEST {
            WordTable::shallow(lengths.len(), codewords(lengths).map(Codeword::word), |_| {})
        } else {
            WordTable::deep(codewords(lengths))
        }?;
        Ok(Self { codewords, starts })
    }

    /// `slot` with the length of its codeword, in a code that is not deep.
    #[inline(always)]
    fn with_length(&self, slot: usize) -> (u32, u32) {
        let term = self.starts.narrow(slot + 1).wrapping_sub(self.starts.narrow(slot));
        (slot as u32, term.leading_zeros())
    }
}

impl Model for AlphabeticTable {
    fn codeword(&self, slot: u32) -> Codeword {
        self.codewords.get(slot)
    }

    fn decode(&self, window: u64) -> (u32, u8) {
        if let (slot, length @ 1..) = self.starts.shortcut()(window) {
            return (slot, length as u8);
        }
        if self.starts.is_deep() {
            let slot = self.starts.find_deep(window) as u32;
            return (slot, self.codewords.get(slot).length);
        }
        let (slot, length) = dispatch!(|cpu| self.with_length(self.starts.find(cpu, window)));
        (slot, length as u8)
    }

    fn heap_bytes(&self) -> usize {
        self.codewords.heap_bytes() + self.starts.heap_bytes()
    }

    fn look_up(&self, batch: &mut [Block]) {
        self.codewords.look_up(batch);
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        dispatch!(|cpu| lanes.scan_with_shortcut(
            tokens,
            self.starts.shortcut(),
            #[inline(always)]
            |window| self.starts.find(cpu, window),
            #[inline(always)]
            |_, slot| self.with_length(slot)
        ));
    }
}
