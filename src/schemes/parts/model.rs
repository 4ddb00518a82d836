//! What every scheme implements.

use super::{BATCH_LONGEST, CallCache, Codeword};
use crate::bits::cpu::{Block, WIDTH, dispatch};
use crate::bits::{BitOrder, Lanes};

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
    /// If no codeword matches, the length is 0, and the first value is how many bits of the window
    /// decide that. By this the caller tells corrupt input from input that is only cut short.
    fn decode(&self, window: u64) -> (u32, u8);

    /// The bytes that the model has allocated, not counting `size_of::<Self>()`.
    fn heap_bytes(&self) -> usize;

    /// Writes every slot's codeword length.
    fn lengths(&self, out: &mut [u8]) {
        for (slot, length) in out.iter_mut().enumerate() {
            *length = self.codeword(slot as u32).length;
        }
    }

    /// Turns a batch of slots into their [`Codeword::word`]s. A scheme whose codewords are slow to
    /// work out sends the batch through the call's `cache`.
    fn look_up(&self, batch: &mut [Block], _cache: &mut CallCache<'_>) {
        dispatch!(|_cpu| {
            for slot in batch.as_flattened_mut() {
                *slot = self.codeword(*slot).word();
            }
        });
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

    /// The second half of decoding, in which the symbols are independent: it turns tokens into
    /// slots.
    fn resolve(&self, _batch: &mut [Block], _cache: &mut CallCache<'_>) {}

    /// [`Model::scan`] and [`Model::resolve`] together, for up to [`MOST_ONE_BY_ONE`] symbols of
    /// one lane in a complete code. A scheme overrides it if it decodes so few faster one by one.
    fn decode_few(&self, lanes: Lanes<'_>, slots: &mut [u32]) {
        self.scan(lanes, slots);
        let mut batch = [[slots[0]; WIDTH]; MOST_ONE_BY_ONE / WIDTH];
        batch.as_flattened_mut()[..slots.len()].copy_from_slice(slots);
        self.resolve(&mut batch[..slots.len().div_ceil(WIDTH)], &mut CallCache::default());
        slots.copy_from_slice(&batch.as_flattened()[..slots.len()]);
    }
}
