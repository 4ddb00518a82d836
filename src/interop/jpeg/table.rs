//! One table of a DHT segment, read and written.
//!
//! A table is a byte that holds its class and id, 16 counts of the codewords of each length, and
//! the symbols in the order in which they take codewords, counting up from all zeros.

use crate::code::from_codewords;
use crate::error::{Error, ErrorKind, Result};
use crate::interop::rules::{self, Bounds, corrupt, unsupported};
use crate::{BitOrder, Code, memory};

pub(super) const BOUNDS: Bounds = Bounds { symbols: 256, longest: 16 };
/// A DC symbol is the size in bits of a difference. Only lossless scans use the size 16.
const LARGEST_DC_SYMBOL: usize = 16;

/// Which coefficients a table is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// The first coefficient of each block, or the differences of a lossless scan.
    Dc,
    /// The other 63 coefficients.
    Ac,
}

/// A code and its place in a decoder. [`export`](super::export) also takes a `Table<&Code>`.
#[derive(Clone, Copy, Debug)]
pub struct Table<C = Code> {
    /// Which coefficients the code is for.
    pub class: Class,
    /// The number by which scans choose it, 0 to 3.
    pub id: u8,
    /// The code.
    pub code: C,
}

/// `id` if a table can have it, and otherwise an error of this `kind`.
pub(super) fn checked_id(id: u8, kind: ErrorKind) -> Result<u8> {
    match id {
        0..=3 => Ok(id),
        _ => Err(Error::new(kind, "a JPEG table has id {}, not 0 to 3").with(id)),
    }
}

/// The class and the id in a table's first byte.
pub(super) fn read_slot(slot: u8) -> Result<(Class, u8)> {
    let class = match slot >> 4 {
        0 => Class::Dc,
        1 => Class::Ac,
        other => return Err(corrupt("a JPEG table has class {}, not 0 or 1").with(other)),
    };
    Ok((class, checked_id(slot & 15, ErrorKind::Corrupt)?))
}

/// The code that has `counts[i]` codewords of `i + 1` bits, for `symbols` in turn.
pub(super) fn read_code(counts: &[u8], symbols: &[u8]) -> Result<Code> {
    let mut lengths = [0; BOUNDS.symbols];
    let listed =
        (1..).zip(counts).flat_map(|(length, &count)| std::iter::repeat_n(length, count.into()));
    for (&symbol, length) in symbols.iter().zip(listed) {
        if std::mem::replace(&mut lengths[usize::from(symbol)], length) != 0 {
            return Err(corrupt("a JPEG table lists symbol {} twice").with(symbol));
        }
    }
    if rules::kraft(&lengths).is_gt() {
        return Err(corrupt("a JPEG table is oversubscribed"));
    }
    let order = memory::collected(symbols.iter().map(|&symbol| usize::from(symbol)))?;
    let alphabet = order.iter().max().map_or(0, |last| last + 1);
    let codewords = rules::left_to_right(&lengths[..alphabet], &order)?;
    from_codewords::code(None, &codewords, BitOrder::MsbFirst)
}

/// Appends `table` to `segment`, if a decoder would take it and get the same codewords.
pub(super) fn append(segment: &mut Vec<u8>, table: Table<&Code>) -> Result<()> {
    let Table { class, id, code } = table;
    let slot = (class as u8) << 4 | checked_id(id, ErrorKind::Argument)?;
    let lengths = BOUNDS.lengths_of(code)?;
    if class == Class::Dc && lengths.len() > LARGEST_DC_SYMBOL + 1 {
        let text = "the code has symbol {}, and a JPEG DC table holds only 0 to 16";
        return Err(unsupported(text).with(lengths.len() - 1));
    }
    let mut sorted = memory::collected(code.codewords())?;
    sorted.sort_unstable_by_key(|(_, codeword)| (codeword.length, codeword.bits));
    let order = memory::collected(sorted.iter().map(|&(symbol, _)| symbol as usize))?;
    let text = "JPEG counts codewords up from zero, shortest first, and symbol {} breaks the count";
    rules::require_same(code, &rules::left_to_right(&lengths, &order)?, text)?;
    if let (Some(&last), true) = (order.last(), rules::kraft(&lengths).is_eq()) {
        let text = "symbol {} has the all-ones codeword, which JPEG reserves";
        return Err(unsupported(text).with(last));
    }

    let mut counts = [0u8; BOUNDS.longest as usize];
    for &symbol in &order {
        let count = &mut counts[usize::from(lengths[symbol]) - 1];
        *count =
            count.checked_add(1).ok_or(unsupported("JPEG allows 255 codewords of a length"))?;
    }
    memory::grow(segment, 1 + counts.len() + order.len())?;
    segment.push(slot);
    segment.extend_from_slice(&counts);
    segment.extend(order.iter().map(|&symbol| symbol as u8));
    Ok(())
}
