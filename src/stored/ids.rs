//! A sparse code's ids, as the gaps between them.
//!
//! The number of bits in each gap is stored as a token. The gap's highest bit is then known to be
//! set, and the bits below it go raw into a second list. Consecutive ids thus cost a bit each, and
//! scattered ids about their entropy.

use super::tokens;
use crate::error::Result;
use crate::memory;
use crate::stored::envelope::{BodyReader, BodyWriter, corrupt};

/// For a gap of `size` bits: the value of its highest bit, and the number of bits below that one.
fn split(size: u32) -> (u64, u8) {
    (1u64.unbounded_shl(size.wrapping_sub(1)), size.saturating_sub(1) as u8)
}

pub(super) fn write(out: &mut BodyWriter, ids: &[u32]) -> Result<()> {
    let previous = std::iter::once(&u32::MAX).chain(ids);
    let gaps =
        ids.iter().zip(previous).map(|(id, previous)| id.wrapping_sub(previous.wrapping_add(1)));
    let sizes = memory::collected(gaps.clone().map(|gap| u32::BITS - gap.leading_zeros()))?;
    tokens::write(out, &sizes)?;
    let low_bits = gaps.zip(&sizes).map(|(gap, &size)| {
        let (highest, width) = split(size);
        (u64::from(gap) - highest, width)
    });
    tokens::write_numbers(out, low_bits)
}

/// Reads an id for each of `lengths`.
pub(super) fn read(input: &mut BodyReader<'_>, lengths: &[u8]) -> Result<Vec<u32>> {
    let mut entries = tokens::read(input, lengths.len())?;
    if entries.len() != lengths.len() || lengths.contains(&0) {
        return Err(corrupt("the stored code's ids do not match its codewords"));
    }
    let low_bits = tokens::read_numbers(input, entries.iter().map(|&size| split(size).1))?;
    let mut least = 0u64;
    // The vector is reused: each entry holds a gap's size before this loop, and an id after it.
    for (entry, low_bits) in entries.iter_mut().zip(low_bits) {
        let id = least.saturating_add(split(*entry).0 | low_bits).try_into().ok();
        *entry = id.filter(|_| *entry <= u32::BITS).ok_or(corrupt("a stored id is past 2^32"))?;
        least = u64::from(*entry) + 1;
    }
    Ok(entries)
}
