//! DEFLATE's codes (RFC 1951), as in gzip, zlib, ZIP and PNG.
//!
//! A block has two canonical codes of at most 15 bits, packed [`BitOrder::LsbFirst`]. A dynamic
//! block's header lists their lengths, run-length coded under a third, small code. Here a header
//! starts at its field HLIT: the three bits before it, BFINAL and BTYPE, are the caller's.
//!
//! [`import`] and [`export`] work on [`Code`]s. A compressor that meets a header every few
//! kilobytes uses [`read_tables`] and [`write_lengths`], which allocate nothing.
//!
//! ```
//! use prefixcode::formats::deflate;
//!
//! let codes = deflate::build(&[5, 1, 1, 2], &[])?;
//! let mut block = [0; deflate::HEADER_BOUND + 1];
//! block[0] = 0b101; // the last block, with dynamic codes
//! let end = deflate::export(&codes.literals, &codes.distances, &mut block, 3)?;
//!
//! let (read, position) = deflate::import(&block, 3)?;
//! assert_eq!(position, end);
//! assert!(read.literals.codewords().eq(codes.literals.codewords()));
//! # Ok::<(), prefixcode::Error>(())
//! ```

mod header;
mod read;
mod write;

use header::{
    DISTANCES, END_OF_BLOCK, HeaderLengths, LISTABLE_DISTANCES, LITERAL_SYMBOLS, LITERALS, LONGEST,
};

use super::rules::{self, Bounds};
use crate::error::{Error, ErrorKind, Result};
use crate::flat::{DecodingTable, TableSpec};
use crate::{BitOrder, Code, Options, Scheme, memory};

/// The most bytes that a header touches, wherever in a byte it starts.
pub const HEADER_BOUND: usize = 288;
/// Words that are enough for the decoding table of either code of a block, fixed codes included.
pub const TABLE_ROOM: usize = DecodingTable::room(288, LONGEST as u32);

/// The two codes of a block.
#[derive(Debug)]
pub struct Codes {
    /// For bytes (0 to 255), the end of the block (256) and match lengths (from 257).
    pub literals: Code,
    /// For match distances. It is empty in a block without matches.
    pub distances: Code,
}

impl Codes {
    fn from_lengths(literals: &[u8], distances: &[u8]) -> Result<Self> {
        Ok(Self { literals: code_for(literals)?, distances: code_for(distances)? })
    }
}

fn code_for(lengths: &[u8]) -> Result<Code> {
    let options = Options::new().bit_order(BitOrder::LsbFirst);
    Code::from_lengths(lengths, Scheme::CanonicalTable, &options)
}

/// The cheapest codes that a header can describe. The end of the block always gets a codeword.
///
/// With no distance weights the distance code is empty. RFC 1951 allows that, but some unzip
/// programs are reported to refuse it. Pass `&[1, 1]` to get two 1-bit codewords, as zlib writes.
///
/// # Errors
/// [`ErrorKind::NoCode`] for a weight past literal 285 or distance 29.
pub fn build(literal_weights: &[u64], distance_weights: &[u64]) -> Result<Codes> {
    let mut weights = memory::copied(LITERALS.clip(literal_weights)?)?;
    rules::pad(&mut weights, END_OF_BLOCK + 1)?;
    weights[END_OF_BLOCK] = weights[END_OF_BLOCK].max(1);
    let distances = DISTANCES.optimal_lengths(DISTANCES.clip(distance_weights)?)?;
    Codes::from_lengths(&LITERALS.optimal_lengths(&weights)?, &distances)
}

/// The codes of a block of type 1, which has no header. They have 288 and 32 symbols; the last two
/// of each never occur in valid data.
pub fn fixed() -> Result<Codes> {
    let mut literals = [8; 288];
    literals[144..256].fill(9);
    literals[256..280].fill(7);
    Codes::from_lengths(&literals, &[5; 32])
}

/// Reads the header that starts `bit` bits into `input`. Also gives the position after it.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message.
pub fn import(input: &[u8], bit: u64) -> Result<(Codes, u64)> {
    let mut lengths = HeaderLengths::EMPTY;
    let end = read::header(input, bit, &mut lengths)?;
    Ok((Codes::from_lengths(lengths.literals(), lengths.distances())?, end))
}

/// Reads the header that starts `bit` bits into `input` straight into flat tables. Gives the table
/// for literals and lengths, the table for distances, and the position after the header.
///
/// In `specs` and in `rooms`, the first element is for the literals and the second for the
/// distances. If the specs have values or extra bits, those must cover 286 and 32 symbols: a header
/// may give codewords to the distances 30 and 31, although no block may use them. A room of
/// [`TABLE_ROOM`] words is always enough.
///
/// # Errors
/// Those of [`import`] and [`DecodingTable::from_lengths`], and [`ErrorKind::Argument`] unless both
/// specs are [`BitOrder::LsbFirst`].
pub fn read_tables<'a>(
    input: &[u8],
    bit: u64,
    specs: [&TableSpec<'_>; 2],
    rooms: [&'a mut [u64]; 2],
) -> Result<(DecodingTable<'a>, DecodingTable<'a>, u64)> {
    for (spec, alphabet) in specs.into_iter().zip([LITERAL_SYMBOLS, LISTABLE_DISTANCES]) {
        spec.check(alphabet as u64)?;
        if spec.order != BitOrder::LsbFirst {
            return Err(Error::new(ErrorKind::Argument, "DEFLATE has its first bit lowest"));
        }
    }
    let mut lengths = HeaderLengths::EMPTY;
    let end = read::header(input, bit, &mut lengths)?;
    let [literal_room, distance_room] = rooms;
    let literals = DecodingTable::from_lengths(lengths.literals(), specs[0], literal_room)?;
    let distances = DecodingTable::from_lengths(lengths.distances(), specs[1], distance_room)?;
    Ok((literals, distances, end))
}

/// Writes the header for two codes `bit` bits into `out`, keeping the bits before it, and gives
/// the position after it.
///
/// # Errors
/// [`ErrorKind::Unsupported`] unless both codes are canonical, complete (or a lone 1-bit codeword,
/// or empty) and within DEFLATE's bounds, and `literals` has symbol 256.
/// [`ErrorKind::Capacity`] if `out` is too short; it is then unchanged.
pub fn export(literals: &Code, distances: &Code, out: &mut [u8], bit: u64) -> Result<u64> {
    let literals = canonical_lengths(literals, &LITERALS)?;
    let distances = canonical_lengths(distances, &DISTANCES)?;
    write::header(
        &HeaderLengths::to_write(&literals, &distances)?,
        write::Strategy::Optimal,
        out,
        bit,
    )
}

/// As [`export`], for the canonical codes with these lengths, such as
/// [`EncodingTable::from_counts`](crate::flat::EncodingTable::from_counts) gives. It allocates
/// nothing, and its header is often a few bits shorter.
///
/// For a block without matches, pass `&[1, 1]` as `distances`, for the reason that [`build`] gives.
pub fn write_lengths(literals: &[u8], distances: &[u8], out: &mut [u8], bit: u64) -> Result<u64> {
    write::header(
        &HeaderLengths::to_write(literals, distances)?,
        write::Strategy::WithoutHeap,
        out,
        bit,
    )
}

/// The lengths of `code`, if they give its very codewords and are within `bounds`.
fn canonical_lengths(code: &Code, bounds: &Bounds) -> Result<Vec<u8>> {
    let lengths = bounds.lengths_of(code)?;
    let text = "DEFLATE needs canonical codewords, and that of symbol {} is not";
    rules::require_same(code, &rules::canonical(&lengths)?, text)?;
    Ok(lengths)
}
