//! The caches that keep most symbols of a compact scheme off its slow path.
//!
//! A batch of *questions*, slots to encode or leaves to decode, meets up to three steps. Each takes
//! aside what it cannot answer and hands that to the next:
//!
//! 1. A table of the likeliest symbols: [`HotWords`] or [`HotSlots`]. The code has a small one. A
//!    long call works with a larger copy instead, which learns as the call goes on.
//! 2. The questions that this call has asked lately (`recent.rs`).
//! 3. The scheme's own way to an answer (`slow_path.rs`).
//!
//! [`CallCache::answer`] takes a batch through all three.

mod call;
mod hot_slots;
mod hot_words;
mod recent;
mod slow_path;

pub(crate) use call::CallCache;
pub(crate) use hot_slots::HotSlots;
pub(crate) use hot_words::HotWords;
pub(crate) use slow_path::PIECE_BLOCKS;

/// The bytes that a code of this many `symbols` spends on caches, unless its user says otherwise:
/// half a bit a symbol, and at least 2 KiB. Each doubling of a cache catches only about as many
/// more symbols as the one before, so the caches are kept to a small share of the model.
pub(crate) fn default_cache_bytes(symbols: u32) -> usize {
    (symbols as usize / 16).max(2048)
}
