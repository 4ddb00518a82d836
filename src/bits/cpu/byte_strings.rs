//! A short string of bits for each byte value, and the portable way to join a text's strings.

use super::Pieces;

/// The longest string that is joined. Four of them fit in a piece.
const LONGEST: u8 = 15;

/// The length that stands for a string that is missing or too long. Vectors test its top bit.
const ABSENT: u8 = 128;

/// The table, in one layout for scalar code and one for vectors.
#[repr(C, align(64))]
pub(crate) struct ByteStrings {
    /// The low and the high byte of each string.
    pub(super) halves: [[u8; 256]; 2],
    pub(super) lengths: [u8; 256],
    /// Each string, or all ones if it is absent.
    bits: [u64; 256],
    five_fit: bool,
}

impl ByteStrings {
    /// The table of `words`, each a string with its first bit lowest and a one above its last, or 0.
    pub(crate) fn new(words: &[u32; 256]) -> Self {
        let mut table = Self {
            halves: [[0; 256]; 2],
            lengths: [ABSENT; 256],
            bits: [u64::MAX; 256],
            five_fit: words.iter().all(|word| word >> 13 == 0),
        };
        for (byte, &word) in words.iter().enumerate() {
            if let Some(length) = word.checked_ilog2().filter(|&length| length <= LONGEST.into()) {
                let bits = word ^ 1 << length;
                [table.halves[0][byte], table.halves[1][byte]] = (bits as u16).to_le_bytes();
                (table.lengths[byte], table.bits[byte]) = (length as u8, bits.into());
            }
        }
        table
    }

    /// [`super::Cpu::join_bytes`] in scalar code.
    #[inline(always)]
    pub(super) fn join(&self, text: &[u8], out: &mut [Pieces]) -> (usize, usize) {
        if self.five_fit { self.join_by::<5>(text, out) } else { self.join_by::<4>(text, out) }
    }

    #[inline(always)]
    fn join_by<const N: usize>(&self, text: &[u8], out: &mut [Pieces]) -> (usize, usize) {
        let mut filled = 0;
        for (groups, pieces) in text.as_chunks::<N>().0.as_chunks::<8>().0.iter().zip(out) {
            let mut all = 0;
            for (index, group) in groups.iter().enumerate() {
                // From the last byte back, under a one that counts the bits. An absent string's
                // ones stay in the top bit however far they are shifted.
                let word =
                    group.iter().rev().map(|&byte| usize::from(byte)).fold(1u64, |word, byte| {
                        word.wrapping_shl(self.lengths[byte].into()) | self.bits[byte]
                    });
                let length = 63 - word.leading_zeros() % 64;
                (pieces.bits[index], pieces.lengths[index]) = (word ^ 1 << length, length as u8);
                all |= word;
            }
            if all >> 63 != 0 {
                break;
            }
            filled += 1;
        }
        (8 * N * filled, filled)
    }
}
