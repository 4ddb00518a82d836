//! The widths of a decoding table's parts, and how a codeword fills one.

use crate::BitOrder;
use crate::flat::layout::{Entry, HEADER_WORDS, TableKind, leading_bits, tag};

/// The widest root of a small code. It takes 8 KB, so that several codes share the first-level
/// cache with the caller's data.
pub(super) const SMALL_ROOT_BITS: u32 = 10;
/// The widest root of a large code, which takes 512 KB.
const LARGE_ROOT_BITS: u32 = 16;
/// The widest subtable. `DecodingTable::room` relies on this and on the two widths above.
pub(super) const SUBTABLE_BITS: u32 = 8;

/// The width of the root for a code of `used` codewords with up to `longest` bits.
pub(super) fn root_bits(used: usize, longest: u32) -> u32 {
    used.max(1).ilog2().clamp(SMALL_ROOT_BITS, LARGE_ROOT_BITS).min(longest).max(1)
}

/// The words that precede a root of this `width`. The second turns a window into an index.
pub(super) fn header(order: BitOrder, width: u32) -> [u64; HEADER_WORDS] {
    let shift_or_mask = match order {
        BitOrder::MsbFirst => 64 - u64::from(width),
        BitOrder::LsbFirst => (1 << width) - 1,
    };
    [tag(TableKind::Decoding, order), shift_or_mask]
}

/// Writes `entry` at each index of `table`, a root or a subtable, that starts with the first
/// `count` bits of `window`. The window has its first bit highest, and `count` is at least 1.
#[inline(always)]
pub(super) fn spread(table: &mut [u64], order: BitOrder, window: u64, count: u32, entry: Entry) {
    let first = leading_bits(order, window, count) as usize;
    match order {
        BitOrder::MsbFirst => {
            let copies = table.len() >> count;
            table[first * copies..][..copies].fill(entry.0);
        }
        BitOrder::LsbFirst => {
            table[first..].iter_mut().step_by(1 << count).for_each(|word| *word = entry.0);
        }
    }
}
