//! The leaf depths of an optimal alphabetic tree, by Hu and Tucker's method.
//!
//! Two items may merge if no leaf stands between them. So the leaves cut the row into *gaps*, each
//! with a heap of merged items, and a gap's best pair is the two lightest of its heap and its two
//! bounding leaves. A pair that beats both neighbouring gaps' pairs is merged sooner or later
//! whatever happens elsewhere, so a sweep finds the merges without a global queue. The tree of
//! merges is not in order, but an ordered tree with the same leaf depths exists and is optimal.
//!
//! For the weights 3, 2, 2, 3, the middle pair merges first. No leaf then stands between the two
//! leaves of weight 3, so they merge next, and every leaf ends at depth 2.
//!
//! Time: O(n log n) at worst. Space: 33 bytes a leaf as a rule, and 59 at most.

use super::pairing_heap::{Forest, Heap, NONE};
use crate::error::Result;
use crate::memory;

// Popping a large pairing heap item by item misses the cache at every step, and sorting it once is
// far quicker. These constants say when a heap seems about to be emptied, so that it is sorted.

/// A merge counts as costly if its heap operations make at least this many links.
const COSTLY_LINKS: usize = 8;
/// After a streak of this many costly merges in which no leaf is used up, sorting is considered.
const LONG_STREAK: usize = 64;
/// The heap is sorted if it has at most this many items for each merge of the streak.
const ITEMS_PER_MERGE: usize = 128;

/// The stretch from one leaf to the next. An item is named by the position of its leftmost leaf.
#[derive(Clone, Copy)]
struct Gap {
    /// The leaf that ends the gap and starts the next one; [`NONE`] for the last gap.
    end: u32,
    /// The merged items that lie in the gap.
    merged: Heap,
    /// The two lightest items. The second is [`NONE`] if there is no pair.
    pair: (u32, u32),
}

impl Gap {
    const UNUSED: Self = Self { end: NONE, merged: Heap::EMPTY, pair: (NONE, NONE) };
}

/// The depths of `count` leaves, at least two, whose positive `weights` sum to less than 2^128 - 1.
///
/// A subtree weighs at least twice as much as an inner node two levels down, or a rotation would
/// make the tree cheaper. So depths fit a byte if the total is under 2^126 of the lightest weight.
pub(super) fn depths(weights: impl Iterator<Item = u128>, count: usize) -> Result<Vec<u8>> {
    let merges = GapRow::new(weights, count)?.merge_all()?;
    let mut depths = memory::filled(0u8, count)?;
    for &(left, right) in merges.iter().rev() {
        depths[left as usize] += 1;
        depths[right as usize] = depths[left as usize];
    }
    Ok(depths)
}

/// The gaps, as two stacks in one array that face each other at the point of the sweep.
struct GapRow {
    forest: Forest,
    gaps: Vec<Gap>,
    /// `gaps[..behind]` have been passed. Their pairs get lighter from left to right.
    behind: usize,
    /// `gaps[ahead..]` come next, and after them those that the sweep has not yet reached.
    ahead: usize,
    /// How many gaps the sweep has reached, of `count + 1`.
    reached: usize,
    /// The number of leaves.
    count: usize,
}

impl GapRow {
    fn new(weights: impl Iterator<Item = u128>, count: usize) -> Result<Self> {
        let forest = Forest::new(weights, count)?;
        let gaps = memory::filled(Gap::UNUSED, count / 64 + 64)?;
        Ok(Self { forest, behind: 0, ahead: gaps.len(), gaps, reached: 0, count })
    }

    /// Makes sure that a gap is ahead, and returns whether there is one.
    fn look_ahead(&mut self) -> Result<bool> {
        if self.ahead == self.gaps.len() && self.reached <= self.count {
            if self.behind == self.ahead {
                let mut all = memory::filled(Gap::UNUSED, self.count + 1)?;
                all[..self.behind].copy_from_slice(&self.gaps);
                (self.ahead, self.gaps) = (all.len(), all);
            }
            let start = self.reached.checked_sub(1).map_or(NONE, |leaf| leaf as u32);
            let end = if self.reached < self.count { self.reached as u32 } else { NONE };
            self.reached += 1;
            self.ahead -= 1;
            self.gaps[self.ahead] =
                Gap { end, pair: self.forest.ordered(start, end), ..Gap::UNUSED };
        }
        Ok(self.ahead < self.gaps.len())
    }

    /// Makes every merge, and lists the left and the right item of each. The merged item takes the
    /// name of the left one.
    fn merge_all(mut self) -> Result<Vec<(u32, u32)>> {
        let mut merges = memory::reserved(self.count - 1)?;
        let (mut streak, mut flatten_at) = (0, LONG_STREAK);
        for _ in 1..self.count {
            self.advance()?;
            let spare_gaps = self.ahead - self.behind;
            merges.push(self.merge());
            streak += usize::from(self.forest.take_links() >= COSTLY_LINKS);
            let used_a_leaf = self.ahead - self.behind != spare_gaps;
            if used_a_leaf {
                (streak, flatten_at) = (0, LONG_STREAK);
            } else if streak == flatten_at {
                // Sorting takes 24 bytes an item, and this limit keeps the total within its bound.
                let affordable = self.count / if self.gaps.len() > self.count { 4 } else { 2 };
                let most = streak.saturating_mul(ITEMS_PER_MERGE).min(affordable);
                self.forest.flatten(&mut self.gaps[self.ahead].merged, most)?;
                flatten_at *= 2;
            }
        }
        Ok(merges)
    }

    /// The weight of the best pair of `gap`, or the most possible if it has no pair.
    fn pair_weight(&self, gap: usize) -> u128 {
        match self.gaps[gap].pair {
            (_, NONE) => u128::MAX,
            (first, second) => self.forest.weight(first) + self.forest.weight(second),
        }
    }

    /// Moves on until the last gap passed has a pair no heavier than that of the next.
    fn advance(&mut self) -> Result<()> {
        let mut passed = self.behind.checked_sub(1).map(|gap| self.pair_weight(gap));
        while self.look_ahead()? {
            let next = self.pair_weight(self.ahead);
            if passed.is_some_and(|passed| passed <= next) {
                break;
            }
            self.gaps[self.behind] = self.gaps[self.ahead];
            self.behind += 1;
            self.ahead += 1;
            passed = Some(next);
        }
        Ok(())
    }

    /// The leaf at which the passed gaps end.
    fn last_leaf_passed(&self) -> u32 {
        self.behind.checked_sub(1).map_or(NONE, |gap| self.gaps[gap].end)
    }

    /// Merges the pair of the last gap passed, joins gaps across each leaf that this uses up, and
    /// steps back before the result.
    fn merge(&mut self) -> (u32, u32) {
        self.behind -= 1;
        let Gap { mut end, mut merged, pair: (first, second) } = self.gaps[self.behind];
        let bounds = [self.last_leaf_passed(), end];
        for item in [first, second] {
            if !bounds.contains(&item) {
                self.forest.pop(&mut merged);
            }
        }
        let (left, right) = (first.min(second), first.max(second));
        if left == bounds[0] {
            self.behind -= 1;
            merged = self.forest.meld(self.gaps[self.behind].merged, merged);
        }
        if right == bounds[1] {
            let next = self.gaps[self.ahead];
            self.ahead += 1;
            merged = self.forest.meld(merged, next.merged);
            end = next.end;
        }
        let weight = self.forest.weight(left) + self.forest.weight(right);
        self.forest.push(&mut merged, left, weight);

        let inner = self.forest.two_lightest(merged);
        let outer = self.forest.ordered(self.last_leaf_passed(), end);
        let pair = match self.forest.ordered(inner.0, outer.0) {
            (lightest, other) if lightest == inner.0 => {
                (lightest, self.forest.ordered(other, inner.1).0)
            }
            (lightest, other) => (lightest, self.forest.ordered(other, outer.1).0),
        };
        self.ahead -= 1;
        self.gaps[self.ahead] = Gap { end, merged, pair };
        (left, right)
    }
}
