//! The codeword lengths in front of a Huffman stream.
//!
//! Runs of symbols without a codeword alternate with runs of symbols that have one, and the size of
//! each run is a gamma number. Each length is given as its difference from the length before, in a
//! Rice code, which takes about 2 bits where the counts fall smoothly and about 3.5 for text. The
//! list stops when the code is complete, and the reader accepts no other code.
//!
//! If `a` has the length 1, and `b`, `c`, `d` and `r` have 3, the list says: skip 97 symbols and
//! use 4, with the differences -5 (from 6), 2, 0 and 0; skip 13 and use 1, with the difference 0.

use crate::compress::input::peek_high_first;
use crate::compress::kernel::table::{LONGEST, SymbolsByLength};
use crate::compress::output::Bits;
use crate::compress::word::Word;
use crate::error::Result;
use crate::stored::envelope::corrupt;

/// The first length is given as its difference from this.
const FIRST_PREDICTION: u8 = 6;

/// The width of the field that says how many low bits of a difference are stored as they are.
const RICE_FIELD_BITS: u32 = 2;

/// Writes the `lengths` of a complete code.
#[inline(always)]
pub(super) fn write(lengths: &[u8], bits: &mut Bits<true>) {
    // `edges` gets each symbol at which a run starts, and `steps` the folded differences.
    let (mut edges, mut steps) = ([0u16; 258], [0u8; 257]);
    let (mut edge_count, mut used, mut previous, mut was_used) = (0, 0, FIRST_PREDICTION, false);
    for (symbol, &length) in lengths.iter().enumerate() {
        let is_used = length > 0;
        edges[edge_count] = symbol as u16;
        edge_count += usize::from(is_used != was_used);
        steps[used] = length.minus(previous).fold();
        used += usize::from(is_used);
        (previous, was_used) =
            (std::hint::select_unpredictable(is_used, length, previous), is_used);
    }
    edges[edge_count] = lengths.len() as u16;
    let mut steps = &steps[..used];

    let cost = |low_bits: u32| -> u32 {
        steps.iter().map(|&step| u32::from(step >> low_bits) + low_bits).sum()
    };
    let low_bits = (0..3).min_by_key(|&low_bits| cost(low_bits)).unwrap_or(0);
    bits.put(low_bits.into(), RICE_FIELD_BITS);
    let mut last_end = 0;
    for &[start, end] in edges[..edge_count + 1].as_chunks().0 {
        // A gamma number cannot be 0, and only the first run can skip no symbol.
        for number in [start - last_end + u16::from(last_end == 0), end - start] {
            bits.put(number.into(), 2 * number.ilog2() + 1);
        }
        let run;
        (run, steps) = steps.split_at(usize::from(end - start));
        for &step in run {
            let stop_and_low = 1 << low_bits | u64::from(step) & ((1 << low_bits) - 1);
            bits.put(stop_and_low, u32::from(step >> low_bits) + 1 + low_bits);
        }
        last_end = end;
    }
}

/// Reads a complete code from the start of `input` into the empty `code`, and returns its size in
/// bits.
#[inline(always)]
pub(super) fn read(input: &[u8], code: &mut SymbolsByLength) -> Result<usize> {
    let malformed = || corrupt("a block has codeword lengths that form no complete code");
    let low_bits = (peek_high_first(input, 0) >> (64 - RICE_FIELD_BITS)) as u32;
    let mut position = RICE_FIELD_BITS as usize;
    // `room` is what the codewords so far leave of the tree, in codewords of the greatest length.
    let (mut symbol, mut length, mut room) = (0, FIRST_PREDICTION, 1i32 << LONGEST);
    while room > 0 {
        let mut window = peek_high_first(input, position);
        let [skipped, run] = [(); 2].map(|()| {
            // A number past 256 is refused below, so its exact value does not matter.
            let width = 2 * window.leading_zeros().min(9) + 1;
            let number = (window >> (64 - width)).max(1 << (width / 2));
            (window, position) = (window << width, position + width as usize);
            number as usize
        });
        let start = symbol + skipped - usize::from(symbol == 0);
        if start + run > 256 {
            return Err(malformed());
        }
        let mut taken = 64;
        for symbol in start..start + run {
            // A valid difference takes at most 23 bits, and a window starts with 57.
            if taken > 32 {
                (window, taken) = (peek_high_first(input, position), 0);
            }
            let high = (window | 1 << 39).leading_zeros();
            let width = high + 1 + low_bits;
            let step = (high << low_bits) + (window >> (64 - width)) as u32 - (1 << low_bits);
            (window, taken, position) = (window << width, taken + width, position + width as usize);
            length = length.plus((step as u8).unfold());
            let index = usize::from(length);
            if !(1..=LONGEST).contains(&index) {
                return Err(malformed());
            }
            code.lengths[symbol] = length;
            code.symbols[index][usize::from(code.per_length[index] as u8)] = symbol as u8;
            code.per_length[index] += 1;
            room -= 1 << (LONGEST - index);
        }
        symbol = start + run;
    }
    if room < 0 { Err(malformed()) } else { Ok(position) }
}
