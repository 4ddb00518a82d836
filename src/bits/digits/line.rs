//! The parts of rank and select that stay within one [`Line`] of 256 digits. Both [`Digits`] and a
//! sequence's digits are an index of counts on top of these.
//!
//! [`Line::matches`] gives a word with a one wherever the wanted digit stands, so rank is a masked
//! population count, and select is a search among such words. For example, the digits 2 0 2 3 match
//! the digit 2 as 1 0 1 0: its rank at place 2 is the one before that place, and its occurrence
//! number 1 is the second one, at place 2.
//!
//! A *place* in a line is a `u8`, so it needs no check.
//!
//! [`Digits`]: super::Digits

use std::hint::select_unpredictable;

use crate::bits::cpu::{Cpu, Line};

/// For each place in a line, the places of its row that lie between it and the line's nearer end.
/// In the second row, those include the place itself.
static TO_NEARER_END: [[u64; 2]; 256] = {
    let mut masks = [[0; 2]; 256];
    let mut place = 0;
    while place < 256 {
        let before = (1u128 << (place % 128)) - 1;
        let mask = if place < 128 { before } else { !before };
        masks[place] = [mask as u64, (mask >> 64) as u64];
        place += 1;
    }
    masks
};

impl Line {
    /// Sets a digit that is still 0.
    #[inline(always)]
    pub(crate) fn set(&mut self, place: u8, digit: u8) {
        let word = usize::from(place / 64);
        *self.bits_mut(0, word) |= u64::from(digit & 1) << (place % 64);
        *self.bits_mut(1, word) |= u64::from(digit >> 1) << (place % 64);
    }

    #[inline(always)]
    pub(crate) fn get(&self, place: u8) -> u8 {
        Self::digit(&self.0[usize::from(place / 128)], usize::from(place % 128))
    }

    /// The low bits (`plane` 0) or the high bits (`plane` 1) of the 64 digits from `64 * word` on.
    #[inline(always)]
    pub(crate) fn bits(&self, plane: usize, word: usize) -> u64 {
        self.0[word / 2][2 * plane + word % 2]
    }

    #[inline(always)]
    pub(crate) fn bits_mut(&mut self, plane: usize, word: usize) -> &mut u64 {
        &mut self.0[word / 2][2 * plane + word % 2]
    }

    /// How often `digit` occurs in the line.
    #[inline(always)]
    pub(crate) fn count(&self, digit: u8) -> u32 {
        (0..4).map(|word| Self::matches(&self.0[word / 2], word % 2, digit).count_ones()).sum()
    }

    /// What to add to the rank of `digit` at the line's nearer end, to get its rank at `place`.
    /// That end is the line's start for a place below 128. For any other, the result is 0 or
    /// negative.
    #[inline(always)]
    pub(crate) fn rank_from_nearer_end(&self, digit: u8, place: u8) -> i32 {
        let (row, masks) = (&self.0[usize::from(place / 128)], &TO_NEARER_END[usize::from(place)]);
        let count = |half: usize| (Self::matches(row, half, digit) & masks[half]).count_ones();
        // All ones in the second row, where the XOR and the subtraction then negate the count.
        let backward = i32::from(place as i8 >> 7);
        ((count(0) + count(1)) as i32 ^ backward) - backward
    }

    /// The place of occurrence number `nth` of `digit`, which must be in the line. It halves the
    /// line twice without a branch, and then selects within a word.
    #[inline(always)]
    pub(crate) fn select(&self, cpu: impl Cpu, digit: u8, mut nth: u32) -> u32 {
        // Gives 1 if the occurrence comes after the next `matches` others, and then skips those.
        let mut passes = |matches: u32| {
            let (after, stays) = nth.overflowing_sub(matches);
            nth = select_unpredictable(stays, nth, after);
            usize::from(!stays)
        };
        let matches = |row: usize, half: usize| Self::matches(&self.0[row], half, digit);
        let row = passes(matches(0, 0).count_ones() + matches(0, 1).count_ones());
        let half = passes(matches(row, 0).count_ones());
        (128 * row + 64 * half) as u32 + cpu.select_one(matches(row, half), nth)
    }
}
