//! Counts the symbols of a sequence, in memory that depends on how many are distinct and not on
//! the size of their ids or the length of the sequence.
//!
//! A table with a count for every id is the quickest way, but it is small only if a good share of
//! the ids occur, and that is not known at the start. So counting begins by sorting one piece of
//! the input at a time into a list of the ids seen. It changes to the table once that list shows
//! that the ids are dense enough.

use crate::code::MAX_SYMBOLS;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;

/// The fewest symbols in a piece. Later pieces are as long as the list, so that merging one into
/// the list costs no more than sorting it.
const SHORTEST_PIECE: usize = 1 << 16;

/// The table may have this many entries for each id that is known to occur.
const ENTRIES_PER_ID: usize = 4;

/// The distinct `symbols`, ascending, with their counts.
pub(super) fn distinct(mut symbols: &[u32]) -> Result<Vec<(u32, u64)>> {
    let largest = symbols.iter().max().map_or(0, |&largest| largest as usize);
    let mut seen = Vec::new();
    while !symbols.is_empty() {
        let piece_len = seen.len().max(SHORTEST_PIECE).min(symbols.len());
        if largest < piece_len / 2 || largest / ENTRIES_PER_ID < seen.len() {
            return add_by_table(seen, symbols, largest);
        }
        let (piece, rest) = symbols.split_at(piece_len);
        (seen, symbols) = (add_by_sorting(&seen, piece)?, rest);
    }
    Ok(seen)
}

/// `seen` with `symbols` counted in. No id in either is above `largest`.
fn add_by_table(seen: Vec<(u32, u64)>, symbols: &[u32], largest: usize) -> Result<Vec<(u32, u64)>> {
    let mut counts = memory::filled(0u64, largest.saturating_add(1))?;
    seen.into_iter().for_each(|(id, count)| counts[id as usize] = count);
    symbols.iter().for_each(|&symbol| counts[symbol as usize] += 1);
    list((0..=u32::MAX).zip(counts.iter().copied()).filter(|&(_, count)| count != 0))
}

/// `seen` with `symbols` counted in.
fn add_by_sorting(seen: &[(u32, u64)], symbols: &[u32]) -> Result<Vec<(u32, u64)>> {
    let mut sorted = memory::copied(symbols)?;
    sorted.sort_unstable();
    let (mut old, mut new) = (seen, &sorted[..]);
    list(std::iter::from_fn(move || {
        let id = old.first().map(|entry| entry.0).into_iter().chain(new.first().copied()).min()?;
        let run = new.iter().take_while(|&&symbol| symbol == id).count();
        new = &new[run..];
        let mut count = run as u64;
        if let Some((&(_, before), rest)) = old.split_first().filter(|(first, _)| first.0 == id) {
            (count, old) = (count + before, rest);
        }
        Some((id, count))
    }))
}

/// Collects `entries`, after counting them to check the limit and to allocate no more than needed.
fn list(entries: impl Iterator<Item = (u32, u64)> + Clone) -> Result<Vec<(u32, u64)>> {
    let len = entries.clone().count();
    if len > MAX_SYMBOLS {
        let text = "a sequence may have {} distinct symbols, but this one has at least {}";
        return Err(Error::new(ErrorKind::Limit, text).with(MAX_SYMBOLS).with(len));
    }
    let mut list = memory::reserved(len)?;
    list.extend(entries);
    Ok(list)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn every_way_agrees_with_a_map() {
        let mut random = fastrand::Rng::with_seed(1);
        // The table at once, the table after one piece or several, and sorting to the end.
        for (ids, stride) in [(300, 1), (100_000, 1), (400_000, 1), (256, 1 << 24), (200_000, 9999)]
        {
            let symbols: Vec<u32> = (0..300_000).map(|_| random.u32(..ids) * stride).collect();
            let mut expected = BTreeMap::new();
            symbols.iter().for_each(|&symbol| *expected.entry(symbol).or_insert(0) += 1);
            assert!(distinct(&symbols).unwrap().into_iter().eq(expected), "{ids} ids");
        }
    }
}
