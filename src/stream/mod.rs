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
mod plain;
mod records;
mod symbol;
#[cfg(test)]
mod tests;
mod unpack;

pub use cursor::{BitReader, BitWriter};
pub use decoder::{Decoder, StreamEnd};
pub use encoder::Encoder;
pub use frame::FrameInfo;
pub use symbol::{Symbol, histogram};

/// How far a call got, in elements of its input and of its output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    /// How much of the input it used.
    pub consumed: usize,
    /// How much of the output it filled.
    pub produced: usize,
}

/// What fills the last byte of a stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Padding {
    /// Zero bits, as in DEFLATE and in this library's own streams.
    #[default]
    Zeros,
    /// One bits, as in JPEG and HPACK.
    Ones,
}

impl Padding {
    fn byte(self) -> u8 {
        if self == Self::Ones { u8::MAX } else { 0 }
    }
}
