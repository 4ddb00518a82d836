//! Many queries through the matrix together, level by level.
//!
//! One query is a chain of cache misses. Here each step prefetches what the query's next step reads,
//! and all the other queries take their turn before that comes. No branch depends on a single
//! query: access drops the finished ones as it goes, while rank and select know the depths ahead
//! and sort by them, so that the queries on a level are always the first so many.

use super::matrix::{Matrix, depth_of, digit_at};
use super::shape::MAX_DEPTH;
use crate::bits::cpu::Cpu;
use crate::schemes::Codeword;

/// The most queries in flight: enough to hide a miss on the last levels, which few of them reach.
pub(super) const BATCH: usize = 256;

#[derive(Clone, Copy, Default)]
struct Query {
    /// The codeword, or what is known of it.
    bits: u64,
    position: u64,
    /// For rank, where the codeword's node starts.
    start: u64,
    /// The query's place in the batch.
    index: usize,
}

/// The queries of a batch, the deepest codewords first.
struct ByDepth {
    queries: [Query; BATCH],
    /// By depth: how many of the queries have a digit there.
    on_level: [usize; MAX_DEPTH + 1],
}

impl ByDepth {
    #[inline(always)]
    fn new() -> Self {
        Self { queries: [Query::default(); BATCH], on_level: [0; MAX_DEPTH + 1] }
    }

    #[inline(always)]
    fn fill(&mut self, codewords: &[Codeword], position_of: impl Fn(usize) -> u64) {
        let mut with_depth = [0; MAX_DEPTH + 1];
        for &codeword in codewords {
            with_depth[depth_of(codeword)] += 1;
        }
        for depth in (0..MAX_DEPTH).rev() {
            self.on_level[depth] = self.on_level[depth + 1] + with_depth[depth + 1];
        }
        let mut next = self.on_level;
        for (index, &codeword) in codewords.iter().enumerate() {
            let place = &mut next[depth_of(codeword)];
            self.queries[*place] =
                Query { bits: codeword.window(), position: position_of(index), start: 0, index };
            *place += 1;
        }
    }

    #[inline(always)]
    fn on_level(&mut self, depth: usize) -> &mut [Query] {
        &mut self.queries[..self.on_level[depth]]
    }
}

impl Matrix {
    /// The codeword at each of up to [`BATCH`] `positions`, which are below `len`.
    #[inline(always)]
    pub(super) fn access_batch(&self, positions: &[u64], codewords: &mut [Codeword; BATCH]) {
        let mut live = [(0u64, 0u8); BATCH];
        for (index, &position) in positions.iter().enumerate() {
            self.digits.prefetch_rank(position);
            live[index] = (position, index as u8);
            // Without levels, this is the lone symbol's codeword.
            codewords[index] = Codeword { bits: 0, length: 1 };
        }
        let mut live_count = positions.len();
        for (depth, level) in self.levels.iter().enumerate() {
            let mut kept = 0;
            for turn in 0..live_count {
                let (position, index) = live[turn % BATCH];
                let digit = self.digits.get(position);
                let below = self.down(level, digit, position);
                let goes_on = below >= level.end;
                self.digits.prefetch_rank(std::hint::select_unpredictable(goes_on, below, 0));
                let codeword = &mut codewords[usize::from(index)];
                codeword.bits = codeword.bits << 2 | digit as u64;
                codeword.length = 2 * depth as u8 + 2;
                live[kept % BATCH] = (below, index);
                kept += usize::from(goes_on);
            }
            live_count = kept;
        }
    }

    /// How often each of up to [`BATCH`] `codewords` occurs before its position, which is at most
    /// `len`. A codeword of length 0 occurs nowhere.
    #[inline(always)]
    pub(super) fn rank_batch(&self, codewords: &[Codeword], positions: &[u64], ranks: &mut [u64]) {
        let mut batch = ByDepth::new();
        batch.fill(codewords, |index| {
            self.digits.prefetch_rank(positions[index]);
            if codewords[index].length == 0 { 0 } else { positions[index] }
        });
        for (depth, level) in self.levels.iter().enumerate() {
            let going_on = batch.on_level[depth + 1];
            for (turn, query) in batch.on_level(depth).iter_mut().enumerate() {
                let digit = digit_at(query.bits, depth);
                query.position = self.down(level, digit, query.position);
                query.start = self.down(level, digit, query.start);
                if turn < going_on {
                    self.digits.prefetch_rank(query.position);
                    self.digits.prefetch_rank(query.start);
                }
            }
        }
        for query in &batch.queries[..codewords.len()] {
            ranks[query.index] = query.position - query.start;
        }
    }

    /// Where the occurrence of each of up to [`BATCH`] `codewords` with its rank, which is below
    /// `len`, is. The error is the index of a query that has no answer.
    #[inline(always)]
    pub(super) fn select_batch(
        &self,
        cpu: impl Cpu,
        codewords: &[Codeword],
        ranks: &[u64],
        positions: &mut [u64],
    ) -> Result<(), usize> {
        let digits = &self.digits;
        let mut batch = ByDepth::new();
        batch.fill(codewords, |_| 0);
        for (depth, level) in self.levels.iter().enumerate() {
            let going_on = batch.on_level[depth + 1];
            for (turn, query) in batch.on_level(depth).iter_mut().enumerate() {
                query.position = self.down(level, digit_at(query.bits, depth), query.position);
                if turn < going_on {
                    digits.prefetch_rank(query.position);
                }
            }
        }
        for query in &mut batch.queries[..codewords.len()] {
            query.position += ranks[query.index];
        }
        let mut spans = [[0; 2]; BATCH];
        for (depth, level) in self.levels.iter().enumerate().rev() {
            // Until the last pass, a query's `position` is the rank to select.
            let queries = batch.on_level(depth);
            for query in queries.iter_mut() {
                let digit = digit_at(query.bits, depth);
                query.position = level.rank_to_select(digit, query.position).ok_or(query.index)?;
                digits.prefetch_sample(digit, query.position);
            }
            for (query, span) in queries.iter().zip(&mut spans) {
                *span = digits.sampled_span(digit_at(query.bits, depth), query.position);
                digits.prefetch_span(*span);
            }
            for (query, span) in queries.iter().zip(&mut spans) {
                span[0] = digits.find_line(digit_at(query.bits, depth), query.position, *span);
                digits.prefetch_line(span[0]);
            }
            for (query, span) in queries.iter_mut().zip(&spans) {
                let digit = digit_at(query.bits, depth);
                query.position = digits.select_in_line(cpu, digit, query.position, span[0]);
            }
        }
        for query in &batch.queries[..codewords.len()] {
            positions[query.index] = query.position;
        }
        Ok(())
    }
}
