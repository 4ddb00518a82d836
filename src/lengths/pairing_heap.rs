//! Mergeable heaps over one array of weights, ordered by weight and then by index.
//!
//! These are pairing heaps, O(log n) amortized a step, with one addition: an item that is no
//! lighter than the one added before it hangs below that one. A heap fed in order is then a plain
//! queue, which keeps sorted weights as quick as shuffled ones.

use crate::error::Result;
use crate::memory;

/// The index of no item.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct HeapItem {
    weight: u128,
    child: u32,
    sibling: u32,
}

/// One heap of a [`Forest`].
#[derive(Clone, Copy)]
pub(super) struct Heap {
    root: u32,
    /// The item added last, if it is still there.
    newest: u32,
}

impl Heap {
    pub(super) const EMPTY: Self = Self { root: NONE, newest: NONE };
}

/// Items, each in at most one heap.
pub(super) struct Forest {
    items: Vec<HeapItem>,
    /// How many links have been made since [`Forest::take_links`] was last called.
    links: usize,
}

impl Forest {
    /// `count` items with these `weights`, in no heap yet.
    pub(super) fn new(weights: impl Iterator<Item = u128>, count: usize) -> Result<Self> {
        let mut items = memory::reserved(count)?;
        items.extend(weights.take(count).map(|weight| HeapItem {
            weight,
            child: NONE,
            sibling: NONE,
        }));
        Ok(Self { items, links: 0 })
    }

    #[inline]
    pub(super) fn weight(&self, item: u32) -> u128 {
        self.items[item as usize].weight
    }

    /// The two items with the lighter first. [`NONE`] counts as heavier than any item.
    #[inline]
    pub(super) fn ordered(&self, one: u32, other: u32) -> (u32, u32) {
        let in_order =
            other == NONE || one != NONE && (self.weight(one), one) < (self.weight(other), other);
        if in_order { (one, other) } else { (other, one) }
    }

    /// The lightest item of `heap` and the next, or [`NONE`] for each that it lacks.
    #[inline]
    pub(super) fn two_lightest(&mut self, heap: Heap) -> (u32, u32) {
        match heap.root {
            NONE => (NONE, NONE),
            root => (root, self.join_children(root)),
        }
    }

    /// Removes the lightest item of a heap that has one.
    #[inline]
    pub(super) fn pop(&mut self, heap: &mut Heap) {
        if heap.newest == heap.root {
            heap.newest = NONE;
        }
        heap.root = self.join_children(heap.root);
    }

    /// Gives `item`, which is in no heap, a new weight and adds it to `heap`.
    #[inline]
    pub(super) fn push(&mut self, heap: &mut Heap, item: u32, weight: u128) {
        self.items[item as usize] = HeapItem { weight, child: NONE, sibling: NONE };
        match self.ordered(heap.newest, item) {
            (newest, _) if newest != item => self.adopt(newest, item),
            _ => heap.root = self.link(heap.root, item),
        }
        heap.newest = item;
    }

    /// One heap with the items of both.
    #[inline]
    pub(super) fn meld(&mut self, one: Heap, other: Heap) -> Heap {
        let newest = match self.ordered(one.newest, other.newest) {
            (only, NONE) => only,
            (_, heavier) => heavier,
        };
        Heap { root: self.link(one.root, other.root), newest }
    }

    /// Sorts a heap that has items into a plain queue, unless it has more than `most`. Sorting
    /// misses the cache far less than popping a large heap does.
    pub(super) fn flatten(&mut self, heap: &mut Heap, most: usize) -> Result<()> {
        // A weight in two halves and its index: they sort as the items do, in 24 bytes.
        let entry = |item| ((self.weight(item) >> 64) as u64, self.weight(item) as u64, item);
        let mut entries = memory::reserved(most)?;
        entries.push(entry(heap.root));
        let mut visited = 0;
        while let Some(&(.., parent)) = entries.get(visited) {
            let mut child = self.items[parent as usize].child;
            while child != NONE {
                if entries.len() == most {
                    return Ok(());
                }
                entries.push(entry(child));
                child = self.items[child as usize].sibling;
            }
            visited += 1;
        }
        entries.sort_unstable();
        heap.newest = entries[visited - 1].2;
        let mut child = NONE;
        for &(.., item) in entries.iter().rev() {
            self.items[item as usize].child = child;
            self.items[item as usize].sibling = NONE;
            child = item;
        }
        Ok(())
    }

    /// How many links have been made since the last call: a measure of work.
    pub(super) fn take_links(&mut self) -> usize {
        std::mem::take(&mut self.links)
    }

    /// Makes `child` the first child of `parent`.
    #[inline]
    fn adopt(&mut self, parent: u32, child: u32) {
        self.items[child as usize].sibling = self.items[parent as usize].child;
        self.items[parent as usize].child = child;
    }

    /// Hangs the heavier of two roots below the lighter, which it returns.
    #[inline]
    fn link(&mut self, one: u32, other: u32) -> u32 {
        let (lighter, heavier) = self.ordered(one, other);
        if heavier != NONE {
            self.adopt(lighter, heavier);
            self.links += 1;
        }
        lighter
    }

    /// Links the children of `parent` into one tree, and returns its root. As in any pairing heap,
    /// neighbours are linked in pairs first, and the pairs are then linked from the last to the
    /// first.
    fn join_children(&mut self, parent: u32) -> u32 {
        let mut next = self.items[parent as usize].child;
        if next == NONE || self.items[next as usize].sibling == NONE {
            return next;
        }
        let mut pairs = NONE;
        while next != NONE {
            let (one, other) = (next, self.items[next as usize].sibling);
            next = if other == NONE { NONE } else { self.items[other as usize].sibling };
            let pair = self.link(one, other);
            self.items[pair as usize].sibling = pairs;
            pairs = pair;
        }
        let mut joined = NONE;
        while pairs != NONE {
            let pair = pairs;
            pairs = std::mem::replace(&mut self.items[pair as usize].sibling, NONE);
            joined = self.link(joined, pair);
        }
        self.items[parent as usize].child = joined;
        joined
    }
}
