//! Encoding bytes one look-up at a time, with one store for a group of six or eight.
//!
//! An entry has its codeword in its top bits and the codeword's length in its low bits. A group is
//! joined by shifting the word right by the entry, which counts only its low six bits, and then
//! adding the entry with `|`. The earlier codewords thus sink, so that the first bit ends up
//! lowest. The lengths also land in the word, but only in its low six bits, and a group of at most
//! 56 bits never reaches down to those. Summing the entries' low halves gives the group's length.
//!
//! In a word of 8 bits, the entries `11______` and `010_____` join as `01011___`, and a shift right
//! by 8 - 5 gives `01011`.

use crate::bits::cpu::{Cpu, dispatch};
use crate::bits::{BitOrder, Sink};

/// The most bits in a group, so that it fits in a word beside an unfinished byte.
const GROUP_BITS: u32 = 56;
/// The entry of a byte with no codeword. Its length makes any group too long.
const NO_CODEWORD: u64 = 64;
/// The greatest mean length at which groups of eight seldom pass [`GROUP_BITS`], in 256ths of a
/// bit. Groups of six seldom do at any mean length that a code for bytes can have, which is at most
/// 8.
const MEAN_FOR_EIGHTS: u64 = 21 * 64;
/// The groups that share one check of the output's room and one prefetch.
const GROUPS_PER_STEP: usize = 4;
/// The output that a step may store to: a word, at an offset below 32.
const STEP_ROOM: usize = 40;
/// How far ahead the text and the output are fetched into the cache, in bytes.
const PREFETCH_DISTANCE: usize = 448;

/// The entry of each byte.
pub(crate) struct ByteCodewords {
    entries: [u64; 256],
    groups_of_eight: bool,
}

/// How far the text and the output have come.
#[derive(Clone, Copy)]
struct Position {
    consumed: usize,
    finished_bytes: usize,
    /// The bits after those bytes, fewer than eight, with the first lowest.
    pending: u64,
    pending_bits: u32,
}

impl Position {
    /// Stores the pending bits and the top `length` bits of `word` at `place`, which is where the
    /// finished bytes end. The result is of use only for a length of 1 to [`GROUP_BITS`].
    #[inline(always)]
    fn append(self, symbols: usize, word: u64, length: u32, place: &mut [u8]) -> Self {
        let pending = self.pending | word.wrapping_shr(length.wrapping_neg()) << self.pending_bits;
        place[..8].copy_from_slice(&pending.to_le_bytes());
        let bits = self.pending_bits + length;
        Self {
            consumed: self.consumed + symbols,
            finished_bytes: self.finished_bytes + bits as usize / 8,
            pending: pending >> (bits & 56),
            pending_bits: bits % 8,
        }
    }
}

impl ByteCodewords {
    /// The table of `words`, each a [`crate::Codeword::word`].
    pub(crate) fn new(words: &[u32; 256]) -> Self {
        // The mean takes each codeword to be as likely as its length implies.
        let (mut entries, mut mean) = ([NO_CODEWORD; 256], 0);
        for (entry, &word) in entries.iter_mut().zip(words).filter(|(_, word)| **word > 1) {
            let length = u64::from(word.ilog2());
            *entry = u64::from(word) << (64 - length) | length;
            mean += length << (40 - length);
        }
        Self { entries, groups_of_eight: mean >> 32 <= MEAN_FOR_EIGHTS }
    }

    /// Appends the codewords of the front of `text` to `sink`, first bit lowest, and the bytes that
    /// they complete to `out`. It stops near the end of either, or near a byte with no codeword,
    /// and returns how much of each it used.
    pub(crate) fn encode(&self, text: &[u8], sink: &mut Sink, out: &mut [u8]) -> (usize, usize) {
        // A sink gives up its unfinished byte by completing it, and takes one as a short string.
        let (pending_bits, mut byte) = (sink.pending_bits() as u32, [0]);
        sink.flush(0, BitOrder::LsbFirst, &mut byte);
        let mut position =
            Position { consumed: 0, finished_bytes: 0, pending: byte[0].into(), pending_bits };
        loop {
            position = match self.groups_of_eight {
                true => dispatch!(|cpu| self.encode_groups::<8>(cpu, text, position, out)),
                false => dispatch!(|cpu| self.encode_groups::<6>(cpu, text, position, out)),
            };
            match self.encode_singly(text, position, out) {
                Some(next) => position = next,
                None => break,
            }
        }
        let Position { consumed, finished_bytes, pending, pending_bits } = position;
        sink.write_one(pending, pending_bits as u8, BitOrder::LsbFirst, &mut []);
        (consumed, finished_bytes)
    }

    /// Encodes until a group is too long for one word, or the text or the output nears its end.
    #[inline(always)]
    fn encode_groups<const GROUP: usize>(
        &self,
        cpu: impl Cpu,
        text: &[u8],
        mut position: Position,
        out: &mut [u8],
    ) -> Position {
        let rest = &text[position.consumed..];
        for groups in rest.as_chunks::<GROUP>().0.as_chunks::<GROUPS_PER_STEP>().0 {
            let start = position.finished_bytes;
            let Some(room) = out.get_mut(start..).and_then(<[u8]>::first_chunk_mut::<STEP_ROOM>)
            else {
                break;
            };
            cpu.prefetch(groups.as_ptr().cast::<u8>().wrapping_add(PREFETCH_DISTANCE));
            cpu.prefetch(room.as_ptr().wrapping_add(PREFETCH_DISTANCE));
            // The groups are spelled out, since the compiler would leave a loop over them rolled.
            macro_rules! encode_group {
                ($($index:literal)*) => {$(
                    let (word, length) = self.join(&groups[$index]);
                    let place = &mut room[(position.finished_bytes - start) % 32..];
                    let next = position.append(GROUP, word, length, place);
                    if length > GROUP_BITS {
                        break;
                    }
                    position = next;
                )*};
            }
            encode_group!(0 1 2 3);
        }
        position
    }

    /// The codewords of `group` at the top of a word, and their length.
    #[inline(always)]
    fn join<const GROUP: usize>(&self, group: &[u8; GROUP]) -> (u64, u32) {
        group.iter().fold((0, 0), |(word, length), &byte| {
            let entry = self.entries[usize::from(byte)];
            (word.wrapping_shr(entry as u32) | entry, length + entry as u32)
        })
    }

    /// Encodes the next eight bytes one by one, to get past a group that is too long. It gives
    /// `None` if the text or the output ends first, or at a byte with no codeword.
    fn encode_singly(&self, text: &[u8], start: Position, out: &mut [u8]) -> Option<Position> {
        text[start.consumed..].get(..8)?.iter().try_fold(start, |position, &byte| {
            let entry = self.entries[usize::from(byte)];
            let place = out.get_mut(position.finished_bytes..)?.get_mut(..8)?;
            (entry != NO_CODEWORD).then(|| position.append(1, entry, entry as u32, place))
        })
    }
}
