//! Prefix-free codes for large alphabets.

mod bits;
mod error;
mod formats;
mod lengths;
mod memory;
mod options;
mod schemes;

pub use bits::BitOrder;
pub use error::{Error, ErrorKind, Result};
pub use options::Options;
pub use schemes::Codeword;
