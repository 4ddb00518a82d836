//! The envelope round stored codes, keys and sequences: magic, version, size, body and checksum.
//!
//! The size must match the input exactly and the CRC-32 covers all before it, so a flipped bit is
//! always refused and a cut input is told from a damaged one. A checksum proves nothing against
//! forgery: whoever reads a body still checks every field. docs/formats.md gives the layout.

use crate::error::{Error, ErrorKind, Result};
use crate::memory;

const VARINT_BYTES: usize = 10;
const CHECKSUM_BYTES: usize = 4;

/// One kind of stored object.
pub(crate) struct Format {
    pub(crate) magic: [u8; 4],
    /// The version that is written, from 1. No later one is read.
    pub(crate) version: u8,
    /// The message for data with another magic, such as "this is not a stored code".
    pub(crate) mismatch: &'static str,
}

/// Stored data that fails a check.
pub(crate) const fn corrupt(text: &'static str) -> Error {
    Error::new(ErrorKind::Corrupt, text)
}

/// `value` in groups of seven bits, lowest first, and how many bytes that takes. Each byte but the
/// last has its top bit set.
pub(crate) fn varint(mut value: u64) -> ([u8; VARINT_BYTES], usize) {
    let (mut bytes, mut last) = ([0; VARINT_BYTES], 0);
    while value >= 0x80 {
        bytes[last] = value as u8 | 0x80;
        value >>= 7;
        last += 1;
    }
    bytes[last] = value as u8;
    (bytes, last + 1)
}

/// Collects a body, then wraps it.
#[derive(Default)]
pub(crate) struct BodyWriter {
    body: Vec<u8>,
}

impl BodyWriter {
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Result<()> {
        memory::grow(&mut self.body, bytes.len())?;
        self.body.extend_from_slice(bytes);
        Ok(())
    }

    pub(crate) fn varint(&mut self, value: u64) -> Result<()> {
        let (bytes, size) = varint(value);
        self.bytes(&bytes[..size])
    }

    /// Writes the number of `bytes`, and then the bytes.
    pub(crate) fn section(&mut self, bytes: &[u8]) -> Result<()> {
        self.varint(bytes.len() as u64)?;
        self.bytes(bytes)
    }

    /// The whole stored object.
    pub(crate) fn seal(self, format: &Format) -> Result<Vec<u8>> {
        let (size, size_bytes) = varint(self.body.len() as u64);
        let parts = [&format.magic[..], &[format.version], &size[..size_bytes], &self.body];
        let total = parts.iter().map(|part| part.len()).sum::<usize>() + CHECKSUM_BYTES;
        let mut stored = memory::reserved(total)?;
        for part in parts {
            stored.extend_from_slice(part);
        }
        let checksum = crc32fast::hash(&stored);
        stored.extend_from_slice(&checksum.to_le_bytes());
        Ok(stored)
    }
}

/// Reads the fields of a body. The body is known to be whole, so a field that runs past its end is
/// `Corrupt` rather than `Truncated`.
pub(crate) struct BodyReader<'a> {
    rest: &'a [u8],
}

impl<'a> BodyReader<'a> {
    /// Reads a `body` that the caller has already checked for damage.
    pub(crate) fn new(body: &'a [u8]) -> Self {
        Self { rest: body }
    }

    /// Checks that `stored` is exactly one undamaged object of this `format`, and opens its body.
    pub(crate) fn open(stored: &'a [u8], format: &Format) -> Result<Self> {
        let cut = Error::new(ErrorKind::Truncated, "the stored data ends early, after {} bytes")
            .with(stored.len());
        if stored.iter().zip(format.magic).any(|(&found, expected)| found != expected) {
            return Err(corrupt(format.mismatch));
        }
        let Some((&[.., version], rest)) = stored.split_first_chunk::<5>() else { return Err(cut) };
        if version > format.version {
            let text = "the stored data has format version {}, but this library reads up to {}";
            return Err(Error::new(ErrorKind::Unsupported, text)
                .with(version)
                .with(format.version));
        }
        if version == 0 {
            return Err(corrupt("the stored data has format version 0"));
        }
        if rest.len() < VARINT_BYTES && rest.iter().all(|&byte| byte >= 0x80) {
            return Err(cut);
        }
        let mut header = Self { rest };
        let size = header.varint()?.saturating_add(CHECKSUM_BYTES as u64);
        let Some(extra) = (header.remaining() as u64).checked_sub(size) else { return Err(cut) };
        if extra > 0 {
            return Err(corrupt("{} bytes follow the end of the stored data").with(extra));
        }
        let (checked, checksum) = stored.split_at(stored.len() - CHECKSUM_BYTES);
        if crc32fast::hash(checked).to_le_bytes() != checksum {
            return Err(corrupt("the stored data is damaged: its checksum does not match"));
        }
        Ok(Self { rest: &header.rest[..header.remaining() - CHECKSUM_BYTES] })
    }

    /// The number of bytes not yet read. Compare a stored count with this before allocating for it.
    pub(crate) fn remaining(&self) -> usize {
        self.rest.len()
    }

    /// The bytes not yet read, for a field whose size is known only once it has been decoded.
    pub(crate) fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub(crate) fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let text = "a field runs past the end of the stored data";
        self.rest.split_off(..count).ok_or(corrupt(text))
    }

    pub(crate) fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    /// Reads what [`BodyWriter::varint`] wrote. A number that is padded or passes 64 bits is
    /// refused.
    pub(crate) fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            if (shift == 63 && byte > 1) || (shift > 0 && byte == 0) {
                break;
            }
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(corrupt("the stored data has a malformed number"))
    }

    /// What [`BodyWriter::section`] wrote.
    pub(crate) fn section(&mut self) -> Result<&'a [u8]> {
        let size = self.varint()?;
        self.bytes(usize::try_from(size).unwrap_or(usize::MAX))
    }

    /// Checks that the body has been read to its end.
    pub(crate) fn finish(self) -> Result<()> {
        match self.remaining() {
            0 => Ok(()),
            extra => Err(corrupt("the stored data has {} bytes that no field uses").with(extra)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FORMAT: Format = Format { magic: *b"TEST", version: 1, mismatch: "not a test" };

    #[test]
    fn fields_come_back() {
        let numbers = [0, 127, 128, 1 << 35, u64::MAX];
        let mut writer = BodyWriter::default();
        numbers.iter().for_each(|&number| writer.varint(number).unwrap());
        writer.section(&[7; 200]).unwrap();
        let stored = writer.seal(&FORMAT).unwrap();

        let mut reader = BodyReader::open(&stored, &FORMAT).unwrap();
        assert_eq!(numbers.map(|_| reader.varint().unwrap()), numbers);
        assert_eq!(reader.section().unwrap(), [7; 200]);
        assert_eq!(reader.byte().unwrap_err().kind(), ErrorKind::Corrupt);
        reader.finish().unwrap();
        for size in 0..stored.len() {
            let error = BodyReader::open(&stored[..size], &FORMAT).err().unwrap();
            assert_eq!(error.kind(), ErrorKind::Truncated);
        }
    }

    #[test]
    fn padded_and_oversized_numbers_are_refused() {
        let too_big = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 2];
        for rest in [&[0x80, 0][..], &too_big, &[0x80; 11]] {
            assert_eq!(BodyReader { rest }.varint().unwrap_err().kind(), ErrorKind::Corrupt);
        }
    }
}
