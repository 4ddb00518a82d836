//! Joining short strings of bits into bytes.

use super::BitOrder;
use super::cpu::{Cpu, Pieces, Scratch};

/// The most pieces in one write.
const MAX_PIECES: usize = 1024;

/// The end of a bit stream that is being written: the bits that do not yet fill a byte.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sink {
    /// First bit lowest.
    pending: u8,
    used: u8,
}

impl Sink {
    /// The bits that wait for the rest of their byte.
    pub(crate) fn pending_bits(self) -> usize {
        self.used.into()
    }

    /// Appends `pieces`, at most 1024 strings in all, and writes the bytes that they complete to
    /// the front of `out`. Returns how many there are, or `None` if they do not fit.
    #[inline(always)]
    pub(crate) fn write<C: Cpu>(
        &mut self,
        cpu: C,
        pieces: &[Pieces],
        order: BitOrder,
        out: &mut [u8],
    ) -> Option<usize> {
        let mut staged = Scratch::<[u8; 8], { MAX_PIECES + 4 }>::new();
        let staged = staged.take(8 * pieces.len() + 4);
        let (mut word, mut at) = (u64::from(self.pending), usize::from(self.used));
        for pieces in pieces {
            for (&bits, &length) in pieces.bits.iter().zip(&pieces.lengths) {
                word |= bits << (at % 64);
                staged[at / 64] = word.to_le_bytes();
                let next = at + usize::from(length);
                let spill = bits >> (at.wrapping_neg() % 64);
                word = std::hint::select_unpredictable(next ^ at >= 64, spill, word);
                at = next;
            }
        }
        staged[at / 64] = word.to_le_bytes();
        let (staged, whole) = (staged.as_flattened(), at / 8);
        // A short write is quicker as one vector, where there is room to spare.
        let copied = if whole < 32 && out.len() >= 32 { 32 } else { whole };
        BitOrder::LsbFirst.copy_as(cpu, &staged[..copied], order, out.get_mut(..copied)?);
        *self = Self { pending: staged[whole], used: (at % 8) as u8 };
        Some(whole)
    }

    /// Appends one string of up to 64 bits, and otherwise does as [`Sink::write`].
    pub(crate) fn write_one(
        &mut self,
        bits: u64,
        length: u8,
        order: BitOrder,
        out: &mut [u8],
    ) -> Option<usize> {
        let bytes = (u128::from(bits) << self.used | u128::from(self.pending)).to_le_bytes();
        let whole = usize::from(self.used + length) / 8;
        for (out, byte) in out.get_mut(..whole)?.iter_mut().zip(bytes) {
            *out = if order == BitOrder::LsbFirst { byte } else { byte.reverse_bits() };
        }
        *self = Self { pending: bytes[whole], used: (self.used + length) % 8 };
        Some(whole)
    }

    /// Completes the last byte, if one is begun, with the low bits of `fill`.
    pub(crate) fn flush(&mut self, fill: u8, order: BitOrder, out: &mut [u8]) -> Option<usize> {
        let missing = self.used.wrapping_neg() % 8;
        self.write_one(u64::from(fill) & ((1 << missing) - 1), missing, order, out)
    }
}
