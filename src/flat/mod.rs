//! Tables in the caller's memory, for a loop that codes one symbol at a time.
//!
//! A compressor builds a code for every block, and mixes its codewords with raw bits. A [`Code`]
//! costs too much to make for that, so this module fills plain arrays of `u64` instead: an
//! [`EncodingTable`] for a [`Writer`], and a [`DecodingTable`] for a [`Reader`]. They are the same
//! tables that `prefixcode_inline.h` reads in C.
//!
//! ```
//! use prefixcode::BitOrder;
//! use prefixcode::flat::{DecodingTable, EncodingTable, Reader, TableSpec, Writer};
//!
//! // The three symbols stand for the numbers 0, 1 to 2, and 3 to 18.
//! let spec = TableSpec::new(BitOrder::LsbFirst).values(&[0, 1, 3]).extra_bits(&[0, 1, 4]);
//! let (mut lengths, mut room) = ([0; 3], [0; EncodingTable::room(3)]);
//! let encoding = EncodingTable::from_counts(&[9, 2, 1], 15, &mut lengths, &spec, &mut room)?;
//!
//! let mut bytes = [0; 1];
//! let mut writer = Writer::new(&mut bytes, BitOrder::LsbFirst);
//! writer.value(&encoding, 2, 11)?;
//! writer.symbol(&encoding, 0)?;
//!
//! let mut room = [0; DecodingTable::room(3, 15)];
//! let decoding = DecodingTable::from_lengths(&lengths, &spec, &mut room)?;
//! let mut reader = Reader::new(&bytes, BitOrder::LsbFirst);
//! assert_eq!([reader.value(&decoding)?, reader.value(&decoding)?], [11, 0]);
//! # Ok::<(), prefixcode::Error>(())
//! ```
//!
//! [`Code`]: crate::Code

mod canonical;
mod counts;
mod decoding;
mod encoding;
mod fill;
mod layout;
mod reader;
mod spec;
mod writer;

pub(crate) use counts::lengths_from_counts;
pub use decoding::DecodingTable;
pub use encoding::EncodingTable;
#[cfg(not(test))] // Only the C ABI needs it.
pub(crate) use layout::LAYOUT;
pub use reader::Reader;
pub use spec::TableSpec;
pub use writer::Writer;
