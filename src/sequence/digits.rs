//! A string of base-4 digits with rank and select.
//!
//! A cache line holds 256 digits as two planes of bits. Beside the lines runs an array that counts
//! each digit up to every line, modulo 2^16; a small third array has the full counts every 2^16
//! digits. Rank starts from the nearer end of the line, so it looks at two words of each plane, and
//! all its addresses follow from the position alone: its misses overlap, and can be prefetched.
//!
//! Select samples the line of every 1024th occurrence. Between two samples the counts differ by far
//! less than 2^15, so the short counts are enough to search.
//!
//! This is not `bits::Digits`, whose layout serves vectors of 32-bit queries on data that is mostly
//! in the cache. Here positions have 64 bits, and nearly every read misses.
//!
//! Space: 2.32 bits a digit. Time: one round of misses for rank, three for select.

use std::hint::select_unpredictable;

use crate::bits::cpu::{Cpu, Portable};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

const LINE_DIGITS: u64 = 256;
const LINES_PER_BASE: usize = 256;
const SAMPLE_STEP: u64 = 1024;

/// The most digits: a sample numbers its line in 32 bits.
const MAX_DIGITS: u64 = (1 << 40) - 1;

/// The search between two samples halves its range this many times without a branch.
const FIXED_HALVINGS: u32 = 5;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line {
    /// The high bits of the digits, then the low ones. The first digit is in the lowest bit.
    planes: [[u64; 4]; 2],
}

impl Line {
    /// A one bit for each place of `word` that holds `digit`.
    #[inline(always)]
    fn matches(&self, word: usize, digit: usize) -> u64 {
        let [high, low] = FLIPS[digit % 4];
        (self.planes[0][word] ^ high) & (self.planes[1][word] ^ low)
    }
}

/// By digit: what turns its bit in each plane into a one.
static FLIPS: [[u64; 2]; 4] = [[!0, !0], [!0, 0], [0, !0], [0, 0]];

/// By place in a line: the digits of its half that lie between it and the nearer end.
static TO_NEARER_END: [[u64; 2]; LINE_DIGITS as usize] = {
    let mut masks = [[0; 2]; LINE_DIGITS as usize];
    let mut place = 0;
    while place < 128 {
        let before = (1u128 << place) - 1;
        masks[place] = [before as u64, (before >> 64) as u64];
        masks[place + 128] = [!masks[place][0], !masks[place][1]];
        place += 1;
    }
    masks
};

/// The digits alone, while they are being written. All start as 0.
pub(super) struct LongDigitsBuilder {
    /// One more digit than `len` has a place, so that `len` is a position to rank at.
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
        let (line, word) = (line_of(position), word_of(position));
        let [high, low] = &mut self.lines[line].planes;
        high[word] |= (digit as u64 >> 1) << (position % 64);
        low[word] |= (digit as u64 & 1) << (position % 64);
    }

    /// The words of plane 0 (the high bits) or 1, in order.
    pub(super) fn words_mut(&mut self, plane: usize) -> impl Iterator<Item = &mut u64> {
        self.lines.iter_mut().flat_map(move |line| &mut line.planes[plane])
    }
}

/// The digits with their indexes.
pub(super) struct LongDigits {
    lines: Vec<Line>,
    len: u64,
    /// How often each digit occurs before each line and before the end of the last, modulo 2^16.
    counts: Vec<[u16; 4]>,
    /// The same in full, for every [`LINES_PER_BASE`]th line.
    bases: Vec<[u64; 4]>,
    /// By digit: the line of every [`SAMPLE_STEP`]th occurrence, then the last line.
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
                let here: u32 = (0..4).map(|word| line.matches(word, digit).count_ones()).sum();
                *total += u64::from(here);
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

    /// The words of plane 0 (the high bits) or 1, in order, with zeros after the last digit.
    pub(super) fn words(&self, plane: usize) -> impl Iterator<Item = u64> {
        self.lines.iter().flat_map(move |line| line.planes[plane])
    }

    pub(super) fn heap_bytes(&self) -> usize {
        memory::heap_bytes(&self.lines)
            + memory::heap_bytes(&self.counts)
            + memory::heap_bytes(&self.bases)
            + self.samples.iter().map(memory::heap_bytes).sum::<usize>()
    }

    #[inline(always)]
    pub(super) fn get(&self, position: u64) -> usize {
        let planes = &self.lines[line_of(position)].planes;
        let bit = |plane: usize| (planes[plane][word_of(position)] >> (position % 64)) as usize & 1;
        2 * bit(0) + bit(1)
    }

    /// How often `digit` occurs before `position`, which is at most `len`.
    #[inline(always)]
    pub(super) fn rank(&self, digit: usize, position: u64) -> u64 {
        let line = &self.lines[line_of(position)];
        let first_word = word_of(position) & 2;
        let [first, second] = TO_NEARER_END[(position % LINE_DIGITS) as usize];
        let between = (line.matches(first_word, digit) & first).count_ones()
            + (line.matches(first_word + 1, digit) & second).count_ones();
        let signed = select_unpredictable(first_word == 0, between, between.wrapping_neg());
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
    /// A batch takes the three steps of this apart, each with the prefetch for it.
    #[inline(always)]
    pub(super) fn select(&self, cpu: impl Cpu, digit: usize, rank: u64) -> u64 {
        let span = self.sampled_span(digit, rank);
        self.prefetch_span(span);
        // Where occurrences are evenly spread, the line arrives while the counts are searched.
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
        let digits = &self.lines[line as usize];
        let (mut word, mut skipped, mut sum) = (0, 0, 0);
        for earlier in 0..3 {
            sum += digits.matches(earlier, digit).count_ones();
            word += usize::from(sum <= rest);
            skipped = select_unpredictable(sum <= rest, sum, skipped);
        }
        let bit = cpu.select_one(digits.matches(word, digit), rest - skipped);
        u64::from(line) * LINE_DIGITS + word as u64 * 64 + u64::from(bit)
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

#[inline(always)]
fn word_of(position: u64) -> usize {
    (position / 64 % 4) as usize
}

/// The index in `counts` of the nearer end of the position's line.
#[inline(always)]
fn nearer_end(position: u64) -> usize {
    line_of(position.wrapping_add(LINE_DIGITS / 2))
}
