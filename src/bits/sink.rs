//! Joining short strings of bits into bytes.

use super::cpu::{Block, Cpu, HeldBits, Pieces, Scratch, WIDTH, room_for_words, write_words};
use super::{BitOrder, mirror_all};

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
        // Whole words are written, and whole vectors mirrored.
        let words = 8 * pieces.len() + 4;
        if let Some(room) = out.get_mut(..8 * words) {
            return Some(self.write_roomy(cpu, pieces, order, room));
        }
        let mut staged = Scratch::<[u8; 8], { MAX_PIECES + 4 }>::new();
        let (staged, mut sink) = (staged.take(words).as_flattened_mut(), *self);
        let whole = sink.write_roomy(cpu, pieces, order, staged);
        out.get_mut(..whole)?.copy_from_slice(&staged[..whole]);
        *self = sink;
        Some(whole)
    }

    /// [`Sink::write`] with eight bytes of `room` for each string, and 32 more.
    #[inline(always)]
    fn write_roomy(
        &mut self,
        cpu: impl Cpu,
        pieces: &[Pieces],
        order: BitOrder,
        room: &mut [u8],
    ) -> usize {
        let words = room.as_chunks_mut().0;
        let (mut word, mut at) = (u64::from(self.pending), usize::from(self.used));
        for pieces in pieces {
            for (&bits, &length) in pieces.bits.iter().zip(&pieces.lengths) {
                word |= bits << (at % 64);
                words[at / 64] = word.to_le_bytes();
                let next = at + usize::from(length);
                let spill = bits >> (at.wrapping_neg() % 64);
                word = std::hint::select_unpredictable(next ^ at >= 64, spill, word);
                at = next;
            }
        }
        words[at / 64] = word.to_le_bytes();
        let whole = at / 8;
        *self = Self { pending: room[whole], used: (at % 8) as u8 };
        if order == BitOrder::MsbFirst {
            mirror_all(cpu, &mut room.as_chunks_mut().0[..whole.div_ceil(32)]);
        }
        whole
    }

    /// Appends `words`, at most 2048, and otherwise does as [`Sink::write`]. The other arguments
    /// are those of [`write_words`].
    #[inline(always)]
    pub(crate) fn write_words<C: Cpu, T>(
        &mut self,
        cpu: C,
        words: &[Block],
        longest: u8,
        order: BitOrder,
        upcoming: &[T],
        out: &mut [u8],
    ) -> Option<usize> {
        // Whole vectors are mirrored.
        let needed = room_for_words(words.len()).next_multiple_of(32);
        let mut staged = Scratch::<u8, { room_for_words(2048 / WIDTH) + 32 }>::new();
        let (room, copy_to) =
            if out.len() >= needed { (out, None) } else { (staged.take(needed), Some(out)) };
        let mut held = HeldBits { bits: self.pending.into(), count: self.used.into() };
        let whole = write_words(cpu, words, longest, &mut held, upcoming, room);
        if order == BitOrder::MsbFirst {
            mirror_all(cpu, &mut room.as_chunks_mut().0[..whole.div_ceil(32)]);
        }
        if let Some(out) = copy_to {
            out.get_mut(..whole)?.copy_from_slice(&room[..whole]);
        }
        *self = Self { pending: held.bits as u8, used: held.count as u8 };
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
