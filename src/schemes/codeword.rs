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
}

impl fmt::Display for Codeword {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match usize::from(self.length) {
            0 => Ok(()),
            width => write!(out, "{:0width$b}", self.bits),
        }
    }
}
