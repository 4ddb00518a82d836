//! Length-limited Huffman codes for small alphabets, built quickly and without allocating.
//!
//! A compressor builds a code for every block, so on short blocks this is most of its work. The
//! symbols are sorted by radix and merged without a branch that depends on the counts. Where the
//! tree passes the limit, it is cut back greedily. That is not always optimal, as package-merge in
//! [`super::huffman()`] is, but it takes a small part of the time.

/// The longest codeword that [`small_lengths`] can be asked for.
pub(crate) const SMALL_LIMIT: usize = 24;

/// An item of the scratch holds a weight above this many bits, and an index within them.
const INDEX_BITS: u32 = 16;

/// The weight of an item that is not there. It is above every sum of counts.
const ABSENT: u64 = u64::MAX;

/// The words of scratch that [`small_lengths`] needs for an alphabet of `symbols`.
pub(crate) const fn small_scratch(symbols: usize) -> usize {
    2 * (symbols + 2)
}

/// The shape and the cost of the code that [`small_lengths`] made.
pub(crate) struct SmallCode {
    /// The number of codewords of each length. The entry for length 0 is 0.
    pub(crate) per_length: [u32; SMALL_LIMIT + 1],
    /// The sum of count times length over all symbols.
    pub(crate) bits: u64,
}

/// Sets `lengths` to those of a complete code for `counts`, with no codeword past `limit` bits.
///
/// A count of 0 gets the length 0, and a lone symbol the length 1. Among equal counts, a lower
/// symbol never gets the longer codeword. The result is `None` if more than 2^`limit` symbols
/// occur.
///
/// The caller must pass fewer than 2^16 counts, as many `lengths`, a `limit` of 1 to
/// [`SMALL_LIMIT`], and [`small_scratch`] words of `scratch`, whose contents do not matter.
pub(crate) fn small_lengths(
    counts: &[u32],
    limit: usize,
    lengths: &mut [u8],
    scratch: &mut [u64],
) -> Option<SmallCode> {
    assert!(counts.len() < 1 << INDEX_BITS && counts.len() == lengths.len());
    assert!((1..=SMALL_LIMIT).contains(&limit));
    let (first, second) = scratch[..small_scratch(counts.len())].split_at_mut(counts.len() + 2);
    let used = gather_used(counts, first);
    if used > 1 << limit {
        return None;
    }
    let (leaves, subtrees) = sort_by_weight(&mut first[..used + 2], &mut second[..used + 2]);

    let mut per_length = [0; SMALL_LIMIT + 1];
    if used <= 2 {
        per_length[1] = used as u32;
    } else {
        merge(leaves, subtrees);
        let excess = count_lengths(&subtrees[..used - 1], &mut per_length[..=limit]);
        if excess > 0 {
            shed_excess(&leaves[..used], &mut per_length[..=limit], excess);
        }
    }

    lengths.fill(0);
    let (mut rest, mut bits) = (&leaves[..used], 0);
    for (length, &count) in per_length[..=limit].iter().enumerate() {
        let heaviest;
        (rest, heaviest) = rest.split_at(rest.len() - count as usize);
        for &leaf in heaviest {
            lengths[index_of(leaf)] = length as u8;
            bits += weight_of(leaf) * length as u64;
        }
    }
    Some(SmallCode { per_length, bits })
}

fn weight_of(item: u64) -> u64 {
    item >> INDEX_BITS
}

fn index_of(item: u64) -> usize {
    usize::from(item as u16)
}

/// Writes an item for each symbol that occurs, highest symbol first, and returns how many do.
fn gather_used(counts: &[u32], items: &mut [u64]) -> usize {
    let mut used = 0;
    for (symbol, &count) in counts.iter().enumerate().rev() {
        items[used] = u64::from(count) << INDEX_BITS | symbol as u64;
        used += usize::from(count != 0);
    }
    used
}

/// Sorts all but the last two of `items` by rising weight, and keeps the order of equal weights.
/// Returns the buffer that holds the result, and then the other one.
fn sort_by_weight<'a>(
    mut items: &'a mut [u64],
    mut spare: &'a mut [u64],
) -> (&'a mut [u64], &'a mut [u64]) {
    let used = items.len() - 2;
    let weight_bits =
        (weight_of(items[..used].iter().fold(0, |all, item| all | item)) | 1).ilog2() + 1;
    // A pass costs about as much for each bucket as for each item, so few items get narrow digits.
    let passes = weight_bits.div_ceil(((used | 16).ilog2() + 1).min(8));
    let digit_bits = weight_bits.div_ceil(passes);
    for pass in 0..passes {
        let shift = INDEX_BITS + pass * digit_bits;
        let digit = |item: u64| usize::from((item >> shift & ((1 << digit_bits) - 1)) as u8);
        let mut starts = [0u16; 256];
        for &item in &items[..used] {
            starts[digit(item)] += 1;
        }
        let mut before = 0;
        for start in &mut starts[..1 << digit_bits] {
            (*start, before) = (before, before + *start);
        }
        for &item in &items[..used] {
            let start = &mut starts[digit(item)];
            spare[usize::from(*start)] = item;
            *start += 1;
        }
        (items, spare) = (spare, items);
    }
    (items, spare)
}

/// Runs Huffman's merges on the sorted `leaves`, whose last two items are spare.
///
/// Subtrees arise in order of weight, so the two lightest nodes are always among the next two
/// leaves and the next two subtrees. Subtree `i` gets its weight and, as its index, the number of
/// subtrees that were merged into others before it was made. For the weights 1, 1, 2, 5, the
/// subtrees weigh 2, 4 and 9, and have the indices 0, 0 and 1.
fn merge(leaves: &mut [u64], subtrees: &mut [u64]) {
    let used = leaves.len() - 2;
    leaves[used..].fill(ABSENT);
    subtrees.fill(ABSENT);
    let (mut leaf, mut subtree) = (0, 0);
    for parent in 0..used - 1 {
        let (leaf_0, leaf_1) = (weight_of(leaves[leaf]), weight_of(leaves[leaf + 1]));
        let (tree_0, tree_1) = (weight_of(subtrees[subtree]), weight_of(subtrees[subtree + 1]));
        let weight = leaf_0.min(tree_1) + leaf_1.min(tree_0);
        subtrees[parent] = weight << INDEX_BITS | subtree as u64;
        let leaves_taken = usize::from(leaf_0 <= tree_1) + usize::from(leaf_1 <= tree_0);
        leaf += leaves_taken;
        subtree += 2 - leaves_taken;
    }
}

/// Counts the leaves at each depth, with those below the last depth of `per_length` moved up to it.
/// Returns how many more codewords of that last length this asks for than there is room for.
fn count_lengths(subtrees: &[u64], per_length: &mut [u32]) -> u32 {
    // The subtrees of one depth are neighbours. Those of the next depth down lie just before them,
    // and start at the index that `merge` left in the first of them.
    let limit = per_length.len() - 1;
    let (mut first, mut inner, mut leaves_left) = (subtrees.len() - 1, 1, subtrees.len() + 1);
    for count in &mut per_length[1..limit] {
        let first_child = index_of(subtrees[first]);
        let leaves = 2 * inner - (first - first_child);
        (first, inner) = (first_child, first - first_child);
        *count = leaves as u32;
        leaves_left -= leaves;
    }
    per_length[limit] = leaves_left as u32;
    (leaves_left - 2 * inner) as u32
}

/// Changes `per_length` into a complete code, given that it overfills the tree by `excess`
/// codewords of the last length.
///
/// Each step lengthens the lightest codeword of some length by a bit, choosing the one that costs
/// least for the room that it frees. If the last step frees too much, the spare room goes to
/// shortening the codewords that gain most from it.
fn shed_excess(leaves: &[u64], per_length: &mut [u32], mut excess: u32) {
    let limit = per_length.len() - 1;
    let mut spare = 0;
    while excess > 0 {
        // `longer` leaves have a longer codeword, so the next leaf is the lightest of this length.
        let (mut longer, mut best) = (per_length[limit] as usize, (0, 1, 0));
        for length in (1..limit).rev().filter(|&length| per_length[length] > 0) {
            let (cost, room) = (weight_of(leaves[longer]), excess.min(1 << (limit - length - 1)));
            if cost * u64::from(best.2) < best.1 * u64::from(room) {
                best = (length, cost, room);
            }
            if room == excess {
                break;
            }
            longer += per_length[length] as usize;
        }
        let (length, _, room) = best;
        per_length[length] -= 1;
        per_length[length + 1] += 1;
        spare = (1 << (limit - length - 1)) - room;
        excess -= room;
    }
    while spare > 0 {
        let (mut as_long, mut best) = (0, (0, 0, 1));
        for length in (2..=limit).rev().filter(|&length| per_length[length] > 0) {
            as_long += per_length[length] as usize;
            let (gain, room) = (weight_of(leaves[as_long - 1]), 1u32 << (limit - length));
            if room > spare {
                break;
            }
            if gain * u64::from(best.2) > best.1 * u64::from(room) {
                best = (length, gain, room);
            }
        }
        let (length, _, room) = best;
        per_length[length] -= 1;
        per_length[length - 1] += 1;
        spare -= room;
    }
}
