//! Order-preserving keys
//!
//! A dictionary compresses byte strings, the keys, so that the encoded keys sort as the keys do.
//! The order is that of memcmp, with the shorter string first on a tie. This holds for any keys,
//! whether or not they were in the sample that trained the dictionary. No encoded key is empty, or
//! a prefix of another.
//!
//! Several keys are passed as `bytes` and count + 1 `offsets` that never decrease: key i is
//! bytes[offsets[i]] to bytes[offsets[i + 1] - 1]. Where count is 0 the offsets may be NULL. In
//! this section, `written` is the room needed on CODE_ERROR_CAPACITY.

use super::boundary::{
    answer, copy_out, create, destroy, guard, input, object, output, property, report_size,
};
use super::options::{code_options_t, to_options};
use super::status::code_status_t;
use crate::error::{Error, Result};
use crate::keys::{Keys, split_batch};

/// A dictionary for keys. It never changes, so threads share it freely.
pub struct code_keys_t(Keys);

/// Trains a dictionary on a sample of `count` keys, which may be empty. The dictionary holds at
/// most max_memory bytes, where 0 means 1 MiB. A max_memory that is too small for any dictionary is
/// CODE_ERROR_ARGUMENT; 2.5 KiB is enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_build(
    bytes: *const u8,
    offsets: *const usize,
    count: usize,
    max_memory: usize,
    out: *mut *mut code_keys_t,
) -> code_status_t {
    create(out, || {
        let (bytes, offsets) = packed_keys(bytes, offsets, count)?;
        let max_memory = if max_memory == 0 { Keys::DEFAULT_MEMORY } else { max_memory };
        Keys::build(split_batch(bytes, offsets)?, max_memory).map(code_keys_t)
    })
}

/// Releases a dictionary.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_free(keys: *mut code_keys_t) {
    destroy(keys);
}

/// The bytes of memory that the dictionary holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_memory(keys: *const code_keys_t) -> usize {
    property(keys, |keys| keys.0.memory())
}

/// The most bytes that a key of `size` bytes encodes to. A batch of `count` keys with `total` bytes
/// in all takes at most code_keys_encode_bound(keys, total + count) + count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_encode_bound(keys: *const code_keys_t, size: usize) -> usize {
    property(keys, |keys| keys.0.encode_bound(size))
}

/// The most bytes that `size` encoded bytes decode to, as one key or as a batch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_decode_bound(keys: *const code_keys_t, size: usize) -> usize {
    property(keys, |keys| keys.0.decode_bound(size))
}

/// Encodes the key of `size` bytes to `out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_encode(
    keys: *const code_keys_t,
    key: *const u8,
    size: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, object!(keys)?.0.encode(input!(key, size)?, out))
    })
}

/// Decodes the key that is exactly the `size` bytes of `in`. Bytes that end before a key does are
/// CODE_ERROR_TRUNCATED, and anything after the key is CODE_ERROR_CORRUPT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_decode(
    keys: *const code_keys_t,
    in_: *const u8,
    size: usize,
    key: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, key) = (answer!(written)?, output!(key, capacity)?);
        report_size(written, object!(keys)?.0.decode(input!(in_, size)?, key))
    })
}

/// Encodes `count` keys one after another. Encoded key i starts at out[out_offsets[i]] and ends
/// before out[out_offsets[i + 1]], so out_offsets needs room for count + 1. `written` is the size
/// of them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_encode_batch(
    keys: *const code_keys_t,
    bytes: *const u8,
    offsets: *const usize,
    count: usize,
    out: *mut u8,
    capacity: usize,
    out_offsets: *mut usize,
    written: *mut usize,
) -> code_status_t {
    let batch = Batch { keys, bytes, offsets, count, out, capacity, out_offsets, written };
    batch.run(Keys::encode_batch)
}

/// The reverse of code_keys_encode_batch: `bytes` and `offsets` give encoded keys.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_decode_batch(
    keys: *const code_keys_t,
    bytes: *const u8,
    offsets: *const usize,
    count: usize,
    out: *mut u8,
    capacity: usize,
    out_offsets: *mut usize,
    written: *mut usize,
) -> code_status_t {
    Batch { keys, bytes, offsets, count, out, capacity, out_offsets, written }
        .run(Keys::decode_batch)
}

/// Gives the two bounds for a range scan. A key starts with `prefix` exactly when its encoding
/// sorts at or after `lower`, and before `upper`. An upper_size of 0 means that there is no upper
/// bound, which is so for a prefix that is empty or all 0xFF. Each buffer has `capacity` bytes, and
/// code_keys_encode_bound(keys, size) is enough. On CODE_ERROR_CAPACITY both sizes are the room
/// needed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_prefix_bounds(
    keys: *const code_keys_t,
    prefix: *const u8,
    size: usize,
    lower: *mut u8,
    upper: *mut u8,
    capacity: usize,
    lower_size: *mut usize,
    upper_size: *mut usize,
) -> code_status_t {
    guard(|| {
        let (lower_size, upper_size) = answer!(lower_size, upper_size)?;
        let (lower, upper) = (output!(lower, capacity)?, output!(upper, capacity)?);
        let (low, high) = object!(keys)?.0.prefix_bounds(input!(prefix, size)?)?;
        let high = high.unwrap_or_default();
        let needed = low.len().max(high.len());
        if needed > capacity {
            lower_size.set(needed);
            upper_size.set(needed);
            return Err(Error::capacity(needed));
        }
        lower_size.set(copy_out(&low, lower)?);
        upper_size.set(copy_out(&high, upper)?);
        Ok(())
    })
}

/// Stores a dictionary in `written` bytes, with a version and a checksum.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_serialize(
    keys: *const code_keys_t,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        report_size(written, copy_out(&object!(keys)?.0.serialize()?, out))
    })
}

/// Loads a dictionary, and fails as code_deserialize does. Of the options only max_alphabet
/// applies: a dictionary holds many small codes, and each counts as 257 symbols.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_keys_deserialize(
    in_: *const u8,
    size: usize,
    options: *const code_options_t,
    out: *mut *mut code_keys_t,
) -> code_status_t {
    create(out, || Keys::deserialize(input!(in_, size)?, &to_options(options)?).map(code_keys_t))
}

/// How many offsets go with `count` keys: one more than `count`, unless there are no keys and the
/// pointer is NULL.
fn offset_count(count: usize, is_null: bool) -> usize {
    if count == 0 && is_null { 0 } else { count.saturating_add(1) }
}

/// The two arrays that hold `count` keys. The last offset gives the size of `bytes`.
unsafe fn packed_keys<'a>(
    bytes: *const u8,
    offsets: *const usize,
    count: usize,
) -> Result<(&'a [u8], &'a [usize])> {
    let offsets = input!(offsets, offset_count(count, offsets.is_null()))?;
    Ok((input!(bytes, offsets.last().copied().unwrap_or(0))?, offsets))
}

/// The arguments that the two batch functions share.
struct Batch {
    keys: *const code_keys_t,
    bytes: *const u8,
    offsets: *const usize,
    count: usize,
    out: *mut u8,
    capacity: usize,
    out_offsets: *mut usize,
    written: *mut usize,
}

impl Batch {
    unsafe fn run(
        self,
        convert: impl Fn(&Keys, &[u8], &[usize], &mut [u8], &mut [usize]) -> Result<usize>,
    ) -> code_status_t {
        let Self { keys, bytes, offsets, count, out, capacity, out_offsets, written } = self;
        guard(|| {
            let (written, out) = (answer!(written)?, output!(out, capacity)?);
            let keys = &object!(keys)?.0;
            let out_offsets = output!(out_offsets, offset_count(count, out_offsets.is_null()))?;
            let (bytes, offsets) = packed_keys(bytes, offsets, count)?;
            let offsets = if count == 0 { &[0][..out_offsets.len()] } else { offsets };
            report_size(written, convert(keys, bytes, offsets, out, out_offsets))
        })
    }
}
