//! A sequence of 2-bit digits with rank and select, singly or sixteen queries to a vector.
//!
//! A row holds 128 digits as two bit planes, and a cache line two rows. Each line has a 16-bit
//! counter for each digit, and rank in a vector counts from the nearer end of its line, so it reads
//! one row. Select starts from a sample and compares 32 lines' counters at once.
//!
//! Space: 2.32 bits a digit. Time: a line of digits and a line of counters for either query.

mod batch;
#[cfg(test)]
mod tests;

use super::cpu::{Cpu, Line};
use crate::error::Result;
use crate::memory::{filled, heap_bytes, reserved};

/// The digits in a line, as a shift.
const LINE_BITS: u32 = 8;
/// The lines that share one full count, as a shift. They hold 2^16 digits.
const TOTAL_BITS: u32 = 8;
/// The occurrences from one sample to the next, as a shift.
const SAMPLE_BITS: u32 = 9;
/// The counters that select compares at once.
const LOOK_AHEAD: usize = 32;

/// Digits still being written. All start as 0.
pub(crate) struct DigitsBuilder(Vec<Line>);

impl DigitsBuilder {
    /// `count` digits, fewer than 2^32 - 512.
    pub(crate) fn new(count: usize) -> Result<Self> {
        filled(Line::default(), (count >> LINE_BITS) + 1).map(Self)
    }

    /// Sets a digit that is still 0.
    #[inline]
    pub(crate) fn set(&mut self, at: u32, digit: u8) {
        let at = at as usize;
        let row = &mut self.0[at / 256].0[at / 128 % 2];
        row[at / 64 % 2] |= u64::from(digit & 1) << (at % 64);
        row[at / 64 % 2 + 2] |= u64::from(digit >> 1) << (at % 64);
    }

    pub(crate) fn finish(self) -> Result<Digits> {
        let lines = self.0;
        let stride = lines.len() + 1 + LOOK_AHEAD;
        let mut counters = reserved(4 * stride)?;
        let mut totals = filled(0, 4 * ((lines.len() >> TOTAL_BITS) + 1))?;
        let mut samples = reserved((lines.len() << LINE_BITS >> SAMPLE_BITS) + 8)?;
        let (mut first_counter, mut first_sample) = ([0; 8], [0; 8]);
        for digit in 0..4 {
            first_counter[digit] = counters.len() as u32;
            first_sample[digit] = samples.len() as u32;
            let mut seen = 0u32;
            for index in 0..=lines.len() {
                if index % (1 << TOTAL_BITS) == 0 {
                    totals[4 * (index >> TOTAL_BITS) + digit] = seen;
                }
                counters.push(seen as u16);
                let Some(line) = lines.get(index) else { break };
                let sampled = seen.div_ceil(1 << SAMPLE_BITS);
                seen +=
                    matches(line, digit as u8).iter().map(|word| word.count_ones()).sum::<u32>();
                if seen.div_ceil(1 << SAMPLE_BITS) > sampled {
                    samples.push(index as u32);
                }
            }
            samples.push(lines.len() as u32 - 1);
            counters.resize((digit + 1) * stride, seen as u16);
        }
        Ok(Digits { lines, counters, totals, samples, first_counter, first_sample })
    }
}

/// The finished sequence.
pub(crate) struct Digits {
    lines: Vec<Line>,
    /// For each digit in turn: its occurrences before each line, modulo 2^16.
    counters: Vec<u16>,
    /// For every 256th line: the occurrences of each digit before it.
    totals: Vec<u32>,
    /// For each digit in turn: the line of every 512th occurrence, then the last line.
    samples: Vec<u32>,
    first_counter: [u32; 8],
    first_sample: [u32; 8],
}

/// A one for each place in `line` that holds `digit`.
#[inline(always)]
fn matches(line: &Line, digit: u8) -> [u64; 4] {
    let flip_low = u64::from(digit & 1).wrapping_sub(1);
    let flip_high = u64::from(digit >> 1).wrapping_sub(1);
    std::array::from_fn(|word| {
        let row = &line.0[word / 2];
        (row[word % 2] ^ flip_low) & (row[word % 2 + 2] ^ flip_high)
    })
}

impl Digits {
    /// The digit at position `at`.
    #[inline]
    pub(crate) fn get(&self, at: u32) -> u8 {
        let at = at as usize;
        let row = &self.lines[at / 256].0[at / 128 % 2];
        let (low, high) = (row[at / 64 % 2] >> (at % 64), row[at / 64 % 2 + 2] >> (at % 64));
        (low & 1 | (high & 1) << 1) as u8
    }

    /// How often `digit` occurs before position `at`.
    #[inline]
    pub(crate) fn rank(&self, digit: u8, at: u32) -> u32 {
        let line = at >> LINE_BITS;
        let mut rank = self.before(digit, line);
        for (word, start) in
            matches(&self.lines[line as usize], digit).iter().zip([0, 64, 128, 192])
        {
            rank += (word & !u64::MAX.unbounded_shl((at % 256).saturating_sub(start))).count_ones();
        }
        rank
    }

    /// Where occurrence number `nth` of `digit` is, counting from 0. There must be one.
    #[inline(always)]
    pub(crate) fn select(&self, cpu: impl Cpu, digit: u8, nth: u32) -> u32 {
        let first = self.first_counter[usize::from(digit)];
        let sampled = first + self.samples[self.sample(digit, nth)];
        let counter = self.last_counter(cpu, digit.into(), nth, sampled);
        let line = counter - first;
        let mut rest = u32::from((nth as u16).wrapping_sub(self.counters[counter as usize]));
        let words = matches(&self.lines[line as usize], digit);
        let mut word = 0;
        for _ in 0..3 {
            let ones = words[word % 4].count_ones();
            word += usize::from(rest >= ones);
            rest -= if rest >= ones { ones } else { 0 };
        }
        (line << LINE_BITS) + 64 * word as u32 + cpu.select_one(words[word % 4], rest)
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.lines)
            + heap_bytes(&self.counters)
            + heap_bytes(&self.totals)
            + heap_bytes(&self.samples)
    }

    /// How often `digit` occurs before `line`.
    #[inline]
    fn before(&self, digit: u8, line: u32) -> u32 {
        let total = self.totals[4 * (line >> TOTAL_BITS) as usize + usize::from(digit)];
        let counter = self.counters[(self.first_counter[usize::from(digit)] + line) as usize];
        total + u32::from(counter.wrapping_sub(total as u16))
    }

    /// Given the index of the `sampled` line's counter, that of the line with occurrence number `nth`.
    #[inline(always)]
    fn last_counter<C: Cpu>(&self, cpu: C, digit: u32, nth: u32, sampled: u32) -> u32 {
        let ahead = &self.counters[sampled as usize + 1..sampled as usize + 1 + LOOK_AHEAD];
        let ahead = ahead.first_chunk().expect("the slice has that length");
        let passed = cpu.count_below(ahead, nth.wrapping_add(1) as u16);
        if passed as usize >= LOOK_AHEAD {
            return self.last_counter_far(digit as u8, nth);
        }
        sampled + passed
    }

    /// The index of the sample before occurrence number `nth` of `digit`.
    #[inline(always)]
    fn sample(&self, digit: u8, nth: u32) -> usize {
        (self.first_sample[usize::from(digit)] + (nth >> SAMPLE_BITS)) as usize
    }

    /// [`Digits::last_counter`] by binary search between two samples, for a sparse digit.
    #[cold]
    fn last_counter_far(&self, digit: u8, nth: u32) -> u32 {
        let sample = self.sample(digit, nth);
        let (mut low, high) = (self.samples[sample], self.samples[sample + 1]);
        let mut left = high + 1 - low;
        while left > 1 {
            let middle = low + left / 2;
            low = std::hint::select_unpredictable(self.before(digit, middle) <= nth, middle, low);
            left -= left / 2;
        }
        self.first_counter[usize::from(digit)] + low
    }
}
