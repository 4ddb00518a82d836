//! A code over named letters of unequal cost, and the file that holds it.

use std::io::{Read, Write};

use anyhow::{Context, Result, ensure};
use prefixcode::{LetterCode, Options};

use super::fields::{Fields, put_number, put_string};
use super::limits::{Limits, malformed};
use super::records::{Tag, TaggedReader, TaggedWriter};
use super::vocabulary;
use crate::symbols::{Tally, Vocabulary};

/// The library's code has a symbol for every id up to the largest, used or not. If the ids are
/// sparse, the symbols are numbered from 0 instead, and the file lists their ids. That is done only
/// for an alphabet above this size, of which less than a quarter is used.
const LARGEST_ALWAYS_DENSE: u64 = 1 << 16;

/// A code in letters, together with what the library does not store: names, ids and labels.
pub struct LetterBook {
    pub code: LetterCode,
    /// The name of each letter, in the order of the code's costs.
    pub names: Vec<String>,
    /// The id for which each symbol of the code stands, ascending. `None` if each is its own id.
    pub ids: Option<Vec<u32>>,
    pub vocabulary: Option<Vocabulary>,
}

impl From<LetterCode> for LetterBook {
    /// The library's stored code has no names, so its letters are called by their numbers.
    fn from(code: LetterCode) -> Self {
        let names = (0..code.costs().len()).map(|letter| letter.to_string()).collect();
        Self { code, names, ids: None, vocabulary: None }
    }
}

impl LetterBook {
    /// The cheapest code that the library finds for `tally`. Each letter is a name and a cost.
    pub fn build(tally: Tally, letters: &[(String, u32)], options: &Options) -> Result<Self> {
        let (names, costs): (Vec<String>, Vec<u32>) = letters.iter().cloned().unzip();
        let is_dense = tally.alphabet() <= LARGEST_ALWAYS_DENSE.max(4 * tally.ids.len() as u64);
        let (weights, ids) =
            if is_dense { (tally.dense(), None) } else { (tally.counts, Some(tally.ids)) };
        let code = LetterCode::build(&weights, &costs, options)?;
        Ok(Self { code, names, ids, vocabulary: tally.vocabulary })
    }

    /// The id for which the code's `symbol` stands.
    pub fn id(&self, symbol: u32) -> u32 {
        self.ids.as_ref().map_or(symbol, |ids| ids[symbol as usize])
    }

    /// The code as the library stores it, without names or labels.
    pub fn library_bytes(&self) -> Result<Vec<u8>> {
        let renumbered = "has ids too sparse for the library, which would give its symbols other \
                          numbers; number the symbols from 0, or give them labels";
        ensure!(self.ids.is_none(), renumbered);
        Ok(self.code.serialize()?)
    }

    pub fn write(&self, output: impl Write) -> Result<()> {
        let mut records = TaggedWriter::new(output)?;
        let mut names = Vec::new();
        self.names.iter().for_each(|name| put_string(&mut names, name.as_bytes()));
        records.write(Tag::Names, &names)?;
        vocabulary::write_record(&mut records, self.vocabulary.as_ref())?;
        records.write(Tag::LetterCode, &self.code.serialize()?)?;
        if let Some(ids) = &self.ids {
            let (mut gaps, mut next) = (Vec::new(), 0);
            for &id in ids {
                put_number(&mut gaps, (id - next) as usize);
                next = id.wrapping_add(1);
            }
            records.write(Tag::Ids, &gaps)?;
        }
        records.write_end(0)
    }

    /// Reads the records that follow the one with the letters' `names`.
    pub(super) fn read_records(
        names: &[u8],
        records: &mut TaggedReader<impl Read>,
        limits: &Limits,
    ) -> Result<Self> {
        let vocabulary = vocabulary::read_record(records, limits)?;
        let stored = records.expect(Tag::LetterCode)?;
        let deserialize = |options: &Options| LetterCode::deserialize(&stored, options);
        let code = limits.load_code(vocabulary.as_ref(), deserialize).map_err(malformed("code"))?;
        let names =
            read_names(Fields(names), code.costs().len()).map_err(malformed("list of letters"))?;
        let gaps = if vocabulary.is_none() { records.next_if(Tag::Ids)? } else { None };
        let ids = gaps.map(|gaps| read_ids(Fields(&gaps), code.alphabet())).transpose();
        let has_all_texts = |texts: &Vocabulary| code.alphabet() <= texts.len();
        ensure!(vocabulary.as_ref().is_none_or(has_all_texts), "has symbols without a text");
        Ok(Self { code, names, ids: ids.map_err(malformed("list of ids"))?, vocabulary })
    }
}

fn read_names(mut fields: Fields, count: usize) -> Result<Vec<String>> {
    let names = (0..count).map(|_| Ok(str::from_utf8(fields.string()?)?.to_owned()));
    let names = names.collect::<Result<Vec<String>>>()?;
    ensure!(fields.is_empty(), "there are more names than letters");
    Ok(names)
}

fn read_ids(mut gaps: Fields, count: usize) -> Result<Vec<u32>> {
    let (mut ids, mut next) = (Vec::new(), 0u64);
    for _ in 0..count {
        let id =
            u32::try_from(next + gaps.number()? as u64).ok().context("an id passes 32 bits")?;
        ids.push(id);
        next = u64::from(id) + 1;
    }
    ensure!(gaps.is_empty(), "there are more ids than symbols");
    Ok(ids)
}
