//! DEFLATE's codes
//!
//! A DEFLATE block has two canonical codes of at most 15 bits: one for literals, the end of the
//! block (256) and match lengths, and one for distances. A dynamic block describes both in its
//! header. Here that header starts after the three bits BFINAL and BTYPE, which you read and write
//! yourself.
//!
//! A block without matches needs no distance code. RFC 1951 allows an empty one, but some unzip
//! programs are reported to refuse it, so zlib writes two 1-bit codewords. To do the same, pass
//! {1, 1} as the distances' weights to code_deflate_build, or as their lengths to
//! code_deflate_write_lengths.

use super::boundary::{answer, guard, input, object, object_mut, output};
use super::code::code_t;
use super::flat::{code_table_spec_t, to_spec};
use super::status::{CODE_OK, code_status_t};
use crate::error::Result;
use crate::interop::deflate::{self, Codes};

/// The most bytes that a header spans, at whichever bit of a byte it starts.
pub const CODE_DEFLATE_HEADER_BOUND: usize = 288;
/// Room, in words of 64 bits, that is enough for the decoding table of either code of any block.
pub const CODE_DEFLATE_TABLE_ROOM: usize = 2224;
const _: () = assert!(CODE_DEFLATE_HEADER_BOUND == deflate::HEADER_BOUND);
const _: () = assert!(CODE_DEFLATE_TABLE_ROOM == deflate::TABLE_ROOM);

/// The body of a function that makes both codes of a block.
unsafe fn create_pair(
    literals: *mut *mut code_t,
    distances: *mut *mut code_t,
    make: impl FnOnce() -> Result<Codes>,
) -> code_status_t {
    guard(|| {
        let (literals, distances) = answer!(literals, distances)?;
        let codes = make()?;
        let handles = (code_t::boxed(codes.literals)?, code_t::boxed(codes.distances)?);
        literals.set(Box::into_raw(handles.0));
        distances.set(Box::into_raw(handles.1));
        Ok(())
    })
}

/// Builds the two codes of a block, from up to 286 weights of literals and lengths and up to 30 of
/// distances. Symbol 256 always gets a codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_build(
    literal_weights: *const u64,
    literal_count: usize,
    distance_weights: *const u64,
    distance_count: usize,
    literals: *mut *mut code_t,
    distances: *mut *mut code_t,
) -> code_status_t {
    create_pair(literals, distances, || {
        deflate::build(
            input!(literal_weights, literal_count)?,
            input!(distance_weights, distance_count)?,
        )
    })
}

/// Gives the fixed codes, which a block of type 1 uses. They have 288 and 32 symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_fixed(
    literals: *mut *mut code_t,
    distances: *mut *mut code_t,
) -> code_status_t {
    create_pair(literals, distances, deflate::fixed)
}

/// Reads the header that starts `*position` bits into `in`, and gives its two codes. On success,
/// `*position` moves past the header; a failure leaves it as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_import(
    in_: *const u8,
    size: usize,
    position: *mut u64,
    literals: *mut *mut code_t,
    distances: *mut *mut code_t,
) -> code_status_t {
    let mut end = 0;
    let status = create_pair(literals, distances, || {
        let codes;
        (codes, end) = deflate::import(input!(in_, size)?, *object_mut!(position)?)?;
        Ok(codes)
    });
    if let (CODE_OK, Ok(position)) = (status, object_mut!(position)) {
        *position = end;
    }
    status
}

/// Writes the header `*position` bits into `out`, keeping the bits before it. `*position` moves as
/// in code_deflate_import. `distances` may be an empty code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_export(
    literals: *const code_t,
    distances: *const code_t,
    out: *mut u8,
    capacity: usize,
    position: *mut u64,
) -> code_status_t {
    guard(|| {
        let (out, position) = (output!(out, capacity)?, object_mut!(position)?);
        *position = deflate::export(object!(literals)?, object!(distances)?, out, *position)?;
        Ok(())
    })
}

/// Reads a header as code_deflate_import does, but straight into two decoding tables for
/// prefixcode_inline.h. It allocates nothing. Each table has room for `capacity` words, and
/// CODE_DEFLATE_TABLE_ROOM is always enough. Both specs must be CODE_LSB_FIRST. If they have values
/// or extra bits, those must cover 286 literals and lengths, and 32 distances: a header may give
/// codewords to the distances 30 and 31, although no block may use them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_read_tables(
    in_: *const u8,
    size: usize,
    position: *mut u64,
    literal_spec: *const code_table_spec_t,
    distance_spec: *const code_table_spec_t,
    literals: *mut u64,
    distances: *mut u64,
    capacity: usize,
) -> code_status_t {
    guard(|| {
        let (input, position) = (input!(in_, size)?, object_mut!(position)?);
        let specs = [&to_spec(literal_spec)?, &to_spec(distance_spec)?];
        let rooms = [output!(literals, capacity)?, output!(distances, capacity)?];
        (_, _, *position) = deflate::read_tables(input, *position, specs, rooms)?;
        Ok(())
    })
}

/// Writes a header as code_deflate_export does, for the canonical codes with these lengths, such as
/// code_table_from_counts gives. It allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_deflate_write_lengths(
    literal_lengths: *const u8,
    literal_count: usize,
    distance_lengths: *const u8,
    distance_count: usize,
    out: *mut u8,
    capacity: usize,
    position: *mut u64,
) -> code_status_t {
    guard(|| {
        let (out, position) = (output!(out, capacity)?, object_mut!(position)?);
        let literals = input!(literal_lengths, literal_count)?;
        let distances = input!(distance_lengths, distance_count)?;
        *position = deflate::write_lengths(literals, distances, out, *position)?;
        Ok(())
    })
}
