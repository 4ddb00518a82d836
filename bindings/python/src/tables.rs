//! The work behind `Code`'s methods for other tools' tables, whose docstrings are in `code`.

use std::fmt::Write;

use prefixcode::formats::jpeg::{self, Class};
use prefixcode::formats::{deflate, hpack, json, vorbis, zstd};
use prefixcode::{BitOrder, Code, Options, Scheme};
use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyString};

use crate::call::{ALWAYS_LONG, ArgumentError, OutOfMemoryError, UnsupportedError, reserved, run};
use crate::integers::one_integer;

/// BFINAL 1 and BTYPE 2: the three bits that open a last, dynamic block.
const LAST_DYNAMIC_BLOCK: u8 = 0b101;

pub fn build_for(py: Python<'_>, format: &str, weights: &[u64]) -> PyResult<Code> {
    let build: fn(&[u64]) -> prefixcode::Result<Code> = match format {
        "deflate" => |weights| Ok(deflate::build(weights, &[])?.literals),
        "deflate-distances" => |weights| Ok(deflate::build(&[], weights)?.distances),
        "jpeg" => jpeg::build,
        "zstd" => zstd::build,
        "vorbis" => vorbis::build,
        _ => {
            return Err(unknown(
                "format",
                format,
                "deflate, deflate-distances, jpeg, zstd or vorbis",
            ));
        }
    };
    run(py, weights.len(), || build(weights))
}

pub fn fixed(py: Python<'_>, name: &str) -> PyResult<Code> {
    match (name, name.strip_prefix("jpeg-").map(jpeg_slot)) {
        ("hpack", _) => run(py, 0, hpack::fixed),
        ("deflate", _) => Ok(run(py, 0, deflate::fixed)?.literals),
        ("deflate-distances", _) => Ok(run(py, 0, deflate::fixed)?.distances),
        (_, Some(Ok((class, id)))) => run(py, 0, || jpeg::fixed(class, id)),
        _ => {
            Err(unknown("code", name, "hpack, deflate, deflate-distances, or jpeg-dc0 to jpeg-ac1"))
        }
    }
}

fn unknown(what: &str, name: &str, choices: &str) -> PyErr {
    ArgumentError::new_err(format!("unknown {what} {name:?}; choose {choices}"))
}

fn jpeg_slot(table: &str) -> PyResult<(Class, u8)> {
    match *table.as_bytes() {
        [b'd', b'c', id @ b'0'..=b'3'] => Ok((Class::Dc, id - b'0')),
        [b'a', b'c', id @ b'0'..=b'3'] => Ok((Class::Ac, id - b'0')),
        _ => Err(unknown("table", table, "dc0 to dc3 or ac0 to ac3")),
    }
}

pub fn from_jpeg(py: Python<'_>, data: &[u8], table: &str, index: usize) -> PyResult<Code> {
    let slot = jpeg_slot(table)?;
    let mut tables = run(py, data.len(), || jpeg::import(data))?;
    tables.retain(|table| (table.class, table.id) == slot);
    let count = tables.len();
    let missing = || {
        ArgumentError::new_err(format!(
            "the JPEG data defines {table} {count} times, so index {index} is past them"
        ))
    };
    Ok(tables.into_iter().nth(index).ok_or_else(missing)?.code)
}

pub fn to_jpeg(py: Python<'_>, code: &Code, table: &str) -> PyResult<Vec<u8>> {
    let (class, id) = jpeg_slot(table)?;
    run(py, 0, || jpeg::export(&[jpeg::Table { class, id, code }]))
}

/// The codes of the dynamic block that starts `bit` bits into `data`, or after its zlib header.
pub fn from_deflate(py: Python<'_>, data: &[u8], bit: u64) -> PyResult<deflate::Codes> {
    // A zlib header starts with the method 8, whose bits would open a stored block. So it cannot be
    // confused with a dynamic block.
    let is_zlib = matches!(*data, [method, flags, ..]
        if method & 0x8f == 8 && u16::from_be_bytes([method, flags]) % 31 == 0);
    let bit = match (bit, is_zlib) {
        // With the flag FDICT, four bytes that name a dictionary follow the header's two.
        (0, true) if data[1] & 0x20 != 0 => 48,
        (0, true) => 16,
        _ => bit,
    };
    let block_type =
        run(py, 0, || Ok(prefixcode::BitReader::at(data, BitOrder::LsbFirst, bit)?.bits(3)? >> 1))?;
    if block_type != u64::from(LAST_DYNAMIC_BLOCK >> 1) {
        return Err(UnsupportedError::new_err(
            "no dynamic DEFLATE block starts there; Code.fixed gives the fixed codes, and the \
             command `prefixcode import` searches gzip, PNG and ZIP files",
        ));
    }
    Ok(run(py, 0, || deflate::import(data, bit + 3))?.0)
}

pub fn to_deflate(
    py: Python<'_>,
    literals: &Code,
    distances: Option<&Code>,
) -> PyResult<(Vec<u8>, u64)> {
    run(py, 0, || {
        // Some decoders refuse a block with no distance code, so zlib writes two unused codewords
        // of one bit. This does the same.
        let unused = Code::from_lengths(&[1, 1], Scheme::CanonicalTable, &Options::new())?;
        let distances = distances.filter(|code| code.used() > 0).unwrap_or(&unused);
        let mut header = vec![0; 1 + deflate::HEADER_BOUND];
        header[0] = LAST_DYNAMIC_BLOCK;
        let bits = deflate::export(literals, distances, &mut header, 3)?;
        header.truncate(bits.div_ceil(8) as usize);
        Ok((header, bits))
    })
}

/// The code with these codewords: strings of bits, in a list or in a mapping from symbols.
///
/// It goes through the library's JSON reader, which takes sparse ids and picks a fast scheme.
pub fn from_codewords(codewords: &Bound<'_, PyAny>, bit_order: &str) -> PyResult<Code> {
    let (mut symbols, mut strings) = (String::new(), String::new());
    let mut add = |symbol: u32, codeword: Bound<'_, PyAny>| {
        let bits = if codeword.is_none() { "" } else { codeword.cast::<PyString>()?.to_str()? };
        if bits.len() > 64 || bits.contains(|bit| bit != '0' && bit != '1') {
            return Err(ArgumentError::new_err(format!(
                "the codeword of symbol {symbol} is not up to 64 zeros and ones"
            )));
        }
        symbols
            .try_reserve(12)
            .and(strings.try_reserve(68))
            .map_err(|_| OutOfMemoryError::new_err("out of memory"))?;
        let comma = if symbols.is_empty() { "" } else { "," };
        let _ = (write!(symbols, "{comma}{symbol}"), write!(strings, "{comma}\"{bits}\""));
        Ok(())
    };
    match codewords.cast::<PyMapping>() {
        Ok(map) => {
            map.keys()?.iter().try_for_each(|key| add(one_integer(&key)?, map.get_item(&key)?))?
        }
        Err(_) => {
            (0..=u32::MAX).zip(codewords.try_iter()?).try_for_each(|(at, it)| add(at, it?))?
        }
    }
    let parts = [
        "{\"bit_order\":\"",
        bit_order,
        "\",\"symbols\":[",
        &symbols,
        "],\"codewords\":[",
        &strings,
        "]}",
    ];
    let mut text = reserved(parts.iter().map(|part| part.len()).sum())?;
    parts.iter().for_each(|part| text.extend_from_slice(part.as_bytes()));
    run(codewords.py(), ALWAYS_LONG, || json::import(&text))
}
