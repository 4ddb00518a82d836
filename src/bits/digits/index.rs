//! The digits with their counters and samples, and the queries that come one at a time.
//!
//! A counter holds only the low 16 bits of a number. It is less than 2^16 past the last full count,
//! or *total*, so the two together give the number: a counter of 5 after a total of 65,530 means
//! 65,541.

use std::hint::select_unpredictable;

use crate::bits::cpu::{Cpu, Line};
use crate::memory::heap_bytes;

/// The digits in a line, as a shift.
pub(super) const LINE_SHIFT: u32 = 8;
/// The lines that share one full count, as a shift. They hold 2^16 digits.
pub(super) const TOTAL_SHIFT: u32 = 8;
/// The occurrences from one sample to the next, as a shift.
pub(super) const SAMPLE_SHIFT: u32 = 9;
/// The counters that select compares at once.
pub(super) const LOOK_AHEAD: usize = 32;

/// Digits that can be queried, and no longer changed.
pub(crate) struct Digits {
    pub(super) lines: Vec<Line>,
    /// For each digit in turn: the number of its next occurrence at the start of each line, modulo
    /// 2^16; then the number after its last, repeated so that select can look ahead.
    pub(super) counters: Vec<u16>,
    /// For every 256th line: those numbers in full, for each digit in turn.
    pub(super) totals: Vec<u32>,
    /// For every 512th number: the index in `counters` of the line that holds that occurrence.
    /// After each digit's samples comes one for the last line.
    pub(super) samples: Vec<u32>,
    /// Where each digit's counters start.
    pub(super) first_counter: [u32; 8],
}

impl Digits {
    /// The digit at position `at`.
    #[inline(always)]
    pub(crate) fn get(&self, at: u32) -> u8 {
        self.lines[(at >> LINE_SHIFT) as usize].get(at as u8)
    }

    /// The number of the first occurrence of `digit` from position `at` on.
    #[inline(always)]
    pub(crate) fn rank(&self, digit: u8, at: u32) -> u32 {
        let distance =
            self.lines[(at >> LINE_SHIFT) as usize].rank_from_nearer_end(digit, at as u8);
        self.number_at_line(digit, (at + 128) >> LINE_SHIFT).wrapping_add_signed(distance)
    }

    /// The position of the occurrence of `digit` that has this `number`. There must be one.
    #[inline(always)]
    pub(crate) fn select(&self, cpu: impl Cpu, digit: u8, number: u32) -> u32 {
        let sampled = self.samples[(number >> SAMPLE_SHIFT) as usize];
        let counter = match lines_passed(cpu, &self.counters, sampled, number) {
            passed if passed < LOOK_AHEAD as u32 => sampled + passed,
            _ => self.find_far_counter(digit, number),
        };
        let rest = (number as u16).wrapping_sub(self.counters[counter as usize]);
        let line = counter - self.first_counter[usize::from(digit % 4)];
        (line << LINE_SHIFT) + self.lines[line as usize].select(cpu, digit, rest.into())
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        heap_bytes(&self.lines)
            + heap_bytes(&self.counters)
            + heap_bytes(&self.totals)
            + heap_bytes(&self.samples)
    }

    /// The number of the first occurrence of `digit` from the start of `line` on.
    #[inline(always)]
    fn number_at_line(&self, digit: u8, line: u32) -> u32 {
        let total = self.totals[4 * (line >> TOTAL_SHIFT) as usize + usize::from(digit)];
        let counter = self.counters[(self.first_counter[usize::from(digit % 4)] + line) as usize];
        total + u32::from(counter.wrapping_sub(total as u16))
    }

    /// The index of the counter of the line that holds an occurrence, by binary search between two
    /// samples. It is for a digit so sparse that they lie more than [`LOOK_AHEAD`] lines apart.
    #[cold]
    pub(super) fn find_far_counter(&self, digit: u8, number: u32) -> u32 {
        let (sample, first) =
            ((number >> SAMPLE_SHIFT) as usize, self.first_counter[usize::from(digit)]);
        let mut low = self.samples[sample];
        let mut left = self.samples[sample + 1] + 1 - low;
        while left > 1 {
            let middle = low + left / 2;
            low = select_unpredictable(
                self.number_at_line(digit, middle - first) <= number,
                middle,
                low,
            );
            left -= left / 2;
        }
        low
    }
}

/// How many lines lie between a sample and the occurrence with this `number`, or [`LOOK_AHEAD`] if
/// at least that many do. `sampled` is the index of the sample's counter.
#[inline(always)]
pub(super) fn lines_passed(cpu: impl Cpu, counters: &[u16], sampled: u32, number: u32) -> u32 {
    let ahead = &counters[sampled as usize + 1..sampled as usize + 1 + LOOK_AHEAD];
    cpu.count_below(
        ahead.try_into().expect("the slice has that length"),
        (number as u16).wrapping_add(1),
    )
}
