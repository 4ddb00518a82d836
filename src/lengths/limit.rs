//! What the methods share: the limit on lengths, and the alphabets that leave them no choice.

use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// The longest codeword that any code may have.
pub(super) const LONGEST: usize = 64;

/// The number of codewords of each length.
pub(super) type LengthCounts = [usize; LONGEST + 1];

/// How many symbols have a weight, or `NoCode` if codewords of `max_length` bits are too few.
pub(super) fn count_used(weights: &[u64], max_length: u8) -> Result<usize> {
    let used = weights.iter().filter(|&&weight| weight != 0).count();
    if max_length < 32 && used as u64 > 1 << max_length {
        let text = "{} symbols do not fit in codewords of at most {} bits";
        return Err(Error::new(ErrorKind::NoCode, text).with(used).with(max_length));
    }
    Ok(used)
}

/// The lengths for at most two used symbols: one bit each.
pub(super) fn one_bit_each(weights: &[u64]) -> Result<Vec<u8>> {
    memory::collected(weights.iter().map(|&weight| u8::from(weight != 0)))
}
