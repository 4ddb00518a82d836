//! DEFLATE's codes (RFC 1951), as in gzip, zlib, ZIP and PNG.
//!
//! A block has two canonical codes of at most 15 bits, packed [`BitOrder::LsbFirst`]. A dynamic
//! block's header lists their lengths, run-length coded under a third, small code. Here a header
//! starts at its field HLIT: the three bits before it, BFINAL and BTYPE, are the caller's.
//!
//! ```
//! use prefixcode::formats::deflate;
//!
//! let codes = deflate::build(&[5, 1, 1, 2], &[])?;
//! let mut block = [0; deflate::HEADER_BOUND + 1];
//! block[0] = 0b101; // the last block, with dynamic codes
//! let end = deflate::export(&codes.literals, &codes.distances, &mut block, 3)?;
//!
//! let (read, position) = deflate::import(&block, 3)?;
//! assert_eq!(position, end);
//! assert!(read.literals.codewords().eq(codes.literals.codewords()));
//! # Ok::<(), prefixcode::Error>(())
//! ```

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use super::rules::{self, Bounds, corrupt, truncated, unsupported};
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, BitReader, BitWriter, Code, Options, Scheme, memory};

/// The most bytes that a header touches, wherever in a byte it starts.
pub const HEADER_BOUND: usize = 288;

const LITERALS: Bounds = Bounds { symbols: 286, longest: 15 };
const DISTANCES: Bounds = Bounds { symbols: 30, longest: 15 };
/// The code-length code: a token is a length, 0 to 15, or one of [`RUNS`].
const TOKENS: Bounds = Bounds { symbols: 19, longest: 7 };
/// The order in which a header lists the lengths of the tokens.
const TOKEN_ORDER: [usize; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const END_OF_BLOCK: usize = 256;

/// A token that stands for several lengths. Its extra bits count from the shortest run.
struct Run {
    token: u32,
    extra_bits: u32,
    span: RangeInclusive<usize>,
}

const REPEAT: Run = Run { token: 16, extra_bits: 2, span: 3..=6 };
const FEW_ZEROS: Run = Run { token: 17, extra_bits: 3, span: 3..=10 };
const MANY_ZEROS: Run = Run { token: 18, extra_bits: 7, span: 11..=138 };
const RUNS: [Run; 3] = [REPEAT, FEW_ZEROS, MANY_ZEROS];

/// The two codes of a block.
#[derive(Debug)]
pub struct Codes {
    /// For bytes (0 to 255), the end of the block (256) and match lengths (from 257).
    pub literals: Code,
    /// For match distances. It is empty in a block without matches.
    pub distances: Code,
}

impl Codes {
    fn from_lengths(literals: &[u8], distances: &[u8]) -> Result<Self> {
        Ok(Self { literals: code_for(literals)?, distances: code_for(distances)? })
    }
}

fn code_for(lengths: &[u8]) -> Result<Code> {
    let options = Options::new().bit_order(BitOrder::LsbFirst);
    Code::from_lengths(lengths, Scheme::CanonicalTable, &options)
}

/// The cheapest codes that a header can describe. The end of the block always gets a codeword.
///
/// # Errors
/// [`ErrorKind::NoCode`] for a weight past literal 285 or distance 29.
pub fn build(literal_weights: &[u64], distance_weights: &[u64]) -> Result<Codes> {
    let mut weights = memory::copied(LITERALS.clip(literal_weights)?)?;
    rules::pad(&mut weights, END_OF_BLOCK + 1)?;
    weights[END_OF_BLOCK] = weights[END_OF_BLOCK].max(1);
    let distances = DISTANCES.optimal_lengths(DISTANCES.clip(distance_weights)?)?;
    Codes::from_lengths(&LITERALS.optimal_lengths(&weights)?, &distances)
}

/// The codes of a block of type 1, which has no header. They have 288 and 32 symbols; the last two
/// of each never occur in valid data.
pub fn fixed() -> Result<Codes> {
    let mut literals = [8; 288];
    literals[144..256].fill(9);
    literals[256..280].fill(7);
    Codes::from_lengths(&literals, &[5; 32])
}

/// Reads the header that starts `bit` bits into `input`. Also gives the position after it.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message.
pub fn import(input: &[u8], bit: u64) -> Result<(Codes, u64)> {
    let cut = truncated("the input ends inside a DEFLATE header");
    let mut reader = BitReader::at(input, BitOrder::LsbFirst, bit).map_err(|_| cut.clone())?;
    let codes = read_header(&mut reader).map_err(|error| match error.kind() {
        ErrorKind::Truncated => cut,
        _ => error,
    })?;
    Ok((codes, reader.position()))
}

fn read_header(reader: &mut BitReader<'_>) -> Result<Codes> {
    let literal_count = reader.bits(5)? as usize + 257;
    let distance_count = reader.bits(5)? as usize + 1;
    let token_count = reader.bits(4)? as usize + 4;
    if literal_count > LITERALS.symbols {
        let text = "the DEFLATE header lists {} literal lengths, and the most is 286";
        return Err(corrupt(text).with(literal_count));
    }

    let mut token_lengths = [0; TOKENS.symbols];
    for &token in &TOKEN_ORDER[..token_count] {
        token_lengths[token] = reader.bits(3)? as u8;
    }
    match rules::kraft(&token_lengths) {
        Ordering::Less => return Err(corrupt("the DEFLATE code-length code is incomplete")),
        Ordering::Greater => return Err(corrupt("the DEFLATE code-length code is oversubscribed")),
        Ordering::Equal => {}
    }

    // One list holds both codes, and a run may cross from the first into the second.
    let lengths = &mut [0; LITERALS.symbols + 32][..literal_count + distance_count];
    read_lengths(reader, &code_for(&token_lengths)?, lengths)?;
    let (literals, distances) = lengths.split_at(literal_count);
    match fault(literals, distances) {
        Some(text) => Err(corrupt(text)),
        None => Codes::from_lengths(literals, distances),
    }
}

fn read_lengths(reader: &mut BitReader<'_>, tokens: &Code, lengths: &mut [u8]) -> Result<()> {
    let mut filled = 0;
    while filled < lengths.len() {
        let token = reader.symbol(tokens)?;
        let count = match RUNS.iter().find(|run| run.token == token) {
            Some(run) => run.span.start() + reader.bits(run.extra_bits)? as usize,
            None => 1,
        };
        let length = match token {
            0..=15 => token as u8,
            16 if filled == 0 => return Err(corrupt("the DEFLATE lengths start with a repeat")),
            16 => lengths[filled - 1],
            _ => 0,
        };
        if filled + count > lengths.len() {
            let text = "a run in the DEFLATE header goes past its {} lengths";
            return Err(corrupt(text).with(lengths.len()));
        }
        lengths[filled..filled + count].fill(length);
        filled += count;
    }
    Ok(())
}

/// Why no block may have these lengths, if there is a reason. `literals` has at least 257.
fn fault(literals: &[u8], distances: &[u8]) -> Option<&'static str> {
    if literals[END_OF_BLOCK] == 0 {
        Some("the DEFLATE literal code has no end-of-block codeword, symbol 256")
    } else if rules::kraft(literals).is_gt() {
        Some("the DEFLATE literal code is oversubscribed")
    } else if rules::is_incomplete(literals) {
        Some("the DEFLATE literal code is incomplete")
    } else if rules::kraft(distances).is_gt() {
        Some("the DEFLATE distance code is oversubscribed")
    } else if rules::is_incomplete(distances) {
        Some("the DEFLATE distance code is incomplete")
    } else {
        None
    }
}

/// Writes the header for two codes `bit` bits into `out`, keeping the bits before it, and gives
/// the position after it.
///
/// # Errors
/// [`ErrorKind::Unsupported`] unless both codes are canonical, complete (or a lone 1-bit codeword,
/// or empty) and within DEFLATE's bounds, and `literals` has symbol 256.
/// [`ErrorKind::Capacity`] if `out` is too short; it is then unchanged.
pub fn export(literals: &Code, distances: &Code, out: &mut [u8], bit: u64) -> Result<u64> {
    let mut lengths = listed_lengths(literals, &LITERALS, END_OF_BLOCK + 1)?;
    let distance_lengths = listed_lengths(distances, &DISTANCES, 1)?;
    if let Some(text) = fault(&lengths, &distance_lengths) {
        return Err(unsupported(text));
    }
    let (literal_count, distance_count) = (lengths.len(), distance_lengths.len());
    memory::grow(&mut lengths, distance_count)?;
    lengths.extend_from_slice(&distance_lengths);

    // No valid list has just one length, so there are two kinds of token and a complete code.
    let tokens = tokenize(&lengths)?;
    let mut weights = [0; TOKENS.symbols];
    tokens.iter().for_each(|token| weights[token.symbol as usize] += 1);
    let token_lengths = TOKENS.optimal_lengths(&weights)?;
    let token_code = code_for(&token_lengths)?;
    let unlisted = TOKEN_ORDER[4..].iter().rev().take_while(|&&token| weights[token] == 0).count();
    let listed = &TOKEN_ORDER[..TOKEN_ORDER.len() - unlisted];

    let cost = |token: &Token| u32::from(token_lengths[token.symbol as usize]) + token.extra_bits;
    let size = 14 + 3 * listed.len() as u32 + tokens.iter().map(cost).sum::<u32>();
    let needed = bit.saturating_add(size.into()).div_ceil(8);
    if needed > out.len() as u64 {
        return Err(Error::capacity(needed.try_into().unwrap_or(usize::MAX)));
    }

    let mut writer = BitWriter::at(&mut out[..needed as usize], BitOrder::LsbFirst, bit)?;
    writer.bits(literal_count as u64 - 257, 5)?;
    writer.bits(distance_count as u64 - 1, 5)?;
    writer.bits(listed.len() as u64 - 4, 4)?;
    for &token in listed {
        writer.bits(token_lengths[token].into(), 3)?;
    }
    for token in &tokens {
        writer.symbol(&token_code, token.symbol)?;
        writer.bits(token.extra, token.extra_bits)?;
    }
    Ok(writer.position())
}

/// The lengths of `code` as a header lists them: at least `fewest`.
fn listed_lengths(code: &Code, bounds: &Bounds, fewest: usize) -> Result<Vec<u8>> {
    let mut lengths = bounds.lengths_of(code)?;
    let text = "DEFLATE needs canonical codewords, and that of symbol {} is not";
    rules::require_same(code, &rules::canonical(&lengths)?, text)?;
    rules::pad(&mut lengths, fewest)?;
    Ok(lengths)
}

struct Token {
    symbol: u32,
    extra: u64,
    extra_bits: u32,
}

/// Run-length codes `lengths`, always taking the longest run.
fn tokenize(lengths: &[u8]) -> Result<Vec<Token>> {
    let mut tokens = memory::reserved(lengths.len())?;
    let mut done = 0;
    while let Some(&length) = lengths.get(done) {
        let equal = lengths[done..].iter().take_while(|&&other| other == length).count();
        let run = match (length, equal) {
            (0, 11..) => Some(MANY_ZEROS),
            (0, 3..) => Some(FEW_ZEROS),
            (_, 3..) if lengths[..done].last() == Some(&length) => Some(REPEAT),
            _ => None,
        };
        let count = run.as_ref().map_or(1, |run| equal.min(*run.span.end()));
        tokens.push(match run {
            Some(Run { token, extra_bits, span }) => {
                Token { symbol: token, extra: (count - span.start()) as u64, extra_bits }
            }
            None => Token { symbol: length.into(), extra: 0, extra_bits: 0 },
        });
        done += count;
    }
    Ok(tokens)
}
