//! Decoding bytes: six lanes in step, up to three bytes to a look-up.
//!
//! The look-ups only note their entries, which takes four instructions each. A second pass
//! joins the entries' bytes, sixteen entries at a time.

use super::runs::{ByteRuns, INDEX_BITS, RUN};
use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch, enter};
use crate::bits::{BitOrder, IN_STEP, each_lane, peek};

/// The look-ups in a round, which reads 8 bytes and takes at most 55 bits of them.
const LOOK_UPS: usize = 5;
const ROUND_BITS: u64 = (LOOK_UPS * INDEX_BITS) as u64;
/// The most rounds before the second pass.
const ROUNDS: usize = WIDTH;
/// Bytes enough for that many rounds.
const STAGED: usize = 128;
/// The room that [`Cpu::join_runs`] may write to.
const JOINED: usize = 4 * WIDTH;
/// How far ahead of a lane its input and its output are fetched, in bytes.
const AHEAD: usize = 320;

/// Reads the codeword at a position of an input, as its byte and length.
type ReadOne<'a> = dyn Fn(&[u8], u64) -> Option<(u8, u8)> + 'a;

/// One lane's entries.
type Noted = [Block; ROUNDS * LOOK_UPS / WIDTH];

/// A lane between the passes. Six of them lie in a row, so that one register reaches them all.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Work {
    input: [u8; STAGED],
    noted: Noted,
    /// The position in `input`.
    bit: usize,
    /// The output to fetch into the cache during the first pass, which leaves the memory idle.
    soon: *const u8,
}

/// A plain stream, first bit lowest, with the room for its bytes.
#[derive(Default)]
pub(crate) struct ByteLane<'a> {
    pub(crate) input: &'a [u8],
    pub(crate) bit: u64,
    pub(crate) out: &'a mut [u8],
    /// How much of `out` is filled. What lies after that may be overwritten.
    pub(crate) filled: usize,
}

impl ByteLane<'_> {
    /// How many rounds, up to [`ROUNDS`], surely stay within both buffers.
    #[inline(always)]
    fn safe_rounds(&self) -> usize {
        let spare_bits = (8 * self.input.len() as u64).saturating_sub(self.bit.saturating_add(64));
        let spare_bytes = self.out.len().saturating_sub(self.filled + JOINED);
        (spare_bytes / (RUN * LOOK_UPS)).min((spare_bits / ROUND_BITS) as usize).min(ROUNDS)
    }

    /// Copies the input from the byte of the next bit on, as far as there is any.
    #[inline(always)]
    fn stage(&self, cpu: impl Cpu, staged: &mut [u8; STAGED]) {
        let rest = &self.input[(self.bit / 8) as usize..];
        cpu.prefetch(rest.as_ptr().wrapping_add(AHEAD));
        match rest.first_chunk() {
            Some(bytes) => *staged = *bytes,
            None => staged[..rest.len()].copy_from_slice(rest),
        }
    }

    /// Appends the bytes of the first `count` entries of `noted`.
    #[inline(always)]
    fn append(&mut self, cpu: impl Cpu, noted: &mut Noted, count: usize) {
        if !count.is_multiple_of(WIDTH) {
            noted[count / WIDTH][count % WIDTH..].fill(0);
        }
        let mut filled = self.filled;
        for block in &noted[..count.div_ceil(WIDTH)] {
            let room = self.out[filled..].first_chunk_mut().expect("the rounds were safe");
            filled += cpu.join_runs(block, room);
        }
        self.filled = filled;
    }
}

impl ByteRuns {
    /// Decodes `lanes` until each is near the end of a buffer. `single` reads one codeword that the
    /// table lacks; if it cannot, decoding stops there.
    pub(crate) fn decode(&self, lanes: &mut [ByteLane<'_>; IN_STEP], single: &ReadOne<'_>) {
        let (input, noted, soon) = ([0; STAGED], Noted::default(), std::ptr::null());
        let mut work = [Work { input, noted, bit: 0, soon }; IN_STEP];
        dispatch!(|cpu| loop {
            // A lane that is done reads stale input along with the others, and is ignored.
            let (mut rounds, mut active) = (ROUNDS, [false; IN_STEP]);
            for (place, lane) in lanes.iter().enumerate() {
                work[place].bit = (lane.bit % 8) as usize;
                work[place].soon = lane.out.as_ptr().wrapping_add(lane.filled + AHEAD);
                if let safe @ 1.. = lane.safe_rounds() {
                    (rounds, active[place]) = (rounds.min(safe), true);
                    lane.stage(cpu, &mut work[place].input);
                }
            }
            if !active.contains(&true) {
                return;
            }
            self.note(cpu, rounds, &mut work);
            for (place, lane) in lanes.iter_mut().enumerate().filter(|&(place, _)| active[place]) {
                lane.bit = lane.bit / 8 * 8 + work[place].bit as u64;
                lane.append(cpu, &mut work[place].noted, rounds * LOOK_UPS);
                if work[place].noted.as_flattened()[rounds * LOOK_UPS - 1] == 0 {
                    let Some((byte, length)) = single(lane.input, lane.bit) else { return };
                    lane.out[lane.filled] = byte;
                    (lane.filled, lane.bit) = (lane.filled + 1, lane.bit + u64::from(length));
                }
            }
        });
    }

    /// The first pass. It is a function of its own, so that it has all the registers.
    #[inline(always)]
    fn note(&self, cpu: impl Cpu, rounds: usize, work: &mut [Work; IN_STEP]) {
        enter!(cpu, {
            let (entries, work) = (&self.0, work);
            for round in 0..rounds.min(ROUNDS) {
                cpu.prefetch(work[round % IN_STEP].soon.wrapping_add(round / IN_STEP * 64));
                // The one on top sinks as bits are taken, and so counts them.
                let mut windows = each_lane!(lane => {
                    peek(BitOrder::LsbFirst, &work[lane].input, work[lane].bit) | 1 << 63
                });
                for look_up in 0..LOOK_UPS {
                    each_lane!(lane => {
                        let entry = cpu.by_low_bits(entries, windows[lane]);
                        windows[lane] = windows[lane].wrapping_shr(entry);
                        work[lane].noted.as_flattened_mut()[round * LOOK_UPS + look_up] = entry;
                    });
                }
                each_lane!(lane => work[lane].bit += windows[lane].leading_zeros() as usize);
            }
        });
    }
}
