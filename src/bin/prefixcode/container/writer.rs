//! Writing an encoded file: what its blocks depend on, then the blocks, then the end.

use std::io::Write;

use anyhow::Result;

use super::block::EncodedBlock;
use super::codebook::Codebook;
use super::heading::{Heading, Method};
use super::records::{Tag, TaggedWriter};
use super::vocabulary;
use crate::symbols::{Kind, Vocabulary};

/// How the blocks of a file are coded, and the code or vocabulary that they depend on.
pub enum Coding<'a> {
    OwnCode(&'a Codebook),
    OmittedCode(&'a Codebook),
    /// Words need their vocabulary.
    Arrays(Option<&'a Vocabulary>),
    Adaptive,
}

/// What a finished file holds.
#[derive(Default)]
pub struct Totals {
    pub original_bytes: u64,
    /// The size of the code and the vocabulary, if the file has them.
    pub code_bytes: u64,
    /// How many symbols had no codeword.
    pub literals: u64,
}

/// Writes one encoded file: call `start`, then `write` for each block, then `finish`.
pub struct FileWriter<W> {
    records: TaggedWriter<W>,
    totals: Totals,
}

impl<W: Write> FileWriter<W> {
    /// Writes all that comes before the blocks.
    pub fn start(output: W, kind: Kind, coding: Coding) -> Result<Self> {
        let mut records = TaggedWriter::new(output)?;
        let method = match coding {
            Coding::OwnCode(_) => Method::OwnCode,
            Coding::OmittedCode(_) => Method::OmittedCode,
            Coding::Arrays(_) => Method::Arrays,
            Coding::Adaptive => Method::Adaptive,
        };
        Heading { kind, method }.write(&mut records)?;
        let heading_bytes = records.payload_bytes();
        match coding {
            Coding::OwnCode(book) => book.write_records(&mut records)?,
            Coding::OmittedCode(book) => {
                let has_texts = book.vocabulary.is_some();
                let payload = [&[u8::from(has_texts)][..], &book.fingerprint(has_texts)].concat();
                records.write(Tag::Fingerprint, &payload)?;
            }
            Coding::Arrays(words) => vocabulary::write_record(&mut records, words)?,
            Coding::Adaptive => {}
        }
        let code_bytes = records.payload_bytes() - heading_bytes;
        Ok(Self { records, totals: Totals { code_bytes, ..Totals::default() } })
    }

    /// Writes `block` and passes it on at once, so that the reader of a pipe can decode it.
    pub fn write(&mut self, block: &EncodedBlock) -> Result<()> {
        self.totals.original_bytes += block.size as u64;
        self.totals.literals += block.literals;
        self.records.write(block.tag, &block.payload)?;
        self.records.flush()
    }

    pub fn finish(mut self) -> Result<Totals> {
        self.records.write_end(self.totals.original_bytes)?;
        Ok(self.totals)
    }
}
