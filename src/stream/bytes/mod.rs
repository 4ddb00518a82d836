//! The quick way through a stream of bytes, for a code that has [`ByteTables`].
//!
//! It does the bulk of the work and reports no fault. It just stops, and `pack` or `unpack` goes on
//! from there.

mod kernel;
#[cfg(test)]
mod tests;

use kernel::ByteLane;

use super::unpack::{Lane, read_symbol};
use super::{Progress, Symbol};
use crate::bits::cpu::{Cpu, Kernel, Pieces, Scratch, dispatch};
use crate::bits::{BitOrder, LANE_COUNT, Sink};
use crate::code::Code;
use crate::code::byte_tables::ByteTables;

/// [`pack_bytes`] stops within this many bytes of the end, or of a byte that it cannot do.
pub(super) const MOST_BYTES_LEFT: usize = 64;

/// How many [`Pieces`] go to the sink in one write.
const PIECES_PER_WRITE: usize = 128;

/// How many rounds the lanes run before they are checked for a codeword that their table lacks. A
/// lane stands still at such a codeword, so more rounds waste more, and fewer cost more checks.
const ROUNDS_BETWEEN_CHECKS: usize = 12;

/// Appends the codewords of the front of `text` to `sink`, and the bytes that they complete to
/// `out`.
pub(super) fn pack_bytes(
    tables: &ByteTables,
    text: &[u8],
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Progress {
    // Only AVX-512 can look up a whole vector of bytes at once. Other CPUs go a byte at a time, and
    // are then faster writing as they go.
    let looks_up_vectors = match Kernel::current() {
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx512(_) => true,
        _ => false,
    };
    if order == BitOrder::LsbFirst && !looks_up_vectors {
        let (consumed, produced) = tables.codewords.encode(text, sink, out);
        return Progress { consumed, produced };
    }
    dispatch!(|cpu| {
        let mut done = Progress::default();
        let mut pieces = Scratch::<Pieces, PIECES_PER_WRITE>::new();
        let pieces = pieces.take(PIECES_PER_WRITE.min(text.len() / 32));
        loop {
            let (consumed, filled) =
                cpu.join_bytes(&tables.strings, &text[done.consumed..], pieces);
            let written = sink.write(cpu, &pieces[..filled], order, &mut out[done.produced..]);
            let Some(written) = written else { return done };
            done =
                Progress { consumed: done.consumed + consumed, produced: done.produced + written };
            if filled < PIECES_PER_WRITE {
                return done;
            }
        }
    })
}

/// Decodes most of up to [`LANE_COUNT`] `lanes`, which have their first bit lowest, if their
/// symbols are bytes and `code` has the tables.
pub(super) fn unpack_bytes<S: Symbol>(code: &Code, lanes: &mut [Lane<'_, S>]) {
    let Some(tables) = code.byte_tables() else { return };
    let mut sources = lanes.iter_mut();
    let mut byte_lanes: [_; LANE_COUNT] = std::array::from_fn(|_| {
        let Some(Lane { input, bit, out }) = sources.next() else { return ByteLane::default() };
        ByteLane { input, bit: *bit, out: S::as_bytes_mut(out).unwrap_or_default(), filled: 0 }
    });
    decode(code, tables, &mut byte_lanes);
    let reached = byte_lanes.map(|lane| (lane.bit, lane.filled));
    lanes.iter_mut().zip(reached).for_each(|(lane, (bit, filled))| lane.skip_to(bit, filled));
}

/// Decodes `lanes` until each is near the end of a buffer, or one meets bits that are no codeword.
fn decode(code: &Code, tables: &ByteTables, lanes: &mut [ByteLane<'_>; LANE_COUNT]) {
    if !tables.has_gaps {
        while kernel::decode_rounds(&tables.runs, lanes, usize::MAX) {}
        return;
    }
    while kernel::decode_rounds(&tables.runs, lanes, ROUNDS_BETWEEN_CHECKS) {
        for lane in lanes.iter_mut() {
            if lane.filled < lane.out.len()
                && tables.runs.lacks(BitOrder::LsbFirst.peek(lane.input, lane.bit))
            {
                let found = read_symbol(code, BitOrder::LsbFirst, lane.input, lane.bit);
                let Ok((symbol, length)) = found else { return };
                lane.out[lane.filled] = symbol as u8;
                (lane.filled, lane.bit) = (lane.filled + 1, lane.bit + u64::from(length));
            }
        }
    }
}
