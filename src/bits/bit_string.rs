//! A string of bits in memory, read and written at any bit position.
//!
//! Bit `i` is bit `i % 8` of byte `i / 8`, so one unaligned load fetches the bits from any
//! position on. Spare bytes follow the last bit, so that a read which starts at or before the end
//! stays in bounds.

use crate::error::Result;
use crate::memory;

/// The bits that one [`BitString::peek`] is sure to return.
pub(crate) const PEEK_BITS: usize = 56;

/// The number of bits that hold `value`: none for 0.
#[inline]
pub(crate) fn bit_width(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}

/// The least `h` with `2^h >= count`, for a count of at least 1.
#[inline]
pub(crate) fn ceil_log2(count: usize) -> u32 {
    (2 * count - 1).ilog2()
}

/// A word whose low `width` bits are set, for a width below 64.
#[inline]
pub(crate) fn low_mask(width: u32) -> u64 {
    (1 << width) - 1
}

/// Bits that start as zeros and are each written at most once.
pub(crate) struct BitString {
    bytes: Vec<u8>,
    len: usize,
}

impl BitString {
    /// `len` zeros.
    pub(crate) fn zeros(len: usize) -> Result<Self> {
        Ok(Self { bytes: memory::filled(0, len / 8 + 12)?, len })
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Sets the bit at `position`.
    #[inline]
    pub(crate) fn set(&mut self, position: usize) {
        debug_assert!(position < self.len);
        self.bytes[position / 8] |= 1 << (position % 8);
    }

    /// Writes `value` over the zeros from `position` on, lowest bit first.
    #[inline]
    pub(crate) fn write(&mut self, position: usize, value: u64) {
        debug_assert!(position + bit_width(value) as usize <= self.len);
        let (byte, shifted) = (position / 8, u128::from(value) << (position % 8));
        let low = self.load(byte) | shifted as u64;
        self.bytes[byte..byte + 8].copy_from_slice(&low.to_le_bytes());
        self.bytes[byte + 8] |= (shifted >> 64) as u8;
    }

    #[inline]
    fn load(&self, byte: usize) -> u64 {
        let mut word = [0; 8];
        word.copy_from_slice(&self.bytes[byte..byte + 8]);
        u64::from_le_bytes(word)
    }

    /// The 64 bits from `64 * index` on.
    #[inline]
    pub(crate) fn word(&self, index: usize) -> u64 {
        self.load(index * 8)
    }

    /// At least [`PEEK_BITS`] bits from `position` on, first bit lowest; zeros past the end.
    #[inline]
    pub(crate) fn peek(&self, position: usize) -> u64 {
        self.load(position / 8) >> (position % 8)
    }

    /// The number of `width` bits, up to 64, written at `position`.
    #[inline(always)]
    pub(crate) fn read(&self, position: usize, width: u32) -> u64 {
        if width as usize <= PEEK_BITS {
            return self.peek(position) & low_mask(width);
        }
        let high = self.peek(position + 32) & low_mask(width - 32);
        self.peek(position) & low_mask(32) | high << 32
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        memory::heap_bytes(&self.bytes)
    }
}
