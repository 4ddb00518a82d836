//! The public [`Code`]: a scheme's model, with the map from users' ids to its slots.

mod batch;
mod build;
pub(crate) mod byte_tables;
mod description;
pub(crate) mod from_codewords;
mod symbol_map;

use std::fmt;
use std::sync::OnceLock;

use byte_tables::ByteTables;
pub(crate) use description::Description;
use symbol_map::SymbolMap;

use crate::bits::{BitOrder, mix};
use crate::error::{Error, Result};
use crate::memory::filled;
use crate::schemes::{Codeword, Model, Scheme};

/// The most symbols that a code may have. It keeps every index of every scheme within 32 bits.
pub(crate) const MAX_SYMBOLS: usize = 1 << 30;

/// A prefix-free code over `u32` symbols. It never changes, so threads share it freely.
///
/// ```
/// use prefixcode::{Code, Options, Scheme};
///
/// let code = Code::build(&[4, 1, 1, 4, 1, 2, 6, 3], Scheme::CanonicalCompact, &Options::new())?;
/// let symbols = [6, 0, 3, 7, 6];
/// let mut bytes = vec![0; code.encode_bound(symbols.len())];
/// let bits = code.encode(&symbols, &mut bytes)?;
///
/// let mut decoded = [0; 5];
/// assert_eq!(code.decode(&bytes, &mut decoded)?, bits);
/// assert_eq!(decoded, symbols);
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub struct Code {
    model: Box<dyn Model>,
    map: SymbolMap,
    scheme: Scheme,
    bit_order: BitOrder,
    /// The value of the scheme's own option, if it has one and the user set it.
    parameter: Option<u32>,
    /// The room for caches, if the user chose it.
    cache_bytes: Option<u32>,
    alphabet: u64,
    /// How many symbols the model has, counting those of them that have no codeword.
    slots: u32,
    used: u32,
    longest: u8,
    /// Whether every string of bits starts with a codeword.
    complete: bool,
    /// Whether the codewords were given, rather than following from the lengths.
    free_codewords: bool,
    /// Whether the code was made from a list of ids.
    sparse: bool,
    /// The mean length in sixteenths of a bit, as the lengths themselves imply it.
    mean_sixteenths: u16,
    /// The greatest number that divides every length.
    length_unit: u8,
    /// Whether a long call gains by a cache of its own.
    wants_cache: bool,
    byte_tables: Option<Box<ByteTables>>,
    fingerprint: OnceLock<u64>,
}

impl Code {
    /// How the code is held.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// How its plain streams fill their bytes.
    pub fn bit_order(&self) -> BitOrder {
        self.bit_order
    }

    /// The number of weights or lengths that it was made from; for a sparse code, one more than
    /// the largest id that has a codeword.
    pub fn alphabet(&self) -> u64 {
        self.alphabet
    }

    /// How many symbols have a codeword.
    pub fn used(&self) -> usize {
        self.used as usize
    }

    /// The length of the longest codeword; 0 for the empty code.
    pub fn longest(&self) -> u8 {
        self.longest
    }

    /// Every byte that the code takes, caches included.
    pub fn memory(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.model)
            + self.model.heap_bytes()
            + self.map.heap_bytes()
            + self.byte_tables.as_deref().map_or(0, size_of_val)
    }

    /// The codeword of `symbol`.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`](crate::ErrorKind::Symbol) if it has none.
    #[inline]
    pub fn codeword(&self, symbol: u32) -> Result<Codeword> {
        let slot = self.map.slot(symbol);
        let codeword = if slot < self.slots { self.model.codeword(slot) } else { Codeword::NONE };
        if codeword.length == 0 { Err(Error::symbol(symbol)) } else { Ok(codeword) }
    }

    /// Writes the length of every symbol's codeword, 0 for none, to the first
    /// [`Code::alphabet`] bytes of `out`.
    ///
    /// # Errors
    /// [`ErrorKind::Capacity`](crate::ErrorKind::Capacity) if `out` is shorter than that.
    pub fn lengths(&self, out: &mut [u8]) -> Result<()> {
        let alphabet = usize::try_from(self.alphabet).unwrap_or(usize::MAX);
        let out = out.get_mut(..alphabet).ok_or_else(|| Error::capacity(alphabet))?;
        if self.every_id_is_a_slot() {
            self.model.lengths(out);
        } else {
            let mut lengths = filled(0, self.slots as usize)?;
            self.model.lengths(&mut lengths);
            out.fill(0);
            (0..).zip(lengths).for_each(|(slot, length)| out[self.map.id(slot) as usize] = length);
        }
        Ok(())
    }

    /// Each symbol that has a codeword, with that codeword, in the order of the ids.
    pub fn codewords(&self) -> impl Iterator<Item = (u32, Codeword)> + '_ {
        const RUN: usize = 256;
        (0..self.slots).step_by(RUN).flat_map(move |first| {
            let count = RUN.min((self.slots - first) as usize);
            let mut codewords = [Codeword::NONE; RUN];
            self.codewords_at(|index| first + index as u32, &mut codewords[..count]);
            let used = (first..).zip(codewords).take(count).filter(|(_, found)| found.length > 0);
            used.map(|(slot, codeword)| (self.map.id(slot), codeword))
        })
    }

    /// Whether the model's slots are the whole alphabet. Unused ids at its end may have no slot,
    /// even where the map changes no id.
    fn every_id_is_a_slot(&self) -> bool {
        self.map.is_identity() && u64::from(self.slots) == self.alphabet
    }

    /// The symbol whose codeword starts `window`, first bit highest, and its length. With no match,
    /// what [`Model::decode`] gives.
    #[inline]
    pub(crate) fn decode_window(&self, window: u64) -> (u32, u8) {
        match self.model.decode(window) {
            (bits, 0) => (bits, 0),
            (slot, length) => (self.map.id(slot), length),
        }
    }

    /// A hash of the symbols and their codewords, which ties a frame to its code. The first call
    /// reads the whole code.
    pub(crate) fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            self.codewords().fold(0, |sum: u64, (symbol, Codeword { bits, length })| {
                sum.wrapping_add(mix(mix(u64::from(symbol) << 8 | u64::from(length)) ^ bits))
            })
        })
    }
}

impl fmt::Debug for Code {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Code")
            .field("scheme", &self.scheme)
            .field("bit_order", &self.bit_order)
            .field("alphabet", &self.alphabet)
            .field("used", &self.used)
            .field("longest", &self.longest)
            .finish_non_exhaustive()
    }
}
