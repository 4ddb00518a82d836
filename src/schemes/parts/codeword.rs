//! One codeword.

use std::fmt;

/// A string of up to 64 bits. It prints as its bits, first bit first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Codeword {
    /// The codeword in the low `length` bits, first bit highest, whatever the bit order.
    pub bits: u64,
    /// The number of bits. 0 means no codeword.
    pub length: u8,
}

impl Codeword {
    /// What a symbol without a codeword has.
    pub(crate) const NONE: Self = Self { bits: 0, length: 0 };

    /// The first `length` bits of `window`, for a length of 1 to 64.
    #[inline]
    pub(crate) fn from_window(window: u64, length: u8) -> Self {
        Self { bits: window >> (64 - length), length }
    }

    /// The codeword at the top of 64 bits, with zeros after it.
    #[inline]
    pub(crate) fn window(self) -> u64 {
        self.bits.wrapping_shl(64 - u32::from(self.length))
    }

    /// A codeword of up to 31 bits as batches carry it: first bit lowest, with a one above its
    /// last bit to give the length. So 110 is `0b1011`. A symbol without a codeword has the word 0.
    #[inline]
    pub(crate) fn word(self) -> u32 {
        ((self.window() >> 32) as u32).reverse_bits() | u32::from(self.length > 0) << self.length
    }

    /// The inverse of [`Codeword::word`].
    #[inline]
    pub(crate) fn from_word(word: u32) -> Self {
        let length = (word | 1).ilog2();
        Self { bits: u64::from(word.reverse_bits()) >> (32 - length), length: length as u8 }
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match usize::from(self.length) {
            0 => Ok(()),
            width => write!(out, "{:0width$b}", self.bits),
        }
    }
}
