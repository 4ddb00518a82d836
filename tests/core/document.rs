//! A slow reader of stored codes and frames that follows docs/formats.md and nothing else.
//!
//! It gives `None` for whatever breaks a rule there. The writing half makes forgeries.

use prefixcode::{BitOrder, Codeword};

use crate::naive::{self, Book, Lookup};

pub const CODE_MAGIC: [u8; 4] = [0xc5, 0x50, 0x46, 0x43];

pub fn crc32(bytes: &[u8]) -> [u8; 4] {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
    (!bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))).to_le_bytes()
}

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn number(input: &mut &[u8], size: usize) -> Option<u64> {
    Some(input.split_off(..size)?.iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte)))
}

fn varint(input: &mut &[u8]) -> Option<u64> {
    let size = 1 + input.iter().take(10).position(|&byte| byte < 0x80)?;
    let bytes = input.split_off(..size)?;
    require(size == 1 || bytes[size - 1] != 0)?;
    bytes.iter().rev().fold(0, |sum, &byte| sum << 7 | u128::from(byte & 0x7f)).try_into().ok()
}

fn section<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    let size = varint(input)?;
    input.split_off(..size as usize)
}

/// `bytes` without the checksum at their end.
fn checked(bytes: &[u8]) -> Option<&[u8]> {
    let (covered, checksum) = bytes.split_last_chunk()?;
    (crc32(covered) == *checksum).then_some(covered)
}

fn padding(rest: impl Iterator<Item = bool>) -> Option<()> {
    let rest: Vec<_> = rest.collect();
    require(rest.len() < 8 && !rest.contains(&true))
}

/// A whole stream of `count` codewords.
fn symbols(lookup: &Lookup, bytes: &[u8], order: BitOrder, count: u64) -> Option<Vec<u32>> {
    let mut bits = naive::unpack(bytes, order);
    let symbols = (0..count).map(|_| lookup.symbol(&mut bits)).collect::<Option<_>>()?;
    padding(bits).map(|()| symbols)
}

fn token_list(input: &mut &[u8]) -> Option<Vec<u32>> {
    let (count, code, tokens) = (varint(input)?, section(input)?, section(input)?);
    require(code.len() <= 33)?;
    let lengths = code.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    symbols(&Lookup::new(&naive::canonical((0..).zip(lengths))?), tokens, BitOrder::MsbFirst, count)
}

fn number_list(input: &mut &[u8], widths: impl Iterator<Item = u32>) -> Option<Vec<u64>> {
    let mut bits = naive::unpack(section(input)?, BitOrder::MsbFirst);
    let number = |width| (0..width).try_fold(0, |sum, _| Some(sum << 1 | u64::from(bits.next()?)));
    let numbers = widths.map(number).collect::<Option<_>>()?;
    padding(bits).map(|()| numbers)
}

fn lengths(input: &mut &[u8], alphabetic: bool) -> Option<Vec<u8>> {
    let (mut lengths, mut sum) = (Vec::new(), 0u128);
    for token in token_list(input)? {
        let floor = (1..).find(|depth| !alphabetic || sum % (1 << (64 - depth)) == 0)?;
        let (length, count) = match token {
            0 => (0, 1),
            1 => (lengths.last().copied().unwrap_or(0), 8),
            _ => (floor + token as u8 - 2, 1),
        };
        require(length <= 64)?;
        sum += if length > 0 { (count as u128) << (64 - length) } else { 0 };
        lengths.extend(vec![length; count]);
    }
    Some(lengths)
}

fn ids(input: &mut &[u8], lengths: &[u8]) -> Option<Vec<u32>> {
    let sizes = token_list(input)?;
    require(sizes.len() == lengths.len() && !lengths.contains(&0))?;
    let gap_bits = number_list(input, sizes.iter().map(|size| size.saturating_sub(1)))?;
    let mut ids: Vec<u32> = Vec::new();
    for (size, bits) in sizes.into_iter().zip(gap_bits) {
        let gap = if size == 0 { 0 } else { (1 << (size - 1)) + u128::from(bits) };
        ids.push((ids.last().map_or(0, |&id| u128::from(id) + 1) + gap).try_into().ok()?);
    }
    Some(ids)
}

/// What a stored code says.
#[derive(Debug, PartialEq)]
pub struct Stored {
    pub scheme: u32,
    pub order: BitOrder,
    pub parameter: u64,
    pub book: Book,
}

/// The body of a stored code.
pub fn body(stored: &[u8]) -> Option<&[u8]> {
    let input = &mut checked(stored)?.strip_prefix(&CODE_MAGIC)?.strip_prefix(&[1])?;
    section(input).filter(|_| input.is_empty())
}

pub fn read_code(stored: &[u8]) -> Option<Stored> {
    let input = &mut body(stored)?;
    let (scheme, flags, parameter) = (number(input, 1)?, number(input, 1)?, number(input, 1)?);
    let rule = flags & 3;
    require(flags < 16)?;
    require(matches!((scheme, rule), (1, _) | (10..=11, 0) | (20..=24 | 30, 1) | (40..=42, 2)))?;
    require(matches!((scheme, parameter), (_, 0) | (30, ..=28) | (42, ..=16) | (24, ..=24)))?;
    let entries = varint(input)?;
    let lengths = lengths(input, rule == 1).filter(|lengths| lengths.len() as u64 == entries)?;
    let ids = if flags & 8 != 0 { ids(input, &lengths)? } else { (0..entries as u32).collect() };
    let entries = ids.into_iter().zip(lengths.iter().copied());
    let book = match rule {
        0 => naive::canonical(entries)?,
        1 => naive::alphabetic(entries)?,
        2 => naive::matrix(entries)?,
        _ => {
            let numbers = number_list(input, lengths.iter().map(|&length| length.into()))?;
            let words =
                entries.zip(numbers).map(|((id, length), bits)| (id, Codeword { bits, length }));
            let book: Book = words.filter(|(_, word)| word.length > 0).collect();
            let mut spelled: Vec<_> = book.values().map(Codeword::to_string).collect();
            spelled.sort();
            require(spelled.windows(2).all(|pair| !pair[1].starts_with(&pair[0])))?;
            book
        }
    };
    let order = if flags & 4 != 0 { BitOrder::LsbFirst } else { BitOrder::MsbFirst };
    input.is_empty().then_some(Stored { scheme: scheme as u32, order, parameter, book })
}

fn mix(x: u64) -> u64 {
    let x = (x ^ (x >> 30)).wrapping_mul(0xBF58476D1CE4E5B9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94D049BB133111EB);
    x ^ (x >> 31)
}

fn fingerprint(book: &Book) -> u64 {
    let term = |(&symbol, word): (&u32, &Codeword)| {
        mix(mix(u64::from(symbol) * 256 + u64::from(word.length)) ^ word.bits)
    };
    book.iter().map(term).fold(0, u64::wrapping_add)
}

/// The symbols of the frame at the start of `input`.
pub fn read_frame(book: &Book, input: &[u8]) -> Option<Vec<u32>> {
    let header = &mut checked(input.get(..28)?)?.strip_prefix(&[0xc5, 0x46, 1])?;
    let (lanes, count, size) = (number(header, 1)?, number(header, 6)?, number(header, 6)?);
    require(lanes > 0 && number(header, 8)? == fingerprint(book))?;
    let rest = &mut checked(input.get(..size as usize)?)?.get(28..)?;
    let sizes: Vec<_> = (1..lanes).map(|_| number(rest, 6)).collect::<Option<_>>()?;
    let (lookup, mut text) = (Lookup::new(book), Vec::new());
    for lane in 0..lanes as usize {
        let size = sizes.get(lane).map_or(rest.len(), |&size| size as usize);
        let share = count.div_ceil(lanes).min(count - text.len() as u64);
        text.extend(symbols(&lookup, rest.split_off(..size)?, BitOrder::LsbFirst, share)?);
    }
    Some(text)
}

/// A frame with a choice of `lanes` that the library's own writer may never make.
pub fn write_frame(book: &Book, text: &[u32], lanes: usize) -> Vec<u8> {
    let mut parts = text.chunks(text.len().div_ceil(lanes).max(1));
    let pack = |part| naive::pack(&naive::encode(book, part), BitOrder::LsbFirst);
    let packed: Vec<_> = (0..lanes).map(|_| pack(parts.next().unwrap_or_default())).collect();
    let six = |number: usize| (number as u64).to_le_bytes().into_iter().take(6);
    let mut rest: Vec<u8> = packed[..lanes - 1].iter().flat_map(|lane| six(lane.len())).collect();
    rest.extend(packed.concat());
    let mut frame = vec![0xc5, 0x46, 1, lanes as u8];
    frame
        .extend(six(text.len()).chain(six(32 + rest.len())).chain(fingerprint(book).to_le_bytes()));
    frame.extend([&[0; 4], &rest[..], &[0; 4]].concat());
    reseal_frame(&mut frame);
    frame
}

/// Makes both checksums of a frame right.
pub fn reseal_frame(frame: &mut [u8]) {
    for end in [24, frame.len() - 4] {
        let checksum = crc32(&frame[..end]);
        frame[end..end + 4].copy_from_slice(&checksum);
    }
}

pub fn write_varint(value: u64) -> Vec<u8> {
    match value {
        ..0x80 => vec![value as u8],
        _ => [vec![value as u8 | 0x80], write_varint(value >> 7)].concat(),
    }
}

/// A stored code with this `body` and a right checksum.
pub fn seal_code(body: &[u8]) -> Vec<u8> {
    let covered = [&CODE_MAGIC[..], &[1], &write_varint(body.len() as u64), body].concat();
    [&covered[..], &crc32(&covered)].concat()
}
