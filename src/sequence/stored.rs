//! The stored form of a sequence: its length, its code, and the digits of its levels without any
//! index. docs/sequences.md gives the layout.
//!
//! The loader builds the indexes, and works out where each level ends. Any digits that fill the
//! levels exactly describe some sequence over the code, so forged digits cannot lead a query
//! astray. The claimed number of digits is checked against the input's size before anything is
//! allocated.

use super::Sequence;
use super::digits::{LongDigits, LongDigitsBuilder};
use super::matrix::WaveletMatrix;
use super::shape::{self, MAX_FILLERS, TreeShape};
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::schemes::Scheme;
use crate::stored::envelope::{BodyReader, BodyWriter, Format, corrupt};

const FORMAT: Format =
    Format { magic: *b"\xC5PFS", version: 1, mismatch: "this is not a stored sequence" };

/// The first bit of each digit, which is its high one, is stored first.
const STORED_PLANES: [usize; 2] = [1, 0];

impl Sequence {
    /// The sequence as bytes that any later version loads, on any machine.
    pub fn serialize(&self) -> Result<Vec<u8>> {
        let digits = &self.matrix.digits;
        let mut writer = BodyWriter::default();
        writer.varint(self.len())?;
        writer.section(&self.code.serialize()?)?;
        writer.varint(digits.len())?;
        for plane in STORED_PLANES {
            let starts = (0..digits.len()).step_by(64);
            for (word, start) in digits.plane(plane).zip(starts) {
                let size = (digits.len() - start).min(64).div_ceil(8) as usize;
                writer.bytes(&word.to_le_bytes()[..size])?;
            }
        }
        writer.seal(&FORMAT)
    }

    /// Loads what [`Sequence::serialize`] wrote. The bytes need not be trusted.
    ///
    /// # Errors
    /// [`ErrorKind::Corrupt`] or [`ErrorKind::Truncated`] for damage, [`ErrorKind::Unsupported`]
    /// for a newer format, and [`ErrorKind::Limit`] for more distinct symbols than
    /// [`Options::max_alphabet`]. No other option applies.
    pub fn deserialize(stored: &[u8], options: &Options) -> Result<Self> {
        options.check()?;
        let mut reader = BodyReader::open(stored, &FORMAT)?;
        let len = reader.varint()?;
        let stored_code = reader.section()?;
        let digit_count = reader.varint()?;
        let plane_size = usize::try_from(digit_count.div_ceil(8)).unwrap_or(usize::MAX);
        let stored_planes = [reader.bytes(plane_size)?, reader.bytes(plane_size)?];
        reader.finish()?;

        // The code comes first, so that its limit is checked before the digits take their memory.
        let most_symbols = options.max_alphabet.saturating_add(MAX_FILLERS);
        let code = Code::deserialize(stored_code, &Options::new().max_alphabet(most_symbols))?;
        if code.scheme() != Scheme::MatrixCompact {
            return Err(corrupt("the sequence's code is not matrix-compact"));
        }
        let shape = TreeShape::of(&code.describe()?.lengths)?;
        let matrix = WaveletMatrix::new(read_digits(stored_planes, digit_count)?, &shape, len)?;

        let mut distinct = 0;
        matrix.for_each_distinct(0, len, |_, _| {
            distinct += 1;
            Ok(())
        })?;
        if code.used() != distinct + shape::fillers(distinct) {
            let text = "the sequence has {} distinct symbols, but its code has {}";
            return Err(corrupt(text).with(distinct).with(code.used()));
        }
        if distinct as u64 > options.max_alphabet {
            let text = "the sequence has {} distinct symbols, but max_alphabet is {}";
            return Err(Error::new(ErrorKind::Limit, text)
                .with(distinct)
                .with(options.max_alphabet));
        }
        Ok(Self { code, matrix, distinct })
    }
}

/// The `count` digits whose high and low bits are `stored`, in `count.div_ceil(8)` bytes each.
fn read_digits(stored: [&[u8]; 2], count: u64) -> Result<LongDigits> {
    let mut builder = LongDigitsBuilder::zeros(count)?;
    for (plane, bytes) in STORED_PLANES.into_iter().zip(stored) {
        if !count.is_multiple_of(8) && bytes[bytes.len() - 1] >> (count % 8) != 0 {
            return Err(corrupt("bits are set after the last digit"));
        }
        let (whole, rest) = bytes.as_chunks();
        let last = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
        let words = whole.iter().chain([&last]).map(|&bytes| u64::from_le_bytes(bytes));
        builder.set_plane(plane, words);
    }
    LongDigits::index(builder)
}
