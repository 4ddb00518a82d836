//! JPEG's tables
//!
//! A JPEG table is a code for bytes, with codewords of at most 16 bits. A decoder keeps it in a
//! slot, which is the table's class plus an id from 0 to 3, such as CODE_JPEG_AC + 1. JPEG reserves
//! the codeword of all ones, so a table that uses it is imported, but never built or exported.

use super::boundary::{answer, copy_out, guard, input, object, output, report_size};
use super::code::{code_t, create_code};
use super::status::code_status_t;
use crate::error::Error;
use crate::interop::jpeg::{self, Class, Table};
use crate::{Code, memory};

/// The class of a table for the first coefficient of each block.
pub const CODE_JPEG_DC: u8 = 0;
/// The class of a table for the other coefficients.
pub const CODE_JPEG_AC: u8 = 16;

fn class_and_id(slot: u8) -> (Class, u8) {
    (if slot & CODE_JPEG_AC == 0 { Class::Dc } else { Class::Ac }, slot & !CODE_JPEG_AC)
}

/// Builds the cheapest code that a JPEG table can hold.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_jpeg_build(
    weights: *const u64,
    count: usize,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || jpeg::build(input!(weights, count)?))
}

/// Gives a typical table of T.81 annex K, which most encoders write and Motion JPEG assumes. The id
/// in `slot` is 0 for luminance or 1 for chrominance; any other is CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_jpeg_fixed(slot: u8, out: *mut *mut code_t) -> code_status_t {
    let (class, id) = class_and_id(slot);
    create_code(out, || jpeg::fixed(class, id))
}

/// Reads the tables of a JPEG file, or of a run of segments that starts at a marker, in the order
/// of their definition. Like a decoder, it passes over stray bytes, a missing end, and damaged
/// tables that no scan uses. If a scan uses a table that the file leaves out, it gives the one from
/// code_jpeg_fixed.
///
/// It sets `count` to the number of tables. Table i is codes[i], which you release with code_free,
/// and belongs in slots[i]. Both arrays have room for `capacity`. After a failure there is nothing
/// to free; on CODE_ERROR_CAPACITY, `count` is the room needed. More than 4,096 tables are
/// CODE_ERROR_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_jpeg_import(
    in_: *const u8,
    size: usize,
    codes: *mut *mut code_t,
    slots: *mut u8,
    capacity: usize,
    count: *mut usize,
) -> code_status_t {
    guard(|| {
        // Both results are cleared before either pointer can be refused.
        let (count, mut codes) = (answer!(count), output!(codes, capacity));
        codes.iter_mut().for_each(|codes| codes.fill(std::ptr::null_mut()));
        let (count, codes, slots) = (count?, codes?, output!(slots, capacity)?);
        let tables = jpeg::import(input!(in_, size)?)?;
        if tables.len() > capacity {
            return report_size(count, Err(Error::capacity(tables.len())));
        }
        let mut handles = memory::reserved(tables.len())?;
        for (table, slot) in tables.into_iter().zip(slots) {
            *slot = table.id + if table.class == Class::Ac { CODE_JPEG_AC } else { CODE_JPEG_DC };
            handles.push(code_t::boxed(table.code)?);
        }
        count.set(handles.len());
        codes.iter_mut().zip(handles).for_each(|(code, handle)| *code = Box::into_raw(handle));
        Ok(())
    })
}

/// Writes one DHT segment, from its marker on, that puts codes[i] in slots[i]. A DC table with
/// a symbol above 16 is CODE_ERROR_UNSUPPORTED, since no decoder takes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_jpeg_export(
    codes: *const *const code_t,
    slots: *const u8,
    count: usize,
    out: *mut u8,
    capacity: usize,
    written: *mut usize,
) -> code_status_t {
    guard(|| {
        let (written, out) = (answer!(written)?, output!(out, capacity)?);
        let (codes, slots) = (input!(codes, count)?, input!(slots, count)?);
        // A segment's body has at most 65,533 bytes, and a table takes at least 17. Checking that
        // first keeps a wild count from being allocated for.
        if count > 65_533 / 17 {
            return Err(jpeg::too_many_tables(count));
        }
        let mut tables = memory::reserved::<Table<&Code>>(count)?;
        for (&code, &slot) in codes.iter().zip(slots) {
            let (class, id) = class_and_id(slot);
            tables.push(Table { class, id, code: object!(code)? });
        }
        report_size(written, copy_out(&jpeg::export(&tables)?, out))
    })
}
