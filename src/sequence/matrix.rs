//! The wavelet matrix: access, rank and select for one codeword at a time. It knows nothing of
//! symbols.
//!
//! A *digit* is two bits of a codeword. Level 0 holds the first digit of each element's codeword,
//! in the order of the sequence. Sorting the elements stably by that digit gives their order on
//! level 1, which holds their second digits, and so on down. The code is chosen so that the
//! elements whose codewords have ended always sort first, and so each level simply leaves them out.
//!
//! All levels lie one after another in a single string of digits, and a *position* here is a place
//! in that string. Since the sort is stable, an element's position one level down is its digit's
//! rank plus a constant for that level and digit. If that sum falls before the start of the next
//! level, the element was among those left out, and its codeword has ended.
//!
//! For example, take four elements with the codewords 11.00, 00, 11.10 and 10. Level 0, at
//! positions 0 to 3, is 11 00 11 10. Sorting puts the second and fourth elements first, and they
//! have ended, so level 1, at positions 4 and 5, is 00 10. The third element's digit 11 has rank 1,
//! and the constant for 11 is 4, so its next digit is at position 5.
//!
//! Time: one rank a digit for access, two for rank, and a rank and a select for select.

use super::digits::LongDigits;
use super::shape::{DIGIT_ORDER, MAX_DEPTH, TreeShape};
use crate::bits::cpu::Cpu;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::schemes::Codeword;

pub(super) struct MatrixLevel {
    /// Where the next level starts.
    pub(super) end: u64,
    /// For each digit, what to add to its rank, modulo 2^64, to get the position one level down.
    offsets: [u64; 4],
    /// For each digit, its rank at `end`. An occurrence with that rank or more is on a later level.
    limits: [u64; 4],
}

impl MatrixLevel {
    /// The first half of a step up from the position `below`: the rank of the occurrence of `digit`
    /// that leads there. It is `None` if this level has no such occurrence.
    #[inline(always)]
    pub(super) fn rank_to_select(&self, digit: usize, below: u64) -> Option<u64> {
        Some(below.wrapping_sub(self.offsets[digit % 4]))
            .filter(|&rank| rank < self.limits[digit % 4])
    }
}

pub(super) struct WaveletMatrix {
    pub(super) digits: LongDigits,
    pub(super) levels: Vec<MatrixLevel>,
    /// The number of elements.
    pub(super) len: u64,
}

impl WaveletMatrix {
    /// Works out where each level ends, and its offsets, for `len` elements. Any digits describe
    /// some sequence, so the only check needed is that the levels use them up exactly.
    pub(super) fn new(digits: LongDigits, shape: &TreeShape, len: u64) -> Result<Self> {
        let misfit = || Error::new(ErrorKind::Corrupt, "the levels do not match the code");
        let mut matrix = Self { digits, levels: memory::reserved(shape.height)?, len };
        let (mut start, mut size) = (0, len);
        for depth in 0..shape.height {
            if size > matrix.digits.len() - start {
                return Err(misfit());
            }
            let end = start + size;
            let mut level = MatrixLevel { end, offsets: [0; 4], limits: [0; 4] };
            let mut sorted = 0u64;
            for digit in DIGIT_ORDER {
                let before = matrix.digits.rank(digit, start);
                level.limits[digit] = matrix.digits.rank(digit, end);
                level.offsets[digit] = sorted.wrapping_sub(before);
                sorted += level.limits[digit] - before;
            }
            // So far the offsets lead to places in this level's sorted order. The elements that
            // have ended are those before the first internal node, so walking to it counts them.
            let ended = if depth + 1 == shape.height {
                size
            } else {
                let path = shape.path_to_first_internal(depth + 1);
                let steps = matrix.levels.iter().chain([&level]).zip(path);
                steps.fold(0, |position, (level, digit)| matrix.step_down(level, digit, position))
            };
            level.offsets = level.offsets.map(|offset| offset.wrapping_add(end - ended));
            matrix.levels.push(level);
            (start, size) = (end, size - ended);
        }
        if start == matrix.digits.len() { Ok(matrix) } else { Err(misfit()) }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        self.digits.heap_bytes() + memory::heap_bytes(&self.levels)
    }

    /// The position one level down of the first element that has `digit` at or after `position`.
    #[inline(always)]
    pub(super) fn step_down(&self, level: &MatrixLevel, digit: usize, position: u64) -> u64 {
        self.digits.rank(digit, position).wrapping_add(level.offsets[digit % 4])
    }

    /// The codeword at `position`, which is below `len`, at the top of 64 bits.
    #[inline(always)]
    pub(super) fn access(&self, mut position: u64) -> u64 {
        let mut window = 0;
        for (depth, level) in self.levels.iter().enumerate() {
            self.digits.prefetch_rank(position);
            let digit = self.digits.get(position);
            window |= (digit as u64) << (62 - 2 * depth);
            position = self.step_down(level, digit, position);
            if position < level.end {
                break;
            }
        }
        window
    }

    /// How often `codeword` occurs before `position`, which is at most `len`.
    ///
    /// Both ends of the range from 0 to `position` step down by the codeword's digits. The elements
    /// that stay between them are those that share those digits.
    #[inline(always)]
    pub(super) fn rank(&self, codeword: Codeword, mut position: u64) -> u64 {
        let (mut start, window) = (0, codeword.window());
        for (depth, level) in self.levels_of(codeword).iter().enumerate() {
            let digit = digit_at(window, depth);
            position = self.step_down(level, digit, position);
            start = self.step_down(level, digit, start);
        }
        position - start
    }

    /// Where occurrence number `rank`, which is below `len`, of `codeword` is.
    ///
    /// It steps down to where the codeword's elements start, moves `rank` places on, and follows
    /// that element back up. If `rank` is too large, the place stays beyond the codeword's elements
    /// on each level, so some level has no occurrence to select, and the result is `None`.
    #[inline(always)]
    pub(super) fn select(&self, cpu: impl Cpu, codeword: Codeword, rank: u64) -> Option<u64> {
        let (levels, window) = (self.levels_of(codeword), codeword.window());
        let mut position = 0;
        for (depth, level) in levels.iter().enumerate() {
            position = self.step_down(level, digit_at(window, depth), position);
        }
        position += rank;
        for (depth, level) in levels.iter().enumerate().rev() {
            let digit = digit_at(window, depth);
            position = self.digits.select(cpu, digit, level.rank_to_select(digit, position)?);
        }
        Some(position)
    }

    #[inline(always)]
    fn levels_of(&self, codeword: Codeword) -> &[MatrixLevel] {
        &self.levels[..depth_of(codeword)]
    }
}

/// How many levels hold a digit of `codeword`. A lone symbol has a codeword of one bit, and no
/// level.
#[inline(always)]
pub(super) fn depth_of(codeword: Codeword) -> usize {
    usize::from(codeword.length / 2)
}

/// The digit for level `depth` of the codeword at the top of `window`.
#[inline(always)]
pub(super) fn digit_at(window: u64, depth: usize) -> usize {
    (window >> (2 * (MAX_DEPTH - 1 - depth))) as usize & 3
}
