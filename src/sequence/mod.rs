//! Compressed sequences: a Huffman-shaped wavelet matrix whose code is held as `matrix-compact`.
//!
//! This file checks arguments and turns symbols into codewords and back; the matrix sees only
//! codewords. Each query's body is compiled once for each kernel.

mod batch;
mod build;
mod count;
mod digits;
mod matrix;
mod ranges;
mod shape;
mod stored;

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;

use crate::bits::cpu::dispatch;
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::schemes::Codeword;
use batch::BATCH_QUERIES;
use matrix::WaveletMatrix;

/// A sequence of `u32` symbols, held near its entropy and queried in place.
///
/// Positions and ranks count from 0. A query takes one step for each two bits of its symbol's
/// codeword, so common symbols are the quickest. Batches overlap their cache misses and run several
/// times as fast as single queries. A sequence never changes, so threads share it freely.
///
/// ```
/// use prefixcode::Sequence;
///
/// let sequence = Sequence::build(&[7, 4_000_000_000, 7, 3, 7, 3])?;
/// assert_eq!(sequence.access(1)?, 4_000_000_000);
/// assert_eq!(sequence.rank(7, 4)?, 2);
/// assert_eq!(sequence.select(3, 1)?, 5);
/// assert_eq!(sequence.most_frequent(2..6, 1)?, [(3, 2)]);
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub struct Sequence {
    code: Code,
    matrix: WaveletMatrix,
    distinct: usize,
}

impl Sequence {
    /// Compresses `symbols`, which may be any ids or none. The memory needed depends on how many
    /// ids occur, and not on their size.
    pub fn build(symbols: &[u32]) -> Result<Self> {
        let (code, matrix, distinct) = build::build(symbols)?;
        Ok(Self { code, matrix, distinct })
    }

    /// The number of elements.
    pub fn len(&self) -> u64 {
        self.matrix.len
    }

    /// Whether there is no element.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many different symbols occur.
    pub fn distinct(&self) -> usize {
        self.distinct
    }

    /// Every byte that the sequence keeps, its code included.
    pub fn memory(&self) -> usize {
        size_of::<Self>() - size_of::<Code>() + self.code.memory() + self.matrix.heap_bytes()
    }

    /// The symbol at `position`.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] unless `position < len()`.
    pub fn access(&self, position: u64) -> Result<u32> {
        self.check_below_len(position)?;
        let window = dispatch!(|_cpu| self.matrix.access(position));
        Ok(self.code.decode_window(window).0)
    }

    /// How often `symbol` occurs before `position`; 0 for one that never occurs.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] unless `position <= len()`.
    pub fn rank(&self, symbol: u32, position: u64) -> Result<u64> {
        self.check_at_most_len(position)?;
        self.matrix.digits.prefetch_rank(position);
        let Ok(codeword) = self.code.codeword(symbol) else { return Ok(0) };
        Ok(dispatch!(|_cpu| self.matrix.rank(codeword, position)))
    }

    /// Where occurrence number `rank` of `symbol` is.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if there is none.
    pub fn select(&self, symbol: u32, rank: u64) -> Result<u64> {
        let codeword = self.code.codeword(symbol).ok().filter(|_| rank < self.len());
        codeword
            .and_then(|codeword| dispatch!(|cpu| self.matrix.select(cpu, codeword, rank)))
            .ok_or_else(|| no_occurrence(symbol, rank))
    }

    /// [`Sequence::access`] for each of `positions`.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if any query fails or the slices differ in length, here and in the
    /// other batches. The output may then be partly written.
    pub fn access_batch(&self, positions: &[u64], symbols: &mut [u32]) -> Result<()> {
        check_same_length(positions.len(), symbols.len())?;
        for (positions, symbols) in
            positions.chunks(BATCH_QUERIES).zip(symbols.chunks_mut(BATCH_QUERIES))
        {
            positions.iter().try_for_each(|&position| self.check_below_len(position))?;
            let mut codewords = [Codeword::NONE; BATCH_QUERIES];
            dispatch!(|_cpu| self.matrix.access_batch(positions, &mut codewords));
            self.code.symbols_of(&codewords[..symbols.len()], symbols);
        }
        Ok(())
    }

    /// [`Sequence::rank`] for each of `symbols` with its position.
    pub fn rank_batch(&self, symbols: &[u32], positions: &[u64], ranks: &mut [u64]) -> Result<()> {
        self.for_each_batch(symbols, positions, ranks, |_, codewords, positions, ranks| {
            positions.iter().try_for_each(|&position| self.check_at_most_len(position))?;
            dispatch!(|_cpu| self.matrix.rank_batch(codewords, positions, ranks));
            Ok(())
        })
    }

    /// [`Sequence::select`] for each of `symbols` with its rank.
    pub fn select_batch(
        &self,
        symbols: &[u32],
        ranks: &[u64],
        positions: &mut [u64],
    ) -> Result<()> {
        self.for_each_batch(symbols, ranks, positions, |symbols, codewords, ranks, positions| {
            let cannot_occur =
                |index: &usize| codewords[*index].length == 0 || ranks[*index] >= self.len();
            let outcome = match (0..ranks.len()).find(cannot_occur) {
                Some(index) => Err(index),
                None => dispatch!(|cpu| self.matrix.select_batch(cpu, codewords, ranks, positions)),
            };
            outcome.map_err(|index| no_occurrence(symbols[index], ranks[index]))
        })
    }

    /// Fills `symbols` with the elements from `start` on.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if they reach past the end.
    pub fn extract(&self, mut start: u64, symbols: &mut [u32]) -> Result<()> {
        self.check_at_most_len(start)?;
        if symbols.len() as u64 > self.len() - start {
            let text = "{} elements from position {} reach past the end of a sequence of {}";
            return Err(argument(text).with(symbols.len()).with(start).with(self.len()));
        }
        for symbols in symbols.chunks_mut(BATCH_QUERIES) {
            let positions: [_; BATCH_QUERIES] =
                std::array::from_fn(|at| start.wrapping_add(at as u64));
            self.access_batch(&positions[..symbols.len()], symbols)?;
            start += symbols.len() as u64;
        }
        Ok(())
    }

    /// The distinct symbols of `range`, ascending, each with its count there. The time follows
    /// their number, not the size of the range.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] unless `range.start <= range.end <= len()`.
    pub fn counts(&self, range: Range<u64>) -> Result<Vec<(u32, u64)>> {
        let (start, count) = self.checked_range(range)?;
        let mut found = Vec::new();
        let keep = |codeword, count| memory::push(&mut found, (codeword, count));
        dispatch!(|_cpu| self.matrix.for_each_distinct(start, count, keep))?;
        let mut counts = self.with_symbols(&found)?;
        counts.sort_unstable_by_key(|&(symbol, _)| symbol);
        Ok(counts)
    }

    /// The `k` most frequent symbols of `range`, or all if there are fewer, each with its count
    /// there: the most frequent first, and among equals the smallest.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] unless `range.start <= range.end <= len()`.
    pub fn most_frequent(&self, range: Range<u64>, k: usize) -> Result<Vec<(u32, u64)>> {
        let (start, count) = self.checked_range(range)?;
        let mut found = Vec::new();
        let keep = |codeword, count| memory::push(&mut found, (codeword, count));
        dispatch!(|_cpu| self.matrix.for_each_frequent(start, count, k, keep))?;
        let mut counts = self.with_symbols(&found)?;
        counts.sort_unstable_by_key(|&(symbol, count)| (Reverse(count), symbol));
        memory::copied(&counts[..k.min(counts.len())])
    }

    /// Splits the queries into batches, and calls `run` with each batch's symbols, their codewords,
    /// its positions or ranks, and the room for its answers.
    fn for_each_batch(
        &self,
        symbols: &[u32],
        numbers: &[u64],
        answers: &mut [u64],
        run: impl Fn(&[u32], &[Codeword], &[u64], &mut [u64]) -> Result<()>,
    ) -> Result<()> {
        check_same_length(symbols.len(), numbers.len())?;
        check_same_length(symbols.len(), answers.len())?;
        let mut codewords = [Codeword::NONE; BATCH_QUERIES];
        let queries = symbols.chunks(BATCH_QUERIES).zip(numbers.chunks(BATCH_QUERIES));
        for ((symbols, numbers), answers) in queries.zip(answers.chunks_mut(BATCH_QUERIES)) {
            let codewords = &mut codewords[..symbols.len()];
            self.code.codewords_of(symbols, codewords);
            run(symbols, codewords, numbers, answers)?;
        }
        Ok(())
    }

    /// A copy of `found` in which each codeword is replaced by its symbol.
    fn with_symbols(&self, found: &[(Codeword, u64)]) -> Result<Vec<(u32, u64)>> {
        let codewords = memory::collected(found.iter().map(|&(codeword, _)| codeword))?;
        let mut symbols = memory::filled(0, found.len())?;
        self.code.symbols_of(&codewords, &mut symbols);
        memory::collected(symbols.into_iter().zip(found.iter().map(|&(_, count)| count)))
    }

    #[inline]
    fn check_below_len(&self, position: u64) -> Result<()> {
        if position < self.len() { Ok(()) } else { Err(self.past_end(position)) }
    }

    #[inline]
    fn check_at_most_len(&self, position: u64) -> Result<()> {
        if position <= self.len() { Ok(()) } else { Err(self.past_end(position)) }
    }

    /// The start and the size of `range`.
    fn checked_range(&self, Range { start, end }: Range<u64>) -> Result<(u64, u64)> {
        self.check_at_most_len(end)?;
        let backward =
            || argument("the range starts at {}, after its end at {}").with(start).with(end);
        Ok((start, end.checked_sub(start).ok_or_else(backward)?))
    }

    #[cold]
    fn past_end(&self, position: u64) -> Error {
        argument("position {} is past the end of a sequence of {}").with(position).with(self.len())
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Sequence")
            .field("len", &self.len())
            .field("distinct", &self.distinct)
            .field("memory", &self.memory())
            .finish_non_exhaustive()
    }
}

fn argument(text: &'static str) -> Error {
    Error::new(ErrorKind::Argument, text)
}

#[cold]
fn no_occurrence(symbol: u32, rank: u64) -> Error {
    argument("symbol {} has no occurrence number {}").with(symbol).with(rank)
}

fn check_same_length(first: usize, second: usize) -> Result<()> {
    if first == second {
        return Ok(());
    }
    Err(argument("the slices of a batch have {} and {} elements").with(first).with(second))
}
