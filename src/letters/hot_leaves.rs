//! A cache of the first leaves, which belong to the heaviest symbols, in both directions.
//!
//! Those symbols make up most of a text, and they are also the slowest in a length tree: few
//! symbols share their levels, so the tree keeps those levels at its greatest depth.

use crate::error::Result;
use crate::memory::{filled, heap_bytes};

/// A cached leaf takes at most this many bytes: four for its symbol, and up to two guesses of two
/// bytes each.
pub(super) const BYTES_A_LEAF: usize = 8;
/// A leaf's number must fit in a guess.
const MOST_LEAVES: usize = 1 << u16::BITS;

pub(super) struct HotLeaves {
    /// The symbol of each cached leaf.
    symbols: Vec<u32>,
    /// For each value of a symbol's low bits, the first cached leaf whose symbol has them. It is
    /// only a guess, which `symbols` confirms. The size is a power of two.
    guesses: Vec<u16>,
}

impl HotLeaves {
    /// A cache of up to `count` leaves. `to_symbols` must replace each leaf that it is given by its
    /// symbol.
    pub(super) fn new(count: usize, to_symbols: impl FnOnce(&mut [u32])) -> Result<Self> {
        let mut symbols = filled(0, count.min(MOST_LEAVES))?;
        (0..).zip(&mut symbols).for_each(|(leaf, slot)| *slot = leaf);
        to_symbols(&mut symbols);
        let mut guesses = filled(0, (symbols.len() + 1).next_power_of_two())?;
        let mask = guesses.len() - 1;
        for (leaf, &symbol) in symbols.iter().enumerate().rev() {
            guesses[symbol as usize & mask] = leaf as u16;
        }
        Ok(Self { symbols, guesses })
    }

    /// Whether `symbol` is cached, and if so its leaf.
    #[inline(always)]
    pub(super) fn leaf(&self, symbol: u32) -> (bool, u32) {
        let leaf = self.guesses[symbol as usize & (self.guesses.len() - 1)];
        (self.symbols.get(usize::from(leaf)) == Some(&symbol), leaf.into())
    }

    /// Whether `leaf` is cached, and if so its symbol. It reads an entry either way, so that
    /// nothing branches on the leaf.
    #[inline(always)]
    pub(super) fn symbol(&self, leaf: u32) -> (bool, u32) {
        let nearest = (leaf as usize).min(self.symbols.len().wrapping_sub(1));
        ((leaf as usize) < self.symbols.len(), self.symbols.get(nearest).copied().unwrap_or(0))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.symbols) + heap_bytes(&self.guesses)
    }
}
