//! Several bit streams read in step.
//!
//! In one stream, where a codeword starts depends on the length of the one before, so the CPU
//! mostly waits. Independent streams fill that wait.

mod shortcut;

use std::array::from_fn;

use super::BitOrder;
use super::cpu::{Cpu, Portable};

/// How many streams are read in step.
pub(crate) const IN_STEP: usize = 6;

/// The share of each stream in a full batch, and the bytes that hold such a batch.
pub(crate) const FULL_SHARE: usize = 336;
pub(crate) const FULL_BYTES: usize = 7872;

/// The bits that one read is sure to give.
const WINDOW_BITS: u32 = 57;

/// Streams that lie in one buffer, each followed by enough bytes that no read needs care.
pub(crate) struct Lanes<'a> {
    pub(crate) bytes: &'a [u8],
    /// Each stream's position in `bytes`, in bits.
    pub(crate) positions: &'a mut [usize],
    /// How many tokens to read from each stream.
    pub(crate) share: usize,
    /// With [`IN_STEP`] streams: room, if the caller wants it, for where each token starts.
    pub(crate) trail: &'a mut [[u16; IN_STEP]],
    /// With [`IN_STEP`] streams: what to fetch into the cache meanwhile.
    pub(crate) soon: &'a Soon,
}

/// Places that the caller will touch next: four bytes of each for each token of a share. Reading
/// tokens keeps the CPU busy and the memory idle, so fetching them then costs almost nothing.
pub(crate) struct Soon([*const u8; 16]);

impl Soon {
    pub(crate) const NOTHING: Self = Self([std::ptr::null(); 16]);

    /// `places(lane)` gives the input and the output that come next in each lane.
    #[inline(always)]
    pub(crate) fn new(places: impl Fn(usize) -> [*const u8; 2]) -> Self {
        Self(from_fn(|index| places(index / 2 % IN_STEP)[index % 2]))
    }

    #[inline(always)]
    fn fetch(&self, token: usize) {
        Portable.prefetch(self.0[token % 16].wrapping_add(4 * token));
    }
}

/// Runs `$body` once for each of the [`IN_STEP`] lanes, with no loop left for the CPU to run.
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
pub(crate) use each_lane;

impl<'a> Lanes<'a> {
    /// One stream alone.
    #[inline(always)]
    pub(crate) fn single(bytes: &'a [u8], position: &'a mut usize, share: usize) -> Self {
        let positions = std::slice::from_mut(position);
        Self { bytes, positions, share, trail: &mut [], soon: &Soon::NOTHING }
    }

    /// Fills `tokens` with each stream's share in turn. `step` takes a window of bits as
    /// [`BitOrder::peek`] gives them, and returns a token and the bits that it took, at most `longest`.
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
        let Self { bytes, positions, share, trail, soon } = self;
        if let (true, Some(bytes), Ok(positions), Ok(tokens)) = (
            two_fit(longest) && share == FULL_SHARE,
            bytes.first_chunk::<FULL_BYTES>(),
            (&mut *positions).try_into(),
            tokens.as_chunks_mut().0.try_into(),
        ) {
            return match trail.first_chunk_mut() {
                None => scan_full(order, bytes, positions, tokens, None, soon, step),
                trail => scan_full(order, bytes, positions, tokens, trail, soon, step),
            };
        }
        for index in 0..share {
            soon.fetch(index);
            for (lane, at) in positions.iter_mut().enumerate() {
                if let Some(starts) = trail.get_mut(index) {
                    starts[lane] = *at as u16;
                }
                tokens[lane * share + index] = advance(step(peek(order, bytes, *at)), at);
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
            *pair = read_two(order, self.bytes, &mut at, &step).0;
        }
        for token in rest {
            *token = advance(step(peek(order, self.bytes, at)), &mut at);
        }
        self.positions[0] = at;
    }
}

/// [`Lanes::scan`] with every size a constant, which leaves the registers to the streams.
#[inline(always)]
fn scan_full(
    order: BitOrder,
    bytes: &[u8; FULL_BYTES],
    positions: &mut [usize; IN_STEP],
    tokens: &mut [[u32; FULL_SHARE]; IN_STEP],
    mut trail: Option<&mut [[u16; IN_STEP]; FULL_SHARE]>,
    soon: &Soon,
    step: impl Fn(u64) -> (u32, u32),
) {
    let mut at = *positions;
    for index in (0..FULL_SHARE / 2).map(|pair| 2 * pair) {
        soon.fetch(index);
        soon.fetch(index + 1);
        each_lane!(lane => {
            let start = at[lane];
            let (pair, between) = read_two(order, bytes, &mut at[lane], &step);
            [tokens[lane][index], tokens[lane][index + 1]] = pair;
            if let Some(trail) = &mut trail {
                (trail[index][lane], trail[index + 1][lane]) = (start as u16, between as u16);
            }
        });
    }
    *positions = at;
}

/// Whether one read surely holds two tokens.
#[inline(always)]
fn two_fit(longest: u8) -> bool {
    2 * u32::from(longest) <= WINDOW_BITS
}

/// Two tokens from one read, and where the second starts.
#[inline(always)]
fn read_two(
    order: BitOrder,
    bytes: &[u8],
    at: &mut usize,
    step: &impl Fn(u64) -> (u32, u32),
) -> ([u32; 2], usize) {
    let window = peek(order, bytes, *at);
    let (first, length) = step(window);
    *at += length as usize;
    let between = *at;
    ([first, advance(step(skip(order, window, length)), at)], between)
}

#[inline(always)]
fn skip(order: BitOrder, window: u64, bits: u32) -> u64 {
    match order {
        BitOrder::MsbFirst => window.wrapping_shl(bits),
        BitOrder::LsbFirst => window.wrapping_shr(bits),
    }
}

/// At least [`WINDOW_BITS`] from position `at`, where eight bytes must be.
#[inline(always)]
pub(crate) fn peek(order: BitOrder, bytes: &[u8], at: usize) -> u64 {
    let near = bytes[at / 8..at / 8 + 8].try_into().expect("those are eight");
    match order {
        BitOrder::MsbFirst => u64::from_be_bytes(near) << (at % 8),
        BitOrder::LsbFirst => u64::from_le_bytes(near) >> (at % 8),
    }
}

#[inline(always)]
fn advance((token, length): (u32, u32), at: &mut usize) -> u32 {
    *at += length as usize;
    token
}
