//! The unsigned integers that blocks are coded in.
//!
//! A signed value is handled as the word with the same bits, and all arithmetic on words wraps.

use super::kernel::cast::Integer;

/// `u8`, `u16`, `u32` or `u64`.
pub(super) trait Word: Integer + Ord {
    const BITS: u32;

    /// The low bits of `value`.
    fn from_low_bits(value: u64) -> Self;
    fn to_u64(self) -> u64;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn rotated_left(self, bits: u32) -> Self;
    /// Reads the word as signed, and maps 0, -1, 1, -2, 2 and so on to 0, 1, 2, 3, 4.
    fn fold(self) -> Self;
    /// The inverse of [`Word::fold`].
    fn unfold(self) -> Self;
}

macro_rules! words {
    ($($word:ty, $signed:ty);*) => {
        $(impl Word for $word {
            const BITS: u32 = <$word>::BITS;

            #[inline(always)]
            fn from_low_bits(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn to_u64(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn rotated_left(self, bits: u32) -> Self {
                self.rotate_left(bits)
            }

            #[inline(always)]
            fn fold(self) -> Self {
                self << 1 ^ (self as $signed >> (Self::BITS - 1)) as Self
            }

            #[inline(always)]
            fn unfold(self) -> Self {
                self >> 1 ^ (self & 1).wrapping_neg()
            }
        })*
    };
}

words!(u8, i8; u16, i16; u32, i32; u64, i64);

/// `with_word!(size, |W| body)` runs `body` with `W` naming the word of `size` bytes.
macro_rules! with_word {
    ($size:expr, |$word:ident| $body:expr) => {
        match $size {
            1 => {
                type $word = u8;
                $body
            }
            2 => {
                type $word = u16;
                $body
            }
            4 => {
                type $word = u32;
                $body
            }
            _ => {
                type $word = u64;
                $body
            }
        }
    };
}

pub(super) use with_word;
