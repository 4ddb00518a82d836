//! Lists the symbols of a code in sorted order, without holding a list of them all.
//!
//! A compact code takes a few bits a symbol, and a sorted list of its codewords would take fifty
//! times as much. Going through the code several times is cheap beside printing it.

/// A sort takes at most about this many passes over its items.
const PASSES: usize = 32;
/// Up to this many items are sorted in one pass.
const SMALLEST_BATCH: usize = 1 << 16;

/// The `count` least of `items`, ascending. At most twice that many are held at once.
pub fn least<T: Ord>(items: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let mut kept: Vec<T> = Vec::new();
    // Once `kept` has been trimmed, `kept[count - 1]` is the greatest item that can still matter.
    let mut is_trimmed = false;
    for item in items {
        if is_trimmed && item >= kept[count - 1] {
            continue;
        }
        kept.push(item);
        if kept.len() == 2 * count {
            kept.select_nth_unstable(count - 1);
            kept.truncate(count);
            is_trimmed = true;
        }
    }
    kept.sort_unstable();
    kept.truncate(count);
    kept
}

/// The `total` distinct items that each call of `items` gives, ascending. Each pass finds the next
/// batch: the least items above the last one given.
pub fn ascending<T: Ord + Clone, I: Iterator<Item = T>>(
    total: usize,
    items: impl Fn() -> I,
) -> impl Iterator<Item = T> {
    let batch_size = total.div_ceil(PASSES).max(SMALLEST_BATCH);
    let mut last: Option<T> = None;
    (0..total.div_ceil(batch_size)).flat_map(move |_| {
        let is_to_come = |item: &T| last.as_ref().is_none_or(|last| item > last);
        let batch = least(items().filter(is_to_come), batch_size);
        last = batch.last().cloned();
        batch
    })
}
