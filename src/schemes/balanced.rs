//! Near-optimal alphabetic codes in o(1) bits a symbol (Theorem 3 of Fariña et al.).
//!
//! Every subtree at the cut is completely balanced, so its number of leaves gives all of its
//! codewords. Call those subtrees, and the leaves above the cut, the *marked* nodes. A compressed
//! bitmap over the symbols marks the first leaf of each, and a plain bitmap over the strings as
//! long as the cut marks the first string under each. Rank in one and select in the other lead
//! from a symbol to its node's path and back, which replaces the paper's arrays S and A.
//!
//! Where all of a node's codewords are equally long, as they are for most likely symbols, that
//! length is kept too. The next codeword can then be decoded without waiting for this one's select.
//!
//! Space: 1.25 bits a string at the cut, about 16 a marked node, and up to one for every 28
//! symbols. Time: constant in both directions.

use std::ops::Range;

use crate::bits::{BitString, EliasFano, PackedArray, RankBitmap, Select};
use crate::error::{Error, ErrorKind, Result};
use crate::lengths::balanced::{BalancedTree, cut_depth, subtree_leaves};
use crate::schemes::{Codeword, Model};

/// The `balanced` scheme.
pub(crate) struct Balanced {
    /// The depth from which every subtree is balanced.
    cut: u32,
    /// The paper's B: the first slot of each marked node, then the number of slots.
    first_slots: EliasFano,
    /// A one at the first string of `cut` bits under each marked node.
    first_prefixes: RankBitmap,
    /// Select on `first_prefixes`, which gives a marked node's path.
    prefix_index: Select<true>,
    /// The length of each marked node's codewords, or 0 if they have two lengths.
    common_lengths: PackedArray,
}

impl Balanced {
    /// Holds a complete alphabetic code, unless a subtree at the cut is not balanced.
    pub(crate) fn new(lengths: &[u8], requested_cut: Option<u32>) -> Result<Self> {
        let longest = lengths.iter().copied().max().unwrap_or(1);
        let cut = cut_depth(lengths.len(), requested_cut).min(u32::from(longest));
        let mut count = 0;
        for (first, leaves) in marked_nodes(lengths, cut) {
            check_balanced(leaves, first, cut)?;
            count += 1;
        }
        let mut prefixes = BitString::zeros(1 << cut)?;
        let mut common_lengths = PackedArray::zeros(count, u64::from(longest))?;
        let mut prefix = 0;
        for (node, (_, leaves)) in marked_nodes(lengths, cut).enumerate() {
            if leaves.len().is_power_of_two() {
                common_lengths.set(node, u64::from(leaves[0]));
            }
            prefixes.set(prefix);
            prefix += 1 << cut.saturating_sub(u32::from(leaves[0]));
        }
        let firsts = marked_nodes(lengths, cut).map(|(first, _)| first).chain([lengths.len()]);
        Ok(Self {
            cut,
            first_slots: EliasFano::with_constant_rank(count + 1, lengths.len(), firsts)?,
            prefix_index: Select::new(&prefixes)?,
            first_prefixes: RankBitmap::new(prefixes)?,
            common_lengths,
        })
    }

    /// A marked node's slots and its depth.
    #[inline(always)]
    fn node(&self, node: usize) -> (Range<usize>, u32) {
        let (first, end) = self.first_slots.pair(node);
        let depth = if end - first == 1 { self.common_lengths.get(node) as u32 } else { self.cut };
        (first..end, depth)
    }
}

/// Each marked node's first slot and the lengths of its leaves.
fn marked_nodes(lengths: &[u8], cut: u32) -> impl Iterator<Item = (usize, &[u8])> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let first = end;
        end += subtree_leaves(&lengths[first..], cut);
        Some((first, lengths.get(first..end)?))
    })
    .fuse()
}

/// Refuses the lengths of a marked node's `leaves`, from slot `first` on, unless they are balanced.
fn check_balanced(leaves: &[u8], first: usize, cut: u32) -> Result<()> {
    let shape = BalancedTree::new(leaves.len());
    let fits = |(leaf, &length): (usize, &u8)| u32::from(length) == cut + shape.path(leaf).1;
    if leaves.len() == 1 || leaves.iter().enumerate().all(fits) {
        return Ok(());
    }
    let text = "codewords {} to {} do not form a balanced subtree at the cut depth of {}";
    Err(Error::new(ErrorKind::NoCode, text).with(first).with(first + leaves.len() - 1).with(cut))
}

impl Model for Balanced {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        let node = self.first_slots.rank(slot as usize) - 1;
        let (slots, depth) = self.node(node);
        let prefix = self.prefix_index.get(self.first_prefixes.bits(), node) as u64;
        let (path, below) = BalancedTree::new(slots.len()).path(slot as usize - slots.start);
        Codeword {
            bits: prefix >> (self.cut - depth) << below | path,
            length: (depth + below) as u8,
        }
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        let node = self.first_prefixes.rank((window >> (64 - self.cut)) as usize) - 1;
        let length = self.common_lengths.get(node) as u32;
        if length > 0 {
            let leaf = window << self.cut >> 1 >> (63 - length.saturating_sub(self.cut));
            return (self.first_slots.get(node) as u32 + leaf as u32, length as u8);
        }
        let (first, end) = self.first_slots.pair(node);
        let (leaf, below) = BalancedTree::new(end - first).leaf(window << self.cut);
        ((first + leaf) as u32, (self.cut + below) as u8)
    }

    fn heap_bytes(&self) -> usize {
        self.first_slots.heap_bytes()
            + self.first_prefixes.heap_bytes()
            + self.prefix_index.heap_bytes()
            + self.common_lengths.heap_bytes()
    }

    fn lengths(&self, out: &mut [u8]) {
        let (mut node, mut done) = (0, 0);
        while done < out.len() {
            let (slots, depth) = self.node(node);
            let shape = BalancedTree::new(slots.len());
            (node, done) = (node + 1, slots.end);
            for (leaf, length) in out[slots].iter_mut().enumerate() {
                *length = (depth + shape.path(leaf).1) as u8;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_example_has_its_b_s_and_a() {
        let code = Balanced::new(&[4, 4, 4, 4, 3, 3, 2, 2], Some(1)).unwrap();
        let ranks: Vec<_> = (0..8).map(|slot| code.first_slots.rank(slot)).collect();
        assert_eq!(ranks, [1, 1, 1, 1, 1, 1, 2, 2], "B is 10000010");
        let a = [0, 1].map(|prefix| code.first_slots.get(code.first_prefixes.rank(prefix) - 1));
        assert_eq!(a.map(|slot| slot + 1), [1, 7]);
        assert_eq!(a.map(|slot| code.codeword(slot as u32).to_string()), ["0000", "10"]);
        assert_eq!(code.decode(0b010 << 61), (4, 3));
    }
}
