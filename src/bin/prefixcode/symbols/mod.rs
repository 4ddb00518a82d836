//! From the bytes of a file to symbols and their counts.

mod blocks;
mod kind;
mod layout;
mod tally;
mod vocabulary;
pub mod words;

pub use blocks::{BLOCK_SIZE, Block, Blocks};
pub use kind::{Integer, Kind};
pub use layout::Layout;
pub use tally::{BlockCount, Counter, Tally, too_many_symbols};
pub use vocabulary::{TextIndex, Vocabulary};
