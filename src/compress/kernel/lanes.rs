//! Decodes one stream of codewords from several starting points at once.
//!
//! A look-up must wait for the one before it, so a single reader leaves most of the CPU idle. Here
//! each *lane* decodes its own share of the output, and all take their steps together.
//!
//! The shares are consecutive pieces of one stream. So a lane that passes the end of its share only
//! writes again what the next lane wrote there, and no lane has to stop at an exact place. If the
//! shares are `abca` and `bbac`, the first lane may well write `abcabb`. Only the ends of the input
//! and the output need care. A *round* is one load and four or five look-ups in each lane. The loop
//! works out how many rounds cannot reach either end, runs those unchecked, and finishes a symbol
//! at a time.

use super::table::{DecodeTable, SYMBOLS_PER_ENTRY};
#[cfg(target_arch = "x86_64")]
use super::x86;
use crate::bits::cpu::{Cpu, dispatch};
use crate::compress::input::peek_high_first;

/// The lanes of a stream that is long enough to have several.
pub(in crate::compress) const LANES: usize = 6;

/// The most bits that a lane takes between two loads of 8 bytes.
const ROUND_BITS: usize = 56;

/// Fills `out` a symbol at a time from bit `position` of `input`, and returns the position after
/// it.
#[inline(always)]
pub(in crate::compress) fn decode_one_lane(
    table: &DecodeTable,
    input: &[u8],
    mut position: usize,
    out: &mut [u8],
) -> usize {
    let shift = 64 - table.entries().len().ilog2();
    for symbols in out.chunks_mut(4) {
        let mut window = peek_high_first(input, position);
        for symbol in symbols {
            *symbol = table.entries()[(window >> shift) as usize] as u8;
            let length = table.lengths[usize::from(*symbol)];
            window <<= length;
            position += usize::from(length);
        }
    }
    position
}

/// Fills `out`, given the bit of `input` at which each lane's share of `ceil(out.len() / LANES)`
/// symbols starts. Returns the position after the last symbol.
pub(in crate::compress) fn decode_lanes(
    table: &DecodeTable,
    input: &[u8],
    starts: [usize; LANES],
    out: &mut [u8],
) -> usize {
    if table.entries().len().ilog2() as usize * 5 <= ROUND_BITS {
        dispatch!(|cpu| decode_in_rounds::<5>(cpu, table, input, starts, out))
    } else {
        dispatch!(|cpu| decode_in_rounds::<4>(cpu, table, input, starts, out))
    }
}

/// [`decode_lanes`] with `STEPS` look-ups for each lane in a round.
#[inline(always)]
fn decode_in_rounds<const STEPS: usize>(
    cpu: impl Cpu,
    table: &DecodeTable,
    input: &[u8],
    mut positions: [usize; LANES],
    out: &mut [u8],
) -> usize {
    assert!(table.entries().len().ilog2() as usize * STEPS <= ROUND_BITS);
    let (count, round_symbols) = (out.len(), STEPS * SYMBOLS_PER_ENTRY);
    let share = count.div_ceil(LANES);
    let mut places: [usize; LANES] = std::array::from_fn(|lane| count.min(lane * share));
    let mut ends = places.map(|place| count.min(place + share));
    let mut last_position = 0;
    loop {
        // An entry is stored as four bytes, so the last store reaches one byte past its symbols.
        let safe_rounds: [usize; LANES] = std::array::from_fn(|lane| {
            let by_input = (8 * input.len()).saturating_sub(positions[lane] + 8) / ROUND_BITS;
            by_input.min(count.saturating_sub(places[lane] + 1) / round_symbols)
        });
        let most_left = (0..LANES).map(|lane| ends[lane].saturating_sub(places[lane])).max();
        let wanted = most_left.unwrap_or(0).div_ceil(round_symbols);
        let rounds = safe_rounds.into_iter().fold(wanted, usize::min);
        if rounds > 0 {
            // SAFETY: `safe_rounds` says that no lane reaches the end of either buffer in this many
            // rounds, and the assertion above that a round takes at most `ROUND_BITS`.
            unsafe {
                run_rounds::<STEPS>(cpu, table, input, &mut positions, out, &mut places, rounds)
            };
            continue;
        }

        // A lane that is too near the end of a buffer for another round is finished here, and so is
        // every lane once no round is wanted. A lane's last store may have spilled up to three
        // wrong bytes past its place, so at least that many symbols are written. The loop always
        // runs six lanes, so a finished lane then becomes a copy of one that goes on, and repeats
        // its work.
        let survivor = (0..LANES).find(|&lane| wanted > 0 && safe_rounds[lane] > 0);
        for lane in (0..LANES).filter(|&lane| survivor.is_none() || safe_rounds[lane] == 0) {
            let end = ends[lane].max(places[lane] + SYMBOLS_PER_ENTRY).min(count);
            let after = decode_one_lane(table, input, positions[lane], &mut out[places[lane]..end]);
            if end == count {
                last_position = after;
            }
            if let Some(other) = survivor {
                (positions[lane], places[lane]) = (positions[other], places[other]);
                ends[lane] = ends[other];
            }
        }
        if survivor.is_none() {
            return last_position;
        }
    }
}

/// Takes `STEPS` look-ups in every lane, `rounds` times over, which must be at least once.
///
/// # Safety
///
/// `STEPS` look-ups must take at most `ROUND_BITS`. After each lane's position, `input` must hold
/// `rounds * ROUND_BITS + 8` bits. After each lane's place, `out` must have room for
/// `rounds * STEPS * SYMBOLS_PER_ENTRY + 1` bytes.
#[inline(always)]
unsafe fn run_rounds<const STEPS: usize>(
    _cpu: impl Cpu,
    table: &DecodeTable,
    input: &[u8],
    positions: &mut [usize; LANES],
    out: &mut [u8],
    places: &mut [usize; LANES],
    rounds: usize,
) {
    let (entries, shift) = (table.entries().as_ptr(), 64 - table.entries().len().ilog2());
    let first = out.as_mut_ptr();
    // SAFETY: the caller vouches for the room in both buffers, given that an entry of a
    // `DecodeTable` has at most three symbols and no more bits than its index. An index has only
    // that many bits.
    unsafe {
        let mut cursors = places.map(|place| first.add(place));
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = _cpu.avx2() {
            let start = 8 * input.as_ptr().expose_provenance();
            let bit_addresses = positions.map(|position| start + position);
            let mut lanes = x86::SixLanes { bit_addresses, cursors, rounds };
            x86::decode_rounds::<STEPS>(avx2, table.entries(), &mut lanes);
            *positions = lanes.bit_addresses.map(|address| address - start);
            *places = lanes.cursors.map(|cursor| cursor.offset_from_unsigned(first));
            return;
        }
        for _ in 0..rounds {
            // A marker bit is set below the bits of a window. It rises as they are shifted out, so
            // its position says how many the round took.
            let mut windows = [0u64; LANES];
            for lane in 0..LANES {
                let bytes = input.as_ptr().add(positions[lane] / 8).cast::<[u8; 8]>().read();
                windows[lane] = u64::from_be_bytes(bytes) << (positions[lane] % 8) | 1;
            }
            for _ in 0..STEPS {
                for lane in 0..LANES {
                    let entry = entries.add((windows[lane] >> shift) as usize).read();
                    cursors[lane].cast::<[u8; 4]>().write(entry.to_le_bytes());
                    windows[lane] = windows[lane].wrapping_shl(entry >> 24);
                    cursors[lane] = cursors[lane].add((entry >> 30) as usize);
                }
            }
            for lane in 0..LANES {
                positions[lane] += windows[lane].trailing_zeros() as usize;
            }
        }
        *places = cursors.map(|cursor| cursor.offset_from_unsigned(first));
    }
}
