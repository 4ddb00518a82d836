//! The wavelet matrix: queries on one codeword at a time. It knows nothing of symbols.
//!
//! Level 0 holds the first digit of each element's codeword. Sorting the elements stably by that
//! digit gives their order on the next level, and so on down. The code's rule puts the elements
//! whose codewords have ended first, so each level simply leaves them out. All levels lie in one
//! string of digits, and a *position* here is a place in that string: the step down is a rank plus
//! a constant, and an element has ended when that leaves it short of the next level.
//!
//! Time: one rank a digit for access, two for rank, and a rank and a select for select.

use super::digits::Digits;
use super::shape::{DIGIT_ORDER, MAX_DEPTH, Shape};
use crate::bits::cpu::Cpu;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::schemes::Codeword;

pub(super) struct Level {
    /// Where the next level starts.
    pub(super) end: u64,
    /// By digit: what to add to its rank, modulo 2^64, for the position one level down.
    offsets: [u64; 4],
    /// By digit: its rank at `end`.
    limits: [u64; 4],
}

impl Level {
    /// The step up from `below`, as far as the rank of `digit` to select; `None` past its last.
    #[inline(always)]
    pub(super) fn rank_to_select(&self, digit: usize, below: u64) -> Option<u64> {
        Some(below.wrapping_sub(self.offsets[digit % 4]))
            .filter(|&rank| rank < self.limits[digit % 4])
    }
}

pub(super) struct Matrix {
    pub(super) digits: Digits,
    pub(super) levels: Vec<Level>,
    /// The number of elements.
    pub(super) len: u64,
}

impl Matrix {
    /// Works out the levels of `len` elements. Any digits make a valid matrix, if they are as many
    /// as those levels need.
    pub(super) fn new(digits: Digits, shape: &Shape, len: u64) -> Result<Self> {
        let misfit = || Error::new(ErrorKind::Corrupt, "the levels do not match the code");
        let mut matrix = Self { digits, levels: memory::reserved(shape.height)?, len };
        let (mut start, mut size) = (0, len);
        for depth in 0..shape.height {
            if size > matrix.digits.len() - start {
                return Err(misfit());
            }
            let end = start + size;
            let mut level = Level { end, offsets: [0; 4], limits: [0; 4] };
            let mut sorted = 0u64;
            for digit in DIGIT_ORDER {
                let before = matrix.digits.rank(digit, start);
                level.limits[digit] = matrix.digits.rank(digit, end);
                level.offsets[digit] = sorted.wrapping_sub(before);
                sorted += level.limits[digit] - before;
            }
            // So far the offsets lead to places in this level's sorted order.
            let ended = if depth + 1 == shape.height {
                size
            } else {
                let path = shape.path_to_first_internal(depth + 1);
                let steps = matrix.levels.iter().chain([&level]).zip(path);
                steps.fold(0, |position, (level, digit)| matrix.down(level, digit, position))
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

    /// Where the first element with `digit` at or after `position` of `level` goes.
    #[inline(always)]
    pub(super) fn down(&self, level: &Level, digit: usize, position: u64) -> u64 {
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
            position = self.down(level, digit, position);
            if position < level.end {
                break;
            }
        }
        window
    }

    /// How often `codeword` occurs before `position`, which is at most `len`.
    #[inline(always)]
    pub(super) fn rank(&self, codeword: Codeword, mut position: u64) -> u64 {
        let (mut start, window) = (0, codeword.window());
        for (depth, level) in self.levels_of(codeword).iter().enumerate() {
            let digit = digit_at(window, depth);
            position = self.down(level, digit, position);
            start = self.down(level, digit, start);
        }
        position - start
    }

    /// Where occurrence number `rank`, which is below `len`, of `codeword` is.
    ///
    /// A rank past the last occurrence stays past its node on the way up, until it falls off the
    /// end of a level: at the latest, off the first.
    #[inline(always)]
    pub(super) fn select(&self, cpu: impl Cpu, codeword: Codeword, rank: u64) -> Option<u64> {
        let (levels, window) = (self.levels_of(codeword), codeword.window());
        let mut position = 0;
        for (depth, level) in levels.iter().enumerate() {
            position = self.down(level, digit_at(window, depth), position);
        }
        position += rank;
        for (depth, level) in levels.iter().enumerate().rev() {
            let digit = digit_at(window, depth);
            position = self.digits.select(cpu, digit, level.rank_to_select(digit, position)?);
        }
        Some(position)
    }

    #[inline(always)]
    fn levels_of(&self, codeword: Codeword) -> &[Level] {
        &self.levels[..depth_of(codeword)]
    }
}

/// The levels that hold `codeword`. The single bit of a lone symbol takes none.
#[inline(always)]
pub(super) fn depth_of(codeword: Codeword) -> usize {
    usize::from(codeword.length / 2)
}

/// The digit for level `depth` of the codeword at the top of `window`.
#[inline(always)]
pub(super) fn digit_at(window: u64, depth: usize) -> usize {
    (window >> (2 * (MAX_DEPTH - 1 - depth))) as usize & 3
}
