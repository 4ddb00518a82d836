//! Writing the lengths as a dynamic block's header.

use super::header::{
    DISTANCE_SYMBOLS, FEW_ZEROS, HeaderLengths, LITERAL_SYMBOLS, LONGEST_TOKEN, MANY_ZEROS, REPEAT,
    TOKEN_EXTRA_BITS, TOKEN_ORDER, TOKENS,
};
use crate::BitOrder;
use crate::error::{Error, Result};
use crate::flat::{EncodingTable, TableSpec, Writer, lengths_from_counts};
use crate::lengths::huffman;

/// How the tokens and their code are chosen.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    /// Every run is as long as a token can hold, and the tokens' code is optimal. Exported headers
    /// are stored and compared, so these bytes must stay as they are.
    Optimal,
    /// The tokens' code is built without allocating. The header is also tried with no [`REPEAT`] at
    /// all, which is shorter where runs of a nonzero length are few, as in small blocks of text.
    WithoutHeap,
}

/// One length, or one run of equal lengths, as the header lists it.
#[derive(Clone, Copy)]
struct Token {
    symbol: u8,
    /// The number in its extra bits.
    extra: u8,
    /// The length that it stands for, once or several times.
    length: u8,
}

/// The code for the tokens, and the size of the header under it.
struct TokenCode {
    lengths: [u8; TOKENS],
    /// How many of those lengths the header lists, in [`TOKEN_ORDER`].
    listed: usize,
    header_bits: u64,
}

impl TokenCode {
    /// The code for tokens that occur `counts` times. No valid list has the same length throughout,
    /// so at least two tokens occur, and the code is complete as DEFLATE requires.
    fn new(counts: &[u64; TOKENS], strategy: Strategy) -> Result<Self> {
        let mut lengths = [0; TOKENS];
        match strategy {
            Strategy::Optimal => lengths.copy_from_slice(&huffman(counts, LONGEST_TOKEN)?),
            Strategy::WithoutHeap => {
                _ = lengths_from_counts(counts, LONGEST_TOKEN.into(), &mut lengths)?
            }
        }
        let unlisted = TOKEN_ORDER[4..].iter().rev().take_while(|&&token| counts[token] == 0);
        let listed = TOKENS - unlisted.count();
        let cost = |token| counts[token] * u64::from(lengths[token] + TOKEN_EXTRA_BITS[token]);
        // The header's three counts take 14 bits, and each listed length 3.
        let header_bits = 14 + 3 * listed as u64 + (0..TOKENS).map(cost).sum::<u64>();
        Ok(Self { lengths, listed, header_bits })
    }
}

/// Writes the header `bit` bits into `out`, and gives the position after it. It touches no byte
/// after the header, and none at all if the header does not fit.
pub(super) fn header(
    lengths: &HeaderLengths,
    strategy: Strategy,
    out: &mut [u8],
    bit: u64,
) -> Result<u64> {
    let mut tokens = [Token { symbol: 0, extra: 0, length: 0 }; LITERAL_SYMBOLS + DISTANCE_SYMBOLS];
    let list = &lengths.list[..lengths.literal_count + lengths.distance_count];
    let tokens = tokenize(list, &mut tokens);
    let mut counts = [0; TOKENS];
    tokens.iter().for_each(|token| counts[usize::from(token.symbol)] += 1);
    let mut code = TokenCode::new(&counts, strategy)?;

    let is_repeat = |token: &&Token| usize::from(token.symbol) == REPEAT;
    if strategy == Strategy::WithoutHeap && counts[REPEAT] > 0 {
        counts[REPEAT] = 0;
        for token in tokens.iter().filter(is_repeat) {
            counts[usize::from(token.length)] += 3 + u64::from(token.extra);
        }
        let without_repeats = TokenCode::new(&counts, strategy)?;
        if without_repeats.header_bits < code.header_bits {
            code = without_repeats;
        }
    }

    let needed = bit.saturating_add(code.header_bits).div_ceil(8);
    if needed > out.len() as u64 {
        return Err(Error::capacity(needed.try_into().unwrap_or(usize::MAX)));
    }
    let mut writer = Writer::at(&mut out[..needed as usize], BitOrder::LsbFirst, bit)?;
    writer.bits(lengths.literal_count as u64 - 257, 5)?;
    writer.bits(lengths.distance_count as u64 - 1, 5)?;
    writer.bits(code.listed as u64 - 4, 4)?;
    for &token in &TOKEN_ORDER[..code.listed] {
        writer.bits(code.lengths[token].into(), 3)?;
    }
    let (spec, mut room) = (TableSpec::new(BitOrder::LsbFirst), [0; EncodingTable::room(TOKENS)]);
    let table = EncodingTable::from_lengths(&code.lengths, &spec, &mut room)?;
    for token in tokens {
        if is_repeat(&token) && code.lengths[REPEAT] == 0 {
            (0..3 + token.extra).try_for_each(|_| writer.symbol(&table, token.length.into()))?;
        } else {
            writer.symbol(&table, token.symbol.into())?;
            writer.bits(token.extra.into(), TOKEN_EXTRA_BITS[usize::from(token.symbol)].into())?;
        }
    }
    Ok(writer.position())
}

/// Run-length codes `list` into the start of `room`, always taking the longest run.
fn tokenize<'a>(list: &[u8], room: &'a mut [Token]) -> &'a [Token] {
    let (mut done, mut count) = (0, 0);
    while let Some(&length) = list.get(done) {
        let equal = list[done..].iter().take_while(|&&other| other == length).count();
        let (symbol, shortest, longest) = match (length, equal) {
            (0, 11..) => (MANY_ZEROS, 11, 138),
            (0, 3..) => (FEW_ZEROS, 3, 10),
            (_, 3..) if list[..done].last() == Some(&length) => (REPEAT, 3, 6),
            _ => (length.into(), 1, 1),
        };
        let run = equal.min(longest);
        room[count] = Token { symbol: symbol as u8, extra: (run - shortest) as u8, length };
        (done, count) = (done + run, count + 1);
    }
    &room[..count]
}
