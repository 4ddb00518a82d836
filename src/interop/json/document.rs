//! Parses the text of a JSON code into its members. It checks each member alone, and leaves it to
//! the importer to check them against each other.

use super::scanner::Scanner;
use crate::error::Result;
use crate::interop::rules::{truncated, unsupported};
use crate::{BitOrder, Codeword, memory};

pub(super) const VERSION: u64 = 1;

#[derive(Default)]
pub(super) struct Document {
    pub bit_order: BitOrder,
    pub alphabet: Option<u64>,
    pub symbols: Option<Vec<u32>>,
    pub lengths: Option<Vec<u8>>,
    pub codewords: Option<Vec<Codeword>>,
}

impl Document {
    /// Parses UTF-16 after its byte-order mark, or UTF-8 with or without one.
    pub fn parse(text: &[u8]) -> Result<Self> {
        match text {
            [0xFF, 0xFE, rest @ ..] => Self::parse_ascii(&narrowed(rest, u16::from_le_bytes)?),
            [0xFE, 0xFF, rest @ ..] => Self::parse_ascii(&narrowed(rest, u16::from_be_bytes)?),
            [0xEF, 0xBB, 0xBF, rest @ ..] | rest => Self::parse_ascii(rest),
        }
    }

    fn parse_ascii(text: &[u8]) -> Result<Self> {
        let mut document = Self::default();
        let scanner = &mut Scanner::new(text);
        let mut ahead = scanner.clone();
        if !ahead.accept("[") {
            scanner.require("{", "JSON line {}: expected an object or an array")?;
            let mut seen = Vec::new();
            scanner.items("}", |scanner| {
                let name = scanner.string()?;
                if seen.contains(&name) {
                    return Err(scanner.fault("JSON line {}: this member is given twice"));
                }
                scanner.require(":", "JSON line {}: expected a colon")?;
                document.read_member(name.bytes(), scanner)?;
                memory::push(&mut seen, name)
            })?;
        } else if matches!(ahead.peek(), Some(b'"' | b'n')) {
            document.read_member(b"codewords", scanner)?;
        } else {
            document.read_member(b"lengths", scanner)?;
        }
        match scanner.peek() {
            Some(_) => Err(scanner.fault("JSON line {}: there is more text after the code")),
            None => Ok(document),
        }
    }

    /// An unknown name is refused: were a misspelt `codewords` skipped, the code would change.
    fn read_member(&mut self, name: &[u8], scanner: &mut Scanner<'_>) -> Result<()> {
        match name {
            b"version" => match scanner.number(u32::MAX.into())? {
                VERSION => {}
                other => return Err(unsupported("the JSON code has version {}, not 1").with(other)),
            },
            b"bit_order" => match scanner.string()?.bytes() {
                b"msb" | b"MSB" => self.bit_order = BitOrder::MsbFirst,
                b"lsb" | b"LSB" => self.bit_order = BitOrder::LsbFirst,
                _ => return Err(scanner.fault("JSON line {}: bit_order must be msb or lsb")),
            },
            b"alphabet" => self.alphabet = Some(scanner.number(1 << 32)?),
            b"symbols" => {
                self.symbols =
                    Some(list(scanner, |item| Ok(item.number(u32::MAX.into())? as u32))?);
            }
            b"lengths" => self.lengths = Some(list(scanner, |item| Ok(item.number(64)? as u8))?),
            b"codewords" => self.codewords = Some(list(scanner, codeword)?),
            _ => {
                return Err(scanner.fault(
                    "JSON line {}: unknown member; a code has version, bit_order, alphabet, \
                     symbols, lengths and codewords",
                ));
            }
        }
        Ok(())
    }
}

/// Turns each unit of UTF-16 into one byte. A valid code is all ASCII, so any other unit only needs
/// to become a byte that the scanner refuses.
fn narrowed(text: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>> {
    match text.as_chunks() {
        (pairs, []) => memory::collected(pairs.iter().map(|&pair| unit(pair).min(0xFF) as u8)),
        _ => Err(truncated("the JSON text ends inside a UTF-16 character")),
    }
}

fn list<T>(scanner: &mut Scanner<'_>, item: fn(&mut Scanner<'_>) -> Result<T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    scanner.require("[", "JSON line {}: expected an array")?;
    scanner.items("]", |scanner| memory::push(&mut items, item(scanner)?))?;
    Ok(items)
}

fn codeword(scanner: &mut Scanner<'_>) -> Result<Codeword> {
    if scanner.accept("null") {
        return Ok(Codeword::NONE);
    }
    let string = scanner.string()?;
    let digits = string.bytes();
    if digits.len() > 64 || digits.iter().any(|digit| !b"01".contains(digit)) {
        return Err(scanner.fault("JSON line {}: a codeword must be at most 64 zeros and ones"));
    }
    let bits = digits.iter().fold(0, |bits, digit| bits << 1 | u64::from(digit - b'0'));
    Ok(Codeword { bits, length: digits.len() as u8 })
}
