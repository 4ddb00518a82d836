//! Writes bytes and bits into a buffer that may be too small.
//!
//! The encoder often tries a method and takes it back if the result is larger than the input. So
//! running out of room is no error here: what does not fit is dropped, and the size goes on counting.
//! The contents are right if the final size leaves [`SLACK`] bytes of the buffer free.

use crate::stored::envelope::varint;

/// Bits are stored 8 bytes at a time, so this much of a buffer's end may hold rubbish.
pub(super) const SLACK: usize = 8;

/// A buffer and the size of what has been written.
pub(super) struct Output<'a> {
    buffer: &'a mut [u8],
    /// Lowering this takes back what was written last.
    pub(super) size: usize,
}

impl<'a> Output<'a> {
    /// It panics if `buffer` is shorter than [`SLACK`].
    pub(super) fn new(buffer: &'a mut [u8]) -> Self {
        assert!(buffer.len() >= SLACK);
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

    /// Sets the `width` bits at bit `position` of the buffer, which were written as zeros, to `value`,
    /// highest bit first.
    pub(super) fn patch_bits(&mut self, position: usize, value: u64, width: u32) {
        let rest = self.buffer.get_mut(position / 8..).unwrap_or_default();
        if let Some(bytes) = rest.first_chunk_mut::<8>() {
            let field = value << (64 - width) >> (position % 8);
            *bytes = (u64::from_be_bytes(*bytes) | field).to_be_bytes();
        }
    }

    /// Lets `write` append bits, and pads them with zeros to a whole byte. Bytes fill from their top
    /// bit down if `HIGH_FIRST`, and otherwise from their bottom bit up.
    #[inline(always)]
    pub(super) fn bits<const HIGH_FIRST: bool, R>(
        &mut self,
        write: impl FnOnce(&mut Bits<HIGH_FIRST>) -> R,
    ) -> R {
        assert!(self.buffer.len() >= SLACK);
        let mut bits = Bits { buffer: self.buffer, size: self.size, pending: 0, pending_bits: 0 };
        let result = write(&mut bits);
        self.size = bits.position().div_ceil(8);
        result
    }
}

/// The writer that [`Output::bits`] lends.
pub(super) struct Bits<'a, const HIGH_FIRST: bool> {
    buffer: &'a mut [u8],
    /// The number of whole bytes written.
    size: usize,
    /// The bits of the unfinished byte are the lowest `pending_bits` of this.
    pending: u64,
    pending_bits: u32,
}

impl<const HIGH_FIRST: bool> Bits<'_, HIGH_FIRST> {
    /// The most bits that one [`Bits::put`] takes.
    pub(super) const MOST: u32 = 56;

    /// Appends the `width` bits of `value`, which has no higher bit set. With `HIGH_FIRST`, the width
    /// must not be 0.
    #[inline(always)]
    pub(super) fn put(&mut self, value: u64, width: u32) {
        let total = self.pending_bits + width;
        let bytes = if HIGH_FIRST {
            self.pending = self.pending << width | value;
            self.pending.wrapping_shl(total.wrapping_neg()).to_be_bytes()
        } else {
            let word = self.pending | value << self.pending_bits;
            self.pending = word >> (total & !7);
            word.to_le_bytes()
        };
        let place = self.size.min(self.buffer.len() - SLACK);
        self.buffer[place..place + SLACK].copy_from_slice(&bytes);
        self.size += (total / 8) as usize;
        self.pending_bits = total % 8;
    }

    /// The number of bits from the start of the buffer to the end of what is written.
    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        8 * self.size + self.pending_bits as usize
    }
}
