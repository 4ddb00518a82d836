//! Select within a word, for any CPU: the place of the one that has a given number of ones below
//! it.
//!
//! The ones of all eight bytes are counted at once, and a multiplication turns the counts into
//! running sums. The first byte whose sum passes the index holds the wanted one, and a table
//! finishes the job. For `0x3407` and index 4, the sums start 3, 6. So the one has index 1 in the
//! byte `0x34`, where it is at bit 4, and the answer is 8 + 4.

/// `IN_BYTE[byte][i]` is the place of the one of `byte` that has `i` ones below it.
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

/// The place of the one of `word` that has `index` ones below it, for an index below 128. If there
/// are too few ones, the error says how many there are.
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
