//! Lanes whose step is slow, but has a shortcut for likely tokens.
//!
//! In a round, each stream tries the shortcut three times, and those that it failed then take the
//! slow step. Only their number decides a branch. They all do that step's first part before any does
//! the second, so that their waits on memory overlap.

use super::{IN_STEP, Lanes, advance, each_lane, peek, skip};
use crate::bits::BitOrder;

const ORDER: BitOrder = BitOrder::MsbFirst;
/// The shortcuts in a round. One read holds them all.
const TRIES: usize = 3;

impl Lanes<'_> {
    /// [`Lanes::scan`], first bit highest. `shortcut` takes up to 19 bits, or none if it fails; the
    /// slow step is `probe` and then `finish`.
    #[inline(always)]
    pub(crate) fn scan_with_shortcut(
        self,
        tokens: &mut [u32],
        shortcut: impl Fn(u64) -> (u32, u32),
        probe: impl Fn(u64) -> usize,
        finish: impl Fn(u64, usize) -> (u32, u32),
    ) {
        let Self { bytes, positions, share, full } = self;
        // The place of each stream's next token.
        let mut nexts = each_lane!(lane => lane * share);
        let upcoming = full.as_ref().map(|full| full.upcoming);
        let mut trail = full.map(|full| full.trail);
        // Notes the position `at` of a token, if it is the first of a pair. A second token's goes to
        // the next pair's place, where that pair's first token then overwrites it.
        let mut mark = |lane: usize, next: usize, at: usize| {
            if let Some(trail) = &mut trail {
                trail[(next - lane * share).div_ceil(2)][lane] = at as u16;
            }
        };
        let mut fetched = 0;
        while positions.len() == IN_STEP {
            let (mut failed, mut failures, mut busy) = ([0; 8], 0, false);
            if let Some(upcoming) = upcoming.as_ref().filter(|_| fetched < share / 2) {
                upcoming.fetch(fetched);
                fetched += 1;
            }
            each_lane!(lane => if nexts[lane] + TRIES <= (lane + 1) * share {
                let (mut at, next) = (positions[lane], nexts[lane]);
                let (out, mut filled) = (&mut tokens[next..next + TRIES], 0);
                let (mut window, mut length) = (peek(ORDER, bytes, at), 0);
                // After one failure the rest fail too, so each try has a place of its own.
                for (index, token) in out.iter_mut().enumerate() {
                    mark(lane, next + index, at);
                    (*token, length) = shortcut(window);
                    window = skip(ORDER, window, length);
                    (at, filled) = (at + length as usize, filled + usize::from(length > 0));
                }
                (positions[lane], nexts[lane]) = (at, next + filled);
                failed[failures % 8] = lane;
                (failures, busy) = (failures + usize::from(length == 0), true);
            });
            if !busy {
                break;
            }
            let mut probed = [(0, 0); IN_STEP];
            for (&lane, probed) in failed[..failures].iter().zip(&mut probed) {
                let window = peek(ORDER, bytes, positions[lane]);
                *probed = (window, probe(window));
            }
            for (&lane, &(window, probed)) in failed[..failures].iter().zip(&probed) {
                tokens[nexts[lane]] = advance(finish(window, probed), &mut positions[lane]);
                nexts[lane] += 1;
            }
        }
        for (lane, (position, next)) in positions.iter_mut().zip(nexts).enumerate() {
            let mut at = *position;
            for (next, token) in (next..).zip(&mut tokens[next..(lane + 1) * share]) {
                mark(lane, next, at);
                let window = peek(ORDER, bytes, at);
                let found = shortcut(window);
                let found = if found.1 > 0 { found } else { finish(window, probe(window)) };
                *token = advance(found, &mut at);
            }
            mark(lane, (lane + 1) * share, at);
            *position = at;
        }
    }
}
