//! The stored form of a [`LetterCode`]: its costs, and each symbol's level under a binary Huffman
//! code. docs/letters-format.md specifies the layout.
//!
//! The weights are not stored, so loading does not search. It builds the code again from the
//! levels, which checks them. A level takes at least a bit, so a forged count buys little memory.

use super::code::LetterCode;
use super::costs::{Costs, Level, MOST_LETTERS};
use crate::code::{Code, MAX_SYMBOLS};
use crate::error::{Error, ErrorKind, Result};
use crate::memory::{collected, filled};
use crate::options::Options;
use crate::schemes::Scheme;
use crate::stored::envelope::{BodyReader, BodyWriter, Format, corrupt};
use crate::stream::histogram;

const FORMAT: Format = Format {
    magic: LetterCode::MAGIC,
    version: 1,
    mismatch: "this is not a stored code over letters: it lacks the magic bytes",
};

impl LetterCode {
    /// The first bytes of what [`LetterCode::serialize`] gives.
    pub const MAGIC: [u8; 4] = *b"\xC5PFL";

    /// The code as bytes that every later version loads, on any machine. They take 2 to 4 bits a
    /// symbol for a large alphabet, and have a checksum.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let levels: Vec<u32> = collected(self.levels()?.into_iter().map(u32::from))?;
        let mut counts = filled(0, levels.iter().max().map_or(0, |&last| last as usize + 1))?;
        histogram(&levels, &mut counts)?;
        let code = Code::build(&counts, Scheme::CanonicalTable, &Options::new())?;
        let mut lengths = filled(0, counts.len())?;
        code.lengths(&mut lengths)?;
        let bits = counts.iter().zip(&lengths).map(|(&count, &length)| count * u64::from(length));
        let mut coded = filled(0, bits.sum::<u64>().div_ceil(8) as usize)?;
        code.encode(&levels, &mut coded)?;

        let mut out = BodyWriter::default();
        out.varint(self.costs().len() as u64)?;
        self.costs().iter().try_for_each(|&cost| out.varint(cost.into()))?;
        out.varint(levels.len() as u64)?;
        out.section(&lengths)?;
        out.section(&coded)?;
        out.seal(&FORMAT)
    }

    /// Loads exactly what [`LetterCode::serialize`] gave. Of the `options`, only
    /// [`Options::max_alphabet`] applies. The input need not be trusted.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if it is cut short, [`ErrorKind::Corrupt`] if it is damaged,
    /// [`ErrorKind::Unsupported`] for a newer format, and [`ErrorKind::Limit`] for a larger
    /// alphabet than `max_alphabet`.
    pub fn deserialize(stored: &[u8], options: &Options) -> Result<Self> {
        options.check()?;
        let mut input = BodyReader::open(stored, &FORMAT)?;
        let costs = read_costs(&mut input).map_err(as_damage)?;
        let (alphabet, lengths, coded) = (input.varint()?, input.section()?, input.section()?);
        input.finish()?;
        if alphabet.div_ceil(8) > coded.len() as u64 || alphabet > MAX_SYMBOLS as u64 {
            return Err(corrupt("the stored code cannot hold its {} symbols").with(alphabet));
        }
        if alphabet > options.max_alphabet {
            let text = "the stored code has {} symbols, but max_alphabet is {}";
            return Err(Error::new(ErrorKind::Limit, text)
                .with(alphabet)
                .with(options.max_alphabet));
        }
        if lengths.len() > costs.deepest_level() + 1 {
            let text = "the stored code has level {}, but its letters allow only {}";
            return Err(corrupt(text).with(lengths.len() - 1).with(costs.deepest_level()));
        }
        let levels = read_levels(alphabet as usize, lengths, coded).map_err(as_damage)?;
        Self::from_levels(&levels, costs)
    }
}

fn read_costs(input: &mut BodyReader<'_>) -> Result<Costs> {
    let (letters, mut costs) = (input.varint()?, [0; MOST_LETTERS]);
    if letters > MOST_LETTERS as u64 {
        return Err(corrupt("the stored code has {} letters").with(letters));
    }
    let costs = &mut costs[..letters as usize];
    for cost in &mut *costs {
        *cost = input.varint()?.try_into().map_err(|_| corrupt("a stored cost is past 2^32"))?;
    }
    Costs::new(costs)
}

/// Decodes `count` levels, whose canonical code has these `lengths`, from all of `coded`.
fn read_levels(count: usize, lengths: &[u8], coded: &[u8]) -> Result<Vec<Level>> {
    let code = Code::from_lengths(lengths, Scheme::CanonicalTable, &Options::new())?;
    let mut levels = filled(0u32, count)?;
    let padding = 8 * coded.len() as u64 - code.decode(coded, &mut levels)?;
    if padding >= 8 || coded.last().is_some_and(|&last| last & !(u8::MAX << padding) != 0) {
        return Err(corrupt("the stored code has bits after its last level"));
    }
    collected(levels.into_iter().map(|level| level as Level))
}

/// Whatever is wrong with a stored field is damage, unless memory ran out.
fn as_damage(error: Error) -> Error {
    if error.kind() == ErrorKind::Memory { error } else { error.into_kind(ErrorKind::Corrupt) }
}
