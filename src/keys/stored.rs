//! The stored form of a dictionary: its contexts and their lengths. docs/keys.md gives the layout.
//!
//! Loading builds the tables anew, which checks every context. A context takes 132 stored bytes,
//! and its tables at most 12 times that, so a short input cannot make the loader allocate much.

use super::Keys;
use super::context::{Context, ContextLengths, SYMBOLS};
use super::dictionary::Dictionary;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::options::Options;
use crate::stored::envelope::{BodyReader, BodyWriter, Format, corrupt};

const FORMAT: Format =
    Format { magic: *b"\xC5PFK", version: 1, mismatch: "this is not a stored key dictionary" };

const NAME_BYTES: usize = 3;
const LENGTHS_BYTES: usize = SYMBOLS.div_ceil(2);

impl Keys {
    /// The dictionary as bytes that any later version loads, on any machine.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let mut writer = BodyWriter::default();
        for (context, lengths) in self.dictionary.codes()? {
            writer.bytes(&match context {
                Context::Any => [0, 0, 0],
                Context::One(last) => [1, 0, last],
                Context::Two(first, last) => [2, first, last],
            })?;
            let pack = |at: usize| lengths[2 * at] | lengths.get(2 * at + 1).unwrap_or(&0) << 4;
            writer.bytes(&std::array::from_fn::<_, LENGTHS_BYTES, _>(pack))?;
        }
        writer.seal(&FORMAT)
    }

    /// Loads what [`Keys::serialize`] wrote. The bytes need not be trusted.
    ///
    /// # Errors
    /// [`ErrorKind::Corrupt`] or [`ErrorKind::Truncated`] for damage, [`ErrorKind::Unsupported`]
    /// for a newer format, and [`ErrorKind::Limit`] if the contexts, at 257 symbols each, hold more
    /// than [`Options::max_alphabet`]. No other option applies.
    pub fn deserialize(stored: &[u8], options: &Options) -> Result<Self> {
        options.check()?;
        let mut reader = BodyReader::open(stored, &FORMAT)?;
        let count = reader.remaining() / (NAME_BYTES + LENGTHS_BYTES);
        let symbols = count as u64 * SYMBOLS as u64;
        if symbols > options.max_alphabet {
            let text = "the dictionary holds {} symbols, but max_alphabet is {}";
            return Err(Error::new(ErrorKind::Limit, text)
                .with(symbols)
                .with(options.max_alphabet));
        }
        let mut codes = memory::reserved(count)?;
        for _ in 0..count {
            codes.push((read_context(&mut reader)?, read_lengths(&mut reader)?));
        }
        reader.finish()?;
        Ok(Self { dictionary: Dictionary::new(&codes)? })
    }
}

fn read_context(reader: &mut BodyReader) -> Result<Context> {
    match *reader.bytes(NAME_BYTES)? {
        [0, 0, 0] => Ok(Context::Any),
        [1, 0, last] => Ok(Context::One(last)),
        [2, first, last] => Ok(Context::Two(first, last)),
        _ => Err(corrupt("a context is not of zero, one or two bytes")),
    }
}

fn read_lengths(reader: &mut BodyReader) -> Result<ContextLengths> {
    let packed = reader.bytes(LENGTHS_BYTES)?;
    if packed[LENGTHS_BYTES - 1] >> 4 != 0 {
        return Err(corrupt("a context has a length past its last symbol"));
    }
    Ok(std::array::from_fn(|symbol| (packed[symbol / 2] >> (symbol % 2 * 4)) & 15))
}
