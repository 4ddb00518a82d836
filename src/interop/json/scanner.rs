//! The little of JSON that a code needs: whole numbers, short strings, and lists of them.
//!
//! General parsers abort when memory runs out. This one borrows from its input and never allocates
//! or recurses. Every error names its line.

use crate::error::{Error, Result};
use crate::interop::rules::{corrupt, truncated};

/// The start of a JSON string, held without allocating.
#[derive(PartialEq)]
pub(super) struct ShortString {
    bytes: [u8; Self::ROOM],
    size: usize,
}

impl ShortString {
    /// One byte more than the longest codeword, so that a longer string is still seen to be wrong.
    const ROOM: usize = 65;

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.size]
    }
}

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a [u8],
    position: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, position: 0 }
    }

    /// A fault at the current position. `text` has a `{}` for the line.
    pub fn fault(&self, text: &'static str) -> Error {
        let breaks = self.text[..self.position].iter().filter(|&&byte| byte == b'\n').count();
        corrupt(text).with(breaks + 1)
    }

    /// As [`Scanner::fault`], unless the trouble is that nothing is left.
    pub fn expected(&self, text: &'static str) -> Error {
        if self.position < self.text.len() {
            self.fault(text)
        } else {
            truncated("the JSON text ends early")
        }
    }

    fn take_while(&mut self, wanted: impl Fn(&u8) -> bool) -> &'a [u8] {
        let rest = &self.text[self.position..];
        let count = rest.iter().take_while(|byte| wanted(byte)).count();
        self.position += count;
        &rest[..count]
    }

    /// The next byte after white space.
    pub fn peek(&mut self) -> Option<u8> {
        self.take_while(u8::is_ascii_whitespace);
        self.text.get(self.position).copied()
    }

    /// Takes `token` if it comes next, after white space.
    pub fn accept(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.text[self.position..].starts_with(token.as_bytes());
        self.position += if found { token.len() } else { 0 };
        found
    }

    /// Takes `token`, or fails with `text`.
    pub fn require(&mut self, token: &str, text: &'static str) -> Result<()> {
        if self.accept(token) { Ok(()) } else { Err(self.expected(text)) }
    }

    /// A whole number up to `most`, in any of JSON's spellings, such as `30`, `30.0` or `3e1`.
    pub fn number(&mut self, most: u64) -> Result<u64> {
        self.peek();
        let written = self.take_while(|byte| b"0123456789.eE+-".contains(byte));
        let text = "JSON line {}: expected a whole number from 0 to {}";
        match whole_number(written) {
            Some(value) if value <= most => Ok(value),
            None if self.position == self.text.len() => Err(self.expected(text)),
            _ => Err(self.fault(text).with(most)),
        }
    }

    /// The string that comes next, with its escapes resolved.
    pub fn string(&mut self) -> Result<ShortString> {
        self.require("\"", "JSON line {}: expected a string")?;
        let mut string = ShortString { bytes: [0; ShortString::ROOM], size: 0 };
        loop {
            let byte = match self.take_string_byte()? {
                b'"' => return Ok(string),
                b'\\' => self.escape()?,
                byte => byte,
            };
            if let Some(place) = string.bytes.get_mut(string.size) {
                *place = byte;
                string.size += 1;
            }
        }
    }

    fn take_string_byte(&mut self) -> Result<u8> {
        let byte = self.text.get(self.position).ok_or(truncated("the JSON text ends early"))?;
        self.position += 1;
        Ok(*byte)
    }

    /// The character that the escape after a backslash stands for. A code's names and values are
    /// made of ASCII letters, digits and `_`, so any other character is given as the byte `FF`.
    fn escape(&mut self) -> Result<u8> {
        if self.take_string_byte()? != b'u' {
            return Ok(0xFF);
        }
        let mut point = 0;
        for _ in 0..4 {
            let digit = char::from(self.take_string_byte()?).to_digit(16);
            let text = "JSON line {}: \\u needs four hexadecimal digits";
            point = 16 * point + digit.ok_or_else(|| self.fault(text))?;
        }
        Ok(point.min(0xFF) as u8)
    }

    /// Calls `item` for each of the comma-separated items before `close`.
    pub fn items(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.accept(close) {
            return Ok(());
        }
        loop {
            item(self)?;
            if !self.accept(",") {
                return self.require(close, "JSON line {}: expected a comma or a closing bracket");
            }
        }
    }
}

/// The value of a JSON number, if it is whole, not negative, and below 2^64.
fn whole_number(written: &[u8]) -> Option<u64> {
    let written = str::from_utf8(written).ok()?;
    let (mantissa, exponent) = written.split_once(['e', 'E']).unwrap_or((written, "0"));
    let unsigned = mantissa.strip_prefix('-').unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    // The exponent moves the decimal point. Every digit that ends up after the point must be 0.
    let point = exponent.parse::<i64>().ok()?.saturating_add(whole.len() as i64);
    let (mut value, mut place) = (0u64, 0);
    for digit in whole.chars().chain(fraction.chars()) {
        match digit.to_digit(10)? {
            digit if place < point => value = value.checked_mul(10)?.checked_add(digit.into())?,
            0 => {}
            _ => return None,
        }
        place += 1;
    }
    while value > 0 && place < point {
        (value, place) = (value.checked_mul(10)?, place + 1);
    }
    (!whole.is_empty() && (value == 0 || unsigned == mantissa)).then_some(value)
}
