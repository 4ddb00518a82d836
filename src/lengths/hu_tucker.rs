//! The leaf depths of an optimal alphabetic tree, by Hu and Tucker's method.
//!
//! Two items may merge if no leaf stands between them. So the leaves cut the row into *gaps*, each
//! with a heap of merged items, and a gap's best pair is the two lightest of its heap and its two
//! bounding leaves. A pair that beats both neighbouring gaps' pairs is merged sooner or later
//! whatever happens elsewhere, so a sweep finds the merges without a global queue. The tree of
//! merges is not in order, but an ordered tree with the same leaf depths exists and is optimal.
//!
//! Time: O(n log n) at worst. Space: 52 bytes a leaf.

use super::pairing_heap::{Forest, Heap, NONE};
use crate::error::Result;
use crate::memory;

/// The stretch from one leaf to the next. An item is named by the position of its leftmost leaf.
#[derive(Clone, Copy)]
struct Gap {
    /// The leaf that ends the gap and starts the next one; [`NONE`] for the last gap.
    end: u32,
    merged: Heap,
    /// The two lightest items. The second is [`NONE`] if there is no pair.
    pair: (u32, u32),
}

/// The depths of `count` leaves, at least two, whose positive `weights` sum to less than 2^128 - 1.
///
/// A subtree weighs at least twice as much as an inner node two levels down, or a rotation would
/// make the tree cheaper. So depths fit a byte if the total is under 2^126 of the lightest weight.
pub(super) fn depths(weights: impl Iterator<Item = u128>, count: usize) -> Result<Vec<u8>> {
    let merges = Row::new(weights, count)?.merge_all(count)?;
    let mut depths = memory::filled(0u8, count)?;
    for &(left, right) in merges.iter().rev() {
        depths[left as usize] += 1;
        depths[right as usize] = depths[left as usize];
    }
    Ok(depths)
}

/// The gaps, as two stacks in one array that face each other at the point of the sweep.
struct Row {
    forest: Forest,
    gaps: Vec<Gap>,
    /// `gaps[..behind]` have been passed. Their pairs get lighter from left to right.
    behind: usize,
    /// `gaps[ahead..]` are still to come.
    ahead: usize,
}

impl Row {
    fn new(weights: impl Iterator<Item = u128>, count: usize) -> Result<Self> {
        let forest = Forest::new(weights, count)?;
        let mut gaps = memory::reserved(count + 1)?;
        let mut start = NONE;
        for end in (0..count as u32).chain([NONE]) {
            gaps.push(Gap { end, merged: Heap::EMPTY, pair: forest.ordered(start, end) });
            start = end;
        }
        Ok(Self { forest, gaps, behind: 0, ahead: 0 })
    }

    /// Every merge in order, as the left item, which also names the result, and the right one.
    fn merge_all(mut self, count: usize) -> Result<Vec<(u32, u32)>> {
        let mut merges = memory::reserved(count - 1)?;
        for _ in 1..count {
            self.advance();
            merges.push(self.merge());
        }
        Ok(merges)
    }

    fn pair_weight(&self, gap: usize) -> u128 {
        match self.gaps[gap].pair {
            (_, NONE) => u128::MAX,
            (first, second) => self.forest.weight(first) + self.forest.weight(second),
        }
    }

    /// Moves on until the last gap passed has a pair no heavier than that of the next.
    fn advance(&mut self) {
        let mut passed = self.behind.checked_sub(1).map(|gap| self.pair_weight(gap));
        while self.ahead < self.gaps.len() {
            let next = self.pair_weight(self.ahead);
            if passed.is_some_and(|passed| passed <= next) {
                break;
            }
            self.gaps[self.behind] = self.gaps[self.ahead];
            self.behind += 1;
            self.ahead += 1;
            passed = Some(next);
        }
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
