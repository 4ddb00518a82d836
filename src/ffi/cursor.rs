//! A symbol at a time
//!
//! These calls are for formats such as DEFLATE and JPEG, which mix several codes with raw bits. A
//! cursor holds only a position, and no bits. Each call takes the whole buffer, which may therefore
//! move or grow between calls, and a write is in the buffer when the call returns. A call that
//! fails changes neither the cursor nor the bits before it.

use super::boundary::{answer, guard, input, object, object_mut, output};
use super::code::code_t;
use super::options::{to_bit_order, to_padding};
use super::status::code_status_t;
use crate::error::Result;
use crate::{BitReader, BitWriter};

/// A place in a buffer. It will never gain a field. Set and read its fields freely:
/// `code_cursor_t cursor = {.position = 0, .bit_order = CODE_LSB_FIRST};`
///
/// To skip the padding when reading, round `position` up to a multiple of 8.
#[repr(C)]
pub struct code_cursor_t {
    /// How many bits of the buffer lie before the cursor. A position past the end of the buffer is
    /// CODE_ERROR_ARGUMENT.
    pub position: u64,
    /// CODE_MSB_FIRST or CODE_LSB_FIRST. It overrides the bit order of a code_t.
    pub bit_order: u32,
}

/// Reads one symbol. CODE_ERROR_TRUNCATED if the input ends inside its codeword.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_read_symbol(
    cursor: *mut code_cursor_t,
    in_: *const u8,
    size: usize,
    code: *const code_t,
    symbol: *mut u32,
) -> code_status_t {
    guard(|| {
        let (symbol, code) = (answer!(symbol)?, object!(code)?);
        symbol.set(read(cursor, input!(in_, size)?, |reader| reader.symbol(code))?);
        Ok(())
    })
}

/// Reads a number of `count` bits, 0 to 64. Its first bit is its highest under CODE_MSB_FIRST,
/// and its lowest under CODE_LSB_FIRST.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_read_bits(
    cursor: *mut code_cursor_t,
    in_: *const u8,
    size: usize,
    count: u32,
    value: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(value)?.set(read(cursor, input!(in_, size)?, |reader| reader.bits(count))?);
        Ok(())
    })
}

/// Writes one symbol. The bits before the cursor are kept; those after it may be overwritten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_write_symbol(
    cursor: *mut code_cursor_t,
    out: *mut u8,
    capacity: usize,
    code: *const code_t,
    symbol: u32,
) -> code_status_t {
    guard(|| {
        let code = object!(code)?;
        write(cursor, output!(out, capacity)?, |writer| writer.symbol(code, symbol))
    })
}

/// Writes `value` in `count` bits, 0 to 64, as code_read_bits reads them. A value that does not fit
/// in that many bits is CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_write_bits(
    cursor: *mut code_cursor_t,
    out: *mut u8,
    capacity: usize,
    value: u64,
    count: u32,
) -> code_status_t {
    guard(|| write(cursor, output!(out, capacity)?, |writer| writer.bits(value, count)))
}

/// Fills the byte that the cursor is in with CODE_PAD_ZEROS or CODE_PAD_ONES. The stream is then
/// position / 8 bytes long.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_write_padding(
    cursor: *mut code_cursor_t,
    out: *mut u8,
    capacity: usize,
    padding: u32,
) -> code_status_t {
    guard(|| {
        write(cursor, output!(out, capacity)?, |writer| {
            writer.pad(to_padding(padding)?);
            Ok(())
        })
    })
}

/// Runs `step` with a reader that starts at the cursor, and moves the cursor only if it succeeds.
#[inline(always)]
pub(super) unsafe fn read<T>(
    cursor: *mut code_cursor_t,
    bytes: &[u8],
    step: impl FnOnce(&mut BitReader) -> Result<T>,
) -> Result<T> {
    let cursor = object_mut!(cursor)?;
    let mut reader = BitReader::at(bytes, to_bit_order(cursor.bit_order)?, cursor.position)?;
    let value = step(&mut reader)?;
    cursor.position = reader.position();
    Ok(value)
}

/// As `read`, for writing.
#[inline(always)]
pub(super) unsafe fn write(
    cursor: *mut code_cursor_t,
    bytes: &mut [u8],
    step: impl FnOnce(&mut BitWriter) -> Result<()>,
) -> Result<()> {
    let cursor = object_mut!(cursor)?;
    let mut writer = BitWriter::at(bytes, to_bit_order(cursor.bit_order)?, cursor.position)?;
    step(&mut writer)?;
    cursor.position = writer.position();
    Ok(())
}
