//! Plans: quick ways to finish a partly built tree, whose costs guide the search.
//!
//! If levels could be fractions, a symbol's best level would be proportional to the logarithm of 1
//! / weight, plus a constant. A plan picks the constant and rounds that rule: on each level it
//! makes as many leaves as the rule wants there, and all the other nodes branch. With too high a
//! constant the codewords are needlessly dear, and with too low a one the nodes run out before the
//! symbols do.
//!
//! The constant is held as a *mark*: a position on a scale of falling weights. The symbols that are
//! heavier than the mark should have a leaf by now, so a higher mark means a lower constant. Each
//! level moves the mark on by [`MARK_PER_LEVEL`]. With the costs 1 and 2, that divides the weight
//! at the mark by 1.618. If the mark is at the weight 6 on level 2, it is at 3.7 on level 3, so of
//! the weights 8, 5 and 3, level 2 takes the first and level 3 the second.
//!
//! Floats are only added, multiplied and compared here, which gives the same on every machine.

use super::costs::{Costs, HIGHEST_STEP};
use crate::error::Result;
use crate::memory::{collected, filled, push};

/// The scale has this many ticks for each level, and counts the heavier symbols at each tick.
const TICKS_A_LEVEL: i64 = 16;
/// A mark has this many bits for its position between two ticks.
const FRACTION_BITS: u32 = 20;
/// How far a mark moves with each level.
pub(super) const MARK_PER_LEVEL: i64 = TICKS_A_LEVEL << FRACTION_BITS;
/// The cost of a plan that runs out of nodes. It is above every real cost.
pub(super) const FAILED_COST: u128 = u128::MAX;

/// A tree that is built down to some level. These are the states of Golin and Rote's dynamic
/// programme.
#[derive(Clone)]
pub(super) struct Frontier {
    /// The next level to be built.
    level: usize,
    /// How many symbols, heaviest first, have a leaf.
    pub(super) placed: u32,
    /// The nodes on the levels to come, at index `level % 256`. No letter reaches further.
    nodes: [u32; HIGHEST_STEP + 1],
    /// The cost so far. A symbol that has no leaf yet counts as if it had one on the next level.
    pub(super) spent: u128,
}

impl Frontier {
    /// The nodes on the next level.
    pub(super) fn next_nodes(&self) -> u32 {
        self.nodes[self.level % self.nodes.len()]
    }

    /// All that matters for the rest of the tree, among frontiers of one level.
    pub(super) fn future(&self) -> (u32, &[u32]) {
        (self.placed, &self.nodes)
    }
}

/// A mark for a frontier's next level, and the cost of the whole tree that it leads to.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) mark: i64,
    pub(super) cost: u128,
}

pub(super) struct Planner {
    /// Each step that some letter has, rising, and how many letters have it.
    steps: Vec<(usize, u64)>,
    highest_step: usize,
    deepest_level: usize,
    pub(super) symbols: u32,
    /// For each `i`, the weight of all the symbols but the `i` heaviest.
    weight_after: Vec<u128>,
    /// For each tick of the scale, how many symbols are heavier than it. The last has them all.
    heavier: Vec<u32>,
    /// A measure of the time spent on plans so far, which is the same on every machine.
    pub(super) work: u64,
}

impl Planner {
    /// A planner for two or more `falling` weights, none of them 0.
    pub(super) fn new(falling: &[u64], costs: &Costs) -> Result<Self> {
        let mut letters = [0; HIGHEST_STEP + 1];
        costs.steps.iter().for_each(|&step| letters[usize::from(step)] += 1);
        let steps = collected(letters.into_iter().enumerate().filter(|&(_, count)| count > 0))?;

        let mut weight_after = filled(0, falling.len() + 1)?;
        for (index, &weight) in falling.iter().enumerate().rev() {
            weight_after[index] = weight_after[index + 1] + u128::from(weight);
        }

        let shrink = shrink_of_a_tick(&steps);
        let (mut heavier, mut count, mut tick) = (filled(0, 1)?, 0, falling[0] as f64);
        while count < falling.len() {
            tick *= shrink;
            count += falling[count..].partition_point(|&weight| weight as f64 > tick);
            push(&mut heavier, count as u32)?;
        }
        Ok(Self {
            highest_step: steps[steps.len() - 1].0,
            steps,
            deepest_level: costs.deepest_level(),
            symbols: falling.len() as u32,
            weight_after,
            heavier,
            work: 0,
        })
    }

    /// The tree in which only the root has branched.
    pub(super) fn root(&self) -> Frontier {
        let mut nodes = [0; HIGHEST_STEP + 1];
        self.steps.iter().for_each(|&(step, letters)| nodes[step] = letters as u32);
        Frontier { level: 1, placed: 0, nodes, spent: self.weight_after[0] }
    }

    /// How many more leaves `frontier` needs to have one for each symbol above `mark`.
    #[inline]
    pub(super) fn wanted(&self, frontier: &Frontier, mark: i64) -> u32 {
        let mark = mark.max(0) as u64;
        let above = match self.heavier.get((mark >> FRACTION_BITS) as usize..) {
            Some(&[before, after, ..]) => {
                let fraction = mark % (1 << FRACTION_BITS);
                before + ((u64::from(after - before) * fraction) >> FRACTION_BITS) as u32
            }
            _ => self.symbols,
        };
        above.saturating_sub(frontier.placed)
    }

    /// Builds the next level, and returns how many leaves it has: up to `wanted`, or all that are
    /// missing if its nodes are enough for that. Its other nodes branch.
    #[inline]
    pub(super) fn build_level(&self, frontier: &mut Frontier, wanted: u32) -> u32 {
        let Frontier { level, placed, nodes: ring, spent } = frontier;
        let (nodes, missing) =
            (std::mem::take(&mut ring[*level % ring.len()]), self.symbols - *placed);
        let leaves = if nodes >= missing { missing } else { wanted.min(nodes) };
        for &(step, letters) in &self.steps {
            // More nodes than there are symbols are of no use, and could overflow.
            let below = &mut ring[(*level + step) % ring.len()];
            let sum = u64::from(*below) + letters * u64::from(nodes - leaves);
            *below = sum.min(self.symbols.into()) as u32;
        }
        *level += 1;
        *placed += leaves;
        *spent += self.weight_after[*placed as usize];
        leaves
    }

    /// The plan that follows `mark` from `frontier` to the end.
    pub(super) fn follow(&mut self, frontier: &Frontier, mark: i64) -> Plan {
        let (mut tree, mut moving_mark, mut empty_levels) = (frontier.clone(), mark, 0);
        while tree.placed < self.symbols
            && empty_levels < self.highest_step
            && tree.level <= self.deepest_level
        {
            empty_levels = if tree.next_nodes() == 0 { empty_levels + 1 } else { 0 };
            let wanted = self.wanted(&tree, moving_mark);
            self.build_level(&mut tree, wanted);
            moving_mark += MARK_PER_LEVEL;
        }
        // Building a level takes one unit for each distinct step, and about four more.
        self.work += ((tree.level - frontier.level) * (self.steps.len() + 4)) as u64;
        Plan { mark, cost: if tree.placed == self.symbols { tree.spent } else { FAILED_COST } }
    }

    /// A good plan for `frontier`. It bisects to the highest mark that does not fail. A plan that
    /// only just has enough nodes ends in a long tail of dear codewords, so it then looks below
    /// that mark in ever smaller strides.
    pub(super) fn best_plan(&mut self, frontier: &Frontier) -> Plan {
        let mut failing = (self.heavier.len() as i64) << FRACTION_BITS;
        let mut best = self.follow(frontier, failing);
        let widest_stride = MARK_PER_LEVEL * self.highest_step as i64;
        if best.cost == FAILED_COST {
            // From this mark no leaf is made until there are nodes for all the symbols at once.
            best = self.follow(frontier, -widest_stride * i64::from(self.symbols.ilog2() + 2));
            if best.cost == FAILED_COST {
                return best;
            }
        }
        // A finer change than this moves the mark past no symbol.
        let finest_stride = ((1 << FRACTION_BITS) / i64::from(self.symbols)).max(1);
        while failing - best.mark > finest_stride {
            let plan = self.follow(frontier, (best.mark + failing) >> 1);
            if plan.cost == FAILED_COST { failing = plan.mark } else { best = plan }
        }

        let (highest, mut stride) = (best.mark, widest_stride);
        while stride >= finest_stride {
            let marks = [best.mark - stride, best.mark + stride].into_iter();
            let mut plans =
                marks.filter(|&mark| mark <= highest).map(|mark| self.follow(frontier, mark));
            match plans.find(|plan| plan.cost < best.cost) {
                Some(plan) => best = plan,
                None => stride /= 2,
            }
        }
        best
    }
}

/// The factor by which weights fall from one tick to the next.
///
/// In an ideal code a letter of `step` levels leads to the share `z^step` of its node's weight, and
/// the letters' shares add up to 1. This bisects for the [`TICKS_A_LEVEL`]th root of that `z`.
fn shrink_of_a_tick(steps: &[(usize, u64)]) -> f64 {
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..50 {
        let middle: f64 = (low + high) * 0.5;
        let (mut shares, mut power, mut ticks) = (0.0, 1.0, 0);
        for &(step, letters) in steps {
            while ticks < step as i64 * TICKS_A_LEVEL {
                (power, ticks) = (power * middle, ticks + 1);
            }
            shares += letters as f64 * power;
        }
        if shares > 1.0 { high = middle } else { low = middle }
    }
    low
}
