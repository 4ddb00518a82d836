//! Arrays in one call
//!
//! code_compress turns an array of integers into bytes that hold everything needed to get it back.
//! The library chooses the codes, so there is nothing to count, build or free. The bytes are the
//! same on every CPU, and are checksummed: input that is cut short is CODE_ERROR_TRUNCATED, and
//! input that is damaged or has bytes after its end is CODE_ERROR_CORRUPT. `values` must be aligned
//! for its type.

use std::ffi::c_void;

use super::boundary::{answer, cleared, guard, input, output, report_size};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::error::{Error, ErrorKind, Result};
use crate::{
    CompressedInfo, compress_bound, compress_into, compressed_size, decompress_into,
    decompress_range,
};

/// The type of an array's values: their size in bytes, plus 16 if they are signed.
pub type code_type_t = u32;

/// uint8_t
pub const CODE_TYPE_U8: code_type_t = 1;
/// uint16_t
pub const CODE_TYPE_U16: code_type_t = 2;
/// uint32_t
pub const CODE_TYPE_U32: code_type_t = 4;
/// uint64_t
pub const CODE_TYPE_U64: code_type_t = 8;
/// int8_t
pub const CODE_TYPE_I8: code_type_t = 17;
/// int16_t
pub const CODE_TYPE_I16: code_type_t = 18;
/// int32_t
pub const CODE_TYPE_I32: code_type_t = 20;
/// int64_t
pub const CODE_TYPE_I64: code_type_t = 24;

/// `with_type!(number, |T| body)` runs `body`, which gives a `Result`, with `T` naming that type.
macro_rules! with_type {
    ($number:ident, |$alias:ident| $body:expr) => {
        with_type!(
            $number, $alias, $body,
            CODE_TYPE_U8 => u8, CODE_TYPE_U16 => u16, CODE_TYPE_U32 => u32, CODE_TYPE_U64 => u64,
            CODE_TYPE_I8 => i8, CODE_TYPE_I16 => i16, CODE_TYPE_I32 => i32, CODE_TYPE_I64 => i64
        )
    };
    ($number:ident, $alias:ident, $body:expr, $($constant:ident => $integer:ty),*) => {
        match $number {
            $($constant => {
                type $alias = $integer;
                $body
            })*
            _ => Err(Error::new(ErrorKind::Argument, "{} is no CODE_TYPE_* value").with($number)),
        }
    };
}

/// The most bytes that code_compress writes for `count` values: their size in bytes, plus 1/256 of
/// that, plus 64. It is 0 for an unknown type, and SIZE_MAX if the sum does not fit.
#[unsafe(no_mangle)]
pub extern "C" fn code_compress_bound(count: usize, r#type: code_type_t) -> usize {
    let bound: Result<usize> = with_type!(r#type, |T| Ok(compress_bound::<T>(count)));
    bound.unwrap_or(0)
}

/// Compresses `count` values to `out`, and sets `written` to the number of bytes. On
/// CODE_ERROR_CAPACITY, `written` is the room needed. Pass NULL as `options`: they are checked, but
/// none of them changes the output.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_compress(
    values: *const c_void,
    count: usize,
    r#type: code_type_t,
    options: *const code_options_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let written = answer!(written)?;
        let _ = to_options(options)?;
        let out = output!(out, capacity)?;
        with_type!(r#type, |T| {
            let values = values.cast::<T>();
            report_size(written, compress_into(input!(values, count)?, out))
        })
    })
}

/// Decompresses the array that is exactly the `size` bytes of `in`, and sets `produced` to the
/// number of values. `capacity` is in values, and on CODE_ERROR_CAPACITY `produced` is the room
/// needed. It is CODE_ERROR_ARGUMENT if `type` is not the type that was compressed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decompress(
    in_: *const u8,
    size: usize,
    r#type: code_type_t,
    values: *mut c_void,
    capacity: usize,
    produced: *mut usize,
) -> code_status_t {
    guard(|| {
        let produced = answer!(produced)?;
        let compressed = input!(in_, size)?;
        with_type!(r#type, |T| {
            let values = values.cast::<T>();
            report_size(produced, decompress_into(compressed, output!(values, capacity)?))
        })
    })
}

/// Gives the type and the number of the values in a compressed array, so that you can make room for
/// them. It checks the array's header, and that `size` is the array's size, but not the values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_compressed_info(
    in_: *const u8,
    size: usize,
    r#type: *mut code_type_t,
    count: *mut u64,
) -> code_status_t {
    guard(|| {
        let (element, count) = (cleared(r#type, "`type` is NULL or misaligned"), answer!(count));
        let (element, count) = (element?, count?);
        let info = CompressedInfo::read(input!(in_, size)?)?;
        element.set(info.element as code_type_t);
        count.set(info.count);
        Ok(())
    })
}

/// Gives the size in bytes of the compressed array that starts at `in`, for reading arrays that
/// were written one after another. It needs only the header, which takes 7 to 23 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_compressed_size(
    in_: *const u8,
    size: usize,
    array_size: *mut u64,
) -> code_status_t {
    guard(|| {
        answer!(array_size)?.set(compressed_size(input!(in_, size)?)?);
        Ok(())
    })
}

/// Decompresses only the `count` values from index `start` on. `in` is still the whole array, but
/// the call reads and checks only the blocks of 65,536 values that hold the range, and the
/// dictionary that those blocks use, if any. A range that passes the end of the array is
/// CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_decompress_range(
    in_: *const u8,
    size: usize,
    r#type: code_type_t,
    start: u64,
    count: usize,
    values: *mut c_void,
) -> code_status_t {
    guard(|| {
        let compressed = input!(in_, size)?;
        with_type!(r#type, |T| {
            let values = values.cast::<T>();
            decompress_range(compressed, start, output!(values, count)?)
        })
    })
}
