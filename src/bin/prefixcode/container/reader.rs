//! Reading an encoded file: a decoder for its blocks, and the blocks themselves.

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};

use super::adaptive::AdaptiveReader;
use super::array::{self, LARGEST_ARRAY_BLOCK};
use super::block::EncodedBlock;
use super::codebook::Codebook;
use super::heading::{Heading, Method};
use super::limits::{Limits, malformed};
use super::records::{OUT_OF_PLACE, Tag, TaggedReader};
use super::{coded, vocabulary};
use crate::symbols::{BLOCK_SIZE, Kind, Vocabulary};

pub const ONLY_A_CODE: &str = "is a code with no data to decode; `prefixcode inspect` shows it";

/// What turns the blocks of one file back into bytes.
pub enum BlockDecoder {
    Independent(IndependentDecoder),
    Sequential(SequentialDecoder),
}

/// Decodes blocks in any order, on any thread.
pub enum IndependentDecoder {
    Coded(Kind, Box<Codebook>),
    Arrays(Kind, Option<Vocabulary>),
}

impl IndependentDecoder {
    pub fn decode(&self, block: &EncodedBlock) -> Result<Vec<u8>> {
        let bytes = block.decode(|fields| match self {
            Self::Coded(kind, book) => coded::decode(*kind, book, fields, block.size),
            Self::Arrays(kind, words) => array::decode(*kind, words.as_ref(), fields.0, block.size),
        });
        bytes.map_err(malformed("block"))
    }
}

/// Decodes blocks that each depend on all before them.
pub struct SequentialDecoder(Box<AdaptiveReader>);

impl SequentialDecoder {
    pub fn decode(&mut self, block: &EncodedBlock) -> Result<Vec<u8>> {
        block.decode(|fields| self.0.decode(fields, block.size)).map_err(malformed("block"))
    }
}

/// Reads an encoded file as far as its first block. The code `given` is used only if the file left
/// its own out, so that one command line decodes files of both sorts.
pub fn open<R: Read>(
    input: R,
    given: Option<Codebook>,
    limits: &Limits,
) -> Result<(BlockDecoder, EncodedBlocks<R>)> {
    let mut records = TaggedReader::new(input)?;
    let Some(heading) = Heading::read(&mut records)? else {
        let is_code = matches!(records.next()?.0, Tag::Vocabulary | Tag::Names);
        bail!(if is_code { ONLY_A_CODE } else { OUT_OF_PLACE });
    };
    let kind = heading.kind;
    let coded = |book| BlockDecoder::Independent(IndependentDecoder::Coded(kind, Box::new(book)));
    let decoder = match heading.method {
        Method::OwnCode => coded(heading.read_code(&mut records, limits)?),
        Method::OmittedCode => {
            coded(check_given(&heading, &records.expect(Tag::Fingerprint)?, given)?)
        }
        Method::Arrays => {
            let words = vocabulary::read_record(&mut records, limits)?;
            ensure!(words.is_some() == (kind == Kind::Words), OUT_OF_PLACE);
            BlockDecoder::Independent(IndependentDecoder::Arrays(kind, words))
        }
        Method::Adaptive => BlockDecoder::Sequential(SequentialDecoder(Box::new(
            AdaptiveReader::new(kind, limits)?,
        ))),
    };
    let largest_block =
        if heading.method == Method::Arrays { LARGEST_ARRAY_BLOCK } else { BLOCK_SIZE };
    Ok((decoder, EncodedBlocks { records, largest_block, total: 0 }))
}

/// The code `given`, if it is the one that the file's fingerprint `record` describes.
fn check_given(heading: &Heading, record: &[u8], given: Option<Codebook>) -> Result<Codebook> {
    let [has_texts @ (0 | 1), ref fingerprint @ ..] = *record else {
        bail!("has a malformed fingerprint")
    };
    let has_texts = has_texts == 1;
    heading.check_texts(has_texts)?;
    let mut book = given.context("was encoded with --omit-code; name its code with --code")?;
    let is_same =
        (book.vocabulary.is_some() || !has_texts) && book.fingerprint(has_texts) == fingerprint;
    ensure!(is_same, "was encoded with another code than the one that --code names");
    book.vocabulary = book.vocabulary.filter(|_| has_texts);
    Ok(book)
}

/// The blocks of an encoded file. The iterator ends only after the end record has been checked, so
/// a file that is cut short gives an error.
pub struct EncodedBlocks<R> {
    records: TaggedReader<R>,
    /// The most original bytes that one block may claim.
    pub largest_block: usize,
    /// The original bytes of the blocks so far.
    total: u64,
}

impl<R: Read> EncodedBlocks<R> {
    fn read(&mut self) -> Result<Option<EncodedBlock>> {
        match self.records.next()? {
            (tag @ (Tag::Block | Tag::Raw), payload) => {
                let block = EncodedBlock::from_record(tag, payload, self.largest_block)?;
                self.total += block.size as u64;
                Ok(Some(block))
            }
            (Tag::End, payload) => {
                let total = self.records.read_end(&payload)?;
                ensure!(total == self.total, "is damaged: its blocks do not add up to its size");
                Ok(None)
            }
            _ => bail!(OUT_OF_PLACE),
        }
    }
}

impl<R: Read> Iterator for EncodedBlocks<R> {
    type Item = Result<EncodedBlock>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
