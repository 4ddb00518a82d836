//! `canonical-table` and `matrix-table`: a code in two plain arrays (sections 2.4 and 2.6 of
//! Fariña et al.).
//!
//! One array holds each slot's codeword, the other each leaf's slot. The family's rule gives the
//! leaf of a codeword directly, so decoding needs no search.
//!
//! Space: 64 bits a symbol. Time: one look-up either way.

use super::rule::{LeafRule, decode_few, scan};
use crate::bits::cpu::{Block, Cpu, Portable, dispatch};
use crate::bits::{BitOrder, Lanes};
use crate::error::Result;
use crate::memory::{filled, heap_bytes};
use crate::schemes::parts::word_table::{WordTable, look_up_each};
use crate::schemes::{BATCH_LONGEST, CallCache, Codeword, Depths, Model};

pub(crate) struct LeafTable<R> {
    rule: R,
    codewords: WordTable,
    /// Each leaf's slot.
    slots: Vec<u32>,
}

impl<R: LeafRule> LeafTable<R> {
    pub(crate) fn new(lengths: &[u8], depths: &Depths) -> Result<Self> {
        let rule = R::new(depths)?;
        let mut slots = filled(0, depths.used().max(1) as usize)?;
        for (slot, leaf) in (0..).zip(depths.leaf_indices(lengths)) {
            if leaf < depths.used() {
                slots[leaf as usize] = slot;
            }
        }
        let leaves = depths.leaf_indices(lengths);
        let codewords = if depths.longest() <= BATCH_LONGEST {
            WordTable::shallow(lengths.len(), leaves, |batch| {
                dispatch!(|cpu| rule.to_words(cpu, batch))
            })
        } else {
            WordTable::deep(lengths.iter().zip(leaves).map(|(&length, leaf)| match length {
                0 => Codeword::NONE,
                _ => rule.codeword(length, leaf - depths.first_leaf(length)),
            }))
        }?;
        Ok(Self { rule, codewords, slots })
    }
}

impl<R: LeafRule> Model for LeafTable<R> {
    fn codeword(&self, slot: u32) -> Codeword {
        self.codewords.get(slot)
    }

    fn decode(&self, window: u64) -> (u32, u8) {
        match self.rule.leaf(window) {
            (bits, 0) => (bits, 0),
            (leaf, length) => (self.slots[leaf as usize], length),
        }
    }

    fn heap_bytes(&self) -> usize {
        self.rule.heap_bytes() + self.codewords.heap_bytes() + heap_bytes(&self.slots)
    }

    fn look_up(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        self.codewords.look_up(batch);
    }

    fn scan_order(&self) -> BitOrder {
        R::ORDER
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        // Prefetching each slot lets its cache miss pass while the scan goes on.
        let slots = self.slots.as_ptr();
        scan(&self.rule, lanes, tokens, move |leaf| {
            Portable.prefetch(slots.wrapping_add(leaf as usize))
        });
    }

    fn decode_few(&self, lanes: Lanes<'_>, slots: &mut [u32]) {
        decode_few(&self.rule, lanes, slots, |leaf, _| self.slots[leaf as usize]);
    }

    fn token(&self, codeword: Codeword) -> u32 {
        self.rule.leaf_of(codeword)
    }

    fn resolve(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        look_up_each(&self.slots, batch);
    }
}
