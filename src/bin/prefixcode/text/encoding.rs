//! The bytes of a saved file as text.

use anyhow::{Result, anyhow};

/// The text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark and with `\n` for
/// line ends.
pub fn decode(bytes: &[u8]) -> Result<String> {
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
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let text: String =
            bytes.as_chunks().0.iter().map_while(|&it| char::from_u32(unit(it))).collect();
        let whole = 4 * text.chars().count() == bytes.len();
        (text, whole)
    };
    // Without a byte-order mark, UTF-16 shows in the zero byte beside an ASCII character.
    let (text, whole) = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, _, ..] => utf16(u16::from_be_bytes),
        _ => {
            let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (text.to_owned(), text.len() == bytes.len())
        }
    };
    (text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"), whole)
}
