//! Prefix-free codes for large alphabets, in about 3.5 bits a symbol.
//!
//! Most programs need only [`compress()`] and [`decompress()`], which take an array of integers:
//!
//! ```
//! let values: Vec<i16> = (0..10_000).map(|index| index % 7 - 3).collect();
//! let bytes = prefixcode::compress(&values)?;
//! assert_eq!(prefixcode::decompress::<i16>(&bytes)?, values);
//! # Ok::<(), prefixcode::Error>(())
//! ```
//!
//! To keep a code of your own, build a [`Code`] from weights in one of the [`Scheme`]s. If in
//! doubt, take [`Scheme::CanonicalCompact`]. A code encodes and decodes:
//!
//! - plain streams, at once ([`Code::encode`]) or in pieces ([`Encoder`], [`Decoder`]);
//! - checksummed frames ([`Code::encode_frame`]), which also decode fastest;
//! - many short records, each fetched alone ([`Code::encode_records`]);
//! - single symbols among raw bits ([`BitWriter`], [`BitReader`]), or faster through [`flat`]
//!   tables.
//!
//! [`AdaptiveEncoder`] needs one pass and no code. [`Keys`], [`Sequence`] and [`LetterCode`] are
//! built on codes, and [`formats`] reads and writes the tables of other tools.
//!
//! No function aborts when memory runs out: that is [`ErrorKind::Memory`].

mod adaptive;
mod bits;
mod code;
mod compress;
mod error;
#[doc(hidden)] // Public only for tools/agreement: it is no part of the Rust API.
#[cfg(not(test))] // Its exports would make the unit tests compile code that they never run.
pub mod ffi;
pub mod flat;
mod interop;
mod keys;
mod lengths;
mod letters;
mod memory;
mod options;
mod schemes;
mod sequence;
mod stored;
mod stream;

pub use adaptive::{AdaptiveDecoder, AdaptiveEncoder};
pub use bits::BitOrder;
pub use bits::cpu::kernel;
pub use code::Code;
pub use compress::{
    CompressedInfo, Element, ElementType, compress, compress_bound, compress_into, compressed_size,
    decompress, decompress_into, decompress_range,
};
pub use error::{Error, ErrorKind, Result};
pub use keys::Keys;
pub use letters::LetterCode;
pub use options::Options;
pub use schemes::{Codeword, Scheme};
pub use sequence::Sequence;
pub use stream::{
    BitReader, BitWriter, Decoder, Encoder, FrameInfo, Padding, Progress, StreamEnd, Symbol,
    histogram,
};

/// The code descriptions of other tools, read and written.
///
/// The modules share their verbs. `build` gives the cheapest code for some weights that fits the
/// format. `import` reads a table, and names the fault in a bad one. `export` writes the table of a
/// code of any scheme and bit order, or is [`Unsupported`](crate::ErrorKind::Unsupported) if no
/// table gives the very same codewords.
///
/// Built and imported codes have their format's bit order, and the table scheme of the family whose
/// rule their codewords follow, or else `tree`.
pub mod formats {
    pub use crate::interop::{deflate, hpack, jpeg, json, vorbis, zstd};
}

/// The library's version, as `major.minor.patch`.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Hooks for the fuzz targets. Ordinary builds have none.
#[cfg(fuzzing)]
pub mod fuzzing {
    /// Makes this thread use one of the kernels that the CPU has.
    pub fn choose_kernel(choice: u8) {
        use crate::bits::cpu::Kernel;
        let index = usize::from(choice) % Kernel::supported().count();
        Kernel::supported().nth(index).into_iter().for_each(Kernel::choose);
    }
}
