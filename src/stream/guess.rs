//! Decoding a plain stream in lanes, by guessing where they start.
//!
//! A prefix-free code that is read from the wrong bit soon falls back into step. So a batch starts
//! six lanes at guessed positions, close enough that each runs a little way into the next. The
//! first lane is right. If it ends where a token of the second starts, the second is right from
//! there on, and so forth. Where a lane does not meet the next, it is carried on alone until it
//! does. A wrong guess therefore costs time, and never changes the result.
//!
//! Take the codewords 0, 10 and 11, and the bits 10 11 0 10. A lane that starts at bit 3, inside
//! the second codeword, reads 10 and 10. Its second token starts at bit 5, where the true stream
//! also has one, so from there on it is right.

use super::unpack::{CHUNK, Lane, STAGED_CHUNKS, chunks_for, unpack, unpack_few};
use crate::bits::cpu::{Cpu, Scratch, WIDTH, dispatch};
use crate::bits::{FULL_SHARE as SHARE, FullBatch, LANE_COUNT, Lanes, UpcomingMemory};
use crate::code::Code;
use crate::error::Result;
use crate::schemes::{BATCH, CallCache, MOST_ONE_BY_ONE};

/// How many of a lane's tokens should fall within the next lane: at first, at least and at most.
const FIRST_OVERLAP: usize = 32;
const LEAST_OVERLAP: usize = 8;
const MOST_OVERLAP: usize = SHARE / 2;
/// A token that is read alone costs about as much as this many that are read in vain by
/// overlapping. So the overlap is steered to where one lane in that many falls short of the next.
const COST_ALONE: usize = 4;
/// The tokens that a lane reads alone before it looks for the next one again.
const STRIDE: usize = 12;
/// How many symbols go without guessing after guesses have not paid.
const PAUSE: usize = 24 * BATCH;
/// Up to this many symbols are tried as one batch, without asking whether the input holds them all.
const MOST_UNCHECKED: usize = 256;

/// [`unpack`] for one plain stream, which may end long before the output is full.
pub(super) fn unpack_plain(code: &Code, lane: &mut Lane<'_, u32>) -> Result<()> {
    let order = code.bit_order();
    let alone = |lane: &mut Lane<'_, u32>| unpack(code, order, std::slice::from_mut(lane));
    // A wrong start could meet bits that match nothing, unless the code is complete.
    let mut guessing = code.has_batches() && code.is_complete();
    if guessing && (1..=MOST_ONE_BY_ONE).contains(&lane.out.len()) && unpack_few(code, lane) {
        return Ok(());
    }
    while lane.out.len() > MOST_UNCHECKED {
        if guessing && lane.out.len() >= BATCH && lane.bits_left() >= BATCH as u64 {
            guessing = code.with_cache(lane.out.len(), |cache| {
                dispatch!(|cpu| unpack_guessing(cpu, code, cache, lane))
            });
        }
        // A batch that runs off the input's end is wasted, so ask only for symbols that are surely
        // there.
        let sure = lane.bits_left() / u64::from(code.longest().max(1));
        lane.with_room(sure.clamp(1, PAUSE as u64) as usize, alone)?;
    }
    alone(lane)
}

/// Decodes until the output has room for less than a batch, or the input holds less. Returns true
/// if it stopped sooner, because the lanes kept failing to meet.
#[inline(always)]
fn unpack_guessing<C: Cpu>(
    cpu: C,
    code: &Code,
    cache: &mut CallCache<'_>,
    lane: &mut Lane<'_, u32>,
) -> bool {
    let mut staged = Scratch::<[u8; CHUNK], STAGED_CHUNKS>::new();
    let staged = staged.take(STAGED_CHUNKS).as_flattened_mut();
    let room = CHUNK * chunks_for(BATCH, code.longest());
    let (mut bits, mut count, mut failures) = (code.likely_bits(BATCH), BATCH, 0);
    let mut overlap = FIRST_OVERLAP;
    while lane.out.len() >= BATCH && lane.bits_left() >= bits as u64 {
        lane.stage(cpu, code.bit_order(), code.scan_order(), &mut staged[..room]);
        let start = (lane.bit % 8) as usize;
        // If every length is a multiple of some unit, a lane falls into step only if it starts at
        // one too.
        let span = (SHARE - overlap) * bits / count / code.length_unit() * code.length_unit();
        let upcoming =
            UpcomingMemory::new(|part| lane.places(room + part * SHARE * 2, part * SHARE));
        let guesses = Guesses { start, span, upcoming };
        // The tokens are joined, and then resolved, where their symbols belong.
        let joined = scan_and_join(code, staged, guesses, &mut lane.out[..BATCH]);
        (bits, count) = (joined.end - start, joined.count);
        if bits as u64 > lane.bits_left() {
            break;
        }
        code.resolve(&mut lane.out.as_chunks_mut().0[..count.div_ceil(WIDTH)], count, cache);
        lane.skip_to(lane.bit + bits as u64, count);
        overlap = (overlap + COST_ALONE * joined.short_lanes - (LANE_COUNT - 1))
            .clamp(LEAST_OVERLAP, MOST_OVERLAP);
        failures = if joined.alone > count / 2 { failures + 1 } else { 0 };
        if failures == 3 {
            return true;
        }
    }
    false
}

/// The true tokens of a batch so far.
struct Joined {
    count: usize,
    /// The position after the last of them.
    end: usize,
    /// How many of them had to be read by one lane alone.
    alone: usize,
    /// How many lanes had to be carried on alone for more than a token.
    short_lanes: usize,
}

/// Where the lanes of a batch are to start: `span` bits apart from `start` on.
struct Guesses {
    start: usize,
    span: usize,
    upcoming: UpcomingMemory,
}

/// Reads lanes from the `guesses`, and joins their true tokens in `out`. It is a function of its
/// own so that its stack is free again when the tokens are resolved.
#[inline(never)]
fn scan_and_join(
    code: &Code,
    bytes: &[u8],
    Guesses { start, span, upcoming }: Guesses,
    out: &mut [u32],
) -> Joined {
    let (tokens, trail) = (&mut [0; BATCH], &mut [[0; LANE_COUNT]; SHARE / 2 + 1]);
    let mut ends: [usize; LANE_COUNT] = std::array::from_fn(|lane| start + lane * span);
    let full = Some(FullBatch { trail, upcoming });
    code.scan(Lanes { bytes, positions: &mut ends, share: SHARE, full }, tokens);

    let mut joined = Joined { count: 0, end: start, alone: 0, short_lanes: 0 };
    for (lane, tokens) in tokens.chunks(SHARE).enumerate() {
        let (alone_before, mut single) = (joined.alone, false);
        while joined.end < ends[lane] && joined.count < BATCH {
            let pair = trail.partition_point(|at| usize::from(at[lane]) < joined.end);
            let room = &mut out[joined.count..BATCH];
            if usize::from(trail[pair][lane]) == joined.end {
                let taken = (room.len() & !1).min(SHARE - 2 * pair);
                room[..taken].copy_from_slice(&tokens[2 * pair..][..taken]);
                (joined.count, joined.end) =
                    (joined.count + taken, trail[pair + taken / 2][lane].into());
                if room.len() == 1 {
                    return joined;
                }
            } else {
                // If the true tokens have not reached this lane, read about enough to close the
                // gap. Once they have, they may be in step but a token off the trail, which holds
                // only every second token's start. So every other stride is then a single token.
                let gap = usize::from(trail[0][lane]).saturating_sub(joined.end);
                single = !single && gap == 0;
                let stride =
                    if single { 1 } else { STRIDE + gap * joined.count / (joined.end - start + 1) };
                let share = room.len().min(stride);
                code.scan(Lanes::single(bytes, &mut joined.end, share), &mut room[..share]);
                (joined.count, joined.alone) = (joined.count + share, joined.alone + share);
            }
        }
        joined.short_lanes += usize::from(joined.alone > alone_before + 1);
    }
    joined
}
