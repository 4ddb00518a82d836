//! Symbols to bytes and back: plain streams, resumable coders, bit cursors and frames.
//!
//! `pack` and `unpack` do the work for all of them, over any scheme.

mod bytes;
mod cursor;
mod decoder;
mod encoder;
mod frame;
mod guess;
mod pack;
mod padding;
mod plain;
mod progress;
mod records;
mod symbol;
#[cfg(test)]
mod tests;
mod unpack;

pub use cursor::{BitReader, BitWriter};
pub use decoder::{Decoder, StreamEnd};
pub use encoder::Encoder;
pub use frame::FrameInfo;
pub use padding::Padding;
pub use progress::Progress;
pub use symbol::{Symbol, histogram};
