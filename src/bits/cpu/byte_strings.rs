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
    bits: [u64; 256],
    wide_lengths: [u32; 256],
    five_fit: bool,
}

impl ByteStrings {
    /// The table of `words`, each a string with its first bit lowest and a one above its last, or 0.
    pub(crate) fn new(words: &[u32; 256]) -> Self {
        let mut table = Self {
            halves: [[0; 256]; 2],
            lengths: [ABSENT; 256],
            bits: [0; 256],
            wide_lengths: [ABSENT.into(); 256],
            five_fit: words.iter().all(|word| word >> 13 == 0),
        };
        for (byte, &word) in words.iter().enumerate() {
            if let Some(length) = word.checked_ilog2().filter(|&length| length <= LONGEST.into()) {
                let bits = word ^ 1 << length;
                [table.halves[0][byte], table.halves[1][byte]] = (bits as u16).to_le_bytes();
                (table.lengths[byte], table.bits[byte]) = (length as u8, bits.into());
                table.wide_lengths[byte] = length;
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
                let (mut bits, mut length) = (0, 0);
                for byte in group.iter().map(|&byte| usize::from(byte)) {
                    bits |= self.bits[byte].wrapping_shl(length);
                    length += self.wide_lengths[byte];
                }
                (pieces.bits[index], pieces.lengths[index]) = (bits, length as u8);
                all |= length;
            }
            if all >= ABSENT.into() {
                break;
            }
            filled += 1;
        }
        (8 * N * filled, filled)
    }
}
