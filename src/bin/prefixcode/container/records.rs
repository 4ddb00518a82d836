//! The outer layer of a file: magic, version, then records of tag, size, payload and checksum.
//!
//! Each checksum covers the whole file up to it, less the earlier checksums. So a record that is
//! lost, repeated, moved or taken from another file fails as a damaged one does. A payload is given
//! room only as its bytes arrive, whatever size it claims.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use crc32fast::Hasher;

use crate::symbols::BLOCK_SIZE;
use crate::text::grouped;

pub const MAGIC: &[u8; 8] = b"\x89PFXF\r\n\x1a";
const VERSION: u8 = 1;
/// Beyond a block whose every byte takes a codeword of 64 bits.
const LARGEST_BLOCK_PAYLOAD: u64 = 16 * BLOCK_SIZE as u64;

#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub enum Tag {
    Kind = b'K',
    Vocabulary = b'V',
    Code = b'C',
    Block = b'B',
    End = b'E',
}

pub struct RecordWriter<W> {
    output: W,
    checksum: Hasher,
}

impl<W: Write> RecordWriter<W> {
    pub fn new(output: W) -> Result<Self> {
        let mut writer = Self { output, checksum: Hasher::new() };
        writer.put(MAGIC)?;
        writer.put(&[VERSION])?;
        Ok(writer)
    }

    pub fn write(&mut self, tag: Tag, payload: &[u8]) -> Result<()> {
        self.put(&[tag as u8])?;
        self.put(&(payload.len() as u64).to_le_bytes())?;
        self.put(payload)?;
        Ok(self.output.write_all(&self.checksum.clone().finalize().to_le_bytes())?)
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.checksum.update(bytes);
        Ok(self.output.write_all(bytes)?)
    }
}

pub struct RecordReader<R> {
    input: R,
    checksum: Hasher,
    offset: u64,
}

impl<R: Read> RecordReader<R> {
    pub fn new(input: R) -> Result<Self> {
        let mut reader = Self { input, checksum: Hasher::new(), offset: 0 };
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
        let start = grouped(self.offset);
        let damaged = |fault| format!("is damaged: the record at byte {start} {fault}");
        let header = self.take(9)?;
        let tag = [Tag::Kind, Tag::Vocabulary, Tag::Code, Tag::Block, Tag::End]
            .into_iter()
            .find(|&tag| tag as u8 == header[0])
            .with_context(|| damaged("has an unknown tag"))?;
        let size = u64::from_le_bytes(header[1..].try_into()?);
        let unbounded = matches!(tag, Tag::Vocabulary | Tag::Code);
        ensure!(unbounded || size <= LARGEST_BLOCK_PAYLOAD, damaged("has an impossible size"));
        let payload = self.take(size)?;
        self.checksum.update(&header);
        self.checksum.update(&payload);
        let expected = self.checksum.clone().finalize().to_le_bytes();
        ensure!(self.take(4)? == expected, damaged("fails its checksum"));
        Ok((tag, payload))
    }

    pub fn expect_end(&mut self) -> Result<()> {
        let end = grouped(self.offset);
        ensure!(self.take_up_to(1)?.is_empty(), "has trailing bytes after its end at byte {end}");
        Ok(())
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
        let mut bytes = Vec::with_capacity(size.min(BLOCK_SIZE as u64) as usize);
        self.offset += (&mut self.input).take(size).read_to_end(&mut bytes)? as u64;
        Ok(bytes)
    }
}
