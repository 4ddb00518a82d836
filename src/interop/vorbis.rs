//! Vorbis codebooks, as their codeword lengths (Vorbis I, section 3.2.1).
//!
//! Each entry in turn takes the lowest free codeword of its length, 1 to 32 bits; 0 marks an unused
//! entry. The tree must come out complete, unless no entry is used, or just one with length 1. Bits
//! are packed [`BitOrder::LsbFirst`].
//!
//! ```
//! use prefixcode::formats::vorbis;
//!
//! let code = vorbis::import(&[2, 4, 4, 4, 4, 2, 3, 3])?;
//! assert_eq!(code.codeword(1)?.to_string(), "0100");
//! assert_eq!(code.codeword(5)?.to_string(), "10");
//! # Ok::<(), prefixcode::Error>(())
//! ```

use super::rules::{self, Bounds, corrupt, unsupported};
use crate::code::from_codewords;
use crate::error::Result;
use crate::{BitOrder, Code, Codeword, memory};

/// A codebook counts its entries in 24 bits.
const BOUNDS: Bounds = Bounds { symbols: (1 << 24) - 1, longest: 32 };
const INCOMPLETE: &str = "the lengths leave the tree incomplete, which Vorbis forbids";

/// The cheapest code that a codebook can describe.
///
/// # Errors
/// [`NoCode`](crate::ErrorKind::NoCode) for a weight past the first 2^24 - 1.
pub fn build(weights: &[u64]) -> Result<Code> {
    import(&BOUNDS.optimal_lengths(BOUNDS.clip(weights)?)?)
}

/// The code of a codebook with these lengths, one an entry.
///
/// The lone entry of a one-entry book gets the codeword `0`, which is what encoders write. The
/// specification asks a decoder to take `1` for it too: skip one bit where [`Code::used`] is 1.
///
/// # Errors
/// [`Corrupt`](crate::ErrorKind::Corrupt), with the fault in the message.
pub fn import(lengths: &[u8]) -> Result<Code> {
    if lengths.len() > BOUNDS.symbols {
        let text = "the Vorbis codebook has {} entries, and the most is {}";
        return Err(corrupt(text).with(lengths.len()).with(BOUNDS.symbols));
    }
    if let Some(entry) = lengths.iter().position(|&length| length > BOUNDS.longest) {
        let text = "Vorbis entry {} has length {}, and the most is 32";
        return Err(corrupt(text).with(entry).with(lengths[entry]));
    }
    if rules::is_incomplete(lengths) {
        return Err(corrupt(INCOMPLETE));
    }
    from_codewords::code(None, &first_fit(lengths)?, BitOrder::LsbFirst)
}

/// The lengths of the codebook for `code`, one for each symbol of its alphabet.
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) unless [`import`] would give the same codewords.
pub fn export(code: &Code) -> Result<Vec<u8>> {
    let mut lengths = BOUNDS.lengths_of(code)?;
    if rules::is_incomplete(&lengths) {
        return Err(unsupported(INCOMPLETE));
    }
    let text = "Vorbis gives each entry the lowest free codeword, and symbol {} has another";
    rules::require_same(code, &first_fit(&lengths)?, text)?;
    rules::pad(&mut lengths, code.alphabet().min(BOUNDS.symbols as u64) as usize)?;
    Ok(lengths)
}

/// Gives each used entry the lowest free codeword of its length.
///
/// Each depth has at most one free subtree, and the deeper ones lie to the left. So an entry goes
/// to the deepest one that can hold it, takes the left branch from there on, and leaves each right
/// branch free. A first entry of length 2 takes 00 and leaves 1 and 01 free, so a second of length
/// 3 takes 010 and leaves 1 and 011.
fn first_fit(lengths: &[u8]) -> Result<Vec<Codeword>> {
    let mut free = [None; BOUNDS.longest as usize + 1];
    free[0] = Some(0u64);
    let mut codewords = memory::filled(Codeword::NONE, lengths.len())?;
    for (entry, &length) in lengths.iter().enumerate().filter(|&(_, &length)| length > 0) {
        let path = &mut free[..=usize::from(length)];
        let deepest = (0..path.len()).rev().find_map(|depth| Some((depth, path[depth].take()?)));
        let Some((depth, mut bits)) = deepest else {
            let text = "the Vorbis codebook is oversubscribed: no codeword is left for entry {}";
            return Err(corrupt(text).with(entry));
        };
        for sibling in &mut path[depth + 1..] {
            bits <<= 1;
            *sibling = Some(bits | 1);
        }
        codewords[entry] = Codeword { bits, length };
    }
    Ok(codewords)
}
