//! The lanes, and the scan that takes the same step for every token.
//!
//! One load gives at least 57 bits. So where no codeword has more than 28, one load serves two
//! tokens: after a first token of 9 bits, the window is shifted by 9 and read again.

use std::array::from_fn;

use crate::bits::BitOrder;
use crate::bits::cpu::{Cpu, Portable};

/// How many streams are read in step.
pub(crate) const LANE_COUNT: usize = 6;

/// The share of each stream in a full batch.
pub(crate) const FULL_SHARE: usize = 336;
/// The size of the buffer that holds a full batch. It covers every bit position that 16 bits can
/// name, and a read from the last of them.
pub(crate) const FULL_BYTES: usize = (1 << 16) / 8 + 32;

/// Where each stream stood before every second token of a full batch, and at the batch's end. Lanes
/// that started at guessed bits are joined by these positions.
pub(crate) type Trail = [[u16; LANE_COUNT]; FULL_SHARE / 2 + 1];

/// The bits that one read is sure to give.
const WINDOW_BITS: u32 = 57;

/// Streams that lie in one buffer. Each is followed by enough bytes that a scan never reads past
/// the buffer.
pub(crate) struct Lanes<'a> {
    pub(crate) bytes: &'a [u8],
    /// Each stream's position in `bytes`, in bits.
    pub(crate) positions: &'a mut [usize],
    /// How many tokens to read from each stream.
    pub(crate) share: usize,
    /// This is set only for a *full batch*, which is the fastest: [`LANE_COUNT`] streams of
    /// [`FULL_SHARE`] tokens, in a buffer of [`FULL_BYTES`].
    pub(crate) full: Option<FullBatch<'a>>,
}

/// What the scan of a full batch takes besides the streams.
pub(crate) struct FullBatch<'a> {
    /// The scan fills this in.
    pub(crate) trail: &'a mut Trail,
    pub(crate) upcoming: UpcomingMemory,
}

/// Memory that the caller will touch next. Reading tokens keeps the CPU busy and the memory idle,
/// so fetching it meanwhile costs almost nothing.
#[derive(Clone, Copy)]
pub(crate) struct UpcomingMemory([[*const u8; 2]; 8]);

impl UpcomingMemory {
    /// `places(lane)` gives the input and the output that come next in each lane. Four bytes of the
    /// output are fetched for each token of a share, and two of the input.
    #[inline(always)]
    pub(crate) fn new(places: impl Fn(usize) -> [*const u8; 2]) -> Self {
        Self(from_fn(|lane| places(lane % LANE_COUNT)))
    }

    /// Does the part of the fetching that goes with this `pair` of tokens in every lane.
    #[inline(always)]
    pub(super) fn fetch(&self, pair: usize) {
        let [input, output] = self.0[pair % 8];
        Portable.prefetch(input.wrapping_add(4 * pair));
        Portable.prefetch(output.wrapping_add(8 * pair));
    }
}

/// Runs `$body` once for each of the [`LANE_COUNT`] lanes, with no loop left for the CPU to run.
macro_rules! each_lane {
    ($lane:ident => $body:expr) => {
        each_lane!($lane => $body; 0 1 2 3 4 5)
    };
    ($lane:ident => $body:expr; $($index:literal)*) => {
        [$({
            let $lane: usize = $index;
            $body
        }),*]
    };
}
pub(super) use each_lane;

impl<'a> Lanes<'a> {
    /// One stream alone.
    #[inline(always)]
    pub(crate) fn single(bytes: &'a [u8], position: &'a mut usize, share: usize) -> Self {
        let positions = std::slice::from_mut(position);
        Self { bytes, positions, share, full: None }
    }

    /// Fills `tokens` with each stream's share in turn. `step` takes a window of bits as
    /// [`BitOrder::peek`] gives them, and returns a token and the bits that it took, at most
    /// `longest`.
    #[inline(always)]
    pub(crate) fn scan(
        self,
        order: BitOrder,
        longest: u8,
        tokens: &mut [u32],
        step: impl Fn(u64) -> (u32, u32),
    ) {
        if self.positions.len() == 1 {
            return self.scan_alone(order, longest, tokens, step);
        }
        let Self { bytes, positions, share, full } = self;
        match (full, two_fit(longest)) {
            (Some(full), true) => scan_full(order, bytes, positions, tokens, full, step),
            (None, true) if positions.len() == LANE_COUNT => {
                scan_short(order, bytes, positions, share, tokens, step)
            }
            (mut full, _) => {
                for index in 0..=share {
                    if let Some(FullBatch { trail, upcoming }) =
                        full.as_mut().filter(|_| index % 2 == 0)
                    {
                        upcoming.fetch(index / 2);
                        trail[index / 2] = from_fn(|lane| positions[lane] as u16);
                    }
                    for (lane, at) in positions.iter_mut().enumerate().filter(|_| index < share) {
                        tokens[lane * share + index] = advance(step(peek(order, bytes, *at)), at);
                    }
                }
            }
        }
    }

    /// [`Lanes::scan`] for a [`Lanes::single`].
    #[inline(always)]
    pub(crate) fn scan_alone(
        self,
        order: BitOrder,
        longest: u8,
        tokens: &mut [u32],
        step: impl Fn(u64) -> (u32, u32),
    ) {
        let (pairs, rest) = tokens.split_at_mut(if two_fit(longest) { self.share & !1 } else { 0 });
        let mut at = self.positions[0];
        for pair in pairs.as_chunks_mut().0 {
            *pair = read_two(order, self.bytes, &mut at, &step);
        }
        for token in rest {
            *token = advance(step(peek(order, self.bytes, at)), &mut at);
        }
        self.positions[0] = at;
    }
}

/// [`Lanes::scan`] for a full batch. Every size is a constant and every position has 16 bits, so no
/// index needs a check. The positions live in the trail, which leaves the registers to `step`.
#[inline(always)]
fn scan_full(
    order: BitOrder,
    bytes: &[u8],
    positions: &mut [usize],
    tokens: &mut [u32],
    FullBatch { trail, upcoming }: FullBatch<'_>,
    step: impl Fn(u64) -> (u32, u32),
) {
    let bytes = &bytes[..FULL_BYTES];
    let pairs = &mut tokens[..LANE_COUNT * FULL_SHARE].as_chunks_mut::<2>().0;
    trail[0] = from_fn(|lane| positions[lane] as u16);
    for pair in 0..FULL_SHARE / 2 {
        upcoming.fetch(pair);
        each_lane!(lane => {
            let mut at = usize::from(trail[pair][lane]);
            let (window, out) = (peek(order, bytes, at), &mut pairs[lane * FULL_SHARE / 2 + pair]);
            let (token, length) = step(window);
            out[0] = advance((token, length), &mut at);
            out[1] = advance(step(skip(order, window, length)), &mut at);
            trail[pair + 1][lane] = at as u16;
        });
    }
    positions.copy_from_slice(&trail[FULL_SHARE / 2].map(usize::from));
}

/// [`Lanes::scan`] for [`LANE_COUNT`] streams of any `share`, such as short records.
#[inline(always)]
fn scan_short(
    order: BitOrder,
    bytes: &[u8],
    positions: &mut [usize],
    share: usize,
    tokens: &mut [u32],
    step: impl Fn(u64) -> (u32, u32),
) {
    let mut at = each_lane!(lane => positions[lane]);
    let mut rest = tokens;
    let mut shares = each_lane!(_lane => {
        rest.split_off_mut(..share).expect("each lane has room").as_chunks_mut::<2>()
    });
    for index in 0..share / 2 {
        each_lane!(lane => shares[lane].0[index] = read_two(order, bytes, &mut at[lane], &step));
    }
    each_lane!(lane => if let [last] = &mut shares[lane].1 {
        *last = advance(step(peek(order, bytes, at[lane])), &mut at[lane]);
    });
    positions.copy_from_slice(&at);
}

/// Whether one read surely holds two tokens.
#[inline(always)]
fn two_fit(longest: u8) -> bool {
    2 * u32::from(longest) <= WINDOW_BITS
}

/// Two tokens from one read.
#[inline(always)]
fn read_two(
    order: BitOrder,
    bytes: &[u8],
    at: &mut usize,
    step: &impl Fn(u64) -> (u32, u32),
) -> [u32; 2] {
    let window = peek(order, bytes, *at);
    let (first, length) = step(window);
    *at += length as usize;
    [first, advance(step(skip(order, window, length)), at)]
}

/// `window` without its first `bits`.
#[inline(always)]
pub(super) fn skip(order: BitOrder, window: u64, bits: u32) -> u64 {
    match order {
        BitOrder::MsbFirst => window.wrapping_shl(bits),
        BitOrder::LsbFirst => window.wrapping_shr(bits),
    }
}

/// At least [`WINDOW_BITS`] bits from position `at` on. Eight bytes must follow that position.
#[inline(always)]
pub(super) fn peek(order: BitOrder, bytes: &[u8], at: usize) -> u64 {
    let near = bytes[at / 8..at / 8 + 8].try_into().expect("those are eight");
    match order {
        BitOrder::MsbFirst => u64::from_be_bytes(near) << (at % 8),
        BitOrder::LsbFirst => u64::from_le_bytes(near) >> (at % 8),
    }
}

/// Moves the position `at` past a token of this `length`, and gives the token.
#[inline(always)]
pub(super) fn advance((token, length): (u32, u32), at: &mut usize) -> u32 {
    *at += length as usize;
    token
}
