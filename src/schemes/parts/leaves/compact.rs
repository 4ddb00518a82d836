//! `matrix-compact` (Theorem 4 of Fariña et al.) and `canonical-compact` (section 2.4): a code in
//! about 1.4 H0(D) bits a symbol.
//!
//! Only the codeword lengths D are kept. A symbol's rank among those of its length names a leaf,
//! and the family's rule turns that leaf into its codeword. The caches answer for the likeliest
//! symbols, and the rest of a batch goes through the tree together.
//!
//! Space: the length tree, and by default half a bit a symbol of caches. Time: one look-up for a
//! likely symbol, else a rank or select for each level of the tree.

use super::rule::{LeafRule, decode_few, least, scan};
use crate::bits::cpu::{Block, dispatch};
use crate::bits::{BitOrder, Lanes};
use crate::error::Result;
use crate::schemes::parts::cache::{HotSlots, HotWords};
use crate::schemes::{CallCache, Codeword, Depths, LengthTree, Model};

pub(crate) struct Compact<R> {
    rule: R,
    tree: LengthTree,
    hot_words: HotWords,
    hot_slots: HotSlots,
}

/// The codeword of `slot`, without the cache.
#[inline]
fn codeword<R: LeafRule>(rule: &R, tree: &LengthTree, slot: u32) -> Codeword {
    match tree.rank(slot) {
        (0, _) => Codeword::NONE,
        (length, rank) => rule.codeword(length, rank),
    }
}

impl<R: LeafRule> Compact<R> {
    /// The code with these `lengths`, which spends at most `cache_bytes` on its caches.
    pub(crate) fn new(lengths: &[u8], depths: &Depths, cache_bytes: usize) -> Result<Self> {
        let rule = R::new(depths)?;
        let tree = LengthTree::new(lengths, depths)?;
        // The encoder's cache rounds its room down to a power of two. Offered two thirds of the
        // bytes, it takes at least a third, and the decoder's cache gets the rest.
        let room = cache_bytes / 3 * 2;
        let hot_words = HotWords::new(lengths, depths, room, |slot| codeword(&rule, &tree, slot))?;
        let hot_slots = HotSlots::new(lengths, depths, cache_bytes - hot_words.heap_bytes())?;
        Ok(Self { rule, tree, hot_words, hot_slots })
    }

    /// The slot of `leaf`, whose codeword has this `length`.
    #[inline(always)]
    fn slot(&self, leaf: u32, length: u8) -> u32 {
        self.hot_slots.get(leaf).unwrap_or_else(|| {
            let rank = leaf - self.rule.depths().first_leaf(length);
            dispatch!(|cpu| self.tree.select(cpu, length, rank))
        })
    }
}

impl<R: LeafRule> Model for Compact<R> {
    fn codeword(&self, slot: u32) -> Codeword {
        let cached = self.hot_words.get(slot);
        cached.unwrap_or_else(|| dispatch!(|_cpu| codeword(&self.rule, &self.tree, slot)))
    }

    fn decode(&self, window: u64) -> (u32, u8) {
        let (leaf, length) = self.rule.leaf(window);
        (if length == 0 { leaf } else { self.slot(leaf, length) }, length)
    }

    fn heap_bytes(&self) -> usize {
        self.rule.heap_bytes()
            + self.tree.heap_bytes()
            + self.hot_words.heap_bytes()
            + self.hot_slots.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        self.tree.lengths(out);
    }

    fn look_up(&self, batch: &mut [Block], cache: &mut CallCache<'_>) {
        cache.answer(&self.hot_words, batch, &mut |missed| {
            dispatch!(|cpu| self.tree.to_leaves(cpu, missed));
            dispatch!(|cpu| self.rule.to_words(cpu, missed));
        });
    }

    fn scan_order(&self) -> BitOrder {
        R::ORDER
    }

    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        scan(&self.rule, lanes, tokens, |_| {});
    }

    fn decode_few(&self, lanes: Lanes<'_>, slots: &mut [u32]) {
        decode_few(
            &self.rule,
            lanes,
            slots,
            #[inline(always)]
            |leaf, length| self.slot(leaf, length),
        );
    }

    fn token(&self, codeword: Codeword) -> u32 {
        self.rule.leaf_of(codeword)
    }

    fn resolve(&self, batch: &mut [Block], cache: &mut CallCache<'_>) {
        let depths = self.rule.depths();
        cache.answer(&self.hot_slots, batch, &mut |missed| {
            dispatch!(|cpu| self.tree.to_slots(cpu, depths, least(cpu, missed), missed));
        });
    }
}
