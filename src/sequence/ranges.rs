//! The codewords of a range of elements, with their counts.
//!
//! A range of one level splits into four ranges on the next, one for each digit. Following those
//! that are not empty reaches each distinct codeword once, and the width of its range is its count.
//! A range is never wider than its parent, so taking the widest first reaches the codewords in
//! order of frequency.
//!
//! For example, the elements 11.00, 00, 11.10 and 00 split into a range of two under 00, which is a
//! whole codeword, and a range of two under 11, which splits again into two ranges of one.
//!
//! Time: eight ranks, in two cache lines, for each node that is opened.

use std::collections::BinaryHeap;

use super::matrix::{WaveletMatrix, depth_of};
use super::shape::MAX_DEPTH;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::Codeword;

/// The elements of a range whose codewords share a prefix. Ranges compare by their counts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct PrefixRange {
    count: u64,
    /// Whether the prefix is a whole codeword.
    is_leaf: bool,
    start: u64,
    bits: u64,
    length: u8,
}

impl PrefixRange {
    fn prefix(self) -> Codeword {
        Codeword { bits: self.bits, length: self.length }
    }
}

impl WaveletMatrix {
    /// The `count` elements from `start`, under the empty prefix.
    fn whole(&self, start: u64, count: u64) -> PrefixRange {
        // A sequence of one symbol has no levels, and its range is at once that symbol's leaf.
        let is_leaf = self.levels.is_empty();
        PrefixRange { count, is_leaf, start, bits: 0, length: u8::from(is_leaf) }
    }

    /// The elements of `part` that go on with `digit`.
    #[inline(always)]
    fn child(&self, part: PrefixRange, digit: usize) -> PrefixRange {
        let level = &self.levels[depth_of(part.prefix())];
        let start = self.step_down(level, digit, part.start);
        let end = self.step_down(level, digit, part.start + part.count);
        self.digits.prefetch_rank(start);
        PrefixRange {
            count: end - start,
            is_leaf: start < level.end,
            start,
            bits: part.bits << 2 | digit as u64,
            length: part.length + 2,
        }
    }

    /// Calls `visit` with each distinct codeword of the `count` elements from `start`, and its
    /// count.
    #[inline(always)]
    pub(super) fn for_each_distinct(
        &self,
        start: u64,
        count: u64,
        mut visit: impl FnMut(Codeword, u64) -> Result<()>,
    ) -> Result<()> {
        // The search goes depth first, and each level leaves at most three ranges waiting.
        let mut waiting = [PrefixRange::default(); 3 * MAX_DEPTH + 1];
        waiting[0] = self.whole(start, count);
        let mut waiting_count = usize::from(count != 0);
        while waiting_count != 0 {
            waiting_count -= 1;
            let part = waiting[waiting_count];
            if part.is_leaf {
                visit(part.prefix(), part.count)?;
                continue;
            }
            for digit in 0..4 {
                let child = self.child(part, digit);
                waiting[waiting_count] = child;
                waiting_count += usize::from(child.count != 0);
            }
        }
        Ok(())
    }

    /// As `for_each_distinct`, but only for the `most` most frequent codewords and any that tie
    /// with the last of them.
    #[inline(always)]
    pub(super) fn for_each_frequent(
        &self,
        start: u64,
        count: u64,
        mut most: usize,
        mut visit: impl FnMut(Codeword, u64) -> Result<()>,
    ) -> Result<()> {
        let mut waiting = BinaryHeap::new();
        let mut next = Some(self.whole(start, count)).filter(|_| most != 0);
        let mut least_count = 1;
        while let Some(part) = next.filter(|part| part.count >= least_count) {
            if part.is_leaf {
                visit(part.prefix(), part.count)?;
                most = most.saturating_sub(1);
                if most == 0 {
                    least_count = part.count;
                }
            } else {
                waiting.try_reserve(4).map_err(|_| {
                    Error::new(ErrorKind::Memory, "out of memory: cannot hold the open ranges")
                })?;
                for digit in 0..4 {
                    let child = self.child(part, digit);
                    if child.count >= least_count {
                        waiting.push(child);
                    }
                }
            }
            next = waiting.pop();
        }
        Ok(())
    }
}
