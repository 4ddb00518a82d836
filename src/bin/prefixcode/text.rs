//! Text on its way in from people's files, and on its way out to their eyes.

use std::fmt::Write;

use anyhow::{Result, anyhow, ensure};

/// The text of a file in UTF-8 or UTF-16, without its byte-order mark and with `\n` for line ends.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let spreadsheet = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0");
    ensure!(!spreadsheet, "this is a spreadsheet or an archive, not text; save it as CSV");
    let (text, whole) = decode_start(bytes);
    if whole {
        return Ok(text);
    }
    let line = text.matches('\n').count() + 1;
    Err(anyhow!(
        "line {line} is not UTF-8 or UTF-16, and a code page cannot be guessed; save it as UTF-8"
    ))
}

/// As much text as there is before the first fault, and whether that is all of `bytes`.
pub fn decode_start(bytes: &[u8]) -> (String, bool) {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
        let whole = 2 * text.encode_utf16().count() == bytes.len();
        (text, whole)
    };
    // Without a mark, UTF-16 shows in the zero byte beside an ASCII character.
    let (text, whole) = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, _, ..] => utf16(u16::from_be_bytes),
        _ => {
            let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (text.to_owned(), text.len() == bytes.len())
        }
    };
    (text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"), whole)
}

/// `bytes` on one line, with escapes for whatever is not UTF-8, would act on a terminal, or may
/// not stand in XML.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let acts = matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if letter.is_control() || acts || matches!(letter, '\u{fffe}' | '\u{ffff}') {
                text.extend(letter.escape_default());
            } else {
                text.push(letter);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02x}");
        }
    }
    text
}

/// `bytes` in quotes, such that different bytes look different.
pub fn quoted(bytes: &[u8]) -> String {
    let mut escaped = Vec::new();
    for &byte in bytes {
        if matches!(byte, b'"' | b'\\') {
            escaped.push(b'\\');
        }
        escaped.push(byte);
    }
    format!("\"{}\"", printable(&escaped))
}

/// The start of `text` in quotes, for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => quoted(&text.as_bytes()[..end]) + "...",
        None => quoted(text.as_bytes()),
    }
}

/// `1234567` as `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 byte`, `2,000 bytes`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A size to three digits: `12 B`, `1.23 MB`.
pub fn size(bytes: u64) -> String {
    let units = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.iter().find(|(unit, _)| bytes as f64 >= unit * 0.9995) {
        Some((unit, name)) => format!("{} {name}", rounded(bytes as f64 / unit)),
        None => format!("{bytes} B"),
    }
}

/// A measurement to three digits, or to the unit if it has more.
pub fn rounded(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => grouped(value.round() as u64),
    }
}
