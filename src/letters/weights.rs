//! From weights to each symbol's level.
//!
//! The same weights must give the same code in every version and on every machine, so nothing that
//! this file calls may change its choices: heavier symbols take lower levels, and ties go by
//! symbol.

use super::costs::{Costs, Level};
use super::{huffman, search};
use crate::error::Result;
use crate::memory::{collected, filled, reserved};

/// Each symbol's level in the best code that can be found, or 0 for a weight of 0.
pub(super) fn levels(weights: &[u64], costs: &Costs) -> Result<Vec<Level>> {
    let mut falling = reserved(weights.iter().filter(|&&weight| weight != 0).count())?;
    falling.extend(weights.iter().filter(|&&weight| weight != 0));
    falling.sort_unstable_by(|first: &u64, second| second.cmp(first));

    let cheapest = usize::from(costs.steps.iter().copied().fold(u8::MAX, u8::min));
    let leaves = if falling.len() <= 1 {
        // A lone symbol still takes a letter, so that a text's length can be told from its letters.
        let mut leaves = filled(0, cheapest + 1)?;
        leaves[cheapest] = falling.len() as u32;
        leaves
    } else if costs.steps.iter().all(|&step| step == 1) {
        huffman::leaves_by_level(&falling, costs.steps.len())?
    } else {
        search::leaves_by_level(&falling, costs)?
    };
    hand_out(weights, &falling, &leaves)
}

/// The weights that one level takes.
struct LevelQuota {
    level: Level,
    /// The least weight on the level.
    lightest: u64,
    /// How many more symbols of exactly that weight the level has room for. Any others of that
    /// weight go to later levels.
    ties: usize,
}

/// Gives the symbols their levels in one pass, without sorting the symbols themselves.
fn hand_out(weights: &[u64], mut falling: &[u64], leaves: &[u32]) -> Result<Vec<Level>> {
    let in_use = leaves.iter().enumerate().filter(|&(_, &count)| count > 0);
    let mut quotas = collected(in_use.map(|(level, &count)| {
        let members;
        (members, falling) = falling.split_at(count as usize);
        let lightest = members[members.len() - 1];
        let ties = members.len() - members.partition_point(|&weight| weight > lightest);
        LevelQuota { level: level as Level, lightest, ties }
    }))?;
    collected(weights.iter().map(|&weight| {
        if weight == 0 {
            return 0;
        }
        let index = quotas.partition_point(|quota| {
            (quota.lightest > weight) | (quota.lightest == weight) & (quota.ties == 0)
        });
        let quota = &mut quotas[index];
        quota.ties -= usize::from(quota.lightest == weight);
        quota.level
    }))
}
