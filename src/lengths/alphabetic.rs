//! The lengths of an alphabetic code: optimal, and near-optimal where a length limit binds.
//!
//! Among equally cheap codes, the one with the least sum of lengths is chosen.
//!
//! A tree that is too tall can be lowered in two ways. Adding a constant to every weight lifts the
//! light leaves. Moving each split just enough that both sides fit makes any tree obey the limit. A
//! bisection looks for the least constant that is enough by itself. Each tree that it tries and
//! finds too tall has its splits moved, and the cheapest of all those trees is taken.
//!
//! Time: O(n log n), seven times over when the limit binds. Space: at most 60 bytes a symbol.

use super::hu_tucker;
use super::limit::{count_used, one_bit_each};
use crate::error::Result;
use crate::memory;

/// The constant that is added to every weight is called the *lift*. The bisection chooses among
/// this many lifts, from 2^-8 to 2^8 times `total / 2^limit`, with four to each doubling.
const LIFT_STEPS: u32 = 64;

/// The lengths of an alphabetic code with no codeword past `max_length`: 1 to 64, or 255 for none.
pub(crate) fn alphabetic(weights: &[u64], max_length: u8) -> Result<Vec<u8>> {
    let used = count_used(weights, max_length)?;
    if used <= 2 {
        return one_bit_each(weights);
    }
    // The low 32 bits of a sum count its leaves, and so break ties toward the shallower tree.
    let mut depths = hu_tucker::depths(positive(weights).map(|weight| weight << 32 | 1), used)?;
    if height(&depths) > max_length {
        depths = limited(weights, depths, max_length)?;
    }
    if used == weights.len() {
        return Ok(depths);
    }
    let mut lengths = memory::filled(0, weights.len())?;
    let holders = lengths.iter_mut().zip(weights).filter(|&(_, &weight)| weight != 0);
    for ((length, _), depth) in holders.zip(depths) {
        *length = depth;
    }
    Ok(lengths)
}

/// The weights that are not zero.
fn positive(weights: &[u64]) -> impl Iterator<Item = u128> {
    weights.iter().filter(|&&weight| weight != 0).map(|&weight| u128::from(weight))
}

fn height(depths: &[u8]) -> u8 {
    depths.iter().copied().max().unwrap_or(0)
}

/// A cheap tree of height at most `limit`, given the `optimal` one.
fn limited(weights: &[u64], optimal: Vec<u8>, limit: u8) -> Result<Vec<u8>> {
    let cost = |depths: &[u8]| -> u128 {
        positive(weights).zip(depths).map(|(weight, &depth)| weight * u128::from(depth)).sum()
    };
    let total: u128 = positive(weights).sum();
    let mut best = move_splits(optimal, limit)?;
    let (mut low, mut high) = (0, LIFT_STEPS);
    while high - low > 1 {
        let step = (low + high) / 2;
        // The weights and the lift are scaled by 2^8, so that a lift may be less than 1.
        let lift = ((total * u128::from(4 + step % 4)) << (step / 4) >> (limit + 2)).max(1);
        let lifted = positive(weights).map(|weight| (weight << 8) + lift);
        let mut depths = hu_tucker::depths(lifted, best.len())?;
        if height(&depths) <= limit {
            high = step;
        } else {
            low = step;
            depths = move_splits(depths, limit)?;
        }
        if cost(&depths) < cost(&best) {
            best = depths;
        }
    }
    Ok(best)
}

/// The tree with these leaf `depths`, each split moved just enough to keep within `limit`.
fn move_splits(mut depths: Vec<u8>, limit: u8) -> Result<Vec<u8>> {
    // `forks[i]` is the depth at which the paths to leaves i and i + 1 part. `open` holds the
    // depths of the nodes whose right side is still to come, and the paths part at the deepest of
    // them.
    let mut forks = memory::reserved(depths.len())?;
    let mut open = memory::reserved(usize::from(u8::MAX))?;
    let mut reached = 0;
    for &depth in &depths {
        open.extend(reached..depth);
        let Some(fork) = open.pop() else { break };
        forks.push(fork);
        reached = fork + 1;
    }
    split(&mut depths, &forks, 0, limit);
    Ok(depths)
}

/// Writes the depths of a run of leaves, with `forks` between them, below a node at `depth`.
fn split(leaves: &mut [u8], forks: &[u8], depth: u8, limit: u8) {
    let Some(highest) = forks.iter().copied().min() else {
        return leaves.fill(depth);
    };
    let wanted = 1 + forks.iter().take_while(|&&fork| fork != highest).count();
    let room = 1usize << (limit - depth - 1).min(31);
    let middle = wanted.clamp(leaves.len().saturating_sub(room), room);
    let (left, right) = leaves.split_at_mut(middle);
    split(left, &forks[..middle - 1], depth + 1, limit);
    split(right, &forks[middle..], depth + 1, limit);
}
