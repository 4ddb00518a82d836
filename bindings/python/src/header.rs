//! The header that `compress` puts before the library's bytes, to keep what only NumPy knows of an
//! array. docs/python.md specifies it.

use pyo3::prelude::*;

use crate::call::{CorruptError, TruncatedError, UnsupportedError};

/// The library's own arrays start with `C5 41`, so the second byte tells the two apart.
const MAGIC: [u8; 2] = [0xC5, b'N'];
const VERSION: u8 = 1;
/// NumPy's own limit.
const MOST_DIMENSIONS: u8 = 64;

pub struct Header {
    /// The values are stored as bytes, and come back as booleans.
    pub is_bool: bool,
    /// The array's dtype was big-endian. The values themselves are stored in no byte order.
    pub is_big_endian: bool,
    /// The values are stored with the first index varying fastest.
    pub is_fortran: bool,
    pub shape: Vec<u64>,
}

impl Header {
    /// The most bytes that [`Header::write`] takes.
    pub fn bound(&self) -> usize {
        8 + 10 * self.shape.len()
    }

    /// Writes the header at the start of `out`, and gives its size.
    pub fn write(&self, out: &mut [u8]) -> usize {
        let flags = u8::from(self.is_bool)
            | u8::from(self.is_big_endian) << 1
            | u8::from(self.is_fortran) << 2;
        out[..4].copy_from_slice(&[
            MAGIC[0],
            MAGIC[1],
            VERSION << 4 | flags,
            self.shape.len() as u8,
        ]);
        let mut size = 4;
        for mut rest in self.shape.iter().copied() {
            while rest >= 0x80 {
                out[size] = rest as u8 | 0x80;
                (size, rest) = (size + 1, rest >> 7);
            }
            out[size] = rest as u8;
            size += 1;
        }
        let checksum = crc32fast::hash(&out[..size]);
        out[size..size + 4].copy_from_slice(&checksum.to_le_bytes());
        size + 4
    }

    /// The header of `data`, if it has one, and the library's bytes that follow.
    pub fn split(data: &[u8]) -> PyResult<(Option<Self>, &[u8])> {
        let Some(mut rest) = data.strip_prefix(&MAGIC) else { return Ok((None, data)) };
        let cut = || TruncatedError::new_err("the input ends inside the array's header");
        let damaged = || CorruptError::new_err("the array's header is damaged");
        let mut next = || rest.split_off_first().copied().ok_or_else(cut);
        let (flags, dimensions) = (next()?, next()?);
        if flags >> 4 > VERSION {
            let version = flags >> 4;
            return Err(UnsupportedError::new_err(format!(
                "the array's header has version {version}, and this package reads {VERSION}"
            )));
        }
        let mut shape = vec![0u64; dimensions.into()];
        for size in &mut shape {
            for shift in (0..63).step_by(7) {
                let byte = next()?;
                *size |= u64::from(byte & 0x7f) << shift;
                if byte < 0x80 {
                    break;
                }
            }
        }
        let checked = &data[..data.len() - rest.len()];
        let (checksum, rest) = rest.split_first_chunk().ok_or_else(cut)?;
        let is_known = flags & 0xf8 == VERSION << 4 && dimensions <= MOST_DIMENSIONS;
        if crc32fast::hash(checked).to_le_bytes() != *checksum || !is_known {
            return Err(damaged());
        }
        let [is_bool, is_big_endian, is_fortran] = [1, 2, 4].map(|bit| flags & bit != 0);
        Ok((Some(Self { is_bool, is_big_endian, is_fortran, shape }), rest))
    }
}
