//! The command line's own file format, specified in docs/cli-format.md.
//!
//! A file is a sequence of checksummed records (`records`). An encoded file has a first record that
//! says how it is coded (`heading`), then whatever its blocks depend on, and then the blocks. These
//! are frames under one code (`coded`), compressed arrays (`array`), or parts of one adaptive
//! stream (`adaptive`). `writer` and `reader` put the parts together.
//!
//! Other files hold only a code: one with labels (`codebook`), or one in named letters (`letters`).
//! A binary code for numbers needs no container, so the library's stored code is written as it is.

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
