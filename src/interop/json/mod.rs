//! Any code as plain JSON, for scripts and for people.
//!
//! ```json
//! {
//!   "version": 1,
//!   "bit_order": "msb",
//!   "alphabet": 70001,
//!   "symbols": [3, 9, 70000],
//!   "lengths": [2, 1, 2],
//!   "codewords": ["10", "0", "11"]
//! }
//! ```
//!
//! The three lists run side by side. Codewords are strings, since many JSON readers lose the low
//! bits of a 64-bit number. [`import`] needs only `lengths` or `codewords`:
//!
//! ```
//! use prefixcode::formats::json;
//!
//! let code = json::import(b"[2, 1, 2]")?;
//! assert!(json::export(&code)?.contains(r#""codewords": ["10", "0", "11"]"#));
//! # Ok::<(), prefixcode::Error>(())
//! ```

mod document;
mod scanner;

use std::fmt::{Display, Write};

use self::document::{Document, VERSION};
use super::rules::{self, corrupt};
use crate::code::from_codewords;
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, Code, Codeword, memory};

/// Whether a code with this many `rows` may take memory for every id of its `alphabet`. If not, it
/// is held sparsely, so that a short text with a large id cannot take gigabytes.
fn is_held_densely(alphabet: u64, rows: usize) -> bool {
    alphabet <= (1 << 16) + 4 * rows as u64
}

/// Reads what [`export`] writes, in UTF-8 or, after a byte-order mark, UTF-16.
///
/// Lengths without codewords give the canonical code. Without `symbols`, the lists are by symbol
/// from 0, and a length of 0 or a codeword of `""` or `null` marks an unused one. A bare array is
/// taken as `lengths` or `codewords`. Memory follows the size of the text, not of the ids.
///
/// # Errors
/// [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`], with the fault in the message; an unknown
/// member is one. [`ErrorKind::NoCode`] if no prefix-free code has these lengths or codewords, and
/// [`ErrorKind::Unsupported`] for a newer version.
pub fn import(text: &[u8]) -> Result<Code> {
    let document = Document::parse(text)?;
    let bit_order = document.bit_order;
    let (alphabet, has_only_lengths) = (document.alphabet, document.codewords.is_none());

    let mut rows = rows(document)?;
    rows.sort_unstable_by_key(|&(symbol, _)| symbol);
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(corrupt("the JSON code lists symbol {} twice").with(pair[0].0));
    }
    let listed = rows.last().map_or(0, |&(symbol, _)| u64::from(symbol) + 1);
    let alphabet = alphabet.unwrap_or(listed);
    if alphabet < listed {
        let text = "the JSON code lists symbol {}, which is past its alphabet of {}";
        return Err(corrupt(text).with(listed - 1).with(alphabet));
    }

    // Only a dense code can keep unused ids at the end of its alphabet, but it takes memory for
    // every id.
    let (ids, mut codewords) = if is_held_densely(alphabet, rows.len()) {
        let mut codewords = memory::filled(Codeword::NONE, alphabet as usize)?;
        rows.into_iter().for_each(|(symbol, codeword)| codewords[symbol as usize] = codeword);
        (None, codewords)
    } else {
        rows.retain(|(_, codeword)| codeword.length > 0);
        let ids = memory::collected(rows.iter().map(|&(symbol, _)| symbol))?;
        (Some(ids), memory::collected(rows.into_iter().map(|(_, codeword)| codeword))?)
    };
    if has_only_lengths {
        let lengths = memory::collected(codewords.iter().map(|codeword| codeword.length))?;
        if rules::kraft(&lengths).is_gt() {
            return Err(Error::new(ErrorKind::NoCode, "the JSON lengths are oversubscribed"));
        }
        codewords = rules::canonical(&lengths)?;
    }
    from_codewords::code(ids.as_deref(), &codewords, bit_order)
}

/// Each symbol beside its codeword, whose bits are 0 if the document has only lengths.
fn rows(document: Document) -> Result<Vec<(u32, Codeword)>> {
    let codewords = match (document.codewords, &document.lengths) {
        (Some(codewords), _) => codewords,
        (None, Some(lengths)) => {
            memory::collected(lengths.iter().map(|&length| Codeword { bits: 0, length }))?
        }
        (None, None) => return Err(corrupt("the JSON code has neither lengths nor codewords")),
    };
    let sizes = [document.symbols.as_ref().map(Vec::len), document.lengths.as_ref().map(Vec::len)];
    if let Some(size) = sizes.into_iter().flatten().find(|&size| size != codewords.len()) {
        let text = "the lists of the JSON code differ in size: {} and {}";
        return Err(corrupt(text).with(size).with(codewords.len()));
    }
    let mut pairs = document.lengths.iter().flatten().zip(&codewords);
    if let Some(item) = pairs.position(|(&length, codeword)| length != codeword.length) {
        return Err(corrupt("the JSON length and codeword at index {} disagree").with(item));
    }
    match document.symbols {
        Some(symbols) => memory::collected(symbols.into_iter().zip(codewords)),
        None => memory::collected((0..=u32::MAX).zip(codewords)),
    }
}

/// The code as a JSON object, which lists the used symbols in ascending order. It holds the
/// codewords and the bit order, not the scheme: [`Code::convert`] restores that.
///
/// A large, mostly unused alphabet that ends in unused symbols has those listed too, since
/// [`import`] would otherwise shorten it.
pub fn export(code: &Code) -> Result<String> {
    let mut rows = memory::collected(code.codewords())?;
    let listed = rows.last().map_or(0, |&(symbol, _)| u64::from(symbol) + 1);
    if listed < code.alphabet() && !is_held_densely(code.alphabet(), rows.len()) {
        let mut all =
            memory::collected((0..code.alphabet() as u32).map(|id| (id, Codeword::NONE)))?;
        rows.into_iter().for_each(|row| all[row.0 as usize] = row);
        rows = all;
    }
    // All the room is taken at once, so that writing cannot allocate. Besides its codeword, a row
    // takes at most 10 + 2 digits, 2 quotes and 3 separators of 2 bytes.
    let room = rows.iter().map(|(_, codeword)| usize::from(codeword.length) + 20);
    let room = memory::reserved(room.fold(200, usize::saturating_add))?;
    let mut text = String::from_utf8(room).unwrap_or_default();

    let order = if code.bit_order() == BitOrder::LsbFirst { "lsb" } else { "msb" };
    let _ = write!(text, "{{\n  \"version\": {VERSION},\n  \"bit_order\": \"{order}\",\n");
    let _ = write!(text, "  \"alphabet\": {}", code.alphabet());
    append_list(&mut text, "symbols", "", rows.iter().map(|(symbol, _)| symbol));
    append_list(&mut text, "lengths", "", rows.iter().map(|(_, codeword)| codeword.length));
    append_list(&mut text, "codewords", "\"", rows.iter().map(|(_, codeword)| codeword));
    text.push_str("\n}\n");
    Ok(text)
}

fn append_list(text: &mut String, name: &str, quote: &str, items: impl Iterator<Item: Display>) {
    let _ = write!(text, ",\n  \"{name}\": [");
    for (index, item) in items.enumerate() {
        let _ = write!(text, "{}{quote}{item}{quote}", if index == 0 { "" } else { ", " });
    }
    text.push(']');
}
