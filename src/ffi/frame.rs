//! Frames
//!
//! A frame holds encoded symbols with their number and a checksum, but not their code. It is split
//! into lanes that are decoded side by side, which is faster than a plain stream. Frames do not
//! depend on each other, so threads or machines can share a job.
//!
//! Any scheme that holds the same codewords reads a frame. A frame of another code, or a damaged
//! one, is CODE_ERROR_CORRUPT. A frame that is cut short is CODE_ERROR_TRUNCATED.

use super::boundary::{answer, guard, input, needed, object, output, property, report_size};
use super::code::code_t;
use super::status::code_status_t;
use crate::{FrameInfo, Symbol};

/// The bytes at the start of a frame that code_frame_info needs. No frame is shorter.
pub const CODE_FRAME_HEADER_SIZE: usize = 28;
const _: () = assert!(CODE_FRAME_HEADER_SIZE == FrameInfo::HEADER_SIZE);

/// The most bytes that a frame of `count` symbols takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_bound(code: *const code_t, count: usize) -> usize {
    property(code, |code| code.frame_bound(count))
}

/// Reads from the start of a frame its size in bytes and its number of symbols, without the code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_info(
    in_: *const u8,
    size: usize,
    frame_size: *mut usize,
    count: *mut usize,
) -> code_status_t {
    guard(|| {
        let (frame_size, count) = answer!(frame_size, count)?;
        let info = FrameInfo::read(input!(in_, size)?)?;
        frame_size.set(info.size);
        count.set(info.count);
        Ok(())
    })
}

/// Writes one frame of `written` bytes. On CODE_ERROR_CAPACITY, `written` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_encode(
    code: *const code_t,
    symbols: *const u32,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    encode(code, symbols, count, out, capacity, written)
}

/// Decodes the frame at the start of `in`, which takes `consumed` bytes. On CODE_ERROR_CAPACITY,
/// `produced` is the room needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_decode(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut u32,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    decode(code, in_, size, consumed, symbols, capacity, produced)
}

/// As code_frame_encode, from 16-bit symbols. The same symbols give the same frame in any width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_encode_u16(
    code: *const code_t,
    symbols: *const u16,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    encode(code, symbols, count, out, capacity, written)
}

/// As code_frame_decode, to 16-bit symbols. A symbol above 65,535 is CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_decode_u16(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut u16,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    decode(code, in_, size, consumed, symbols, capacity, produced)
}

/// As code_frame_encode, from bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_encode_u8(
    code: *const code_t,
    symbols: *const u8,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    encode(code, symbols, count, out, capacity, written)
}

/// As code_frame_decode, to bytes. A symbol above 255 is CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_frame_decode_u8(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut u8,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    decode(code, in_, size, consumed, symbols, capacity, produced)
}

unsafe fn encode<S: Symbol>(
    code: *const code_t,
    symbols: *const S,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let written = answer!(written)?;
        let (symbols, out) = (input!(symbols, count)?, output!(out, capacity)?);
        report_size(written, object!(code)?.encode_frame(symbols, out))
    })
}

unsafe fn decode<S: Symbol>(
    code: *const code_t,
    in_: *const u8,
    size: usize,
    consumed: *mut usize,
    symbols: *mut S,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let (consumed, produced) = answer!(consumed, produced)?;
        let result = object!(code)?.decode_frame(input!(in_, size)?, output!(symbols, capacity)?);
        produced.set(needed(&result));
        let progress = result?;
        consumed.set(progress.consumed);
        produced.set(progress.produced);
        Ok(())
    })
}
