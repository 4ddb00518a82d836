//! The checksum of gzip

use super::boundary::input;

/// Returns the CRC-32 that gzip, ZIP and PNG use. Pass 0 as `crc` for the first piece of the data,
/// and the last result for each further piece. It returns 0 if `in` is NULL and `size` is not 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_crc32(crc: u32, in_: *const u8, size: usize) -> u32 {
    input!(in_, size).map_or(0, |bytes| {
        let mut hasher = crc32fast::Hasher::new_with_initial(crc);
        hasher.update(bytes);
        hasher.finalize()
    })
}
