//! The command line's own file format, specified in docs/cli-format.md.
//!
//! A file is a sequence of checksummed `records`. An encoded file has a `heading`, then whatever its
//! blocks depend on, then the blocks, which are `coded` under one code, or are each an `array`, or
//! continue one `adaptive` stream. Other files hold only a code: a `codebook` with labels, or a code
//! in named `letters`. A binary code for numbers needs no container, and is stored by the library.

mod adaptive;
mod any_code;
mod array;
mod block;
mod codebook;
mod coded;
mod fields;
mod heading;
mod letters;
mod limits;
mod reader;
mod records;
mod vocabulary;
mod writer;

pub use adaptive::AdaptiveWriter;
pub use any_code::{AnyCode, is_stored_code};
pub use array::{Array, ArrayEncoder, array_block_size};
pub use block::EncodedBlock;
pub use codebook::Codebook;
pub use coded::CodedEncoder;
pub use fields::frame_of;
pub use letters::LetterBook;
pub use limits::Limits;
pub use reader::{BlockDecoder, ONLY_A_CODE, open};
pub use writer::{Coding, FileWriter, Totals};
