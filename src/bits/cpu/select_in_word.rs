//! Select within a word, for any CPU.

/// `IN_BYTE[byte][i]` is where the byte's one number `i` is.
static IN_BYTE: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut rest, mut index) = (byte, 0);
        while rest != 0 {
            table[byte][index] = rest.trailing_zeros() as u8;
            rest &= rest - 1;
            index += 1;
        }
        byte += 1;
    }
    table
};

/// Where one number `index`, below 128, of `word` is, or else how many ones the word has. All
/// eight bytes are counted at once, which needs no instruction beyond a multiplication.
#[inline(always)]
pub(crate) fn select_in_word(word: u64, index: usize) -> Result<usize, usize> {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let pairs = word - (word >> 1 & (0x55 * EACH_BYTE));
    let nibbles = (pairs & (0x33 * EACH_BYTE)) + (pairs >> 2 & (0x33 * EACH_BYTE));
    let bytes = (nibbles + (nibbles >> 4)) & (0x0f * EACH_BYTE);
    let running = bytes.wrapping_mul(EACH_BYTE);
    // A byte's top bit is set once the running count has passed `index`.
    let passed = (running + (127 - index as u64) * EACH_BYTE) & (0x80 * EACH_BYTE);
    if passed == 0 {
        return Err((running >> 56) as usize);
    }
    let start = passed.trailing_zeros() - 7;
    let within = index - usize::from((running << 8 >> start) as u8);
    Ok(start as usize + usize::from(IN_BYTE[usize::from((word >> start) as u8)][within % 8]))
}
