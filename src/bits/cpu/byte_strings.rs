//! A short string of bits for each byte value, and the portable way to join a text's strings.
//!
//! Four strings in a row are joined into one *piece*, so that a writer has a quarter as many to
//! append. Each string goes above those before it: written with the first bit lowest, the strings
//! `1`, `00`, `1` and `10` give the piece `101001`.

/// The longest string that is joined. Four of them fit in a piece.
const LONGEST_STRING: u32 = 15;

/// The length that stands for a string that is missing or too long. Vectors test its top bit.
const ABSENT: u8 = 128;

/// Eight strings of up to 63 bits, each with its first bit lowest and zeros above its last.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pieces {
    pub(crate) bits: [u64; 8],
    pub(crate) lengths: [u8; 8],
}

/// The strings as three tables of bytes, which AVX-512 looks up 64 at a time.
#[repr(C, align(64))]
pub(crate) struct ByteStrings {
    /// The low and the high byte of each string.
    pub(super) halves: [[u8; 256]; 2],
    pub(super) lengths: [u8; 256],
}

impl ByteStrings {
    /// The table of `words`. A word is a string with its first bit lowest and a marker bit above
    /// its last, or 0 for no string.
    pub(crate) fn new(words: &[u32; 256]) -> Self {
        let mut table = Self { halves: [[0; 256]; 2], lengths: [ABSENT; 256] };
        for (byte, &word) in words.iter().enumerate() {
            if let Some(length) = word.checked_ilog2().filter(|&length| length <= LONGEST_STRING) {
                let bits = word ^ 1 << length;
                [table.halves[0][byte], table.halves[1][byte]] = (bits as u16).to_le_bytes();
                table.lengths[byte] = length as u8;
            }
        }
        table
    }

    /// [`super::Cpu::join_bytes`] in scalar code, with four strings to a piece.
    #[inline(always)]
    pub(super) fn join(&self, text: &[u8], out: &mut [Pieces]) -> (usize, usize) {
        let mut filled = 0;
        for (bytes, pieces) in text.as_chunks::<32>().0.iter().zip(out) {
            if bytes.iter().any(|&byte| self.lengths[usize::from(byte)] == ABSENT) {
                break;
            }
            *pieces = Pieces::default();
            for (index, byte) in bytes.iter().map(|&byte| usize::from(byte)).enumerate() {
                let bits = u16::from_le_bytes([self.halves[0][byte], self.halves[1][byte]]);
                pieces.bits[index / 4] |= u64::from(bits) << pieces.lengths[index / 4];
                pieces.lengths[index / 4] += self.lengths[byte];
            }
            filled += 1;
        }
        (32 * filled, filled)
    }
}
