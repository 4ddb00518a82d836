//! JPEG's Huffman tables (ITU-T T.81, B.2.4.2 and annex C).
//!
//! A DHT segment holds one or more tables. Each counts its codewords of 1 to 16 bits and lists
//! their symbols, which fill the tree from the left in that order. The codeword of all ones is
//! reserved, since scans are padded with ones. Some encoders use it anyway, so it is read but never
//! written. Bits are packed [`crate::BitOrder::MsbFirst`]; the zero byte that a scan puts
//! after each `FF` is the caller's to add and remove.
//!
//! ```
//! use prefixcode::formats::jpeg::{self, Class, Table};
//!
//! let code = jpeg::build(&[9, 4, 2])?;
//! let segment = jpeg::export(&[Table { class: Class::Dc, id: 0, code: &code }])?;
//! let tables = jpeg::import(&segment)?;
//! assert_eq!(tables[0].code.codeword(2)?.to_string(), "110");
//! # Ok::<(), prefixcode::Error>(())
//! ```

mod annex_k;
mod picture;
mod table;

use std::borrow::Borrow;

pub use self::annex_k::fixed;
use self::picture::DEFINE_TABLES;
use self::table::BOUNDS;
pub use self::table::{Class, Table};
use crate::error::{Error, ErrorKind, Result};
use crate::{Code, Options, Scheme, memory};

/// The cheapest code of at most 16 bits that leaves the codeword of all ones unused.
///
/// # Errors
/// [`ErrorKind::NoCode`] for a weight past symbol 255.
pub fn build(weights: &[u64]) -> Result<Code> {
    // An extra symbol of weight 1 takes the reserved codeword. It adds at most 16 bits to the total
    // cost, so once the real weights are multiplied by 16 it cannot change which code is cheapest.
    // Weights that would overflow are multiplied by less.
    let weights = BOUNDS.clip(weights)?;
    let shift = weights.iter().map(|weight| weight.leading_zeros()).fold(4, u32::min);
    let scaled = memory::collected(weights.iter().map(|weight| weight << shift).chain([1]))?;
    let lengths = BOUNDS.optimal_lengths(&scaled)?;
    Code::from_lengths(&lengths[..weights.len()], Scheme::CanonicalTable, &Options::new())
}

/// The tables that a decoder would hold for a JPEG file, or for a run of segments that starts at a
/// marker, in the order of their definition.
///
/// A progressive file may define the same class and id anew before each scan. Where a scan uses a
/// table that the file leaves out, as in Motion JPEG, the [`fixed`] one is listed. Stray bytes, a
/// missing end, thumbnails and damaged tables that no scan uses are passed over.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message.
/// [`ErrorKind::Limit`] for more than 4,096 tables.
pub fn import(input: &[u8]) -> Result<Vec<Table>> {
    import_stream(input.iter().copied())
}

/// As [`import`], for a file that is too large to hold. It takes no byte past the first picture.
pub fn import_stream(bytes: impl Iterator<Item = u8>) -> Result<Vec<Table>> {
    picture::tables(bytes)
}

/// One DHT segment that holds `tables`, from its marker on.
///
/// # Errors
/// [`ErrorKind::Unsupported`] unless each code is within JPEG's bounds, fills its tree from the
/// left with shorter codewords first, and leaves out the codeword of all ones. A DC table holds
/// only the symbols 0 to 16, and only a lossless decoder takes 16.
/// [`ErrorKind::Argument`] for an id past 3, and [`ErrorKind::Limit`] past a segment's 64 KiB.
pub fn export<C: Borrow<Code>>(tables: &[Table<C>]) -> Result<Vec<u8>> {
    let mut segment = memory::copied(&[0xFF, DEFINE_TABLES, 0, 0])?;
    for &Table { class, id, ref code } in tables {
        table::append(&mut segment, Table { class, id, code: code.borrow() })?;
        let size = u16::try_from(segment.len() - 2).map_err(|_| too_many_tables(tables.len()))?;
        segment[2..4].copy_from_slice(&size.to_be_bytes());
    }
    if tables.is_empty() {
        return Err(Error::new(ErrorKind::Argument, "a JPEG segment needs at least one table"));
    }
    Ok(segment)
}

pub(crate) fn too_many_tables(count: usize) -> Error {
    Error::new(ErrorKind::Limit, "{} tables do not fit one JPEG segment").with(count)
}
