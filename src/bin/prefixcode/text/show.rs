//! Texts and numbers as they are shown to people.

use std::fmt::Write;

/// `bytes` on one line, with escapes for whatever is not UTF-8, would act on a terminal, or may
/// not stand in XML.
pub fn printable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let breaks_or_reorders_line =
                matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if letter.is_control()
                || breaks_or_reorders_line
                || matches!(letter, '\u{fffe}' | '\u{ffff}')
            {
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

/// `value` to three digits, or with no decimals if it is larger: `1.23`, `12.3`, `1,234`.
pub fn rounded(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => grouped(value.round() as u64),
    }
}
