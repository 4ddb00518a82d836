//! Reading a code from any file that holds one.

use std::io::Read;

use anyhow::{Result, bail, ensure};
use prefixcode::{Code, LetterCode};

use super::codebook::Codebook;
use super::heading::{Heading, Method};
use super::letters::LetterBook;
use super::limits::Limits;
use super::records::{MAGIC, OUT_OF_PLACE, Tag, TaggedReader};

/// The first bytes of the library's stored code, as docs/formats.md gives them.
const STORED_CODE_MAGIC: &[u8] = b"\xC5PFC";

/// Whether `head` starts a code as the library stores it, outside any file of ours.
pub fn is_stored_code(head: &[u8]) -> bool {
    head.starts_with(STORED_CODE_MAGIC) || head.starts_with(&LetterCode::MAGIC)
}

/// A code in bits or in letters, with the labels and names that its file gave it.
pub enum AnyCode {
    Binary(Box<Codebook>),
    Letters(Box<LetterBook>),
}

impl AnyCode {
    /// Reads one of the library's stored codes, a labelled code, a code in letters, or an encoded
    /// file's code. `input` starts with `head`.
    pub fn read(head: &[u8], mut input: impl Read, limits: &Limits) -> Result<Self> {
        if is_stored_code(head) {
            let mut stored = Vec::new();
            input.read_to_end(&mut stored)?;
            return limits.load_code(None, |options| {
                Ok(match head.starts_with(STORED_CODE_MAGIC) {
                    true => Self::Binary(Box::new(Code::deserialize(&stored, options)?.into())),
                    false => {
                        Self::Letters(Box::new(LetterCode::deserialize(&stored, options)?.into()))
                    }
                })
            });
        }
        ensure!(!head.is_empty(), "is empty");
        ensure!(
            head.iter().zip(MAGIC).all(|(one, other)| one == other),
            "is not a code; make one with `prefixcode build` or `prefixcode import`"
        );
        let mut records = TaggedReader::new(input)?;
        if let Some(heading) = Heading::read(&mut records)? {
            return match heading.method {
                Method::OwnCode => {
                    Ok(Self::Binary(Box::new(heading.read_code(&mut records, limits)?)))
                }
                Method::OmittedCode => bail!("holds no code, as it was encoded with --omit-code"),
                Method::Arrays => {
                    bail!("holds arrays, which have no one code; `build` makes one from the data")
                }
                Method::Adaptive => bail!("holds no code, as it was encoded with --adaptive"),
            };
        }
        let code = match records.next_if(Tag::Names)? {
            Some(names) => {
                Self::Letters(Box::new(LetterBook::read_records(&names, &mut records, limits)?))
            }
            None => {
                let book = Codebook::read_records(&mut records, limits)?;
                ensure!(book.vocabulary.is_some(), OUT_OF_PLACE);
                Self::Binary(Box::new(book))
            }
        };
        let end = records.expect(Tag::End)?;
        ensure!(records.read_end(&end)? == 0, OUT_OF_PLACE);
        Ok(code)
    }
}
