//! A scan for codes in which reading a token is slow, but likely tokens have a shortcut.
//!
//! In a round, each stream tries the shortcut three times. The streams where it failed are put on a
//! list, and then take the slow step. So no branch depends on one token, only on the length of that
//! list. All of them do the slow step's first part before any does the second, so that their waits
//! on memory overlap.
//!
//! A failed try takes no bits, so the tries after it fail too. If a stream's next tokens are
//! likely, unlikely and likely, the round's tries give it one token, its slow step gives the
//! second, and the third waits for the next round.

use super::scan::{
    FULL_BYTES, FULL_SHARE, FullBatch, LANE_COUNT, Lanes, UpcomingMemory, advance, each_lane, peek,
    skip,
};
use crate::bits::BitOrder;

const ORDER: BitOrder = BitOrder::MsbFirst;
/// The shortcuts in a round. One read holds them all.
const TRIES: usize = 3;

/// How to read a token from a window, first bit highest. Each way gives the token and its bits.
pub(crate) trait ShortcutReader: Copy {
    /// Takes up to 19 bits, or none if it fails.
    fn shortcut(self, window: u64) -> (u32, u32);
    /// The first part of the slow step. It should start to fetch what the second will read.
    fn probe(self, window: u64) -> usize;
    /// The second part, given what the first found.
    fn finish(self, window: u64, probed: usize) -> (u32, u32);

    /// The token and its bits, by whichever way it takes.
    #[inline(always)]
    fn read(self, window: u64) -> (u32, u32) {
        match self.shortcut(window) {
            (_, 0) => self.finish(window, self.probe(window)),
            found => found,
        }
    }
}

impl Lanes<'_> {
    /// [`Lanes::scan`] with a `reader` that has a shortcut.
    #[inline(always)]
    pub(crate) fn scan_with_shortcut(self, tokens: &mut [u32], reader: impl ShortcutReader) {
        let Self { bytes, positions, share, full } = self;
        let mut counts = [0; LANE_COUNT];
        let mut starts = None;
        if let Some(FullBatch { upcoming, .. }) = &full {
            // Every size is a constant here and every position has 16 bits, so no index needs a
            // check.
            let (bytes, tokens) = (&bytes[..FULL_BYTES], &mut tokens[..LANE_COUNT * FULL_SHARE]);
            let starts = starts.insert([[0; FULL_SHARE + 1]; LANE_COUNT]);
            let mark = |lane: usize, index: usize, at: usize| starts[lane][index] = at as u16;
            counts = in_rounds(
                reader,
                bytes,
                (positions, 0xFFFF),
                (tokens, FULL_SHARE),
                Some(upcoming),
                mark,
            );
        } else if positions.len() == LANE_COUNT {
            counts = in_rounds(
                reader,
                bytes,
                (positions, usize::MAX),
                (tokens, share),
                None,
                |_, _, _| {},
            );
        }
        // The tokens that the rounds left are read one at a time.
        for (lane, (position, count)) in positions.iter_mut().zip(counts).enumerate() {
            let mut at = *position;
            let mut mark = |index: usize, at: usize| {
                starts.iter_mut().for_each(|starts| starts[lane][index] = at as u16)
            };
            for (index, token) in tokens[lane * share..][..share].iter_mut().enumerate().skip(count)
            {
                mark(index, at);
                *token = advance(reader.read(peek(ORDER, bytes, at)), &mut at);
            }
            mark(share, at);
            *position = at;
        }
        if let (Some(FullBatch { trail, .. }), Some(starts)) = (full, &starts) {
            for (pair, positions) in trail.iter_mut().enumerate() {
                *positions = each_lane!(lane => starts[lane][2 * pair]);
            }
        }
    }
}

/// Reads [`LANE_COUNT`] streams until none has room for another round in its `share` of `tokens`,
/// and returns how many tokens each got.
///
/// No position has a bit outside `position_mask`; masking with it only lets the compiler drop
/// bounds checks. `mark` is called with each token's lane, index and position. It may be called for
/// one index several times, and the last call is the right one.
#[inline(always)]
fn in_rounds(
    reader: impl ShortcutReader,
    bytes: &[u8],
    (positions, position_mask): (&mut [usize], usize),
    (tokens, share): (&mut [u32], usize),
    upcoming: Option<&UpcomingMemory>,
    mut mark: impl FnMut(usize, usize, usize),
) -> [usize; LANE_COUNT] {
    let (mut at, mut counts) = (each_lane!(lane => positions[lane]), [0; LANE_COUNT]);
    let (mut failed, mut probed) = ([0; 8], [(0, 0); 8]);
    for round in 0.. {
        if let Some(upcoming) = upcoming.filter(|_| round < share / 2) {
            upcoming.fetch(round);
        }
        let (mut failures, mut busy) = (0, false);
        each_lane!(lane => if counts[lane] < share.saturating_sub(TRIES - 1) {
            let (first, mut position) = (counts[lane], at[lane] & position_mask);
            let (mut window, mut length) = (peek(ORDER, bytes, position), 0);
            for index in 0..TRIES {
                mark(lane, first + index, position);
                (tokens[lane * share + first + index], length) = reader.shortcut(window);
                window = skip(ORDER, window, length);
                position += length as usize;
                counts[lane] += usize::from(length > 0);
            }
            at[lane] = position;
            failed[failures] = lane;
            (failures, busy) = (failures + usize::from(length == 0), true);
        });
        if !busy {
            break;
        }
        for (&lane, probed) in failed[..failures].iter().zip(&mut probed) {
            let window = peek(ORDER, bytes, at[lane] & position_mask);
            *probed = (window, reader.probe(window));
        }
        for (&lane, &(window, probed)) in failed[..failures].iter().zip(&probed) {
            tokens[lane * share + counts[lane]] =
                advance(reader.finish(window, probed), &mut at[lane]);
            counts[lane] += 1;
        }
    }
    positions.copy_from_slice(&at);
    counts
}
