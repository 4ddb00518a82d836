//! Weights in, codeword lengths out.
//!
//! Every function gives a weight of 0 the length 0 and a lone symbol the length 1, and takes at
//! most 2^31 weights. The results are part of the library's promise: the same weights give the same
//! lengths in every version and on every machine, so the rules for ties may never change.
//!
//! [`small`] stands apart. It serves callers that build a code for every block and store it with
//! the block.

mod alphabetic;
pub(crate) mod balanced;
mod hu_tucker;
mod huffman;
mod package_merge;
mod pairing_heap;
pub(crate) mod small;
#[cfg(test)]
mod tests;

pub(crate) use alphabetic::alphabetic;
pub(crate) use balanced::balanced;
pub(crate) use huffman::huffman;

use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// The longest codeword that any code may have.
const LONGEST: usize = 64;

/// The number of codewords of each length.
type LengthCounts = [usize; LONGEST + 1];

/// How many symbols have a weight, or `NoCode` if codewords of `max_length` bits are too few.
fn count_used(weights: &[u64], max_length: u8) -> Result<usize> {
    let used = weights.iter().filter(|&&weight| weight != 0).count();
    if max_length < 32 && used as u64 > 1 << max_length {
        let text = "{} symbols do not fit in codewords of at most {} bits";
        return Err(Error::new(ErrorKind::NoCode, text).with(used).with(max_length));
    }
    Ok(used)
}

/// The lengths for at most two used symbols: one bit each.
fn one_bit_each(weights: &[u64]) -> Result<Vec<u8>> {
    memory::collected(weights.iter().map(|&weight| u8::from(weight != 0)))
}
