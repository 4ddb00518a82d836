//! The first record of an encoded file, which gives the kind of its symbols and how they are coded.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};

use super::codebook::Codebook;
use super::limits::Limits;
use super::records::{OUT_OF_PLACE, Tag, TaggedReader, TaggedWriter};
use crate::symbols::Kind;

/// Each of these kinds is stored as its place here.
const LISTED_KINDS: [Kind; 5] = [Kind::Bytes, Kind::Chars, Kind::U16, Kind::U32, Kind::Words];
/// Any other kind is stored as the width of its integers, plus these flags.
const INTEGERS: u8 = 0x80;
const SIGNED: u8 = 0x10;
const BIG_ENDIAN: u8 = 0x20;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Frames under a code that the file holds.
    OwnCode = 0,
    /// Frames under a code that the reader must be given.
    OmittedCode = 1,
    Arrays = 2,
    Adaptive = 3,
}

pub struct Heading {
    pub kind: Kind,
    pub method: Method,
}

impl Heading {
    pub fn write(&self, records: &mut TaggedWriter<impl Write>) -> Result<()> {
        let payload = [kind_byte(self.kind), self.method as u8];
        records.write(Tag::Kind, &payload[..if self.method == Method::OwnCode { 1 } else { 2 }])
    }

    /// The heading, or `None` for a file that holds only a code.
    pub fn read(records: &mut TaggedReader<impl Read>) -> Result<Option<Self>> {
        const UNKNOWN: &str =
            "holds an unknown kind of symbol or coding, and may need a newer prefixcode";
        let Some(payload) = records.next_if(Tag::Kind)? else { return Ok(None) };
        let method = match payload[..] {
            [_] => Some(Method::OwnCode),
            [_, byte] => [Method::OmittedCode, Method::Arrays, Method::Adaptive]
                .into_iter()
                .find(|&it| it as u8 == byte),
            _ => None,
        };
        let method = method.context(UNKNOWN)?;
        Ok(Some(Self { kind: kind_of(payload[0]).context(UNKNOWN)?, method }))
    }

    /// Reads the code that follows the heading of a file with its own code.
    pub fn read_code(
        &self,
        records: &mut TaggedReader<impl Read>,
        limits: &Limits,
    ) -> Result<Codebook> {
        let book = Codebook::read_records(records, limits)?;
        self.check_texts(book.vocabulary.is_some())?;
        Ok(book)
    }

    /// Checks that a code with or without texts suits the kind. Words and integers of 64 bits need
    /// texts, other integers have none, and bytes and characters may have them or not.
    pub fn check_texts(&self, has_texts: bool) -> Result<()> {
        let takes_either = matches!(self.kind, Kind::Bytes | Kind::Chars);
        ensure!(takes_either || has_texts == self.kind.needs_vocabulary(), OUT_OF_PLACE);
        Ok(())
    }
}

fn kind_byte(kind: Kind) -> u8 {
    match (LISTED_KINDS.iter().position(|&listed| listed == kind), kind) {
        (None, Kind::Integers(it)) => {
            let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
            INTEGERS | flag(it.is_signed, SIGNED) | flag(it.is_big_endian, BIG_ENDIAN) | it.width
        }
        (place, _) => place.expect("every kind but integers is listed") as u8,
    }
}

fn kind_of(byte: u8) -> Option<Kind> {
    let integers =
        || Kind::of_integers(usize::from(byte & 0xf), byte & SIGNED != 0, byte & BIG_ENDIAN != 0);
    // Two bytes could describe one kind: 0x82 would be `u16`, which is stored as 2. Only the byte
    // that the writer gives is accepted.
    LISTED_KINDS
        .get(usize::from(byte))
        .copied()
        .or_else(integers)
        .filter(|&it| kind_byte(it) == byte)
}
