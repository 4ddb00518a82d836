//! Codewords from lengths, for a code that is small enough to list.

use std::cmp::Ordering;

use super::Codeword;
use crate::error::Result;
use crate::memory;

/// How the Kraft sum of `lengths`, each at most 64, compares with 1: `Less` leaves bit strings
/// that start with no codeword, and `Greater` fits no prefix-free code.
pub(crate) fn kraft(lengths: &[u8]) -> Ordering {
    // A table spares the loop a branch and a shift, since DEFLATE runs it for every block.
    const SHARES: [u64; 65] = {
        let (mut shares, mut length) = ([0; 65], 1);
        while length <= 64 {
            shares[length] = 1 << (64 - length);
            length += 1;
        }
        shares
    };
    let shares = lengths.iter().map(|&length| u128::from(SHARES[usize::from(length)]));
    shares.sum::<u128>().cmp(&(1 << 64))
}

/// The used symbols, sorted by the `key` of their length and then by symbol.
pub(crate) fn by_length<K: Ord>(lengths: &[u8], key: impl Fn(u8) -> K) -> Result<Vec<usize>> {
    let mut order = memory::collected((0..lengths.len()).filter(|&symbol| lengths[symbol] > 0))?;
    order.sort_unstable_by_key(|&symbol| (key(lengths[symbol]), symbol));
    Ok(order)
}

/// The codewords, by symbol, that fill the tree from the left with the symbols of `order`.
pub(crate) fn left_to_right(lengths: &[u8], order: &[usize]) -> Result<Vec<Codeword>> {
    let mut codewords = memory::filled(Codeword::NONE, lengths.len())?;
    let mut next = 0u64;
    for &symbol in order {
        codewords[symbol] = Codeword::from_window(next, lengths[symbol]);
        next = next.wrapping_add(1 << (64 - lengths[symbol]));
    }
    Ok(codewords)
}

/// The canonical codewords: shorter ones first, ties by symbol.
pub(crate) fn canonical(lengths: &[u8]) -> Result<Vec<Codeword>> {
    left_to_right(lengths, &by_length(lengths, |length| length)?)
}
