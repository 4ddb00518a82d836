//! Writes bytes and bits into a buffer that may be too small.
//!
//! The encoder often tries a method and takes it back if the result is larger than the input. So
//! running out of room is no error here: what does not fit is dropped, and the size goes on
//! counting. The contents are right if the final size leaves [`SLACK`] bytes of the buffer free.

use crate::stored::envelope::varint;

/// Bits are stored 8 bytes at a time, so they need this much room after their end.
pub(super) const SLACK: usize = 8;

/// A buffer and the size of what has been written.
pub(super) struct Output<'a> {
    buffer: &'a mut [u8],
    /// Lowering this takes back what was written last.
    pub(super) size: usize,
}

impl<'a> Output<'a> {
    pub(super) fn new(buffer: &'a mut [u8]) -> Self {
        Self { buffer, size: 0 }
    }

    #[inline]
    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        if let Some(place) = self.reserve(bytes.len()) {
            place.copy_from_slice(bytes);
        }
    }

    #[inline]
    pub(super) fn byte(&mut self, byte: u8) {
        self.bytes(&[byte]);
    }

    pub(super) fn varint(&mut self, value: u64) {
        let (bytes, size) = varint(value);
        self.bytes(&bytes[..size]);
    }

    /// Counts `size` more bytes, and returns them for the caller to fill if they fit.
    #[inline]
    pub(super) fn reserve(&mut self, size: usize) -> Option<&mut [u8]> {
        self.size += size;
        self.buffer.get_mut(self.size - size..self.size)
    }

    /// Sets the `width` bits at bit `position` of the buffer, which were written as zeros, to
    /// `value`, highest bit first.
    pub(super) fn patch_bits(&mut self, position: usize, value: u64, width: u32) {
        let rest = self.buffer.get_mut(position / 8..).unwrap_or_default();
        if let Some(bytes) = rest.first_chunk_mut::<8>() {
            let field = value << (64 - width) >> (position % 8);
            *bytes = (u64::from_be_bytes(*bytes) | field).to_be_bytes();
        }
    }

    /// Lets `write` append bits, and pads them with zeros to a whole byte. Bytes fill from their
    /// top bit down if `HIGH_FIRST`, and otherwise from their bottom bit up.
    #[inline(always)]
    pub(super) fn bits<const HIGH_FIRST: bool, R>(
        &mut self,
        write: impl FnOnce(&mut Bits<HIGH_FIRST>) -> R,
    ) -> R {
        let mut bits = Bits { buffer: self.buffer, size: self.size, pending: 0, pending_bits: 0 };
        let result = write(&mut bits);
        self.size = bits.position().div_ceil(8);
        result
    }
}

/// The writer that [`Output::bits`] lends. Its fields are open to the loops that write many bits.
pub(super) struct Bits<'a, const HIGH_FIRST: bool> {
    pub(super) buffer: &'a mut [u8],
    /// The number of whole bytes written.
    pub(super) size: usize,
    /// The lowest `pending_bits` bits of this, which are fewer than 8, belong to the unfinished
    /// byte.
    pub(super) pending: u64,
    pub(super) pending_bits: u32,
}

impl<const HIGH_FIRST: bool> Bits<'_, HIGH_FIRST> {
    /// This many bits always fit in one [`Bits::put`].
    pub(super) const MOST_PER_PUT: u32 = 56;

    /// Appends the `width` bits of `value`, which has no higher bit set.
    #[inline(always)]
    pub(super) fn put(&mut self, value: u64, width: u32) {
        debug_assert!(width <= Self::MOST_PER_PUT);
        let total = self.pending_bits + width;
        let word = self.store(value, width);
        self.advance(word, total);
    }

    /// As [`Bits::put`] for any `width`. If the bits do not fit in one store, it returns false, and
    /// the caller must go on to put them in smaller pieces.
    #[inline(always)]
    pub(super) fn try_put(&mut self, value: u64, width: u32) -> bool {
        // The store comes before the test on purpose. Otherwise the compiler delays computing
        // `value` until after the test, and then runs out of registers.
        let total = self.pending_bits + width;
        let word = self.store(value, width);
        if total < 64 {
            self.advance(word, total);
        }
        total < 64
    }

    /// Stores the unfinished byte with `value` after it, and returns those bits.
    #[inline(always)]
    fn store(&mut self, value: u64, width: u32) -> u64 {
        let (word, bytes);
        if HIGH_FIRST {
            word = self.pending.wrapping_shl(width) | value;
            bytes = word.wrapping_shl((self.pending_bits + width).wrapping_neg()).to_be_bytes();
        } else {
            word = self.pending | value << self.pending_bits;
            bytes = word.to_le_bytes();
        }
        if let Some(place) = self.buffer.get_mut(self.size..self.size.wrapping_add(SLACK)) {
            place.copy_from_slice(&bytes);
        }
        word
    }

    #[inline(always)]
    fn advance(&mut self, word: u64, total: u32) {
        self.pending = if HIGH_FIRST { word } else { word >> (total & !7) };
        self.size += (total / 8) as usize;
        self.pending_bits = total % 8;
    }

    /// The number of bits from the start of the buffer to the end of what is written.
    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        8 * self.size + self.pending_bits as usize
    }
}
