//! The canonical family: shorter codewords first, ties by symbol, as in DEFLATE.
//!
//! The codewords of one length are consecutive numbers, so a codeword is its leaf index plus an
//! offset for its length (Moffat and Turpin; section 2.4 of Fariña et al.). A table on the first
//! bits gives the length, except in the few cells where one length ends and the next begins.
//! With the lengths 1, 3, 3 and 2, the codewords by leaf are 0, 10, 110 and 111, so the offsets for
//! 1, 2 and 3 bits are 0, 1 and 4.
//!
//! The code may be incomplete. The bit strings that it leaves out are then the highest ones.

use super::parts::leaves::{LeafRule, least};
use super::parts::rarely;
use super::{Codeword, Depths, MAX_LENGTH, NO_MATCH};
use crate::bits::BitOrder;
use crate::bits::cpu::{Block, Cpu};
use crate::error::Result;
use crate::memory::{collected, filled, heap_bytes};

/// The bits that index the table of lengths.
const PREFIX_BITS: u32 = 11;

/// Marks a prefix that does not settle the length.
const SEARCH: u8 = 128;

/// The codewords of one length.
#[derive(Clone, Copy)]
struct LengthRange {
    /// The highest window that starts with a codeword of this length or a shorter one.
    last_window: u64,
    /// A codeword minus its leaf index, wrapping.
    offset: u64,
}

pub(crate) struct CanonicalRule {
    depths: Depths,
    /// A level for each length. A window that is past the last level matches nothing.
    levels: Vec<LengthRange>,
    /// A cell for each prefix of a window. If the prefix settles the codeword's length, and that is
    /// below 32, the cell is 64 minus the length: the shift that leaves only the codeword.
    /// Otherwise it is [`SEARCH`] plus the shortest length that the codeword may have.
    cells: [u8; 1 << PREFIX_BITS],
    /// The low 32 bits of each length's offset, indexed by 64 minus the length, as `cells` gives
    /// it.
    offsets: [u32; 64],
}

/// For each length, the value that its first codeword has, or would have if there were one.
fn first_codewords(depths: &Depths) -> [u64; MAX_LENGTH as usize + 1] {
    let mut firsts = [0u64; MAX_LENGTH as usize + 1];
    for length in 1..depths.longest() {
        let end = firsts[usize::from(length)] + u64::from(depths.leaves(length));
        firsts[usize::from(length) + 1] = end << 1;
    }
    firsts
}

/// The canonical codewords of `lengths`, whose counts are `depths`.
pub(crate) fn codewords(lengths: &[u8], depths: &Depths) -> Result<Vec<Codeword>> {
    let mut next = first_codewords(depths);
    collected(lengths.iter().map(|&length| {
        let bits = next[usize::from(length)];
        next[usize::from(length)] = bits.wrapping_add((length > 0).into());
        Codeword { bits, length }
    }))
}

impl CanonicalRule {
    /// The leaf index and the length of the codeword that starts `window`; else [`NO_MATCH`] and 0.
    #[inline(always)]
    fn find(&self, window: u64) -> (u32, u32) {
        let cell = usize::from(self.cells[(window >> (64 - PREFIX_BITS)) as usize]);
        let (leaf, following) = match self.offsets.get(cell) {
            Some(&offset) => (((window >> cell) as u32).wrapping_sub(offset), cell),
            None => {
                rarely();
                let (leaf, length) = self.search(window, cell as u32 - u32::from(SEARCH));
                (leaf, 64 - length as usize)
            }
        };
        (leaf, 64 - following as u32)
    }

    /// [`CanonicalRule::find`] for a codeword of at least `length` bits.
    #[inline(always)]
    fn search(&self, window: u64, mut length: u32) -> (u32, u32) {
        while let Some(level) = self.levels.get(length as usize) {
            if window <= level.last_window {
                let bits = window.wrapping_shr(length.wrapping_neg());
                return (bits.wrapping_sub(level.offset) as u32, length);
            }
            length += 1;
        }
        (NO_MATCH, 0)
    }
}

impl LeafRule for CanonicalRule {
    const ORDER: BitOrder = BitOrder::MsbFirst;

    fn new(depths: &Depths) -> Result<Self> {
        let firsts = first_codewords(depths);
        let mut levels =
            filled(LengthRange { last_window: 0, offset: 0 }, depths.longest() as usize + 1)?;
        let mut cells = [SEARCH + depths.longest() + 1; 1 << PREFIX_BITS];
        let mut prefixes = 0;
        for length in depths.lengths() {
            let first = firsts[usize::from(length)];
            let last = Codeword { bits: first + u64::from(depths.leaves(length) - 1), length };
            let last_window = last.window() | u64::MAX.unbounded_shr(length.into());
            let offset = first.wrapping_sub(depths.first_leaf(length).into());
            levels[usize::from(length)..].fill(LengthRange { last_window, offset });
            let end = (last_window >> (64 - PREFIX_BITS)) as usize + 1;
            cells[prefixes..end].fill(if length < 32 { 64 - length } else { SEARCH + length });
            if !last_window << PREFIX_BITS != 0 {
                // The last cell may already hold a shorter length.
                let cell = &mut cells[end - 1];
                *cell = if *cell < SEARCH { SEARCH + 64 - *cell } else { *cell };
            }
            prefixes = end;
        }
        let offsets = std::array::from_fn(|following| {
            levels.get(64 - following).map_or(0, |level| level.offset as u32)
        });
        Ok(Self { depths: depths.clone(), levels, cells, offsets })
    }

    fn depths(&self) -> &Depths {
        &self.depths
    }

    fn heap_bytes(&self) -> usize {
        heap_bytes(&self.levels)
    }

    #[inline]
    fn codeword(&self, length: u8, rank: u32) -> Codeword {
        let leaf = self.depths.first_leaf(length) + rank;
        Codeword { bits: self.levels[usize::from(length)].offset.wrapping_add(leaf.into()), length }
    }

    #[inline]
    fn leaf(&self, window: u64) -> (u32, u8) {
        // Only the highest bit strings match nothing. So if a window that was padded with zeros
        // matches nothing, no other input after its first bit could have made it match.
        let (leaf, length) = self.find(window);
        (if length == 0 { 1 } else { leaf }, length as u8)
    }

    #[inline(always)]
    fn to_words<C: Cpu>(&self, cpu: C, batch: &mut [Block]) {
        // For each length in the batch: its first leaf, and how much the offset and the length rise
        // there.
        let (mut steps, mut count, mut before) = ([(0, 0, 0); 32], 0, (0, 0));
        for length in self.depths.lengths_from_leaf(least(cpu, batch)) {
            let now = (self.levels[usize::from(length)].offset as u32, u32::from(length));
            steps[count] =
                (self.depths.first_leaf(length), now.0.wrapping_sub(before.0), now.1 - before.1);
            (count, before) = (count + 1, now);
        }
        for block in batch {
            let leaves = cpu.load(block);
            let (mut offsets, mut lengths) = (cpu.splat(0), cpu.splat(0));
            for &(first, offset, length) in &steps[..count] {
                let reached = cpu.at_least(leaves, first);
                offsets = cpu.add_where(reached, offsets, cpu.splat(offset));
                lengths = cpu.add_where(reached, lengths, cpu.splat(length));
            }
            let bits = cpu.add(leaves, offsets);
            // Put a marker bit after the codeword and move both to the top. Reversed, that is its
            // word.
            let marked = cpu.add(cpu.add(bits, bits), cpu.splat(1));
            let windows = cpu.shl(marked, cpu.sub(cpu.splat(31), lengths));
            let holes = cpu.at_least(leaves, self.depths.used());
            *block = cpu.to_block(cpu.choose(holes, cpu.splat(0), windows));
            for word in block {
                *word = word.reverse_bits();
            }
        }
    }

    #[inline(always)]
    fn step(&self, window: u64) -> (u32, u32) {
        self.find(window)
    }

    fn leaf_of(&self, codeword: Codeword) -> u32 {
        codeword.bits.wrapping_sub(self.levels[usize::from(codeword.length)].offset) as u32
    }
}
