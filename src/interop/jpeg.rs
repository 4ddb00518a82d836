//! JPEG's Huffman tables (ITU-T T.81, B.2.4.2 and annex C).
//!
//! A DHT segment holds one or more tables. Each counts its codewords of 1 to 16 bits and lists
//! their symbols, which fill the tree from the left in that order. The codeword of all ones is
//! reserved, since scans are padded with ones. Some encoders use it anyway, so it is read but never
//! written. Bits are packed [`BitOrder::MsbFirst`]; the zero byte that a scan puts
//! after each `FF` is the caller's to add and remove.
//!
//! ```
//! use prefixcode::formats::jpeg::{self, Class, Table};
//!
//! let code = jpeg::build(&[9, 4, 2])?;
//! let segment = jpeg::export(&[Table { class: Class::Dc, id: 0, code: &code }])?;
//! let tables = jpeg::import(&segment)?;
//! assert_eq!(tables[0].code.codeword(2)?.to_string(), "110");
//! # Ok::<(), prefixcode::Error>(())
//! ```

use std::borrow::Borrow;

use super::rules::{self, Bounds, corrupt, truncated, unsupported};
use crate::code::from_codewords;
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, Code, Options, Scheme, memory};

const BOUNDS: Bounds = Bounds { symbols: 256, longest: 16 };
/// A table of 17 bytes becomes a code of some kilobytes, so their number is capped.
const MOST_TABLES: usize = 4096;

const START_OF_IMAGE: u8 = 0xD8;
const END_OF_IMAGE: u8 = 0xD9;
const START_OF_SCAN: u8 = 0xDA;
const DEFINE_TABLES: u8 = 0xC4;

/// Which coefficients a table is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// The first coefficient of each block, or the differences of a lossless scan.
    Dc,
    /// The other 63 coefficients.
    Ac,
}

/// A code and its place in a decoder. [`export`] also takes a `Table<&Code>`.
#[derive(Clone, Copy, Debug)]
pub struct Table<C = Code> {
    /// Which coefficients the code is for.
    pub class: Class,
    /// The number by which scans choose it, 0 to 3.
    pub id: u8,
    /// The code.
    pub code: C,
}

/// The cheapest code of at most 16 bits that leaves the codeword of all ones unused.
///
/// # Errors
/// [`ErrorKind::NoCode`] for a weight past symbol 255.
pub fn build(weights: &[u64]) -> Result<Code> {
    // One more symbol, of weight 1, holds room for the reserved codeword. It costs at most 16, so
    // among weights scaled by 16 it sways no choice.
    let weights = BOUNDS.clip(weights)?;
    let shift = weights.iter().map(|weight| weight.leading_zeros()).fold(4, u32::min);
    let scaled = memory::collected(weights.iter().map(|weight| weight << shift).chain([1]))?;
    let lengths = BOUNDS.optimal_lengths(&scaled)?;
    Code::from_lengths(&lengths[..weights.len()], Scheme::CanonicalTable, &Options::new())
}

/// Every table of a JPEG file, or of a run of its segments that starts at a marker, in order.
///
/// A progressive file may define the same class and id anew before each scan. Thumbnails, and
/// whatever follows the end of the image, are passed over.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message.
/// [`ErrorKind::Limit`] for more than 4,096 tables.
pub fn import(input: &[u8]) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    let mut rest = input;
    let mut in_image = false;
    loop {
        let offset = input.len() - rest.len();
        let fill = rest.iter().take_while(|&&byte| byte == 0xFF).count();
        let marker = match rest.get(fill) {
            None if rest.is_empty() && offset > 0 && !in_image => return Ok(tables),
            None => return Err(truncated("the JPEG data ends where a marker should be")),
            Some(&marker) if fill > 0 && marker != 0 => marker,
            Some(_) => return Err(corrupt("no JPEG marker at byte {}").with(offset)),
        };
        rest = &rest[fill + 1..];
        match marker {
            END_OF_IMAGE => return Ok(tables),
            START_OF_IMAGE => in_image = true,
            // These have no segment either: TEM and the restart markers.
            0x01 | 0xD0..=0xD7 => {}
            _ => {
                let mut body = take_segment(&mut rest, offset)?;
                while marker == DEFINE_TABLES && !body.is_empty() {
                    if tables.len() == MOST_TABLES {
                        let text = "the JPEG data has more than {} tables";
                        return Err(Error::new(ErrorKind::Limit, text).with(MOST_TABLES));
                    }
                    memory::push(&mut tables, take_table(&mut body)?)?;
                }
                if marker == START_OF_SCAN {
                    rest = after_scan(rest)?;
                }
            }
        }
    }
}

/// Takes a size, which counts its own two bytes, and the body that follows it.
fn take_segment<'a>(rest: &mut &'a [u8], offset: usize) -> Result<&'a [u8]> {
    let cut = || truncated("the input ends inside the JPEG segment at byte {}").with(offset);
    let size = usize::from(u16::from_be_bytes(*rest.first_chunk().ok_or_else(cut)?));
    let segment = rest.split_off(..size).ok_or_else(cut)?;
    let text = "the JPEG segment at byte {} has a size of {}, and the least is 2";
    segment.get(2..).ok_or_else(|| corrupt(text).with(offset).with(size))
}

/// Skips coded data, where `FF` is followed only by a stuffed zero, a restart marker or more `FF`.
fn after_scan(data: &[u8]) -> Result<&[u8]> {
    let ends = |pair: &[u8]| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xD0..=0xD7 | 0xFF);
    let end = data.windows(2).position(ends);
    Ok(&data[end.ok_or(truncated("the input ends inside a JPEG scan"))?..])
}

fn take_table(body: &mut &[u8]) -> Result<Table> {
    let cut = corrupt("a JPEG table runs past the end of its segment");
    let head = body.split_off(..17).ok_or(cut.clone())?;
    let class = match head[0] >> 4 {
        0 => Class::Dc,
        1 => Class::Ac,
        other => return Err(corrupt("a JPEG table has class {}, not 0 or 1").with(other)),
    };
    let id = checked_id(head[0] & 15, ErrorKind::Corrupt)?;

    let mut lengths = [0; BOUNDS.symbols];
    let mut order = memory::reserved(BOUNDS.symbols)?;
    for (length, &count) in (1..).zip(&head[1..]) {
        for &symbol in body.split_off(..usize::from(count)).ok_or(cut.clone())? {
            if std::mem::replace(&mut lengths[usize::from(symbol)], length) != 0 {
                return Err(corrupt("a JPEG table lists symbol {} twice").with(symbol));
            }
            order.push(usize::from(symbol));
        }
    }
    if rules::kraft(&lengths).is_gt() {
        return Err(corrupt("a JPEG table is oversubscribed"));
    }
    let alphabet = order.iter().max().map_or(0, |last| last + 1);
    let codewords = rules::left_to_right(&lengths[..alphabet], &order)?;
    Ok(Table { class, id, code: from_codewords::code(None, &codewords, BitOrder::MsbFirst)? })
}

fn checked_id(id: u8, kind: ErrorKind) -> Result<u8> {
    match id {
        0..=3 => Ok(id),
        _ => Err(Error::new(kind, "a JPEG table has id {}, not 0 to 3").with(id)),
    }
}

/// One DHT segment that holds `tables`, from its marker on.
///
/// # Errors
/// [`ErrorKind::Unsupported`] unless each code is within JPEG's bounds, fills its tree from the
/// left with shorter codewords first, and leaves out the codeword of all ones.
/// [`ErrorKind::Argument`] for an id past 3, and [`ErrorKind::Limit`] past a segment's 64 KiB.
pub fn export<C: Borrow<Code>>(tables: &[Table<C>]) -> Result<Vec<u8>> {
    let mut segment = memory::copied(&[0xFF, DEFINE_TABLES, 0, 0])?;
    for table in tables {
        let place = (table.class as u8) << 4 | checked_id(table.id, ErrorKind::Argument)?;
        append_table(&mut segment, place, table.code.borrow())?;
        let size = u16::try_from(segment.len() - 2).map_err(|_| {
            Error::new(ErrorKind::Limit, "{} tables do not fit one JPEG segment").with(tables.len())
        })?;
        segment[2..4].copy_from_slice(&size.to_be_bytes());
    }
    if tables.is_empty() {
        return Err(Error::new(ErrorKind::Argument, "a JPEG segment needs at least one table"));
    }
    Ok(segment)
}

fn append_table(segment: &mut Vec<u8>, place: u8, code: &Code) -> Result<()> {
    let lengths = BOUNDS.lengths_of(code)?;
    let mut sorted = memory::collected(code.codewords())?;
    sorted.sort_unstable_by_key(|(_, codeword)| (codeword.length, codeword.bits));
    let order = memory::collected(sorted.iter().map(|&(symbol, _)| symbol as usize))?;
    let text = "JPEG counts codewords up from zero, shortest first, and symbol {} breaks the count";
    rules::require_same(code, &rules::left_to_right(&lengths, &order)?, text)?;
    if let (Some(&last), true) = (order.last(), rules::kraft(&lengths).is_eq()) {
        return Err(
            unsupported("symbol {} has the all-ones codeword, which JPEG reserves").with(last)
        );
    }

    let mut counts = [0u8; BOUNDS.longest as usize];
    for &symbol in &order {
        let count = &mut counts[usize::from(lengths[symbol]) - 1];
        *count =
            count.checked_add(1).ok_or(unsupported("JPEG allows 255 codewords of a length"))?;
    }
    memory::grow(segment, 1 + counts.len() + order.len())?;
    segment.push(place);
    segment.extend_from_slice(&counts);
    segment.extend(order.iter().map(|&symbol| symbol as u8));
    Ok(())
}
