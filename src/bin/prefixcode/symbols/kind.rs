//! The five ways to read bytes as symbols. Each loses nothing.

use std::path::Path;

use super::words;

/// A byte that is not part of valid UTF-8 is the symbol `STRAY + byte`. These are surrogates,
/// which no character has.
const STRAY: u32 = 0xdc00;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bytes,
    /// Unicode code points, from UTF-8.
    Chars,
    /// Little-endian.
    U16,
    /// Little-endian.
    U32,
    /// See [`words`]. Only a vocabulary gives them numbers.
    Words,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Bytes => "bytes",
            Self::Chars => "chars",
            Self::U16 => "u16",
            Self::U32 => "u32",
            Self::Words => "words",
        }
    }

    /// The kind that a file's name gives away.
    pub fn from_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [Self::U16, Self::U32].into_iter().find(|kind| extension.eq_ignore_ascii_case(kind.name()))
    }

    /// The kind that suits a file which starts with `head`: words for text with spaces in it,
    /// chars for text with few, as in Chinese, and bytes for anything else.
    pub fn guess(path: &Path, head: &[u8]) -> Self {
        let count = |test: fn(u8) -> bool| head.iter().filter(|&&byte| test(byte)).count();
        let invalid: usize = head.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        if let Some(kind) = Self::from_extension(path) {
            kind
        } else if head.contains(&0) || invalid > head.len() / 10 {
            Self::Bytes
        } else if count(|byte| !words::is_word_byte(byte)) < head.len() / 16 {
            Self::Chars
        } else {
            Self::Words
        }
    }

    /// What a file's size must be a multiple of.
    pub fn width(self) -> usize {
        match self {
            Self::U16 => 2,
            Self::U32 => 4,
            Self::Bytes | Self::Chars | Self::Words => 1,
        }
    }

    /// The size of a long prefix of `bytes` that ends between symbols, whatever follows `bytes`.
    pub fn cut(self, bytes: &[u8]) -> usize {
        match self {
            Self::Words => words::cut(bytes),
            Self::Chars => words::char_start(bytes, bytes.len().saturating_sub(1)),
            Self::Bytes | Self::U16 | Self::U32 => bytes.len() - bytes.len() % self.width(),
        }
    }

    /// Visits the text of each symbol.
    pub fn split<'a>(self, bytes: &'a [u8], mut visit: impl FnMut(&'a [u8])) {
        match self {
            Self::Words => words::split(bytes, visit),
            Self::Chars => bytes.utf8_chunks().for_each(|chunk| {
                chunk.valid().split_inclusive(|_| true).for_each(|text| visit(text.as_bytes()));
                chunk.invalid().chunks(1).for_each(&mut visit);
            }),
            Self::Bytes | Self::U16 | Self::U32 => bytes.chunks(self.width()).for_each(visit),
        }
    }

    /// The number of each symbol, for any kind but words.
    pub fn numbers(self, bytes: &[u8]) -> Vec<u32> {
        match self {
            Self::Bytes => bytes.iter().map(|&byte| byte.into()).collect(),
            Self::U16 => {
                bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into()).collect()
            }
            Self::U32 => bytes.as_chunks().0.iter().map(|&quad| u32::from_le_bytes(quad)).collect(),
            Self::Chars => {
                let mut numbers = Vec::with_capacity(bytes.len());
                for chunk in bytes.utf8_chunks() {
                    numbers.extend(chunk.valid().chars().map(u32::from));
                    numbers.extend(chunk.invalid().iter().map(|&byte| STRAY + u32::from(byte)));
                }
                numbers
            }
            Self::Words => unreachable!("words are numbered by their vocabulary"),
        }
    }

    /// The inverse of [`Kind::numbers`], or `None` if a number is no symbol of this kind.
    pub fn bytes(self, numbers: &[u32]) -> Option<Vec<u8>> {
        let mut bytes = Vec::with_capacity(numbers.len() * self.width());
        for &number in numbers {
            match (self, char::from_u32(number)) {
                (Self::Bytes, _) => bytes.push(number.try_into().ok()?),
                (Self::U16, _) => bytes.extend(u16::try_from(number).ok()?.to_le_bytes()),
                (Self::U32, _) => bytes.extend(number.to_le_bytes()),
                (Self::Chars, Some(letter)) => {
                    bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes())
                }
                (Self::Chars, None) => {
                    let byte = u8::try_from(number.checked_sub(STRAY)?).ok()?;
                    bytes.push((!byte.is_ascii()).then_some(byte)?);
                }
                (Self::Words, _) => return None,
            }
        }
        Some(bytes)
    }
}
