//! The command line's own file format, specified in docs/cli-format.md.
//!
//! An encoded file is the records kind, vocabulary (if the symbols are texts), code, blocks and
//! end. A labelled code is vocabulary, code and end. A code for numbers needs no container: it is
//! the library's stored code as it is.

mod block;
mod fields;
mod limits;
mod records;
mod vocabulary;

use std::io::{Read, Write};

use anyhow::{Context, Result, bail, ensure};
use prefixcode::{Code, Options, Scheme};

pub use block::{BlockEncoder, EncodedBlock};
pub use fields::frame_of;
pub use limits::Limits;
use records::{MAGIC, RecordReader, RecordWriter, Tag};

use crate::symbols::{Kind, Vocabulary};

/// Each kind's place here is its number in a file.
const KINDS: [Kind; 5] = [Kind::Bytes, Kind::Chars, Kind::U16, Kind::U32, Kind::Words];

/// A code, and the text of its symbols if they are texts.
pub struct Codebook {
    pub code: Code,
    /// Has a text for every id of the code's alphabet.
    pub vocabulary: Option<Vocabulary>,
}

impl Codebook {
    /// Reads a stored code, a labelled code or an encoded file's code. `input` starts with `head`.
    pub fn read(head: &[u8], mut input: impl Read, limits: Limits) -> Result<Self> {
        if is_stored_code(head)? {
            let mut bytes = Vec::new();
            input.read_to_end(&mut bytes)?;
            return Ok(Code::deserialize(&bytes, &limits.options)
                .map_err(limits::explain_loading)?
                .into());
        }
        ensure!(!head.is_empty(), "is empty");
        ensure!(
            head.iter().zip(MAGIC).all(|(one, other)| one == other),
            "is not a code; make one with `prefixcode build` or `prefixcode import`"
        );
        let mut records = RecordReader::new(input)?;
        let (kind, book) = read_preamble(&mut records, &limits)?;
        if kind.is_none() {
            let (tag, payload) = records.next()?;
            ensure!(tag == Tag::End, OUT_OF_PLACE);
            ensure!(read_end(&mut records, &payload)? == 0, OUT_OF_PLACE);
        }
        Ok(book)
    }

    /// Writes a labelled code, or without labels a stored code.
    pub fn write(&self, mut output: impl Write) -> Result<()> {
        if self.vocabulary.is_none() {
            return Ok(output.write_all(&self.code.serialize()?)?);
        }
        Writer::start(output, None, self)?.finish()
    }
}

impl From<Code> for Codebook {
    fn from(code: Code) -> Self {
        Self { code, vocabulary: None }
    }
}

/// Whether `head` starts with the same magic as any code that the library stores.
pub fn is_stored_code(head: &[u8]) -> Result<bool> {
    let example = Code::build(&[], Scheme::CanonicalTable, &Options::new())?.serialize()?;
    Ok(head.starts_with(&example[..4]))
}

pub struct Writer<W> {
    records: RecordWriter<W>,
    total: u64,
}

impl<W: Write> Writer<W> {
    /// Writes all that comes before the blocks. A labelled code has no `kind`.
    pub fn start(output: W, kind: Option<Kind>, book: &Codebook) -> Result<Self> {
        let mut records = RecordWriter::new(output)?;
        if let Some(number) = KINDS.iter().position(|&known| Some(known) == kind) {
            records.write(Tag::Kind, &[number as u8])?;
        }
        if let Some(vocabulary) = &book.vocabulary {
            records.write(Tag::Vocabulary, &vocabulary::store(vocabulary)?)?;
        }
        records.write(Tag::Code, &book.code.serialize()?)?;
        Ok(Self { records, total: 0 })
    }

    pub fn write(&mut self, block: &EncodedBlock) -> Result<()> {
        self.total += block.size as u64;
        self.records.write(Tag::Block, &block.payload)
    }

    /// The original bytes in the blocks so far.
    pub fn total(&self) -> u64 {
        self.total
    }

    pub fn finish(mut self) -> Result<()> {
        self.records.write(Tag::End, &self.total.to_le_bytes())
    }
}

/// Turns the blocks of one encoded file back into bytes, on any thread.
pub struct Decoder {
    kind: Kind,
    book: Codebook,
}

impl Decoder {
    pub fn decode(&self, payload: &[u8]) -> Result<Vec<u8>> {
        block::decode(self.kind, &self.book, payload).context("has a malformed block")
    }
}

/// The blocks of an encoded file. They run out only once the file has passed every check.
pub struct Payloads<R> {
    records: RecordReader<R>,
    total: u64,
}

/// Reads an encoded file as far as its first block.
pub fn open<R: Read>(input: R, limits: Limits) -> Result<(Decoder, Payloads<R>)> {
    let mut records = RecordReader::new(input)?;
    let (kind, book) = read_preamble(&mut records, &limits)?;
    let kind = kind.context(ONLY_A_CODE)?;
    Ok((Decoder { kind, book }, Payloads { records, total: 0 }))
}

impl<R: Read> Payloads<R> {
    fn read(&mut self) -> Result<Option<Vec<u8>>> {
        let (tag, payload) = self.records.next()?;
        match tag {
            Tag::Block => {
                self.total += block::original_size(&payload)? as u64;
                Ok(Some(payload))
            }
            Tag::End => {
                let total = read_end(&mut self.records, &payload)?;
                ensure!(total == self.total, "is damaged: its blocks do not add up to its size");
                Ok(None)
            }
            Tag::Kind | Tag::Vocabulary | Tag::Code => bail!(OUT_OF_PLACE),
        }
    }
}

impl<R: Read> Iterator for Payloads<R> {
    type Item = Result<Vec<u8>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}

pub const ONLY_A_CODE: &str = "is a code with no data to decode; `prefixcode inspect` shows it";
const OUT_OF_PLACE: &str = "is damaged: a record is missing or out of place";

fn read_preamble(
    records: &mut RecordReader<impl Read>,
    limits: &Limits,
) -> Result<(Option<Kind>, Codebook)> {
    let (mut kind, mut vocabulary) = (None, None);
    let (mut tag, mut payload) = records.next()?;
    if tag == Tag::Kind {
        let known = if let [number] = payload[..] { KINDS.get(usize::from(number)) } else { None };
        kind = Some(*known.context("holds an unknown kind of symbol")?);
        (tag, payload) = records.next()?;
    }
    if tag == Tag::Vocabulary {
        vocabulary = Some(vocabulary::load(&payload, limits.max_alphabet)?);
        (tag, payload) = records.next()?;
    }
    let fits = match kind {
        None | Some(Kind::Words) => vocabulary.is_some(),
        Some(Kind::U16 | Kind::U32) => vocabulary.is_none(),
        Some(Kind::Bytes | Kind::Chars) => true,
    };
    ensure!(tag == Tag::Code && fits, OUT_OF_PLACE);

    let labels = vocabulary.as_ref().map(|vocabulary| vocabulary.len() as u64);
    let code = match labels {
        Some(labels) => {
            let options = limits.options.clone().max_alphabet(labels.max(1));
            Code::deserialize(&payload, &options).context("has a malformed code")?
        }
        None => Code::deserialize(&payload, &limits.options).map_err(limits::explain_loading)?,
    };
    ensure!(labels.is_none_or(|labels| code.alphabet() <= labels), "has symbols without a text");
    Ok((kind, Codebook { code, vocabulary }))
}

/// The original size that an end record gives, if nothing follows it.
fn read_end(records: &mut RecordReader<impl Read>, payload: &[u8]) -> Result<u64> {
    records.expect_end()?;
    Ok(u64::from_le_bytes(payload.try_into().ok().context("has a malformed end record")?))
}
