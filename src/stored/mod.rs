//! Stored codes. docs/formats.md specifies the layout.
//!
//! What is stored is a [`Description`], never a memory layout. Loading builds the code again from
//! that description, with every check that building makes, so nothing in the stored bytes has to be
//! trusted.
//!
//! A stored byte describes at most 64 symbols, and every scheme keeps its tables in proportion to
//! its symbols whatever its parameter. So the memory and time that forged data can cost are in
//! proportion to its size.

pub(crate) mod envelope;
mod ids;
mod lengths;
mod rule;
mod tokens;

use self::envelope::{BodyReader, BodyWriter, Format, corrupt};
use crate::bits::BitOrder;
use crate::code::{Code, Description};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::schemes::Scheme;
use rule::StoredRule;

const FORMAT: Format = Format {
    magic: *b"\xC5PFC",
    version: 1,
    mismatch: "this is not a stored code: it lacks the magic bytes",
};

/// The flags byte holds the number of the [`StoredRule`] in its low two bits, and these two flags
/// above them.
const LSB_FIRST: u8 = 1 << 2;
const SPARSE: u8 = 1 << 3;

impl Code {
    /// The code as bytes that every later version loads, on any machine.
    ///
    /// They hold the entropy-coded lengths, about 2 bits a symbol for a large alphabet, under a
    /// checksum.
    ///
    /// ```
    /// use prefixcode::{Code, Options, Scheme};
    ///
    /// let code = Code::build(&[4, 1, 1, 4], Scheme::MatrixCompact, &Options::new())?;
    /// let loaded = Code::deserialize(&code.serialize()?, &Options::new())?;
    /// assert!(loaded.codewords().eq(code.codewords()));
    /// # Ok::<(), prefixcode::Error>(())
    /// ```
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let description = self.describe()?;
        let rule = StoredRule::of(&description)?;
        let Description { scheme, bit_order, parameter, ids, lengths, codewords } = description;
        let order = if bit_order == BitOrder::LsbFirst { LSB_FIRST } else { 0 };
        let flags = rule as u8 | order | if ids.is_some() { SPARSE } else { 0 };

        let mut out = BodyWriter::default();
        out.bytes(&[scheme.id() as u8, flags, parameter.unwrap_or(0) as u8])?;
        out.varint(lengths.len() as u64)?;
        lengths::write(&mut out, &lengths, rule)?;
        if let Some(ids) = ids {
            ids::write(&mut out, &ids)?;
        }
        if let (StoredRule::Listed, Some(codewords)) = (rule, &codewords) {
            tokens::write_numbers(
                &mut out,
                codewords.iter().copied().zip(lengths.iter().copied()),
            )?;
        }
        out.seal(&FORMAT)
    }

    /// Loads exactly what [`Code::serialize`] gave, with its scheme and bit order. Of the
    /// `options`, only [`Options::max_alphabet`] and [`Options::cache_bytes`] apply. The input need
    /// not be trusted.
    ///
    /// # Errors
    /// - [`ErrorKind::Truncated`] if it is cut short.
    /// - [`ErrorKind::Corrupt`] if it is damaged, is no stored code, or has bytes after its end.
    /// - [`ErrorKind::Unsupported`] if it has a newer version or scheme.
    /// - [`ErrorKind::Limit`] if the code has more symbols than `max_alphabet`. A dense code counts
    ///   its alphabet, and a sparse one the symbols that it uses.
    pub fn deserialize(stored: &[u8], options: &Options) -> Result<Self> {
        let description = read(BodyReader::open(stored, &FORMAT)?, options.max_alphabet);
        description
            .and_then(|description| Self::assemble_within(description, options.cache_bytes))
            .map_err(|error| match error.kind() {
                ErrorKind::Memory | ErrorKind::Limit | ErrorKind::Unsupported => error,
                _ => error.into_kind(ErrorKind::Corrupt),
            })
    }
}

fn read(mut input: BodyReader<'_>, max_alphabet: u64) -> Result<Description> {
    let (id, flags, parameter) = (input.byte()?, input.byte()?, input.byte()?);
    let unknown = Error::new(ErrorKind::Unsupported, "the stored code has the unknown scheme {}");
    let scheme = Scheme::from_id(id.into()).ok_or(unknown.with(id))?;
    let rule = StoredRule::read(flags & !(LSB_FIRST | SPARSE), scheme)?;
    let bit_order = if flags & LSB_FIRST != 0 { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
    let parameter = checked_parameter(scheme, parameter.into())?;

    let count = input.varint()?;
    if count.div_ceil(lengths::MOST_SYMBOLS_PER_BYTE) > input.remaining() as u64 {
        return Err(corrupt("the stored code is too short for its {} symbols").with(count));
    }
    let most = max_alphabet.min(isize::MAX as u64);
    if count > most {
        let text = "the stored code has {} symbols, but max_alphabet is {}";
        return Err(Error::new(ErrorKind::Limit, text).with(count).with(most));
    }
    let lengths = lengths::read(&mut input, count as usize, rule)?;
    let ids = if flags & SPARSE != 0 { Some(ids::read(&mut input, &lengths)?) } else { None };
    let codewords = rule.free_codewords(scheme, &lengths, &mut input)?;
    input.finish()?;
    Ok(Description { scheme, bit_order, parameter, ids, lengths, codewords })
}

/// The stored `value` of the scheme's own option, where 0 means that it is not set.
fn checked_parameter(scheme: Scheme, value: u32) -> Result<Option<u32>> {
    if value == 0 {
        return Ok(None);
    }
    [Options::cut_depth, Options::jump_bits, Options::short_length]
        .map(|set| set(Options::new(), value))
        .iter()
        .find(|options| options.check().is_ok() && scheme.parameter(options).is_some())
        .map(|_| Some(value))
        .ok_or(corrupt("the stored code's scheme does not take the parameter {}").with(value))
}
