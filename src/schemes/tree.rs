//! Any prefix-free code, complete or not, as a table and a tree (section 2.3 of Fariña et al.).
//!
//! Encoding reads the table. Decoding takes the tree's first levels in one look-up and walks the
//! rest. Nodes are stored in preorder, so the last steps stay within a cache line or two.
//!
//! Space: 72 bits a symbol, 64 an internal node, and a first look-up of at most 512 KiB.
//! Time: constant to encode, O(length) to decode.

use super::{Codeword, Model, ModelSource, canonical};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// A link is an internal node's index, a slot with this bit set, or [`NOWHERE`].
const LEAF: u32 = 1 << 31;
/// The link to a branch that no codeword takes.
const NOWHERE: u32 = u32::MAX;
/// The most levels that the first look-up takes.
const MOST_START_BITS: u32 = 16;

/// A [`Codeword`] without its padding.
#[derive(Clone, Copy)]
#[repr(C, packed)]
struct PackedCodeword {
    bits: u64,
    length: u8,
}

/// The `tree` scheme.
pub(crate) struct Tree {
    /// Each slot's codeword.
    table: Vec<PackedCodeword>,
    /// The left and the right link of each internal node. The root is the first.
    children: Vec<[u32; 2]>,
    /// How many levels the first look-up takes.
    start_bits: u32,
    /// For each string of `start_bits` bits, the link that it leads to, and that link's depth.
    starts: Vec<(u32, u8)>,
}

impl Tree {
    /// Holds the codewords that `source` gives, or else the canonical ones for its lengths.
    pub(crate) fn from_source(source: &ModelSource<'_>) -> Result<Self> {
        let codewords = match source.codewords {
            None => canonical::codewords(source.lengths, source.depths)?,
            Some(bits) => memory::collected(
                bits.iter().zip(source.lengths).map(|(&bits, &length)| Codeword { bits, length }),
            )?,
        };
        Self::new(&codewords, |slot| source.ids.map_or(slot, |ids| ids[slot as usize]))
    }

    /// Holds `codewords`, of which those of length 0 are holes, unless they are not prefix-free.
    /// An error names each symbol by its `id`.
    fn new(codewords: &[Codeword], id: impl Fn(u32) -> u32) -> Result<Self> {
        let leaves = sorted_leaves(codewords, id)?;
        let children = link_nodes(&leaves)?;
        let start_bits = (children.len().ilog2() + 1).min(MOST_START_BITS);
        let starts =
            memory::collected((0..1u64 << start_bits).map(|prefix| {
                walk(&children, prefix << (64 - start_bits), (0, 0), start_bits as u8)
            }))?;
        drop(leaves);
        let entries =
            codewords.iter().map(|&Codeword { bits, length }| PackedCodeword { bits, length });
        Ok(Self { table: memory::collected(entries)?, children, start_bits, starts })
    }
}

/// A codeword while the tree is built. Leaves sort from left to right, and a codeword sorts before
/// any that it starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Leaf {
    window: u64,
    length: u8,
    slot: u32,
}

impl Leaf {
    fn shared_bits(&self, other: &Self) -> usize {
        (self.window ^ other.window).leading_zeros() as usize
    }
}

/// The codewords from left to right. It refuses one with stray bits, and one that starts another.
fn sorted_leaves(codewords: &[Codeword], id: impl Fn(u32) -> u32) -> Result<Vec<Leaf>> {
    let mut leaves = memory::reserved(codewords.iter().filter(|word| word.length > 0).count())?;
    for (slot, word) in (0..).zip(codewords).filter(|(_, word)| word.length > 0) {
        if Codeword::from_window(word.window(), word.length) != *word {
            let text = "the codeword of symbol {} has bits set above its length of {}";
            return Err(Error::new(ErrorKind::Argument, text).with(id(slot)).with(word.length));
        }
        leaves.push(Leaf { window: word.window(), length: word.length, slot });
    }
    leaves.sort_unstable();
    // A codeword that starts any other also starts the next one in order.
    let clashes = |pair: &&[Leaf]| pair[0].shared_bits(&pair[1]) >= usize::from(pair[0].length);
    if let Some(pair) = leaves.windows(2).find(clashes) {
        let text = "not prefix-free: the codeword of symbol {} starts that of symbol {}";
        return Err(Error::new(ErrorKind::NoCode, text)
            .with(id(pair[0].slot))
            .with(id(pair[1].slot)));
    }
    Ok(leaves)
}

/// The children of every internal node, in preorder. There is always a root.
fn link_nodes(leaves: &[Leaf]) -> Result<Vec<[u32; 2]>> {
    // A leaf's path forks from that of the leaf before it at some depth. The internal nodes below
    // that depth are new.
    let fork =
        |index: usize| index.checked_sub(1).map_or(0, |i| leaves[i].shared_bits(&leaves[index]));
    let added = |(index, leaf): (usize, &Leaf)| usize::from(leaf.length) - 1 - fork(index);
    let nodes = 1 + leaves.iter().enumerate().map(added).sum::<usize>();
    if nodes > LEAF as usize {
        let text = "a tree holds at most 2^31 internal nodes, not {}";
        return Err(Error::new(ErrorKind::Limit, text).with(nodes));
    }
    let mut children = memory::filled([NOWHERE; 2], nodes)?;
    // `path` holds the node at each depth on the way to the latest leaf.
    let (mut path, mut newest) = ([0; 64], 0);
    for (index, leaf) in leaves.iter().enumerate() {
        let side = |depth: usize| (leaf.window << depth >> 63) as usize;
        let parent_depth = usize::from(leaf.length) - 1;
        for depth in fork(index)..parent_depth {
            newest += 1;
            path[depth + 1] = newest;
            children[path[depth]][side(depth)] = newest as u32;
        }
        children[path[parent_depth]][side(parent_depth)] = LEAF | leaf.slot;
    }
    Ok(children)
}

/// Follows the bits of `window`, starting `from` a link and its depth. It stops at a leaf, at a
/// missing branch or at `last_depth`, and returns the link and the depth there.
#[inline]
fn walk(children: &[[u32; 2]], window: u64, from: (u32, u8), last_depth: u8) -> (u32, u8) {
    let (mut link, mut depth) = from;
    while link < LEAF && depth < last_depth {
        link = children[link as usize][(window << depth >> 63) as usize];
        depth += 1;
    }
    (link, depth)
}

impl Model for Tree {
    #[inline(always)]
    fn codeword(&self, slot: u32) -> Codeword {
        let PackedCodeword { bits, length } = self.table[slot as usize];
        if length == 0 { Codeword::NONE } else { Codeword { bits, length } }
    }

    #[inline(always)]
    fn decode(&self, window: u64) -> (u32, u8) {
        let start = self.starts[(window >> (64 - self.start_bits)) as usize];
        match walk(&self.children, window, start, 64) {
            (NOWHERE, depth) => (depth.into(), 0),
            (link, depth) => (link - LEAF, depth),
        }
    }

    fn heap_bytes(&self) -> usize {
        memory::heap_bytes(&self.table)
            + memory::heap_bytes(&self.children)
            + memory::heap_bytes(&self.starts)
    }
}
