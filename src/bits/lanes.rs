//! Several bit streams read in step.
//!
//! In one stream, where a codeword starts depends on the length of the one before, so the CPU
//! mostly waits. Independent streams fill that wait.

use std::array::from_fn;

use super::BitOrder;

/// How many streams are read in step.
pub(crate) const IN_STEP: usize = 6;

/// Streams that lie in one buffer, each followed by enough bytes that no read needs care.
pub(crate) struct Lanes<'a> {
    pub(crate) bytes: &'a [u8],
    /// Each stream's position in `bytes`, in bits.
    pub(crate) positions: &'a mut [usize],
    /// How many tokens to read from each stream.
    pub(crate) share: usize,
    /// With [`IN_STEP`] streams: room, if the caller wants it, for where each token starts.
    pub(crate) trail: &'a mut [[u16; IN_STEP]],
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

impl Lanes<'_> {
    /// Fills `tokens` with each stream's share in turn. `step` takes at least 57 bits, as
    /// [`BitOrder::peek`] gives them, and returns a token and the number of bits that it took.
    #[inline(always)]
    pub(crate) fn scan(
        self,
        order: BitOrder,
        tokens: &mut [u32],
        step: impl Fn(u64) -> (u32, u32),
    ) {
        self.drive(
            order,
            tokens,
            &step,
            #[inline(always)]
            |bytes, at| each_lane!(lane => advance(step(peek(order, bytes, at[lane])), &mut at[lane])),
        );
    }

    /// [`Lanes::scan`] for a step that waits on memory. Every stream does the first part, `probe`,
    /// before any does the second, so that their waits overlap.
    #[inline(always)]
    pub(crate) fn scan_in_two_parts<T: Copy>(
        self,
        order: BitOrder,
        tokens: &mut [u32],
        probe: impl Fn(u64) -> T,
        finish: impl Fn(u64, T) -> (u32, u32),
    ) {
        self.drive(
            order,
            tokens,
            #[inline(always)]
            |window| finish(window, probe(window)),
            #[inline(always)]
            |bytes, at| {
                let windows = each_lane!(lane => peek(order, bytes, at[lane]));
                let probed = each_lane!(lane => probe(windows[lane]));
                each_lane!(lane => advance(finish(windows[lane], probed[lane]), &mut at[lane]))
            },
        );
    }

    /// Reads a full set of streams with `step_all`, and any other number one by one with `step`.
    #[inline(always)]
    fn drive(
        self,
        order: BitOrder,
        tokens: &mut [u32],
        step: impl Fn(u64) -> (u32, u32),
        step_all: impl Fn(&[u8], &mut [usize; IN_STEP]) -> [u32; IN_STEP],
    ) {
        let Self { bytes, positions, share, trail } = self;
        assert!(bytes.len() >= 8);
        let mut shares = tokens.chunks_exact_mut(share);
        if let Ok(positions) = <&mut [usize; IN_STEP]>::try_from(&mut *positions) {
            let shares: [_; IN_STEP] = from_fn(|_| &mut shares.next().unwrap_or_default()[..share]);
            let mut at = *positions;
            #[allow(clippy::needless_range_loop, reason = "it indexes each lane's share")]
            for index in 0..share {
                if let Some(starts) = trail.get_mut(index) {
                    *starts = each_lane!(lane => at[lane] as u16);
                }
                let found = step_all(bytes, &mut at);
                each_lane!(lane => shares[lane][index] = found[lane]);
            }
            *positions = at;
            return;
        }
        for (position, tokens) in positions.iter_mut().zip(shares) {
            let mut at = *position;
            for token in tokens {
                *token = advance(step(peek(order, bytes, at)), &mut at);
            }
            *position = at;
        }
    }
}

#[inline(always)]
fn peek(order: BitOrder, bytes: &[u8], at: usize) -> u64 {
    assert!(at / 8 <= bytes.len() - 8);
    let near = *bytes[at / 8..].first_chunk().expect("just checked");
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
