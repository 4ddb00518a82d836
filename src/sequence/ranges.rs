//! The codewords of a range of elements, with their counts.
//!
//! A range on one level splits into four on the next, one a digit. Following those that are not
//! empty reaches each distinct codeword once, and the width of its range is its count. Taking the
//! widest range first reaches them in order of frequency.
//!
//! Time: eight ranks, in two cache lines, for each node that is opened.

use std::collections::BinaryHeap;

use super::matrix::{Matrix, depth_of};
use super::shape::MAX_DEPTH;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::Codeword;

/// The elements of a range whose codewords share a prefix. Parts compare by their counts first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    count: u64,
    /// Whether the prefix is a whole codeword.
    is_leaf: bool,
    start: u64,
    bits: u64,
    length: u8,
}

impl Part {
    fn prefix(self) -> Codeword {
        Codeword { bits: self.bits, length: self.length }
    }
}

impl Matrix {
    fn whole(&self, start: u64, count: u64) -> Part {
        // Without levels, the prefix is the lone symbol's codeword.
        let is_leaf = self.levels.is_empty();
        Part { count, is_leaf, start, bits: 0, length: u8::from(is_leaf) }
    }

    /// The elements of `part` that go on with `digit`.
    #[inline(always)]
    fn child(&self, part: Part, digit: usize) -> Part {
        let level = &self.levels[depth_of(part.prefix())];
        let start = self.down(level, digit, part.start);
        let end = self.down(level, digit, part.start + part.count);
        self.digits.prefetch_rank(start);
        Part {
            count: end - start,
            is_leaf: start < level.end,
            start,
            bits: part.bits << 2 | digit as u64,
            length: part.length + 2,
        }
    }

    /// Calls `visit` with each distinct codeword of the `count` elements from `start`, and its count.
    #[inline(always)]
    pub(super) fn for_each_distinct(
        &self,
        start: u64,
        count: u64,
        mut visit: impl FnMut(Codeword, u64) -> Result<()>,
    ) -> Result<()> {
        let mut waiting = [Part::default(); 3 * MAX_DEPTH + 1];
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

    /// The same for the `most` most frequent codewords, and any that tie with the last of them.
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
