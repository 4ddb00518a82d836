//! What every scheme implements.

use super::Codeword;

/// A code held in memory. It numbers its symbols from 0 as *slots*; ids, bit order and buffers are
/// the business of its callers.
pub(crate) trait Model: Send + Sync {
    /// The codeword of `slot`, which the caller has checked is below the number of slots.
    fn codeword(&self, slot: u32) -> Codeword;

    /// The slot whose codeword starts `window` (first bit highest) and that codeword's length, or
    /// a length of 0 if there is none. The bits after the codeword may be anything.
    fn decode(&self, window: u64) -> (u32, u8);

    /// The bytes that the model has allocated, not counting `size_of::<Self>()`.
    fn heap_bytes(&self) -> usize;

    /// Writes every slot's codeword length. A scheme overrides this if it can do so in one sweep.
    fn lengths(&self, out: &mut [u8]) {
        for (slot, length) in out.iter_mut().enumerate() {
            *length = self.codeword(slot as u32).length;
        }
    }
}
