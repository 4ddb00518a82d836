//! A stored code's lengths, as tokens.
//!
//! A token gives a length as its distance from the least length that is possible, the *floor*. In
//! most codes the floor is 1. In an alphabetic code, the lengths so far fix the depth of the next
//! free node of the tree, and the next codeword cannot be shorter than that. Counting from that
//! depth takes at most about 2 bits a symbol, where the lengths themselves would take 3.

use super::rule::StoredRule;
use super::tokens;
use crate::error::Result;
use crate::memory;
use crate::schemes::MAX_LENGTH;
use crate::stored::envelope::{BodyReader, BodyWriter, corrupt};

/// The token for a symbol without a codeword.
const HOLE: u32 = 0;
/// The token for [`REPEAT_SYMBOLS`] more symbols like the one before.
const REPEAT: u32 = 1;
/// The token for the least length that is possible. Each later token means one bit more.
const SHORTEST: u32 = 2;

/// The number of symbols that one [`REPEAT`] stands for.
const REPEAT_SYMBOLS: usize = 8;
/// The most symbols that a stored byte can stand for. It holds at most eight tokens, and each of
/// them may be a [`REPEAT`].
pub(super) const MOST_SYMBOLS_PER_BYTE: u64 = 8 * REPEAT_SYMBOLS as u64;

/// Keeps track of the least length that the next codeword can have.
struct Floor {
    alphabetic: bool,
    /// The Kraft sum of the lengths so far, in units of 2^-64.
    sum: u64,
}

impl Floor {
    fn new(rule: StoredRule) -> Self {
        Self { alphabetic: rule == StoredRule::Alphabetic, sum: 0 }
    }

    /// The floor: the least depth, from 1, at which the Kraft sum so far is a whole number of
    /// nodes.
    #[inline]
    fn get(&self) -> u32 {
        64 - (self.sum | 1 << 63).trailing_zeros()
    }

    /// Moves past `count` symbols whose codewords have this `length`.
    #[inline]
    fn pass(&mut self, length: u8, count: usize) {
        if self.alphabetic {
            self.sum = self.sum.wrapping_add((count as u64).unbounded_shl(64 - u32::from(length)));
        }
    }
}

pub(super) fn write(out: &mut BodyWriter, mut lengths: &[u8], rule: StoredRule) -> Result<()> {
    let mut tokens = memory::reserved(lengths.len())?;
    let (mut floor, mut previous) = (Floor::new(rule), 0);
    while let Some(&length) = lengths.first() {
        let (token, count) = match length {
            _ if lengths.starts_with(&[previous; REPEAT_SYMBOLS]) => (REPEAT, REPEAT_SYMBOLS),
            0 => (HOLE, 1),
            _ => (SHORTEST + u32::from(length) - floor.get(), 1),
        };
        tokens.push(token);
        floor.pass(length, count);
        (previous, lengths) = (length, &lengths[count..]);
    }
    tokens::write(out, &tokens)
}

pub(super) fn read(input: &mut BodyReader<'_>, count: usize, rule: StoredRule) -> Result<Vec<u8>> {
    let tokens = tokens::read(input, count)?;
    let repeats = tokens.iter().filter(|&&token| token == REPEAT).count();
    if repeats.saturating_mul(REPEAT_SYMBOLS - 1) != count - tokens.len() {
        return Err(corrupt("the stored code does not have {} lengths, as it claims").with(count));
    }
    let mut lengths = memory::filled(0, count)?;
    let (mut floor, mut length, mut done) = (Floor::new(rule), 0, 0);
    for token in tokens {
        let count = if token == REPEAT {
            lengths[done..][..REPEAT_SYMBOLS].fill(length);
            REPEAT_SYMBOLS
        } else {
            length = (floor.get() + token).wrapping_sub(SHORTEST) as u8 * u8::from(token != HOLE);
            if length > MAX_LENGTH {
                return Err(corrupt("the stored code has a codeword of {} bits").with(length));
            }
            lengths[done] = length;
            1
        };
        floor.pass(length, count);
        done += count;
    }
    Ok(lengths)
}
