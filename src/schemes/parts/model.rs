//! What every scheme implements.

use super::{CallCache, Codeword};
use crate::bits::cpu::{Block, WIDTH, dispatch};
use crate::bits::{BitOrder, Lanes};

/// The longest codeword that the batch methods handle. Deeper codes go a symbol at a time.
pub(crate) const BATCH_LONGEST: u8 = 31;

/// The most blocks in one batch.
pub(crate) const BATCH_BLOCKS: usize = 126;

/// The most symbols in one batch.
pub(crate) const BATCH: usize = BATCH_BLOCKS * WIDTH;

/// The most symbols for [`Model::decode_few`].
pub(crate) const MOST_ONE_BY_ONE: usize = 2 * WIDTH;

/// The token for bits that match no codeword.
pub(crate) const NO_MATCH: u32 = u32::MAX;

/// A code held in memory. It numbers its symbols from 0 as *slots*; ids, bit order and buffers are
/// the business of its callers.
///
/// A scheme needs only the first three methods. The rest are there to be made faster.
pub(crate) trait Model: Send + Sync {
    /// The codeword of `slot`, which the caller has checked is below the number of slots.
    fn codeword(&self, slot: u32) -> Codeword;

    /// The slot whose codeword starts `window` (first bit highest) and that codeword's length. The
    /// bits after the codeword may be anything.
    ///
    /// With no match the length is 0, and in place of the slot is a number of bits: if the input
    /// had that many before it was padded with zeros, no further input could make it match.
    fn decode(&self, window: u64) -> (u32, u8);

    /// The bytes that the model has allocated, not counting `size_of::<Self>()`.
    fn heap_bytes(&self) -> usize;

    /// Writes every slot's codeword length.
    fn lengths(&self, out: &mut [u8]) {
        for (slot, length) in out.iter_mut().enumerate() {
            *length = self.codeword(slot as u32).length;
        }
    }

    /// Turns a batch of slots into their [`Codeword::word`]s.
    fn look_up(&self, batch: &mut [Block]) {
        dispatch!(|_cpu| {
            for slot in batch.as_flattened_mut() {
                *slot = self.codeword(*slot).word();
            }
        });
    }

    /// [`Model::look_up`] with the `cache` of a longer call, for a scheme that gains by one.
    fn look_up_cached(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        self.look_up(batch);
    }

    /// The order in which [`Model::scan`] wants its bytes.
    fn scan_order(&self) -> BitOrder {
        BitOrder::MsbFirst
    }

    /// The first half of decoding a batch, which has to go codeword by codeword: it reads each one
    /// into a token, or [`NO_MATCH`]. By default a token is already the slot.
    fn scan(&self, lanes: Lanes<'_>, tokens: &mut [u32]) {
        dispatch!(|_cpu| lanes.scan(
            BitOrder::MsbFirst,
            BATCH_LONGEST,
            tokens,
            #[inline(always)]
            |window| match self.decode(window) {
                (_, 0) => (NO_MATCH, 0),
                (slot, length) => (slot, length.into()),
            }
        ));
    }

    /// The token that [`Model::scan`] reads for `codeword`, which is one of this code's.
    fn token(&self, codeword: Codeword) -> u32 {
        self.decode(codeword.window()).0
    }

    /// The second half, in which the symbols are independent: it turns tokens into slots.
    fn resolve(&self, _batch: &mut [Block]) {}

    /// [`Model::resolve`] with the `cache` of a longer call, for a scheme that gains by one.
    fn resolve_cached(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        self.resolve(batch);
    }

    /// Both halves for up to [`MOST_ONE_BY_ONE`] symbols of one lane, in a complete code. So few are quicker
    /// one by one, where a scheme can do that.
    fn decode_few(&self, lanes: Lanes<'_>, slots: &mut [u32]) {
        self.scan(lanes, slots);
        let mut batch = [[slots[0]; WIDTH]; MOST_ONE_BY_ONE / WIDTH];
        batch.as_flattened_mut()[..slots.len()].copy_from_slice(slots);
        self.resolve(&mut batch[..slots.len().div_ceil(WIDTH)]);
        slots.copy_from_slice(&batch.as_flattened()[..slots.len()]);
    }
}
