//! The outer layer of a file: magic, version, then records of tag, size, payload and checksum.
//!
//! Each checksum covers the whole file up to it, less the earlier checksums. So a record that is
//! lost, repeated, moved or taken from another file fails as a damaged one does. A payload is given
//! room only as its bytes arrive, whatever size it claims.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use crc32fast::Hasher;

use crate::text::grouped;

pub const MAGIC: &[u8; 8] = b"\x89PFXF\r\n\x1a";
const VERSION: u8 = 1;
/// The largest payload of any record but a code, a vocabulary or a list of ids. It covers the two
/// largest blocks: an array of 2^24 words of one byte that does not compress, and 2^20 bytes that
/// each take a codeword of 64 bits.
const LARGEST_BLOCK_PAYLOAD: u64 = 1 << 27;
/// A payload starts with this much room at most, and gets more only as its bytes arrive.
const LARGEST_FIRST_CAPACITY: u64 = 1 << 20;

pub const OUT_OF_PLACE: &str = "is damaged: a record is missing or out of place";

/// The first byte of a record, which says what its payload holds.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Tag {
    Kind = b'K',
    Vocabulary = b'V',
    Code = b'C',
    Fingerprint = b'F',
    Names = b'N',
    LetterCode = b'L',
    Ids = b'I',
    Block = b'B',
    Raw = b'R',
    End = b'E',
}

impl Tag {
    fn from_byte(byte: u8) -> Option<Self> {
        use Tag::*;
        let tags = [Kind, Vocabulary, Code, Fingerprint, Names, LetterCode, Ids, Block, Raw, End];
        tags.into_iter().find(|&tag| tag as u8 == byte)
    }
}

/// Writes the magic and the version, and then one tagged record at a time.
pub struct TaggedWriter<W> {
    output: W,
    checksum: Hasher,
    payload_bytes: u64,
}

impl<W: Write> TaggedWriter<W> {
    pub fn new(output: W) -> Result<Self> {
        let mut writer = Self { output, checksum: Hasher::new(), payload_bytes: 0 };
        writer.put(MAGIC)?;
        writer.put(&[VERSION])?;
        Ok(writer)
    }

    pub fn write(&mut self, tag: Tag, payload: &[u8]) -> Result<()> {
        self.put(&[tag as u8])?;
        self.put(&(payload.len() as u64).to_le_bytes())?;
        self.put(payload)?;
        self.payload_bytes += payload.len() as u64;
        Ok(self.output.write_all(&self.checksum.clone().finalize().to_le_bytes())?)
    }

    /// Writes the last record, for blocks that hold `original_bytes` in all.
    pub fn write_end(&mut self, original_bytes: u64) -> Result<()> {
        self.write(Tag::End, &original_bytes.to_le_bytes())
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.output.flush()?)
    }

    /// The size of all payloads so far.
    pub fn payload_bytes(&self) -> u64 {
        self.payload_bytes
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.checksum.update(bytes);
        Ok(self.output.write_all(bytes)?)
    }
}

/// Checks the magic and the version, and then reads one tagged record at a time.
pub struct TaggedReader<R> {
    input: R,
    checksum: Hasher,
    offset: u64,
    /// A record that [`TaggedReader::next_if`] read and did not want.
    put_back: Option<(Tag, Vec<u8>)>,
}

impl<R: Read> TaggedReader<R> {
    pub fn new(input: R) -> Result<Self> {
        let mut reader = Self { input, checksum: Hasher::new(), offset: 0, put_back: None };
        let magic = reader.take_up_to(MAGIC.len() as u64)?;
        ensure!(!magic.is_empty(), "is empty");
        ensure!(MAGIC.starts_with(&magic), "is not a file that `prefixcode encode` wrote");
        let version = reader.take(1)?[0];
        ensure!(
            version == VERSION,
            "is damaged or needs a newer prefixcode: its format is version {version}, not {VERSION}"
        );
        reader.checksum.update(MAGIC);
        reader.checksum.update(&[version]);
        Ok(reader)
    }

    /// The next record, once its checksum has been verified.
    pub fn next(&mut self) -> Result<(Tag, Vec<u8>)> {
        if let Some(record) = self.put_back.take() {
            return Ok(record);
        }
        let start = grouped(self.offset);
        let damaged = |fault| format!("is damaged: the record at byte {start} {fault}");
        let header = self.take(9)?;
        let tag = Tag::from_byte(header[0]).with_context(|| damaged("has an unknown tag"))?;
        let size = u64::from_le_bytes(header[1..].try_into()?);
        let unbounded = matches!(tag, Tag::Vocabulary | Tag::Code | Tag::LetterCode | Tag::Ids);
        ensure!(unbounded || size <= LARGEST_BLOCK_PAYLOAD, damaged("has an impossible size"));
        let payload = self.take(size)?;
        self.checksum.update(&header);
        self.checksum.update(&payload);
        let expected = self.checksum.clone().finalize().to_le_bytes();
        ensure!(self.take(4)? == expected, damaged("fails its checksum"));
        Ok((tag, payload))
    }

    /// The payload of the next record if it has `tag`. Any other record is left for the next call.
    pub fn next_if(&mut self, tag: Tag) -> Result<Option<Vec<u8>>> {
        self.put_back = Some(self.next()?);
        Ok(self.put_back.take_if(|record| record.0 == tag).map(|(_, payload)| payload))
    }

    /// The payload of the next record, which must have `tag`.
    pub fn expect(&mut self, tag: Tag) -> Result<Vec<u8>> {
        self.next_if(tag)?.context(OUT_OF_PLACE)
    }

    /// Checks that nothing follows the end record, and gives the size of the original bytes that
    /// its `payload` holds.
    pub fn read_end(&mut self, payload: &[u8]) -> Result<u64> {
        let end = grouped(self.offset);
        ensure!(self.take_up_to(1)?.is_empty(), "has trailing bytes after its end at byte {end}");
        Ok(u64::from_le_bytes(payload.try_into().ok().context("has a malformed end record")?))
    }

    fn take(&mut self, size: u64) -> Result<Vec<u8>> {
        let bytes = self.take_up_to(size)?;
        ensure!(
            bytes.len() as u64 == size,
            "is truncated or damaged: it ends early, at byte {}",
            grouped(self.offset)
        );
        Ok(bytes)
    }

    fn take_up_to(&mut self, size: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(size.min(LARGEST_FIRST_CAPACITY) as usize);
        self.offset += (&mut self.input).take(size).read_to_end(&mut bytes)? as u64;
        Ok(bytes)
    }
}
