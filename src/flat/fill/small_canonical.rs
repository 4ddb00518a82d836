//! Fills a decoding table for a small canonical code, quickly enough to do it for every block.
//!
//! The symbols are sorted by length, which is the order of their codewords, so each codeword is
//! found by adding to the one before. With the first bit highest, each then fills the next run of
//! the root.
//!
//! With the first bit lowest, a codeword's entries lie scattered, so the root grows by doubling
//! instead. The invariant is that after step `k` the first 2^k entries are a correct table for the
//! codewords of up to `k` bits. Copying them to the next 2^k entries keeps those codewords right
//! for `k + 1` bits, and each codeword of `k + 1` bits then takes one store.
//!
//! For the code a = 0, b = 10, c = 11, step 1 gives `[a, -]`, the copy `[a, -, a, -]`, and step 2
//! `[a, b, a, c]`.

use super::shape::{SMALL_ROOT_BITS, SUBTABLE_BITS, header, root_bits, spread};
use crate::BitOrder;
use crate::bits::cpu::Scratch;
use crate::flat::layout::{Entry, HEADER_WORDS, leading_bits};
use crate::flat::spec::TableSpec;

/// The largest alphabet that is sorted on the stack.
const MOST_SYMBOLS: usize = 1024;
/// The longest codeword that one level of subtables reaches.
const LONGEST: usize = (SMALL_ROOT_BITS + SUBTABLE_BITS) as usize;
/// The entry for bits that start no codeword. `DecodingTable::from_lengths` says why one bit
/// decides that in a canonical code.
const NO_CODEWORD: Entry = Entry::no_codeword(1);

/// Fills `room` with the table of `lengths`, and gives its size. Gives `None` for whatever is rare
/// or wrong: a large or deep code, fewer than two symbols, over-full lengths, or too little room.
pub(in crate::flat) fn small_canonical(
    lengths: &[u8],
    spec: &TableSpec<'_>,
    room: &mut [u64],
) -> Option<usize> {
    let mut symbols = Scratch::new();
    let code = SortedSymbols::new(lengths, &mut symbols)?;
    let root_bits = root_bits(code.symbols.len(), code.longest);
    let (head, rest) = room.split_first_chunk_mut::<HEADER_WORDS>()?;
    *head = header(spec.order, root_bits);
    let root = rest.get_mut(..1 << root_bits)?;
    let next_window = match spec.order {
        BitOrder::MsbFirst => code.fill_root_by_runs(spec, root),
        BitOrder::LsbFirst => code.fill_root_by_doubling(spec, root),
    };
    code.fill_subtables(spec, root_bits, next_window, room)
}

/// Lists the symbols that have a codeword at the start of `room`, which is as long as `lengths`.
/// Each symbol is stored, and only a used one moves the count on, which saves a branch.
#[inline(always)]
fn list_used<'a>(lengths: &[u8], room: &'a mut [u16]) -> &'a [u16] {
    let mut count = 0;
    let mut add = |first: usize, lengths: &[u8]| {
        for (symbol, &length) in (first..).zip(lengths) {
            room[count] = symbol as u16;
            count += usize::from(length != 0);
        }
    };
    let (eights, rest) = lengths.as_chunks::<8>();
    for (index, eight) in eights.iter().enumerate().filter(|(_, eight)| **eight != [0; 8]) {
        add(8 * index, eight);
    }
    add(8 * eights.len(), rest);
    &room[..count]
}

/// The symbols that have a codeword, in the order of their codewords.
struct SortedSymbols<'a> {
    lengths: &'a [u8],
    symbols: &'a [u16],
    /// For each length, the index in `symbols` at which those of that length end.
    ends: [u16; LONGEST + 1],
    longest: u32,
}

impl<'a> SortedSymbols<'a> {
    #[inline(always)]
    fn new(lengths: &'a [u8], symbols: &'a mut Scratch<u16, MOST_SYMBOLS>) -> Option<Self> {
        let longest = lengths.iter().fold(0, |longest, &length| longest.max(length));
        if lengths.len() > MOST_SYMBOLS || usize::from(longest) > LONGEST {
            return None;
        }
        // The unused symbols are dropped first. They come in long runs, and each increment of their
        // one counter would have to wait for the one before.
        let mut used = Scratch::<u16, MOST_SYMBOLS>::new();
        let used = list_used(lengths, used.take(lengths.len()));
        // No length reaches 32. The remainder only spares `places` its bounds checks.
        let length_of = |symbol: u16| usize::from(lengths[usize::from(symbol)]) % 32;
        let mut places = [0u32; 32];
        used.iter().for_each(|&symbol| places[length_of(symbol)] += 1);

        let (mut ends, mut end, mut kraft_sum) = ([0; LONGEST + 1], 0, 0);
        for length in 1..=LONGEST {
            kraft_sum += places[length] << (LONGEST - length);
            (places[length], end) = (end, end + places[length]);
            ends[length] = end as u16;
        }
        if used.len() < 2 || kraft_sum > 1 << LONGEST {
            return None;
        }
        let symbols = symbols.take(used.len());
        for &symbol in used {
            let place = &mut places[length_of(symbol)];
            symbols[*place as usize] = symbol;
            *place += 1;
        }
        Some(Self { lengths, symbols, ends, longest: longest.into() })
    }

    #[inline(always)]
    fn of_length(&self, length: u32) -> &[u16] {
        &self.symbols[self.ends[length as usize - 1].into()..self.ends[length as usize].into()]
    }

    /// Fills a root whose first bit is highest. Gives the window of the first longer codeword.
    fn fill_root_by_runs(&self, spec: &TableSpec<'_>, root: &mut [u64]) -> u64 {
        let (root_bits, mut filled) = (root.len().ilog2(), 0);
        for length in 1..=root_bits {
            let copies = root.len() >> length;
            for &symbol in self.of_length(length) {
                root[filled..][..copies].fill(spec.entry(symbol.into(), length as u8).0);
                filled += copies;
            }
        }
        root[filled..].fill(NO_CODEWORD.0);
        (filled as u64) << (64 - root_bits)
    }

    /// Fills a root whose first bit is lowest. Gives the window of the first longer codeword.
    fn fill_root_by_doubling(&self, spec: &TableSpec<'_>, root: &mut [u64]) -> u64 {
        let mut window = 0u16;
        root[0] = NO_CODEWORD.0;
        for length in 1..=root.len().ilog2() {
            let half = 1 << (length - 1);
            root.copy_within(..half, half);
            for &symbol in self.of_length(length) {
                root[usize::from(window.reverse_bits())] =
                    spec.entry(symbol.into(), length as u8).0;
                window = window.wrapping_add(1 << (16 - length));
            }
        }
        u64::from(window) << 48
    }

    /// Adds the codewords that are longer than the root, the first of which starts `window`. Gives
    /// the size of the whole table.
    fn fill_subtables(
        &self,
        spec: &TableSpec<'_>,
        root_bits: u32,
        mut window: u64,
        room: &mut [u64],
    ) -> Option<usize> {
        let length_of = |symbol: u16| u32::from(self.lengths[usize::from(symbol)]);
        let mut size = HEADER_WORDS + (1 << root_bits);
        let mut rest = &self.symbols[self.ends[root_bits as usize].into()..];
        while !rest.is_empty() {
            // A subtable takes codewords until its part of the tree is full, and the last of them
            // is its longest.
            let (mut free, mut count) = (1u64 << (64 - root_bits), 0);
            while free > 0 && count < rest.len() {
                free -= 1 << (64 - length_of(rest[count]));
                count += 1;
            }
            let width = length_of(rest[count - 1]) - root_bits;
            let index = leading_bits(spec.order, window, root_bits) as usize;
            room[HEADER_WORDS + index] = Entry::link(root_bits, width, size).0;
            let subtable = room.get_mut(size..size + (1 << width))?;
            if free > 0 {
                subtable.fill(NO_CODEWORD.0);
            }
            for &symbol in &rest[..count] {
                let length = length_of(symbol);
                let entry = spec.entry(symbol.into(), length as u8);
                spread(subtable, spec.order, window << root_bits, length - root_bits, entry);
                window = window.wrapping_add(1 << (64 - length));
            }
            (size, rest) = (size + (1 << width), &rest[count..]);
        }
        Some(size)
    }
}
