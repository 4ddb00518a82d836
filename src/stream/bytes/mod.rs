//! The quick way through a stream of bytes, for a code that has [`ByteTables`].
//!
//! It does the bulk of the work and reports no fault: it just stops, and `pack` or `unpack` goes on
//! from there.

mod decode;
mod runs;
mod tables;

use decode::ByteLane;
pub(crate) use tables::ByteTables;

use super::unpack::{Lane, read_symbol};
use super::{Progress, Symbol};
use crate::bits::cpu::{Cpu, Pieces, Scratch, dispatch};
use crate::bits::{BitOrder, IN_STEP, Sink};
use crate::code::Code;

/// [`pack_bytes`] stops within this many bytes of the end, or of a byte that it cannot do.
pub(super) const LEFT_BY_BYTES: usize = 64;

/// The [`Pieces`] in one write.
const PIECES: usize = 128;

/// Appends the codewords of the front of `text` to `sink`, and the bytes that they complete to `out`.
pub(super) fn pack_bytes(
    tables: &ByteTables,
    text: &[u8],
    sink: &mut Sink,
    order: BitOrder,
    out: &mut [u8],
) -> Progress {
    dispatch!(|cpu| {
        let mut done = Progress::default();
        let mut pieces = Scratch::<Pieces, PIECES>::new();
        let pieces = pieces.take(PIECES.min(text.len() / 32));
        loop {
            let (consumed, filled) =
                cpu.join_bytes(&tables.strings, &text[done.consumed..], pieces);
            let written = sink.write(cpu, &pieces[..filled], order, &mut out[done.produced..]);
            let Some(written) = written else { return done };
            done =
                Progress { consumed: done.consumed + consumed, produced: done.produced + written };
            if filled < PIECES {
                return done;
            }
        }
    })
}

/// Decodes most of up to [`IN_STEP`] `lanes`, which have their first bit lowest, if their symbols
/// are bytes and `code` has the tables.
pub(super) fn unpack_bytes<S: Symbol>(code: &Code, lanes: &mut [Lane<'_, S>]) {
    let Some(tables) = code.byte_tables() else { return };
    let mut sources = lanes.iter_mut();
    let mut byte_lanes: [_; IN_STEP] = std::array::from_fn(|_| {
        let Some(Lane { input, bit, out }) = sources.next() else { return ByteLane::default() };
        ByteLane { input, bit: *bit, out: S::as_bytes_mut(out).unwrap_or_default(), filled: 0 }
    });
    tables.runs.decode(&mut byte_lanes, &|input, bit| {
        let (symbol, length) = read_symbol(code, BitOrder::LsbFirst, input, bit).ok()?;
        Some((symbol as u8, length))
    });
    let reached = byte_lanes.map(|lane| (lane.bit, lane.filled));
    lanes.iter_mut().zip(reached).for_each(|(lane, (bit, filled))| lane.skip_to(bit, filled));
}
