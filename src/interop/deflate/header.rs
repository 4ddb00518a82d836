//! What a dynamic block's header lists, and the rules that its reader and its writer share.
//!
//! The header lists the lengths of both codes as *tokens*. The tokens 0 to 15 are single lengths.
//! The tokens 16 to 18 are runs, and their extra bits say by how much the run is longer than the
//! shortest of its kind. The tokens have a small prefix code of their own, whose lengths come
//! first.

use std::cmp::Ordering;

use crate::error::Result;
use crate::interop::rules::{Bounds, is_trivial, kraft, unsupported};

pub(super) const LITERAL_SYMBOLS: usize = 286;
pub(super) const DISTANCE_SYMBOLS: usize = 30;
/// A header has room to list two more distances than a block may use, and the reader allows that.
pub(super) const LISTABLE_DISTANCES: usize = 32;
pub(super) const END_OF_BLOCK: usize = 256;
/// The longest codeword of either code.
pub(super) const LONGEST: u8 = 15;
pub(super) const LITERALS: Bounds = Bounds { symbols: LITERAL_SYMBOLS, longest: LONGEST };
pub(super) const DISTANCES: Bounds = Bounds { symbols: DISTANCE_SYMBOLS, longest: LONGEST };

pub(super) const TOKENS: usize = 19;
/// The longest codeword of a token.
pub(super) const LONGEST_TOKEN: u8 = 7;
/// The token that repeats the length before it 3 to 6 times.
pub(super) const REPEAT: usize = 16;
/// The token for 3 to 10 zeros.
pub(super) const FEW_ZEROS: usize = 17;
/// The token for 11 to 138 zeros.
pub(super) const MANY_ZEROS: usize = 18;
pub(super) const TOKEN_EXTRA_BITS: [u8; TOKENS] =
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 7];
/// The order in which a header lists the lengths of the tokens' own codewords.
pub(super) const TOKEN_ORDER: [usize; TOKENS] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The lengths of both codes in one list, since a run may cross from the first into the second.
pub(super) struct HeaderLengths {
    /// The literals' lengths, and then the distances'. Eight more places let the reader store a
    /// short run as one word.
    pub(super) list: [u8; LITERAL_SYMBOLS + LISTABLE_DISTANCES + 8],
    pub(super) literal_count: usize,
    pub(super) distance_count: usize,
}

impl HeaderLengths {
    pub(super) const EMPTY: Self = Self { list: [0; _], literal_count: 0, distance_count: 0 };

    /// The shortest list that a header can hold for these lengths, or why there is none.
    pub(super) fn to_write(literals: &[u8], distances: &[u8]) -> Result<Self> {
        let literals = LITERALS.trim(literals)?;
        let distances = DISTANCES.trim(distances)?;
        let literal_count = literals.len().max(END_OF_BLOCK + 1);
        let distance_count = distances.len().max(1);
        let mut lengths = Self { literal_count, distance_count, ..Self::EMPTY };
        lengths.list[..literals.len()].copy_from_slice(literals);
        lengths.list[literal_count..][..distances.len()].copy_from_slice(distances);
        lengths.fault().map_or(Ok(lengths), |text| Err(unsupported(text)))
    }

    pub(super) fn literals(&self) -> &[u8] {
        &self.list[..self.literal_count]
    }

    pub(super) fn distances(&self) -> &[u8] {
        &self.list[self.literal_count..][..self.distance_count]
    }

    /// Why no block may have these lengths, if there is a reason. The only incomplete codes that
    /// DEFLATE allows are the empty one and a lone codeword of one bit.
    pub(super) fn fault(&self) -> Option<&'static str> {
        let judge = |lengths: &[u8], oversubscribed, incomplete| match kraft(lengths) {
            Ordering::Greater => Some(oversubscribed),
            Ordering::Less if !is_trivial(lengths) => Some(incomplete),
            _ => None,
        };
        if self.list[END_OF_BLOCK] == 0 {
            return Some("the DEFLATE literal code has no end-of-block codeword, symbol 256");
        }
        judge(
            self.literals(),
            "the DEFLATE literal code is oversubscribed",
            "the DEFLATE literal code is incomplete",
        )
        .or(judge(
            self.distances(),
            "the DEFLATE distance code is oversubscribed",
            "the DEFLATE distance code is incomplete",
        ))
    }
}
