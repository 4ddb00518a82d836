//! Rank and select with a query in each lane of a vector. The answers are those of [`Digits::rank`]
//! and [`Digits::select`].
//!
//! Rank counts the matches between a position and the nearer end of its line, and adds them to that
//! end's number or subtracts them from it. Select finds its line by the counters. It then keeps a
//! position and a *rest*, the matches still to skip from there, while it halves the line down to 32
//! digits. With a rest of 40 and 31 matches in the first row, it moves on by 128 digits with a rest
//! of 9.
//!
//! Each step is a pass of its own over all the queries. A step then has only a short chain of
//! dependent loads, so the CPU overlaps many queries, and its values fit the registers.

use super::index::{Digits, LINE_SHIFT, LOOK_AHEAD, SAMPLE_SHIFT, TOTAL_SHIFT, lines_passed};
use crate::bits::cpu::{Block, Cpu, opaque};

/// A search, in each lane, for the match that has `rest` others before it from position `at` on.
struct MatchSearch<C: Cpu> {
    at: C::Vector,
    rest: C::Vector,
}

impl<C: Cpu> MatchSearch<C> {
    /// Moves past `words` in the lanes where the wanted match is not among them, and returns the
    /// lanes where it is.
    #[inline(always)]
    fn skip<const N: usize>(&mut self, cpu: C, words: [C::Vector; N]) -> C::Mask {
        let ones = cpu.count_ones(words);
        let stays = cpu.greater(ones, self.rest);
        // Where the subtraction would go below 0 it wraps, so `min` keeps the old rest.
        self.rest = cpu.min(self.rest, cpu.sub(self.rest, ones));
        let digits = 32 * N as u32;
        self.at = cpu.add_where(
            stays,
            cpu.add(self.at, cpu.splat(digits)),
            cpu.splat(digits.wrapping_neg()),
        );
        stays
    }
}

impl Digits {
    /// Writes the digit at each of `positions` to `digits`, and replaces the position by the number
    /// of that occurrence. `distances` is scratch space.
    #[inline(always)]
    pub(crate) fn rank_all<C: Cpu>(
        &self,
        cpu: C,
        positions: &mut [Block],
        digits: &mut [Block],
        distances: &mut [Block],
    ) {
        for ((at, digits), distances) in positions.iter().zip(&mut *digits).zip(&mut *distances) {
            let at = cpu.load(at);
            let (found, mut words) = cpu.match_own_digits(&self.lines, at);
            // `backward` is all ones in a line's second row, which counts back from the next line.
            let backward = cpu.sub(cpu.splat(0), cpu.keep(cpu.shr_by(at, 7), 1));
            let below = cpu.sub(cpu.shl(cpu.splat(1), cpu.keep(at, 31)), cpu.splat(1));
            let own_word = cpu.keep(at, 96);
            for (start, word) in (0..).step_by(32).zip(&mut words) {
                let partly =
                    cpu.add_where(cpu.equal(own_word, cpu.splat(start)), cpu.splat(0), below);
                let before =
                    cpu.add_where(cpu.greater(own_word, cpu.splat(start)), partly, cpu.splat(!0));
                *word = cpu.and(*word, cpu.xor(before, backward));
            }
            *digits = cpu.to_block(found);
            *distances = cpu.to_block(cpu.sub(cpu.xor(cpu.count_ones(words), backward), backward));
        }
        for ((at, digits), distances) in positions.iter_mut().zip(&*digits).zip(&*distances) {
            let (line, digits) =
                (cpu.shr_by(cpu.add(cpu.load(at), cpu.splat(128)), LINE_SHIFT), cpu.load(digits));
            let counter =
                cpu.gather(&self.counters, cpu.add(cpu.pick(&self.first_counter, digits), line));
            let total = cpu.gather(
                &self.totals,
                cpu.add(cpu.shl_by(cpu.shr_by(line, TOTAL_SHIFT), 2), digits),
            );
            let at_line = cpu.add(total, cpu.keep(cpu.sub(counter, total), 0xFFFF));
            *at = cpu.to_block(cpu.add(at_line, cpu.load(distances)));
        }
    }

    /// Replaces each of `numbers` by the position of that occurrence of its digit. `rests` is
    /// scratch space.
    #[inline(always)]
    pub(crate) fn select_all<C: Cpu>(
        &self,
        cpu: C,
        digits: &[Block],
        numbers: &mut [Block],
        rests: &mut [Block],
    ) {
        // Until a query's line is known, its entry in `rests` holds the index of a counter.
        for (numbers, counters) in numbers.iter().zip(&mut *rests) {
            *counters = cpu
                .to_block(cpu.gather(&self.samples, cpu.shr_by(cpu.load(numbers), SAMPLE_SHIFT)));
        }
        let all_counters = &self.counters[..];
        for ((digits, numbers), counters) in digits.iter().zip(&*numbers).zip(&mut *rests) {
            let mut passed_in_any = 0;
            for (counter, &number) in counters.iter_mut().zip(numbers) {
                let passed = lines_passed(cpu, all_counters, *counter, number);
                (*counter, passed_in_any) = (opaque(*counter + passed), passed_in_any | passed);
            }
            if passed_in_any >= LOOK_AHEAD as u32 {
                self.look_further(digits, numbers, counters);
            }
        }
        for ((digits, numbers), rests) in digits.iter().zip(&mut *numbers).zip(&mut *rests) {
            let (digits, counters) = (cpu.load(digits), cpu.load(rests));
            let line = cpu.sub(counters, cpu.pick(&self.first_counter, digits));
            let rest =
                cpu.keep(cpu.sub(cpu.load(numbers), cpu.gather(all_counters, counters)), 0xFFFF);
            let mut search = MatchSearch::<C> { at: cpu.shl_by(line, LINE_SHIFT), rest };
            search.skip(cpu, cpu.match_rows(&self.lines, cpu.add(line, line), digits));
            (*numbers, *rests) = (cpu.to_block(search.at), cpu.to_block(search.rest));
        }
        for ((digits, at), rests) in digits.iter().zip(numbers).zip(&*rests) {
            let mut search = MatchSearch::<C> { at: cpu.load(at), rest: cpu.load(rests) };
            let [a, b, c, d] =
                cpu.match_rows(&self.lines, cpu.shr_by(search.at, 7), cpu.load(digits));
            let stays = search.skip(cpu, [a, b]);
            let (early, late) = (cpu.choose(stays, a, c), cpu.choose(stays, b, d));
            let word = cpu.choose(search.skip(cpu, [early]), early, late);
            *at = cpu.to_block(cpu.add(search.at, cpu.select_ones(word, search.rest)));
        }
    }

    /// Finds the `counters` of those occurrences that lie beyond the look-ahead from their samples.
    #[cold]
    fn look_further(&self, digits: &Block, numbers: &Block, counters: &mut Block) {
        for ((&digit, &number), counter) in digits.iter().zip(numbers).zip(counters) {
            if *counter - self.samples[(number >> SAMPLE_SHIFT) as usize] == LOOK_AHEAD as u32 {
                *counter = self.find_far_counter(digit as u8, number);
            }
        }
    }
}
