//! Encodes and decodes one key.
//!
//! Each byte's codeword comes from the code of its context, the two bytes before it, and an end
//! symbol closes the key. For "ab", that is `a` after (0, 0), `b` after (0, a), and the end after
//! (a, b), followed by zero bits up to a whole byte.
//!
//! Both directions go on counting when the output is full, and return the size of the whole result.
//! The caller compares that with its room, so a call that fails still learns how much it needs.

use super::context::{END, symbol_of};
use super::dictionary::Dictionary;
use crate::error::{Error, ErrorKind, Result};

/// Writes as much of the encoded `key` as fits `out`, and returns its whole size.
#[inline]
pub(super) fn encode(dictionary: &Dictionary, key: &[u8], out: &mut [u8]) -> usize {
    let mut writer = KeyWriter { out, size: 0, pending: 0, pending_bits: 0 };
    let (mut first, mut last) = (0, 0);
    for &byte in key {
        writer.put(dictionary.codeword(dictionary.context(first, last), symbol_of(byte)));
        (first, last) = (last, byte);
    }
    writer.put(dictionary.codeword(dictionary.context(first, last), END));
    writer.store();
    writer.size + writer.pending_bits.div_ceil(8) as usize
}

/// Gathers codewords in a word, and stores eight bytes at a time.
struct KeyWriter<'a> {
    out: &'a mut [u8],
    /// How many bytes are complete, whether or not `out` had room for them.
    size: usize,
    /// The bits that follow those bytes, from the top bit down.
    pending: u64,
    pending_bits: u32,
}

impl KeyWriter<'_> {
    /// Appends a codeword, which is given at the top of 64 bits.
    #[inline(always)]
    fn put(&mut self, (window, length): (u64, u32)) {
        if self.pending_bits + length >= u64::BITS {
            self.store();
            self.size += (self.pending_bits / 8) as usize;
            self.pending <<= self.pending_bits & !7;
            self.pending_bits &= 7;
        }
        self.pending |= window >> self.pending_bits;
        self.pending_bits += length;
    }

    /// Writes the pending bits after the complete bytes, and leaves them pending.
    #[inline(always)]
    fn store(&mut self) {
        let bytes = self.pending.to_be_bytes();
        match self.out.get_mut(self.size..self.size + 8) {
            Some(room) => room.copy_from_slice(&bytes),
            None => store_near_end(self.out, self.size, bytes),
        }
    }
}

/// Stores as many of `bytes` as fit in `out` from `at` on.
#[cold]
fn store_near_end(out: &mut [u8], at: usize, bytes: [u8; 8]) {
    out.iter_mut().skip(at).zip(bytes).for_each(|(slot, byte)| *slot = byte);
}

/// Writes as much of the key as fits `out`, and returns its whole size.
#[inline]
pub(super) fn decode(dictionary: &Dictionary, encoded: &[u8], out: &mut [u8]) -> Result<usize> {
    let end = encoded.len() as u64 * 8;
    let padded;
    let bytes = if encoded.len() >= 8 {
        encoded
    } else {
        padded = load_short(encoded).to_be_bytes();
        &padded
    };
    let (mut context, mut last) = (dictionary.context(0, 0), 0);
    let (mut bit, mut size) = (0, 0);
    let mut window = window_at(bytes, 0);
    while bit < end {
        // The window is refilled from the position before this codeword, so that load does not wait
        // for the table look-up. It gives 57 bits, enough for this codeword and the next.
        let refilled = window_at(bytes, bit);
        let step = dictionary.decode(context, last, window);
        window = refilled << step.length();
        bit += u64::from(step.length());
        if step.ends_key() {
            return match end.checked_sub(bit) {
                None => break,
                Some(0..8) if window == 0 => Ok(size),
                Some(_) => Err(Error::new(ErrorKind::Corrupt, "bits follow the end of the key")),
            };
        }
        (context, last) = (step.next_context(), step.byte());
        if let Some(slot) = out.get_mut(size) {
            *slot = last;
        }
        size += 1;
    }
    Err(Error::new(ErrorKind::Truncated, "the bytes end before the key does"))
}

/// At least 57 bits from `bit` on, with zeros past the end of the eight or more `bytes`.
#[inline(always)]
fn window_at(bytes: &[u8], bit: u64) -> u64 {
    let at = ((bit / 8) as usize).min(bytes.len() - 8);
    let word = bytes[at..].first_chunk().map_or(0, |&word| u64::from_be_bytes(word));
    word << (bit - at as u64 * 8)
}

/// Fewer than eight `bytes` at the top of a word, and zeros below them. The loads may overlap,
/// which is harmless under OR, and saves a loop over the bytes.
#[inline(always)]
fn load_short(bytes: &[u8]) -> u64 {
    let size = bytes.len();
    if let (Some(&head), Some(&tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [head, tail] = [head, tail].map(|half| u64::from(u32::from_be_bytes(half)));
        return head << 32 | tail << (64 - 8 * size);
    }
    let placed = |at: usize| u64::from(bytes[at]) << (56 - 8 * at);
    if size == 0 { 0 } else { placed(0) | placed(size / 2) | placed(size - 1) }
}
