//! Adaptive coding: one pass over any `u32` ids, with no counts beforehand and no stored code.
//!
//! The encoder and the decoder keep the same *model*: a table of ids, roughly sorted by how often
//! they occur, and a window of the ids sent last. A symbol is sent as its place in the table, as
//! its distance back in the window, or as a new id. Which of the three it is, and how wide the
//! number is, make up its *class*. A small Huffman code sends the class, and the number's bits
//! follow.
//!
//! The table and the class code change only between *rounds* of up to 2,048 symbols. Within a round
//! the symbols therefore hardly depend on each other, and both sides work in short loops over many
//! symbols, in which cache misses overlap and almost nothing branches on the data.
//!
//! docs/adaptive-format.md specifies the stream.

mod chooser;
mod class_code;
mod decoder;
mod encoder;
mod format;
mod model;
mod place_map;
mod reader;
mod table;

pub use decoder::AdaptiveDecoder;
pub use encoder::AdaptiveEncoder;
