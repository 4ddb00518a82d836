//! The layout of 2-bit digits in a cache line, which [`Cpu::match_rows`] reads at every CPU level.
//!
//! A digit's two bits lie in different words, called *planes*, so that one AND finds a digit in 64
//! places at once. The digits 2 0 2 3 have the low bits 0 0 0 1 and the high bits 1 0 1 1. To find
//! the digit 2, the low plane is inverted, and the AND of 1 1 1 0 and 1 0 1 1 is 1 0 1 0.
//!
//! [`Cpu::match_rows`]: super::Cpu::match_rows

/// One cache line, as two *rows* of 128 digits of two bits. The first two words of a row hold the
/// digits' low bits, and the other two their high bits.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Line(pub(crate) [[u64; 4]; 2]);

impl Line {
    /// The digit at this `place` of `row`.
    #[inline(always)]
    pub(crate) fn digit(row: &[u64; 4], place: usize) -> u8 {
        let bit = |plane: usize| row[2 * plane + place / 64 % 2] >> (place % 64) & 1;
        (bit(0) + 2 * bit(1)) as u8
    }

    /// A one for each place in this `half` of `row` that holds `digit`.
    #[inline(always)]
    pub(crate) fn matches(row: &[u64; 4], half: usize, digit: u8) -> u64 {
        let flip = |plane: u8| u64::from(digit >> plane & 1).wrapping_sub(1);
        (row[half] ^ flip(0)) & (row[half + 2] ^ flip(1))
    }
}

/// The last row of `lines` in which a `u32` can name a digit.
#[inline(always)]
pub(super) fn last_row(lines: &[Line]) -> u32 {
    assert!(!lines.is_empty());
    (2 * lines.len() - 1).min(u32::MAX as usize / 128) as u32
}
