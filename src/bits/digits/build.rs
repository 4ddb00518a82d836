//! Builds [`Digits`]: the digits are written in any order, and one pass for each digit then makes
//! its counters, totals and samples.

use std::array::from_fn;

use super::index::{Digits, LINE_SHIFT, LOOK_AHEAD, SAMPLE_SHIFT, TOTAL_SHIFT};
use crate::bits::cpu::Line;
use crate::error::Result;
use crate::memory::{filled, reserved};

/// Digits still being written. All start as 0.
pub(crate) struct DigitsBuilder(Vec<Line>);

impl DigitsBuilder {
    /// `count` digits, fewer than 2^32 - 2^13.
    pub(crate) fn new(count: usize) -> Result<Self> {
        filled(Line::default(), (count >> LINE_SHIFT) + 1).map(Self)
    }

    /// Sets a digit that is still 0.
    #[inline]
    pub(crate) fn set(&mut self, at: u32, digit: u8) {
        self.0[(at >> LINE_SHIFT) as usize].set(at as u8, digit);
    }

    pub(crate) fn finish(self) -> Result<Digits> {
        let lines = self.0;
        let stride = lines.len() + 1 + LOOK_AHEAD;
        let mut counters = reserved(4 * stride)?;
        let mut totals = filled(0, 4 * ((lines.len() >> TOTAL_SHIFT) + 1))?;
        let mut samples = reserved((lines.len() << LINE_SHIFT >> SAMPLE_SHIFT) + 8)?;
        for digit in 0..4 {
            // Each digit's numbers start at the first sample that the digits before it left free.
            let mut number = (samples.len() as u32) << SAMPLE_SHIFT;
            for index in 0..=lines.len() {
                if index % (1 << TOTAL_SHIFT) == 0 {
                    totals[4 * (index >> TOTAL_SHIFT) + digit] = number;
                }
                counters.push(number as u16);
                let Some(line) = lines.get(index) else { break };
                number += line.count(digit as u8);
                if number.div_ceil(1 << SAMPLE_SHIFT) as usize > samples.len() {
                    samples.push(counters.len() as u32 - 1);
                }
            }
            samples.push(counters.len() as u32 - 2);
            counters.resize((digit + 1) * stride, number as u16);
        }
        let first_counter = from_fn(|digit| (digit % 4 * stride) as u32);
        Ok(Digits { lines, counters, totals, samples, first_counter })
    }
}
