//! Rank and select with a query in each lane of a vector.

use super::{Digits, LINE_BITS, SAMPLE_BITS, TOTAL_BITS};
use crate::bits::cpu::{Block, Cpu, WIDTH};

/// A one for each place of a row, as [`Cpu::gather_rows`] gives it, that holds the lane's digit.
#[inline(always)]
fn matches<C: Cpu>(cpu: C, row: &[C::Vector; 8], digits: C::Vector) -> [C::Vector; 4] {
    let flip_low = cpu.sub(cpu.keep(digits, 1), cpu.splat(1));
    let flip_high = cpu.sub(cpu.shr_by(digits, 1), cpu.splat(1));
    let mut words = [digits; 4];
    for (index, word) in words.iter_mut().enumerate() {
        *word = cpu.and(cpu.xor(row[index], flip_low), cpu.xor(row[index + 4], flip_high));
    }
    words
}

/// A search for the one number `rest` in some words, which so far has passed `at` places.
struct Search<C: Cpu> {
    at: C::Vector,
    rest: C::Vector,
}

impl<C: Cpu> Search<C> {
    /// Keeps, in each lane, the half of the words that holds the one.
    #[inline(always)]
    fn halve<const N: usize>(
        &mut self,
        cpu: C,
        mut early: [C::Vector; N],
        late: [C::Vector; N],
    ) -> [C::Vector; N] {
        let ones = cpu.count_ones(early);
        let stays = cpu.greater(ones, self.rest);
        self.rest = cpu.choose(stays, self.rest, cpu.sub(self.rest, ones));
        self.at = cpu.choose(stays, self.at, cpu.add(self.at, cpu.splat(32 * N as u32)));
        for (early, late) in early.iter_mut().zip(late) {
            *early = cpu.choose(stays, *early, late);
        }
        early
    }
}

impl Digits {
    /// The digit at each position, and how often it occurs before there.
    #[inline(always)]
    pub(crate) fn get_and_rank<C: Cpu>(&self, cpu: C, at: C::Vector) -> (C::Vector, C::Vector) {
        let row = cpu.gather_rows(&self.lines, cpu.shr_by(at, 7));
        let place = cpu.keep(at, 127);
        // A shift by a count out of range gives 0, which leaves only the word that holds the place.
        let (mut low, mut high) = (cpu.splat(0), cpu.splat(0));
        for word in 0..4 {
            let shift = cpu.sub(place, cpu.splat(32 * word as u32));
            low = cpu.or(low, cpu.shr(row[word], shift));
            high = cpu.or(high, cpu.shr(row[word + 4], shift));
        }
        let digits = cpu.or(cpu.keep(low, 1), cpu.keep(cpu.add(high, high), 2));

        // All ones in a line's first row, which counts forward; the second counts back.
        let forward = cpu.sub(cpu.keep(cpu.shr_by(at, 7), 1), cpu.splat(1));
        let mut words = matches(cpu, &row, digits);
        for (index, word) in words.iter_mut().enumerate() {
            let passed = cpu.sub(place, cpu.min(place, cpu.splat(32 * index as u32)));
            *word = cpu.and(*word, cpu.xor(cpu.shl(cpu.splat(!0), passed), forward));
        }
        let behind = cpu.sub(cpu.xor(cpu.count_ones(words), forward), forward);

        let line = cpu.shr_by(cpu.add(at, cpu.splat(128)), LINE_BITS);
        let counter = cpu.add(cpu.pick(&self.first_counter, digits), line);
        let counter = cpu.gather(&self.counters, counter);
        let total = cpu.add(cpu.shl_by(cpu.shr_by(line, TOTAL_BITS), 2), digits);
        let total = cpu.gather(&self.totals, total);
        let before = cpu.add(total, cpu.keep(cpu.sub(counter, total), 0xFFFF));
        (digits, cpu.sub(before, behind))
    }

    /// Turns each of `nths` into the position of that occurrence of its digit. `lines` is spare room.
    ///
    /// Each step is a pass of its own: its waits are then short, and the CPU overlaps many of them.
    #[inline(always)]
    pub(crate) fn select_all<C: Cpu>(
        &self,
        cpu: C,
        digits: &[Block],
        nths: &mut [Block],
        lines: &mut [Block],
    ) {
        for ((digits, nths), counters) in digits.iter().zip(&*nths).zip(&mut *lines) {
            let (digits, sample) = (cpu.load(digits), cpu.shr_by(cpu.load(nths), SAMPLE_BITS));
            let line =
                cpu.gather(&self.samples, cpu.add(cpu.pick(&self.first_sample, digits), sample));
            *counters = cpu.to_block(cpu.add(cpu.pick(&self.first_counter, digits), line));
        }
        for ((digits, nths), counters) in digits.iter().zip(&*nths).zip(&mut *lines) {
            for lane in 0..WIDTH {
                counters[lane] = self.last_counter(cpu, digits[lane], nths[lane], counters[lane]);
            }
        }
        for ((digits, nths), lines) in digits.iter().zip(&mut *nths).zip(&mut *lines) {
            let before = cpu.gather(&self.counters, cpu.load(lines));
            *nths = cpu.to_block(cpu.keep(cpu.sub(cpu.load(nths), before), 0xFFFF));
            let first = cpu.pick(&self.first_counter, cpu.load(digits));
            *lines = cpu.to_block(cpu.sub(cpu.load(lines), first));
            for &line in std::hint::black_box(&*lines) {
                cpu.prefetch(self.lines.as_ptr().wrapping_add(line as usize));
            }
        }
        for ((digits, nths), lines) in digits.iter().zip(nths).zip(&*lines) {
            let at = self.select_in_lines(cpu, cpu.load(digits), cpu.load(lines), cpu.load(nths));
            *nths = cpu.to_block(at);
        }
    }

    /// The position of occurrence number `rest`, within its line, of each digit.
    #[inline(always)]
    fn select_in_lines<C: Cpu>(
        &self,
        cpu: C,
        digits: C::Vector,
        lines: C::Vector,
        rest: C::Vector,
    ) -> C::Vector {
        let mut search = Search::<C> { at: cpu.shl_by(lines, LINE_BITS), rest };
        let rows = cpu.shr_by(search.at, 7);
        let early = matches(cpu, &cpu.gather_rows(&self.lines, rows), digits);
        let late = matches(cpu, &cpu.gather_rows(&self.lines, cpu.add(rows, cpu.splat(1))), digits);
        let [a, b, c, d] = search.halve(cpu, early, late);
        let [a, b] = search.halve(cpu, [a, b], [c, d]);
        let [word] = search.halve(cpu, [a], [b]);
        cpu.add(search.at, cpu.select_ones(word, search.rest))
    }
}
