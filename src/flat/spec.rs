//! What a caller may choose about a table.

use super::layout::{Entry, MAX_EXTRA_BITS};
use crate::BitOrder;
use crate::error::{Error, ErrorKind, Result};

/// A table's bit order, and what its symbols stand for.
#[derive(Clone, Copy, Debug)]
pub struct TableSpec<'a> {
    pub(crate) order: BitOrder,
    values: Option<&'a [u32]>,
    extra_bits: Option<&'a [u8]>,
    pub(super) lone_takes_no_bits: bool,
}

impl<'a> TableSpec<'a> {
    /// A table for streams in this `order`, in which each symbol stands for its own id.
    pub const fn new(order: BitOrder) -> Self {
        Self { order, values: None, extra_bits: None, lone_takes_no_bits: false }
    }

    /// Makes symbol `i` stand for `values[i]`. The slice must cover the whole alphabet.
    pub const fn values(self, values: &'a [u32]) -> Self {
        Self { values: Some(values), ..self }
    }

    /// Makes `extra_bits[i]` raw bits, at most 32, follow the codeword of symbol `i`. Their number
    /// is added to its value, modulo 2^32. The slice must cover the whole alphabet.
    pub const fn extra_bits(self, extra_bits: &'a [u8]) -> Self {
        Self { extra_bits: Some(extra_bits), ..self }
    }

    /// Whether a code with just one symbol gives it a codeword of no bits, as Brotli does. By
    /// default the symbol keeps its length.
    pub const fn lone_takes_no_bits(self, lone_takes_no_bits: bool) -> Self {
        Self { lone_takes_no_bits, ..self }
    }

    /// Checks that every symbol below `alphabet` has what [`TableSpec::entry`] needs.
    pub(crate) fn check(&self, alphabet: u64) -> Result<()> {
        for given in [self.values.map(<[u32]>::len), self.extra_bits.map(<[u8]>::len)] {
            if let Some(given) = given.filter(|&given| (given as u64) < alphabet) {
                let text = "the code has {} symbols, but only {} have a value or extra bits";
                return Err(Error::new(ErrorKind::Argument, text).with(alphabet).with(given));
            }
        }
        let extra_bits = self.extra_bits.map_or(&[][..], |all| &all[..alphabet as usize]);
        let most = extra_bits.iter().fold(0, |most, &count| most.max(count));
        if most > MAX_EXTRA_BITS {
            let text = "a symbol has {} extra bits, and the most is {}";
            return Err(Error::new(ErrorKind::Argument, text).with(most).with(MAX_EXTRA_BITS));
        }
        Ok(())
    }

    /// The entry for `symbol`, whose codeword has `length` bits.
    #[inline(always)]
    pub(super) fn entry(&self, symbol: u32, length: u8) -> Entry {
        let extra_bits = self.extra_bits.map_or(0, |extra_bits| extra_bits[symbol as usize]);
        let value = self.values.map_or(symbol, |values| values[symbol as usize]);
        Entry::symbol(length, extra_bits, value)
    }
}
