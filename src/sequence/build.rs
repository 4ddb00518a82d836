//! From symbols to their code and their matrix.
//!
//! The counts of the symbols tell how many elements pass through each node of the code tree, and so
//! where each node starts in the matrix. One pass over the symbols then writes every digit straight
//! to its place, with no copy of the sequence to sort level by level.
//!
//! Space, beyond the input and the result: under 100 bytes for each distinct symbol, however large
//! the ids are, and less than 1 MiB besides.

use super::count;
use super::digits::{LongDigits, LongDigitsBuilder};
use super::matrix::{WaveletMatrix, digit_at};
use super::shape::{self, DIGIT_ORDER, MAX_DEPTH, TreeShape};
use crate::bits::BitOrder;
use crate::code::{Code, Description};
use crate::error::Result;
use crate::memory;
use crate::schemes::{Codeword, Scheme};

/// How many elements go down the levels together, so that their cache misses overlap.
const BLOCK_ELEMENTS: usize = 1024;

/// The code for `symbols`, their matrix, and how many of them are distinct.
pub(super) fn build(symbols: &[u32]) -> Result<(Code, WaveletMatrix, usize)> {
    let mut used = count::distinct(symbols)?;
    let distinct = used.len();
    add_fillers(&mut used)?;
    let ids = memory::collected(used.iter().map(|&(id, _)| id))?;
    let weights = memory::collected(used.iter().map(|&(_, weight)| weight))?;
    drop(used);

    let lengths = shape::lengths(&weights)?;
    let shape = TreeShape::of(&lengths)?;
    let mut nodes = NodeCursors::new(&shape, &lengths, &weights)?;
    drop(weights);
    let has_gaps = ids.last().is_some_and(|&last| last as usize >= ids.len());
    let code = Code::assemble(Description {
        scheme: Scheme::MatrixCompact,
        bit_order: BitOrder::MsbFirst,
        parameter: None,
        ids: has_gaps.then_some(ids),
        lengths,
        codewords: None,
    })?;

    let mut builder = LongDigitsBuilder::zeros(nodes.digit_count)?;
    let mut codewords = [Codeword::NONE; BLOCK_ELEMENTS];
    for block in symbols.chunks(BLOCK_ELEMENTS) {
        let codewords = &mut codewords[..block.len()];
        code.codewords_of(block, codewords);
        nodes.write(&shape, codewords, &mut builder);
    }
    let matrix = WaveletMatrix::new(LongDigits::index(builder)?, &shape, symbols.len() as u64)?;
    Ok((code, matrix, distinct))
}

/// Adds the leaves of weight 0 that complete the 4-ary tree, under the smallest ids that do not
/// occur.
fn add_fillers(used: &mut Vec<(u32, u64)>) -> Result<()> {
    for _ in 0..shape::fillers(used.len()) {
        let gap = (0..used.len()).find(|&id| used[id].0 as usize != id).unwrap_or(used.len());
        memory::grow(used, 1)?;
        used.insert(gap, (gap as u32, 0));
    }
    Ok(())
}

/// A place to write for each internal node of the code tree, by depth and then in the matrix's
/// order.
struct NodeCursors {
    /// Where each node's next digit goes.
    cursors: Vec<u64>,
    /// For each depth, the index in `cursors` of its first node.
    first: [usize; MAX_DEPTH + 1],
    digit_count: u64,
}

impl NodeCursors {
    fn new(shape: &TreeShape, lengths: &[u8], weights: &[u64]) -> Result<Self> {
        let mut first = [0; MAX_DEPTH + 1];
        for depth in 0..MAX_DEPTH {
            first[depth + 1] = first[depth] + shape.internal[depth] as usize;
        }
        let parent = |depth: usize, node| first[depth - 1] + shape.parent(depth, node).0 as usize;
        let mut sizes = memory::filled(0, first[MAX_DEPTH])?;
        // The leaves of a depth are in the order of their symbols.
        let mut next_leaf = [0; MAX_DEPTH + 1];
        for (&length, &weight) in lengths.iter().zip(weights).filter(|_| shape.height != 0) {
            let depth = usize::from(length / 2);
            sizes[parent(depth, next_leaf[depth])] += weight;
            next_leaf[depth] += 1;
        }
        for depth in (1..shape.height).rev() {
            for node in 0..shape.internal[depth] {
                let size = sizes[first[depth] + node as usize];
                sizes[parent(depth, shape.leaves[depth] + node)] += size;
            }
        }
        // Each node starts where those before it end.
        let mut digit_count = 0;
        for size in &mut sizes {
            digit_count += std::mem::replace(size, digit_count);
        }
        Ok(Self { cursors: sizes, first, digit_count })
    }

    /// Appends the digits of up to [`BLOCK_ELEMENTS`] `codewords` to the nodes on their paths.
    fn write(
        &mut self,
        shape: &TreeShape,
        codewords: &[Codeword],
        builder: &mut LongDigitsBuilder,
    ) {
        // The codewords that have not ended, each with the number of the node that it has reached
        // among the internal nodes of the depth.
        let mut live = [(0, 0); BLOCK_ELEMENTS];
        for (entry, codeword) in live.iter_mut().zip(codewords) {
            entry.0 = codeword.window();
        }
        let mut live_count = codewords.len();
        for depth in 0..shape.height {
            let cursors = &mut self.cursors[self.first[depth]..];
            let leaves_below = shape.leaves[depth + 1];
            let mut kept = 0;
            for turn in 0..live_count {
                let (window, node): (u64, u64) = live[turn];
                let digit = digit_at(window, depth);
                builder.set(cursors[node as usize], digit);
                cursors[node as usize] += 1;
                let child = DIGIT_ORDER[digit] as u64 * shape.internal[depth] + node;
                live[kept] = (window, child.wrapping_sub(leaves_below));
                kept += usize::from(child >= leaves_below);
            }
            live_count = kept;
        }
    }
}
