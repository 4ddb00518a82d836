//! The little of JSON that a code needs: whole numbers, plain strings, and lists of them.
//!
//! General parsers abort when memory runs out. This one borrows from its input and never allocates
//! or recurses. Every error names its line.

use crate::error::{Error, Result};
use crate::interop::rules::{corrupt, truncated};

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

    /// A whole number up to `most`. It may be written like `3.0`, as tools with only floats do.
    pub fn number(&mut self, most: u64) -> Result<u64> {
        self.peek();
        let digits = self.take_while(u8::is_ascii_digit);
        let value = digits.iter().try_fold(0u64, |value, digit| {
            value.checked_mul(10)?.checked_add((digit - b'0').into())
        });
        let tail = self.take_while(|byte| b"0123456789.eE+-".contains(byte));
        let whole = tail.strip_prefix(b".").unwrap_or(tail).iter().all(|&byte| byte == b'0');
        let text = "JSON line {}: expected a whole number from 0 to {}";
        match value {
            Some(value) if !digits.is_empty() && whole && value <= most => Ok(value),
            _ if digits.is_empty() && tail.is_empty() && self.peek().is_none() => {
                Err(self.expected(text))
            }
            _ => Err(self.fault(text).with(most)),
        }
    }

    /// What stands between two quotes. No name or value of ours needs an escape.
    pub fn string(&mut self) -> Result<&'a [u8]> {
        self.require("\"", "JSON line {}: expected a string")?;
        let content = self.take_while(|&byte| byte != b'"');
        self.require("\"", "JSON line {}: expected the end of a string")?;
        Ok(content)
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
