//! Writing the digits, and then counting them.

use std::array::from_fn;

use super::{Digits, LINE_BITS, LOOK_AHEAD, SAMPLE_BITS, TOTAL_BITS};
use crate::bits::cpu::Line;
use crate::error::Result;
use crate::memory::{filled, reserved};

/// Digits still being written. All start as 0.
pub(crate) struct DigitsBuilder(Vec<Line>);

impl DigitsBuilder {
    /// `count` digits, fewer than 2^32 - 2^13.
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
        for digit in 0..4 {
            let mut number = (samples.len() as u32) << SAMPLE_BITS;
            for index in 0..=lines.len() {
                if index % (1 << TOTAL_BITS) == 0 {
                    totals[4 * (index >> TOTAL_BITS) + digit] = number;
                }
                counters.push(number as u16);
                let Some(Line(rows)) = lines.get(index) else { break };
                let count = |word: usize| {
                    Line::matches(&rows[word / 2], word % 2, digit as u8).count_ones()
                };
                number += (0..4).map(count).sum::<u32>();
                if number.div_ceil(1 << SAMPLE_BITS) as usize > samples.len() {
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
