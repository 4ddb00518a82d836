//! Prefix-free codes for large alphabets: a few bits a symbol, at the speed of a table.
//!
//! Build a [`Code`] from weights in one of twelve [`Scheme`]s, then encode and decode with it:
//!
//! - plain streams, at once ([`Code::encode`]) or in pieces ([`Encoder`], [`Decoder`]);
//! - checksummed frames ([`Code::encode_frame`]), which also decode fastest;
//! - single symbols among raw bits ([`BitWriter`], [`BitReader`]).
//!
//! No function aborts when memory runs out: that is [`ErrorKind::Memory`].

mod adaptive;
mod bits;
mod code;
mod compress;
mod error;
#[doc(hidden)] // Public only for tools/agreement: it is no part of the Rust API.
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

pub use bits::BitOrder;
pub use bits::cpu::kernel;
pub use code::Code;
pub use error::{Error, ErrorKind, Result};
pub use keys::Keys;
pub use options::Options;
pub use schemes::{Codeword, Scheme};
pub use sequence::Sequence;
pub use stream::{
    BitReader, BitWriter, Decoder, Encoder, FrameInfo, Padding, Progress, StreamEnd, Symbol,
    histogram,
};
#[allow(unused_imports)]
pub use {adaptive::*, compress::*, letters::*};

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
