//! A binary code together with the texts of its symbols, and the records that hold the two.

use std::io::{Read, Write};

use anyhow::{Result, ensure};
use prefixcode::{Code, Options, Scheme};

use super::fields::put_string;
use super::limits::{Limits, malformed};
use super::records::{Tag, TaggedReader, TaggedWriter};
use super::vocabulary;
use crate::symbols::{Tally, Vocabulary};

pub struct Codebook {
    pub code: Code,
    /// If the symbols are texts, this has a text for every id of the code's alphabet.
    pub vocabulary: Option<Vocabulary>,
}

impl From<Code> for Codebook {
    fn from(code: Code) -> Self {
        Self { code, vocabulary: None }
    }
}

impl Codebook {
    /// The best code of `scheme` for `tally`.
    pub fn build(tally: Tally, scheme: Scheme, options: &Options) -> Result<Self> {
        Ok(Self { code: tally.build(scheme, options)?, vocabulary: tally.vocabulary })
    }

    /// Writes a labelled code, or without labels the library's stored code as it is.
    pub fn write(&self, mut output: impl Write) -> Result<()> {
        if self.vocabulary.is_none() {
            return Ok(output.write_all(&self.code.serialize()?)?);
        }
        let mut records = TaggedWriter::new(output)?;
        self.write_records(&mut records)?;
        records.write_end(0)
    }

    pub(super) fn write_records(&self, records: &mut TaggedWriter<impl Write>) -> Result<()> {
        vocabulary::write_record(records, self.vocabulary.as_ref())?;
        records.write(Tag::Code, &self.code.serialize()?)
    }

    pub(super) fn read_records(
        records: &mut TaggedReader<impl Read>,
        limits: &Limits,
    ) -> Result<Self> {
        let vocabulary = vocabulary::read_record(records, limits)?;
        let stored = records.expect(Tag::Code)?;
        let code =
            limits.load_code(vocabulary.as_ref(), |options| Code::deserialize(&stored, options));
        let code = code.map_err(malformed("code"))?;
        let has_all_texts = |texts: &Vocabulary| code.alphabet() <= texts.len() as u64;
        ensure!(vocabulary.as_ref().is_none_or(has_all_texts), "has symbols without a text");
        Ok(Self { code, vocabulary })
    }

    /// A checksum of the symbols, their codewords and, if `with_texts`, their texts. It is the same
    /// in every scheme that holds those codewords, and ties a file to a code that it leaves out.
    pub(super) fn fingerprint(&self, with_texts: bool) -> [u8; 4] {
        let mut checksum = crc32fast::Hasher::new();
        let mut entry: Vec<u8> = Vec::new();
        for (symbol, codeword) in self.code.codewords() {
            entry.clear();
            entry.extend(symbol.to_le_bytes());
            entry.push(codeword.length);
            entry.extend(codeword.bits.to_le_bytes());
            if let Some(vocabulary) = self.vocabulary.as_ref().filter(|_| with_texts) {
                put_string(&mut entry, vocabulary.text(symbol));
            }
            checksum.update(&entry);
        }
        checksum.finalize().to_le_bytes()
    }
}
