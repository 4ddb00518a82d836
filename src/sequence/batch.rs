//! Takes many queries through the wavelet matrix together, one level at a time.
//!
//! A single query is a chain of cache misses, each of which waits for the one before. In a batch,
//! each step prefetches what that query will read on the next level, and all the other queries take
//! their step while that memory arrives.
//!
//! No branch depends on a single query, since it would be mispredicted often. Access learns a
//! codeword's length only at its end, so it drops finished queries from its list as it goes. Rank
//! and select know the lengths ahead and sort the queries deepest first, so those still active on a
//! level are always a prefix of the list. For example, codewords of 1, 3 and 2 digits are ordered
//! 3, 2, 1; level 0 then takes all three queries, level 1 the first two, and level 2 the first.

use super::matrix::{WaveletMatrix, depth_of, digit_at};
use super::shape::MAX_DEPTH;
use crate::bits::cpu::Cpu;
use crate::schemes::Codeword;

/// The most queries in a batch. Few of them reach the last levels, and those few must still be
/// enough to hide a cache miss.
pub(super) const BATCH_QUERIES: usize = 256;

/// One rank or select query on its way through the levels.
#[derive(Clone, Copy, Default)]
struct Walk {
    /// The codeword, at the top of 64 bits.
    bits: u64,
    position: u64,
    /// For rank, where the codeword's node starts.
    start: u64,
    /// The query's place in the batch.
    index: usize,
}

/// The queries of a batch, the deepest codewords first.
struct ByDepth {
    queries: [Walk; BATCH_QUERIES],
    /// For each depth, how many of the queries have a digit there.
    on_level: [usize; MAX_DEPTH + 1],
}

impl ByDepth {
    #[inline(always)]
    fn new() -> Self {
        Self { queries: [Walk::default(); BATCH_QUERIES], on_level: [0; MAX_DEPTH + 1] }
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
                Walk { bits: codeword.window(), position: position_of(index), start: 0, index };
            *place += 1;
        }
    }

    #[inline(always)]
    fn on_level(&mut self, depth: usize) -> &mut [Walk] {
        &mut self.queries[..self.on_level[depth]]
    }
}

impl WaveletMatrix {
    /// The codeword at each of up to [`BATCH_QUERIES`] `positions`, which are below `len`.
    #[inline(always)]
    pub(super) fn access_batch(
        &self,
        positions: &[u64],
        codewords: &mut [Codeword; BATCH_QUERIES],
    ) {
        let mut live = [(0u64, 0u8); BATCH_QUERIES];
        for (index, &position) in positions.iter().enumerate() {
            self.digits.prefetch_rank(position);
            live[index] = (position, index as u8);
            // A sequence of one symbol has no levels, and this is then already its codeword.
            codewords[index] = Codeword { bits: 0, length: 1 };
        }
        let mut live_count = positions.len();
        for (depth, level) in self.levels.iter().enumerate() {
            let mut kept = 0;
            for turn in 0..live_count {
                let (position, index) = live[turn % BATCH_QUERIES];
                let digit = self.digits.get(position);
                let below = self.step_down(level, digit, position);
                let goes_on = below >= level.end;
                self.digits.prefetch_rank(std::hint::select_unpredictable(goes_on, below, 0));
                let codeword = &mut codewords[usize::from(index)];
                codeword.bits = codeword.bits << 2 | digit as u64;
                codeword.length = 2 * depth as u8 + 2;
                live[kept % BATCH_QUERIES] = (below, index);
                kept += usize::from(goes_on);
            }
            live_count = kept;
        }
    }

    /// How often each of up to [`BATCH_QUERIES`] `codewords` occurs before its position, which is
    /// at most `len`. A codeword of length 0 occurs nowhere.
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
                query.position = self.step_down(level, digit, query.position);
                query.start = self.step_down(level, digit, query.start);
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

    /// Sets `positions[i]` to where occurrence number `ranks[i]` of `codewords[i]` is, for up to
    /// [`BATCH_QUERIES`] ranks below `len`. The error is the index of a query that has no answer.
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
                query.position = self.step_down(level, digit_at(query.bits, depth), query.position);
                if turn < going_on {
                    digits.prefetch_rank(query.position);
                }
            }
        }
        for query in &mut batch.queries[..codewords.len()] {
            query.position += ranks[query.index];
        }
        let mut spans = [[0; 2]; BATCH_QUERIES];
        for (depth, level) in self.levels.iter().enumerate().rev() {
            // A select has three dependent loads, so it is split into four passes, each of which
            // prefetches for the next. Between them, a query's `position` holds the rank to select.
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
