//! Zstandard's Huffman tree descriptions (RFC 8878, section 4.2.1).
//!
//! A description gives each byte a *weight*: 0 if it is unused, else one more than the bits by
//! which its codeword is shorter than the longest. The last weight is left out, since it is what
//! completes the tree. The rest are listed in 4 bits each, or compressed with FSE. Codewords fill
//! the tree from the left, longest first and ties by symbol, and have at most 11 bits.
//!
//! # Reading a stream
//! Zstandard reads a stream from its last byte to its first, each from the top bit. So reverse the
//! bytes, skip the zeros and the single one that pad the front, and read [`BitOrder::MsbFirst`].
//! To write a stream, do the opposite.
//!
//! ```
//! use prefixcode::{BitOrder, BitReader, formats::zstd};
//!
//! let (code, _) = zstd::import(&[0x84, 0x43, 0x20, 0x10])?;
//! let mut stream = [0b0000_0001_u8, 0b0000_1101];
//! stream.reverse();
//! let padding = stream[0].leading_zeros() + 1;
//! let mut reader = BitReader::at(&stream, BitOrder::MsbFirst, padding.into())?;
//! for expected in [0, 1, 4, 5] {
//!     assert_eq!(reader.symbol(&code)?, expected);
//! }
//! assert_eq!(reader.position(), 16);
//! # Ok::<(), prefixcode::Error>(())
//! ```

mod fse;

use std::cmp::Reverse;

use super::rules::{self, Bounds, corrupt, truncated, unsupported};
use crate::code::from_codewords;
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, Code, Codeword, memory};

const BOUNDS: Bounds = Bounds { symbols: 256, longest: 11 };
/// A description's first byte tells its form. Up to this value, the byte is the size of the FSE
/// form. A larger byte is this value plus the number of weights that are listed directly.
const LARGEST_FSE_SIZE: u8 = 127;

/// The cheapest code that a description can give. A description needs at least two codewords, so a
/// lone symbol gets an unused partner.
///
/// # Errors
/// [`ErrorKind::NoCode`] if every weight is 0, or for a weight past symbol 255.
pub fn build(weights: &[u64]) -> Result<Code> {
    let mut lengths = BOUNDS.optimal_lengths(BOUNDS.clip(weights)?)?;
    let Some(first) = lengths.iter().position(|&length| length > 0) else {
        return Err(Error::new(ErrorKind::NoCode, "zstd has no code without symbols"));
    };
    if rules::is_trivial(&lengths) {
        rules::pad(&mut lengths, 2)?;
        lengths[usize::from(first == 0)] = 1;
    }
    from_codewords::code(None, &longest_first(&lengths)?, BitOrder::MsbFirst)
}

/// Reads the description at the start of `input`, in either form. Also gives the bytes it took.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message.
pub fn import(input: &[u8]) -> Result<(Code, usize)> {
    let cut = truncated("the input ends inside a zstd tree description");
    let (&first, rest) = input.split_first().ok_or(cut.clone())?;
    let listed = usize::from(first.saturating_sub(LARGEST_FSE_SIZE));
    let size = if listed > 0 { listed.div_ceil(2) } else { first.into() };
    let body = rest.get(..size).ok_or(cut)?;
    let weights = if listed > 0 {
        memory::collected(body.iter().flat_map(|pair| [pair >> 4, pair & 15]).take(listed))?
    } else {
        fse::decompress(body)?
    };
    let code =
        from_codewords::code(None, &longest_first(&lengths_for(weights)?)?, BitOrder::MsbFirst)?;
    Ok((code, 1 + size))
}

/// Adds the weight that completes the tree, and turns each weight into its length.
fn lengths_for(mut weights: Vec<u8>) -> Result<Vec<u8>> {
    let total: u32 = weights.iter().map(|weight| (1 << weight) >> 1).sum();
    let longest = total.checked_ilog2().ok_or(corrupt("the zstd weights are all 0"))? + 1;
    if longest > BOUNDS.longest.into() {
        let text = "the zstd weights make a codeword of {} bits, and the most is 11";
        return Err(corrupt(text).with(longest));
    }
    let missing = (1 << longest) - total;
    if !missing.is_power_of_two() {
        return Err(corrupt("no last weight completes the zstd tree"));
    }
    memory::push(&mut weights, missing.ilog2() as u8 + 1)?;
    if !weights.contains(&1) {
        return Err(corrupt("no symbol has the zstd weight 1"));
    }
    swap_lengths_and_weights(&mut weights, longest as u8);
    Ok(weights)
}

/// Turns weights into lengths, or lengths into weights.
fn swap_lengths_and_weights(values: &mut [u8], longest: u8) {
    for value in values.iter_mut().filter(|value| **value > 0) {
        *value = longest + 1 - *value;
    }
}

/// Zstandard's rule: the codewords fill the tree from the left, longest first and ties by symbol.
fn longest_first(lengths: &[u8]) -> Result<Vec<Codeword>> {
    rules::left_to_right(lengths, &rules::by_length(lengths, Reverse)?)
}

/// The description of `code`, in whichever form is shorter: at most 128 bytes.
///
/// # Errors
/// [`ErrorKind::Unsupported`] unless the code is complete, within zstd's bounds and in its order.
pub fn export(code: &Code) -> Result<Vec<u8>> {
    let mut weights = BOUNDS.lengths_of(code)?;
    if rules::kraft(&weights).is_ne() {
        return Err(unsupported("zstd needs a complete code, of two symbols or more"));
    }
    let text = "zstd counts codewords up from zero, longest first, and symbol {} breaks the count";
    rules::require_same(code, &longest_first(&weights)?, text)?;
    swap_lengths_and_weights(&mut weights, code.longest());
    weights.pop();

    // Weights that complete a tree of 11 bits have under 3 bits of entropy each, so where there are
    // too many to list, the FSE form fits.
    let count = u8::try_from(usize::from(LARGEST_FSE_SIZE) + weights.len());
    let compressed = if weights.len() > 1 { Some(fse::compress(&weights)?) } else { None };
    match compressed {
        Some(body) if count.is_err() || body.len() < weights.len().div_ceil(2) => {
            memory::collected([body.len() as u8].into_iter().chain(body))
        }
        _ => {
            let pairs = weights.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0));
            memory::collected(count.into_iter().chain(pairs))
        }
    }
}
