//! The kernel that decodes bytes: six lanes in step, several bytes to a look-up.
//!
//! It works out how many rounds are safe in every lane, and runs them with no checks.
#![allow(unsafe_code)]

use std::array::from_fn;

use crate::bits::cpu::{Block, Cpu, WIDTH, dispatch};
use crate::bits::{IN_STEP, each_lane};

const INDEX_BITS: u32 = 11;
const ENTRIES: usize = 1 << INDEX_BITS;
/// The most bytes in an entry.
const RUN: usize = 4;
/// The look-ups in a round, which reads 8 bytes and takes at most 55 bits of them.
const LOOK_UPS: usize = 5;
const ROUND_BITS: u64 = LOOK_UPS as u64 * INDEX_BITS as u64;

/// For each value of the next 11 bits, the whole codewords that start it. An entry with none takes
/// no bits, so a lane stands still at a longer codeword.
pub(crate) struct ByteRuns {
    /// Their bytes, the first lowest.
    bytes: [u32; ENTRIES],
    /// How many there are: at most [`RUN`].
    counts: [u8; ENTRIES],
    /// The bits that they take: at most [`INDEX_BITS`].
    lengths: [u8; ENTRIES],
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
    /// How many rounds surely stay within both buffers.
    #[inline(always)]
    fn safe_rounds(&self) -> usize {
        let spare_bits = (8 * self.input.len() as u64).saturating_sub(self.bit.saturating_add(64));
        let spare_bytes = self.out.len().saturating_sub(self.filled);
        (spare_bytes / (RUN * LOOK_UPS)).min((spare_bits / ROUND_BITS) as usize)
    }
}

impl ByteRuns {
    pub(super) fn new(words: &[u32; 256]) -> Self {
        // First one codeword an entry, as its length above its byte. None is a length too long.
        let mut singles = [u16::MAX; ENTRIES + 1];
        for (byte, &word) in
            (0..).zip(words).filter(|&(_, word)| (2..2 << INDEX_BITS).contains(word))
        {
            let length = word.ilog2();
            for index in ((word ^ 1 << length) as usize..ENTRIES).step_by(1 << length) {
                singles[index] = (length as u16) << 8 | byte;
            }
        }
        let mut runs = Self { bytes: [0; ENTRIES], counts: [0; ENTRIES], lengths: [0; ENTRIES] };
        dispatch!(|cpu| for first in (0..ENTRIES).step_by(WIDTH) {
            let indices: Block = from_fn(|lane| (first + lane) as u32);
            let (mut bytes, mut counts, mut taken) = (cpu.splat(0), cpu.splat(0), cpu.splat(0));
            for place in 0..RUN as u32 {
                // A codeword that does not fit is found again at each later place, and never fits.
                let single = cpu.gather(&singles, cpu.shr(cpu.load(&indices), taken));
                let length = cpu.keep(cpu.shr_by(single, 8), 255);
                let fits = cpu.greater(cpu.splat(INDEX_BITS + 1), cpu.add(taken, length));
                bytes = cpu.or(bytes, cpu.shl_by(cpu.keep(single, 255), 8 * place));
                counts = cpu.add_where(fits, counts, cpu.splat(1));
                taken = cpu.add_where(fits, taken, length);
            }
            runs.bytes[first..][..WIDTH].copy_from_slice(&cpu.to_block(bytes));
            let (counts, taken) = (cpu.to_block(counts), cpu.to_block(taken));
            for lane in 0..WIDTH {
                runs.counts[first + lane] = counts[lane] as u8;
                runs.lengths[first + lane] = taken[lane] as u8;
            }
        });
        runs
    }

    /// Decodes up to [`IN_STEP`] `lanes` until each is near the end of a buffer. `single` reads one
    /// codeword that the table lacks, as its byte and length; if it cannot, decoding stops there.
    pub(crate) fn decode(
        &self,
        lanes: &mut [ByteLane<'_>],
        single: impl Fn(&[u8], u64) -> Option<(u8, u8)>,
    ) {
        while let Some(stalled) = dispatch!(|_cpu| self.decode_until_stalled(lanes)) {
            let lane = &mut lanes[stalled];
            let Some((byte, length)) = single(lane.input, lane.bit) else { return };
            lane.out[lane.filled] = byte;
            (lane.filled, lane.bit) = (lane.filled + 1, lane.bit + u64::from(length));
        }
    }

    /// Returns a lane that stands at a codeword that the table lacks, or `None` at the end.
    #[inline(always)]
    fn decode_until_stalled(&self, lanes: &mut [ByteLane<'_>]) -> Option<usize> {
        loop {
            // A lane that is done gives its place to a twin of one that is not.
            let unfinished = lanes.iter().position(|lane| lane.safe_rounds() > 0)?;
            let chosen = each_lane!(place => match lanes.get(place) {
                Some(lane) if lane.safe_rounds() > 0 => place,
                _ => unfinished,
            });
            let rounds =
                chosen.iter().fold(usize::MAX, |least, &at| least.min(lanes[at].safe_rounds()));
            let mut starts = [std::ptr::null_mut(); IN_STEP];
            for (start, lane) in starts.iter_mut().zip(&mut *lanes) {
                *start = lane.out.as_mut_ptr();
            }
            let inputs = each_lane!(place => lanes[chosen[place]].input.as_ptr());
            let mut bits = each_lane!(place => lanes[chosen[place]].bit);
            let mut outs = each_lane!(place => starts[chosen[place]].wrapping_add(lanes[chosen[place]].filled));
            // SAFETY: `rounds` is at most each chosen lane's `safe_rounds`.
            let stalled = unsafe { self.run(rounds, &inputs, &mut bits, &mut outs) };
            for (place, &index) in chosen.iter().enumerate() {
                lanes[index].bit = bits[place];
                lanes[index].filled = outs[place].addr() - starts[index].addr();
            }
            if let Some(place) = stalled {
                return Some(chosen[place]);
            }
        }
    }

    /// Runs `rounds`, or fewer if it returns the place of a lane that took no bits in the last.
    ///
    /// # Safety
    /// For each round, every input must have 55 bits after its position, and then 64 more in all,
    /// and every output room for 20 bytes.
    #[inline(always)]
    unsafe fn run(
        &self,
        rounds: usize,
        inputs: &[*const u8; IN_STEP],
        bits: &mut [u64; IN_STEP],
        ends: &mut [*mut u8; IN_STEP],
    ) -> Option<usize> {
        let (mut outs, mut stalled) = (*ends, None);
        for _ in 0..rounds {
            // The one on top sinks as bits are taken, and so counts them.
            let mut windows = each_lane!(lane => {
                let place = inputs[lane].wrapping_add((bits[lane] / 8) as usize).cast::<u64>();
                // SAFETY: no round took more than 55 bits, so by the contract 64 are left.
                u64::from_le(unsafe { place.read_unaligned() }) >> (bits[lane] % 8) | 1 << 63
            });
            for _ in 0..LOOK_UPS {
                each_lane!(lane => {
                    let index = windows[lane] as usize % ENTRIES;
                    // SAFETY: no look-up advanced by more than 4 bytes, so by the contract 4 are left.
                    unsafe { outs[lane].cast::<u32>().write_unaligned(self.bytes[index].to_le()) };
                    outs[lane] = outs[lane].wrapping_add(self.counts[index].into());
                    windows[lane] >>= self.lengths[index] % 64;
                });
            }
            each_lane!(lane => bits[lane] += u64::from(windows[lane].leading_zeros()));
            if windows.iter().fold(0, |all, window| all | window) >> 63 != 0 {
                stalled = windows.iter().position(|window| window >> 63 != 0);
                break;
            }
        }
        *ends = outs;
        stalled
    }
}
