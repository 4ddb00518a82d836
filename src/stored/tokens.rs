//! The two kinds of list in a stored code: tokens under a Huffman code, and plain numbers.
//!
//! A token takes at least one bit, so the size of the input bounds the work that a forged count can
//! cause.

use crate::bits::BitOrder;
use crate::code::Code;
use crate::error::Result;
use crate::memory;
use crate::options::Options;
use crate::schemes::Scheme;
use crate::stored::envelope::{BodyReader, BodyWriter, corrupt};
use crate::stream::{BitReader, BitWriter, histogram};

/// The number of different tokens: two special ones, and one for each length from 1 to 64.
const TOKEN_KINDS: usize = 66;
/// The writer limits a token's codeword to this length. The reader takes any length up to 15.
const LONGEST_CODEWORD: u32 = 11;
const SCHEME: Scheme = Scheme::CanonicalTable;

/// Writes the count, the lengths of the tokens' code in four bits each, and the coded tokens.
pub(super) fn write(out: &mut BodyWriter, tokens: &[u32]) -> Result<()> {
    let mut counts = [0; TOKEN_KINDS];
    histogram(tokens, &mut counts)?;
    let kinds = counts.iter().rposition(|&count| count > 0).map_or(0, |last| last + 1);
    let code = Code::build(&counts[..kinds], SCHEME, &Options::new().max_length(LONGEST_CODEWORD))?;
    let mut lengths = [0; TOKEN_KINDS];
    code.lengths(&mut lengths)?;
    let pairs: [u8; TOKEN_KINDS / 2] =
        std::array::from_fn(|at| lengths[2 * at] << 4 | lengths[2 * at + 1]);
    let bits: u64 =
        counts.iter().zip(lengths).map(|(count, length)| count * u64::from(length)).sum();
    let mut coded = memory::filled(0, bits.div_ceil(8) as usize)?;
    code.encode(tokens, &mut coded)?;

    out.varint(tokens.len() as u64)?;
    out.section(&pairs[..kinds.div_ceil(2)])?;
    out.section(&coded)
}

/// Reads at most `most` tokens.
pub(super) fn read(input: &mut BodyReader<'_>, most: usize) -> Result<Vec<u32>> {
    let (count, pairs, coded) = (input.varint()?, input.section()?, input.section()?);
    if count > most as u64
        || count.div_ceil(8) > coded.len() as u64
        || pairs.len() > TOKEN_KINDS / 2
    {
        return Err(corrupt("a list in the stored code has an impossible size"));
    }
    let mut lengths = [0; TOKEN_KINDS];
    for (two, pair) in lengths.chunks_mut(2).zip(pairs) {
        two.copy_from_slice(&[pair >> 4, pair & 0xf]);
    }
    let code = Code::from_lengths(&lengths[..2 * pairs.len()], SCHEME, &Options::new())?;
    let mut tokens = memory::filled(0, count as usize)?;
    let bits = code.decode(coded, &mut tokens)?;
    check_end(coded, bits)?;
    Ok(tokens)
}

/// Writes each number in the count of bits that comes with it.
pub(super) fn write_numbers(
    out: &mut BodyWriter,
    mut numbers: impl Iterator<Item = (u64, u8)> + Clone,
) -> Result<()> {
    let bits: u64 = numbers.clone().map(|(_, width)| u64::from(width)).sum();
    let mut packed = memory::filled(0, bits.div_ceil(8) as usize)?;
    let mut writer = BitWriter::new(&mut packed, BitOrder::MsbFirst);
    numbers.try_for_each(|(number, width)| writer.bits(number, width.into()))?;
    out.section(&packed)
}

/// Reads a number of each of these `widths`.
pub(super) fn read_numbers(
    input: &mut BodyReader<'_>,
    widths: impl ExactSizeIterator<Item = u8>,
) -> Result<Vec<u64>> {
    let packed = input.section()?;
    let mut reader = BitReader::new(packed, BitOrder::MsbFirst);
    let mut numbers = memory::reserved(widths.len())?;
    for width in widths {
        numbers.push(reader.bits(width.into())?);
    }
    check_end(packed, reader.position())?;
    Ok(numbers)
}

/// Checks that only zeros up to a whole byte follow the first `bits` of `bytes`.
fn check_end(bytes: &[u8], bits: u64) -> Result<()> {
    let spare = 8 * bytes.len() as u64 - bits;
    if spare >= 8 || bytes.last().is_some_and(|last| u64::from(last.trailing_zeros()) < spare) {
        return Err(corrupt("a list in the stored code has bits after its end"));
    }
    Ok(())
}
