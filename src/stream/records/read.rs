//! Reading records side by side.
//!
//! Each record's start is known, so records are lanes that need no guessing. But a scan reads the
//! same number of codewords from every lane, and records differ in length. So the records are taken
//! in *rounds* of about a thousand, and each round is sorted by length. Neighbours in that order
//! are nearly always equally long. They are scanned together as far as the shortest of them goes,
//! and what is left of the others is scanned alone.
//!
//! With three lanes, records of 5, 2, 4, 2, 4 and 2 symbols would form the groups (2, 2, 2) and
//! (4, 4, 5). Two scans would read 18 of their symbols, and the last would be read alone.
//!
//! The tokens of many scans are collected in one batch, so that the model resolves them together,
//! and each run of tokens is then copied to its record's place. No lane is ever read past
//! its record's end, so the bits between records may be anything.

use std::array::from_fn;

use crate::bits::cpu::{Block, Cpu, Scratch, WIDTH, dispatch};
use crate::bits::{BitOrder, FULL_SHARE, LANE_COUNT, Lanes};
use crate::code::Code;
use crate::schemes::{BATCH, BATCH_BLOCKS, BATCH_LONGEST, CallCache};
use crate::stream::unpack::{CHUNK, Lane, STAGED_CHUNKS, chunks_for};

/// The most records in a round. More would match lengths better, but would scatter the output over
/// more memory than the nearer caches hold.
const ROUND: usize = 170 * LANE_COUNT;
/// How many records ahead of the scan the input is prefetched.
const PREFETCH_DISTANCE: usize = 3 * LANE_COUNT;
/// The most runs in one batch.
const MOST_RUNS: usize = 64 * LANE_COUNT;
/// The bytes in a cache line.
const LINE: usize = 64;
/// The symbols in a cache line.
const LINE_SYMBOLS: usize = LINE / size_of::<u32>();

/// Lengths are sorted by this many of their top bits, so those below 64 are sorted exactly.
const CLASS_BITS: u32 = 6;
/// The number of classes that the lengths below [`LONG_RECORD`] fall into.
const CLASSES: usize = 256;

/// A record of this many symbols is read by itself, since it can be cut into lanes of its own.
pub(super) const LONG_RECORD: usize = 4096;

/// [`Code::decode_records`] on checked offsets, for a code that has batches and records shorter
/// than [`LONG_RECORD`]. It stops before the first round that holds a bad record, and returns how
/// many records it has read.
#[inline(never)]
pub(super) fn read_records(
    code: &Code,
    input: &[u8],
    positions: &mut [u64],
    offsets: &[usize],
    symbols: &mut [u32],
    cache: &mut CallCache<'_>,
) -> usize {
    // Only as much scratch is cleared as these records can use, so that small calls stay cheap.
    let (records, total) = (positions.len(), offsets[positions.len()] - offsets[0]);
    let mut staged = Scratch::<[u8; CHUNK], STAGED_CHUNKS>::new();
    let mut batch = Scratch::<Block, BATCH_BLOCKS>::new();
    let mut runs = Scratch::<TokenRun, MOST_RUNS>::new();
    let mut cursors = Scratch::<Cursor, ROUND>::new();
    let cursors = cursors.take(records.min(ROUND));
    let staged_chunks = LANE_COUNT * chunks_for(total.min(FULL_SHARE), BATCH_LONGEST);
    let mut reader = RecordReader {
        code,
        input,
        symbols,
        cache,
        scan_order: code.scan_order(),
        staged: staged.take(staged_chunks).as_flattened_mut(),
        batch: batch.take(total.min(BATCH).div_ceil(WIDTH)),
        round_start: 0,
        prefetched: 0,
        tokens: 0,
        runs: runs.take(MOST_RUNS.min(2 * records)),
        run_count: 0,
    };
    for (first, positions) in (0..).step_by(ROUND).zip(positions.chunks_mut(ROUND)) {
        let cursors = &mut cursors[..positions.len()];
        reader.round_start = offsets[first];
        reader.prefetched = offsets[first + positions.len()];
        let read = dispatch!(|cpu| {
            let furthest = positions.iter().fold(0, |most, &position| position.max(most));
            sort_by_length(positions, &offsets[first..=first + positions.len()], cursors);
            furthest <= 8 * input.len() as u64 && reader.read_round(cpu, cursors).is_some()
        });
        if !read {
            return first;
        }
        cursors.iter().for_each(|cursor| positions[usize::from(cursor.record)] = cursor.bit);
    }
    records
}

/// How far a record has been read.
#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The position of its next codeword.
    bit: u64,
    /// The offset of its next symbol in the round's output.
    offset: u32,
    /// How many of its symbols are still to be read.
    left: u16,
    /// Its index in the round.
    record: u16,
}

/// Consecutive tokens of a batch, whose symbols belong at `offset` in the round's output.
#[derive(Clone, Copy, Default)]
struct TokenRun {
    offset: u32,
    count: u32,
}

/// A number below [`CLASSES`] that rises with `length`, like a small floating-point number. The
/// lengths of one class differ by at most one part in 32.
#[inline(always)]
fn length_class(length: usize) -> usize {
    if length >> CLASS_BITS == 0 {
        return length;
    }
    let dropped_bits = (length.ilog2() + 1 - CLASS_BITS) as usize;
    ((dropped_bits << (CLASS_BITS - 1)) + (length >> dropped_bits)).min(CLASSES - 1)
}

/// Gives each record of a round a cursor, the shortest first. It is a counting sort.
#[inline(always)]
fn sort_by_length(positions: &[u64], offsets: &[usize], cursors: &mut [Cursor]) {
    let (mut places, mut classes) = ([0u16; CLASSES], [0u16; ROUND]);
    let mut top_class = 0;
    for (bounds, class) in offsets.windows(2).zip(&mut classes) {
        let found = length_class(bounds[1] - bounds[0]);
        (*class, top_class) = (found as u16, top_class.max(found));
        places[found] += 1;
    }
    let mut before = 0;
    for place in &mut places[..=top_class] {
        before += std::mem::replace(place, before);
    }
    for (record, (bounds, &bit)) in offsets.windows(2).zip(positions).enumerate() {
        let place = &mut places[usize::from(classes[record]) % CLASSES];
        let (offset, left) = ((bounds[0] - offsets[0]) as u32, (bounds[1] - bounds[0]) as u16);
        cursors[usize::from(*place)] = Cursor { bit, offset, left, record: record as u16 };
        *place += 1;
    }
}

/// The buffers of one call. A method gives `None` when it meets a bad record.
struct RecordReader<'a, 'cache> {
    code: &'a Code,
    input: &'a [u8],
    symbols: &'a mut [u32],
    cache: &'a mut CallCache<'cache>,
    scan_order: BitOrder,
    /// The offset in the output at which this round starts.
    round_start: usize,
    /// The offset in the output at which prefetching goes on.
    prefetched: usize,
    /// Room for a copy of each lane's input, where the input cannot be scanned in place.
    staged: &'a mut [u8],
    /// The tokens that wait to be resolved, and their number.
    batch: &'a mut [Block],
    tokens: usize,
    /// Where those tokens belong, and the number of such runs.
    runs: &'a mut [TokenRun],
    run_count: usize,
}

impl RecordReader<'_, '_> {
    /// Reads the whole of each record in `cursors`, which are sorted by length.
    #[inline(always)]
    fn read_round<C: Cpu>(&mut self, cpu: C, cursors: &mut [Cursor]) -> Option<()> {
        cursors.iter().take(PREFETCH_DISTANCE).for_each(|cursor| self.prefetch(cpu, cursor));
        for first in (0..cursors.len()).step_by(LANE_COUNT) {
            for cursor in cursors.iter().skip(first + PREFETCH_DISTANCE).take(LANE_COUNT) {
                self.prefetch(cpu, cursor);
            }
            if let Some(group) = cursors[first..].first_chunk_mut::<LANE_COUNT>() {
                self.scan_together(cpu, group)?;
            }
            for cursor in cursors[first..].iter_mut().take(LANE_COUNT) {
                if cursor.left > 0 {
                    self.scan_together(cpu, std::array::from_mut(cursor))?;
                }
            }
        }
        self.deliver();
        Some(())
    }

    /// Asks for the first two lines of a record's input. The CPU follows a longer one by itself.
    #[inline(always)]
    fn prefetch<C: Cpu>(&self, cpu: C, cursor: &Cursor) {
        let input = self.input.as_ptr().wrapping_add((cursor.bit / 8) as usize);
        cpu.prefetch(input);
        // The scan reads a word from the last codeword on.
        let likely_bytes = self.code.likely_bits(cursor.left.into()) / 8 + size_of::<u64>();
        cpu.prefetch(input.wrapping_add(likely_bytes.min(LINE)));
    }

    /// Scans the records of `group` side by side, until the shortest ends.
    #[inline(always)]
    fn scan_together<C: Cpu, const N: usize>(
        &mut self,
        cpu: C,
        group: &mut [Cursor; N],
    ) -> Option<()> {
        let mut left = group.iter().map(|cursor| usize::from(cursor.left)).min()?;
        while left > 0 {
            let share = left.min(FULL_SHARE);
            if self.tokens + N * share > BATCH || self.run_count + N > self.runs.len() {
                self.deliver();
            }
            let ends = self.scan(cpu, from_fn::<_, N, _>(|lane| group[lane].bit), share)?;
            let runs = &mut self.runs[self.run_count..][..N];
            for ((cursor, run), end) in group.iter_mut().zip(runs).zip(ends) {
                *run = TokenRun { offset: cursor.offset, count: share as u32 };
                cursor.bit = end;
                cursor.offset += share as u32;
                cursor.left -= share as u16;
            }
            // Each round fetches as much of the output as it fills, from its own end on. The next
            // round then finds its places in the cache, although it visits them in no order.
            let ahead = self.symbols.get(self.prefetched..).unwrap_or_default();
            for line in ahead[..ahead.len().min(N * share)].chunks(LINE_SYMBOLS) {
                cpu.prefetch(line.as_ptr());
            }
            self.prefetched += N * share;
            self.tokens += N * share;
            self.run_count += N;
            left -= share;
        }
        Some(())
    }

    /// Appends `share` tokens from each of `starts` to the batch, and returns where each lane ends.
    #[inline(always)]
    fn scan<C: Cpu, const N: usize>(
        &mut self,
        cpu: C,
        starts: [u64; N],
        share: usize,
    ) -> Option<[u64; N]> {
        let (input, order) = (self.input, self.code.bit_order());
        let room = CHUNK * chunks_for(share, self.code.longest());
        // A scan reads up to `room` bytes of a lane without looking where the input ends, and keeps
        // its positions in a `usize`.
        let in_place = order == self.scan_order
            && input.len() <= usize::MAX / 8
            && starts.iter().all(|&start| (start / 8) as usize + room <= input.len());
        let (bytes, before): (&[u8], [usize; N]) = if in_place {
            (input, from_fn(|lane| starts[lane] as usize))
        } else {
            for (&bit, staged) in starts.iter().zip(self.staged.chunks_exact_mut(room)) {
                Lane::<u32> { input, bit, out: &mut [] }.stage(cpu, order, self.scan_order, staged);
            }
            (self.staged, from_fn(|lane| 8 * lane * room + (starts[lane] % 8) as usize))
        };
        let mut after = before;
        let lanes = Lanes { bytes, positions: &mut after, share, full: None };
        let tokens = &mut self.batch.as_flattened_mut()[self.tokens..][..N * share];
        let matched = self.code.scan(lanes, tokens);
        let ends: [u64; N] = from_fn(|lane| starts[lane] + (after[lane] - before[lane]) as u64);
        (matched && ends.iter().all(|&end| end <= 8 * input.len() as u64)).then_some(ends)
    }

    /// Turns the waiting tokens into symbols, and copies each run to its place in the output.
    fn deliver(&mut self) {
        if self.tokens == 0 {
            return;
        }
        self.code.resolve(&mut self.batch[..self.tokens.div_ceil(WIDTH)], self.tokens, self.cache);
        let output = &mut self.symbols[self.round_start..];
        let mut resolved = self.batch.as_flattened();
        for &TokenRun { offset, count } in &self.runs[..self.run_count] {
            let (symbols, rest) = resolved.split_at(count as usize);
            copy_short(symbols, &mut output[offset as usize..][..symbols.len()]);
            resolved = rest;
        }
        (self.tokens, self.run_count) = (0, 0);
    }
}

/// Copies `from` to a slice of the same length. Most runs are so short that a call of `memcpy`
/// would take longer than the copy, so those are done as two fixed pieces that overlap.
#[inline(always)]
fn copy_short(from: &[u32], to: &mut [u32]) {
    #[inline(always)]
    fn both_ends<const N: usize>(from: &[u32], to: &mut [u32]) {
        let back = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[back..][..N].copy_from_slice(&from[back..]);
    }
    match from.len() {
        4..8 => both_ends::<4>(from, to),
        8..16 => both_ends::<8>(from, to),
        16..32 => both_ends::<16>(from, to),
        32..64 => both_ends::<32>(from, to),
        _ => to.copy_from_slice(from),
    }
}
