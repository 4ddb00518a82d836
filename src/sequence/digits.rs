//! A string of up to 2^40 base-4 digits with rank and select, for queries that miss the cache.
//!
//! The digits lie in [`Line`]s, which do the counting within a line. This file adds the counts up
//! to each line. They are kept modulo 2^16, with the full counts once for every 2^16 digits. A rank
//! is always less than 2^16 past its full count, so the two together give it exactly. For example,
//! a short count of 5 after a full count of 65,530 means 65,541.
//!
//! Select starts from a sample of the line of every 1024th occurrence. Between two samples the
//! counts differ by far less than 2^15, so comparing the short counts is enough to find the line.
//!
//! `bits::Digits` puts another index on the same lines, with 32-bit positions and an array of
//! counts for each digit, so that select can compare 32 of them at once. Here the four counts of a
//! line lie together instead. Their address then follows from the position alone, so they can be
//! fetched before the digit is known.
//!
//! Both indexes pay their way. In a chain of dependent queries on 2^29 random digits, this one
//! takes 0.6 of the other's time for access and 0.7 for select. On 2^20 digits, which fit the
//! cache, the other's select takes 0.8 of this one's. To time them, run `cargo test --release --lib
//! time_both_indexes -- --ignored --nocapture`.
//!
//! Space: 2.29 bits a digit. Time: one round of cache misses for rank, and three for select.

use std::hint::select_unpredictable;

use crate::bits::cpu::{Cpu, Line, Portable};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

const LINE_DIGITS: u64 = 256;
const LINES_PER_BASE: usize = 256;
const SAMPLE_STEP: u64 = 1024;

/// The most digits, which is set by the 32 bits in which a sample holds the number of its line.
const MAX_DIGITS: u64 = (1 << 40) - 1;

/// The search between two samples halves its range this many times without a branch.
const FIXED_HALVINGS: u32 = 5;

/// The digits alone, while they are being written. All start as 0.
pub(super) struct LongDigitsBuilder {
    /// The lines have room for one digit more than `len`, so that rank works at position `len`.
    lines: Vec<Line>,
    len: u64,
}

impl LongDigitsBuilder {
    pub(super) fn zeros(len: u64) -> Result<Self> {
        let line_count = usize::try_from(len / LINE_DIGITS + 1).ok().filter(|_| len <= MAX_DIGITS);
        let Some(line_count) = line_count else {
            let text = "the sequence takes {} pairs of bits, but the limit is {}";
            return Err(Error::new(ErrorKind::Limit, text).with(len).with(MAX_DIGITS));
        };
        Ok(Self { lines: memory::filled(Line::default(), line_count)?, len })
    }

    /// Writes the digit at `position`, which must still be 0.
    #[inline(always)]
    pub(super) fn set(&mut self, position: u64, digit: usize) {
        self.lines[line_of(position)].set(position as u8, digit as u8);
    }

    /// Sets the low bits (`plane` 0) or the high bits (`plane` 1) of the digits, 64 to a word.
    pub(super) fn set_plane(&mut self, plane: usize, words: impl Iterator<Item = u64>) {
        for (index, word) in words.enumerate() {
            *self.lines[index / 4].bits_mut(plane, index % 4) = word;
        }
    }
}

/// The digits with their indexes.
pub(super) struct LongDigits {
    lines: Vec<Line>,
    len: u64,
    /// How often each digit occurs before each line and before the end of the last, modulo 2^16.
    counts: Vec<[u16; 4]>,
    /// The counts in full, for every [`LINES_PER_BASE`]th line.
    bases: Vec<[u64; 4]>,
    /// For each digit, the line of every [`SAMPLE_STEP`]th occurrence, then the last line.
    samples: [Vec<u32>; 4],
}

impl LongDigits {
    pub(super) fn index(LongDigitsBuilder { lines, len }: LongDigitsBuilder) -> Result<Self> {
        let mut counts = memory::reserved(lines.len() + 1)?;
        let mut bases = memory::reserved(lines.len().div_ceil(LINES_PER_BASE))?;
        let mut samples = [const { Vec::new() }; 4];
        let mut totals = [0u64; 4];
        counts.push([0; 4]);
        for (number, line) in lines.iter().enumerate() {
            if number % LINES_PER_BASE == 0 {
                bases.push(totals);
            }
            for (digit, (total, samples)) in totals.iter_mut().zip(&mut samples).enumerate() {
                *total += u64::from(line.count(digit as u8));
                if *total > samples.len() as u64 * SAMPLE_STEP {
                    memory::push(samples, number as u32)?;
                }
            }
            counts.push(totals.map(|total| total as u16));
        }
        for samples in &mut samples {
            memory::push(samples, (lines.len() - 1) as u32)?;
            *samples = memory::copied(samples)?;
        }
        Ok(Self { lines, len, counts, bases, samples })
    }

    pub(super) fn len(&self) -> u64 {
        self.len
    }

    /// The low bits (`plane` 0) or the high bits (`plane` 1) of the digits, 64 to a word, with
    /// zeros after the last digit.
    pub(super) fn plane(&self, plane: usize) -> impl Iterator<Item = u64> {
        self.lines.iter().flat_map(move |line| (0..4).map(move |word| line.bits(plane, word)))
    }

    pub(super) fn heap_bytes(&self) -> usize {
        memory::heap_bytes(&self.lines)
            + memory::heap_bytes(&self.counts)
            + memory::heap_bytes(&self.bases)
            + self.samples.iter().map(memory::heap_bytes).sum::<usize>()
    }

    #[inline(always)]
    pub(super) fn get(&self, position: u64) -> usize {
        self.lines[line_of(position)].get(position as u8).into()
    }

    /// How often `digit` occurs before `position`, which is at most `len`.
    #[inline(always)]
    pub(super) fn rank(&self, digit: usize, position: u64) -> u64 {
        let signed =
            self.lines[line_of(position)].rank_from_nearer_end(digit as u8, position as u8);
        let short = self.counts[nearer_end(position)][digit % 4].wrapping_add(signed as u16);
        let base = self.bases[line_of(position) / LINES_PER_BASE][digit % 4];
        base + u64::from(short.wrapping_sub(base as u16))
    }

    /// Starts to load what [`LongDigits::get`] and [`LongDigits::rank`] read at `position`.
    #[inline(always)]
    pub(super) fn prefetch_rank(&self, position: u64) {
        prefetch(&self.lines, line_of(position));
        prefetch(&self.counts, nearer_end(position));
    }

    /// Where occurrence number `rank` of `digit` is. There must be one.
    ///
    /// It takes three steps: `sampled_span`, `find_line` and `select_in_line`. A batch calls those
    /// itself, so that it can prefetch for each.
    #[inline(always)]
    pub(super) fn select(&self, cpu: impl Cpu, digit: usize, rank: u64) -> u64 {
        let span = self.sampled_span(digit, rank);
        self.prefetch_span(span);
        // Guess the line as if the occurrences were evenly spread. If the guess is right, the line
        // arrives while the counts are being searched.
        let between = u64::from(span[1] - span[0]) * (rank % SAMPLE_STEP) / SAMPLE_STEP;
        self.prefetch_line(span[0] + between as u32);
        self.prefetch_line((span[0] + between as u32).wrapping_add(1));
        self.select_in_line(cpu, digit, rank, self.find_line(digit, rank, span))
    }

    #[inline(always)]
    pub(super) fn prefetch_sample(&self, digit: usize, rank: u64) {
        prefetch(&self.samples[digit % 4], (rank / SAMPLE_STEP) as usize);
    }

    /// The first and the last line that may hold the occurrence.
    #[inline(always)]
    pub(super) fn sampled_span(&self, digit: usize, rank: u64) -> [u32; 2] {
        let sample = (rank / SAMPLE_STEP) as usize;
        let pair = &self.samples[digit % 4][sample..sample + 2];
        [pair[0], pair[1]]
    }

    #[inline(always)]
    pub(super) fn prefetch_span(&self, [first, last]: [u32; 2]) {
        let (first, last) = (first as usize, last as usize);
        prefetch(&self.counts, first);
        prefetch(&self.counts, (first + last) / 2);
        prefetch(&self.counts, last);
    }

    /// The line of the span that holds the occurrence.
    #[inline(always)]
    pub(super) fn find_line(&self, digit: usize, rank: u64, [first, last]: [u32; 2]) -> u32 {
        let counts = &self.counts[first as usize..=last as usize];
        let mut found = 0;
        let mut advance = |step: usize| {
            let tried = (found + step).min(counts.len() - 1);
            let is_reached = (rank as u16).wrapping_sub(counts[tried][digit % 4]) as i16 >= 0;
            found = select_unpredictable(is_reached, tried, found);
        };
        if counts.len() > 1 << FIXED_HALVINGS {
            (FIXED_HALVINGS..=counts.len().ilog2()).rev().for_each(|power| advance(1 << power));
        }
        for power in (0..FIXED_HALVINGS).rev() {
            advance(1 << power);
        }
        first + found as u32
    }

    #[inline(always)]
    pub(super) fn prefetch_line(&self, line: u32) {
        prefetch(&self.lines, line as usize);
    }

    /// The position of the occurrence, which is in `line`.
    #[inline(always)]
    pub(super) fn select_in_line(&self, cpu: impl Cpu, digit: usize, rank: u64, line: u32) -> u64 {
        let rest = u32::from((rank as u16).wrapping_sub(self.counts[line as usize][digit % 4]));
        let place = self.lines[line as usize].select(cpu, digit as u8, rest);
        u64::from(line) * LINE_DIGITS + u64::from(place)
    }
}

/// Starts to load `items[index]`, which need not exist.
#[inline(always)]
fn prefetch<T>(items: &[T], index: usize) {
    Portable.prefetch(items.as_ptr().wrapping_add(index));
}

#[inline(always)]
fn line_of(position: u64) -> usize {
    (position / LINE_DIGITS) as usize
}

/// The index in `counts` of the nearer end of the position's line.
#[inline(always)]
fn nearer_end(position: u64) -> usize {
    line_of(position.wrapping_add(LINE_DIGITS / 2))
}

#[cfg(test)]
mod tests;
