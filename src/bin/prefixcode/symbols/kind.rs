//! The ways to read bytes as symbols. Each loses nothing, so the bytes can be put together again.

use std::path::Path;

use super::words;

/// A byte that is not part of valid UTF-8 is the symbol `STRAY_BYTES + byte`. Those code points are
/// surrogates, which no character has.
const STRAY_BYTES: u32 = 0xdc00;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bytes,
    /// Unicode code points, from UTF-8.
    Chars,
    /// Words and the runs between them, as [`words`] splits them.
    Words,
    /// Integers of a fixed width, other than unsigned bytes.
    Integers(Integer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer {
    /// The size in bytes: 1, 2, 4 or 8.
    pub width: u8,
    pub is_signed: bool,
    /// Only a NumPy file's header can ask for this.
    pub is_big_endian: bool,
}

impl Kind {
    pub const U16: Self = Self::little_endian(2, false);
    pub const U32: Self = Self::little_endian(4, false);
    pub const U64: Self = Self::little_endian(8, false);
    pub const I8: Self = Self::little_endian(1, true);
    pub const I16: Self = Self::little_endian(2, true);
    pub const I32: Self = Self::little_endian(4, true);
    pub const I64: Self = Self::little_endian(8, true);

    /// Every kind that `--as` can name.
    pub const NAMED: [Self; 10] = [
        Self::Words,
        Self::Chars,
        Self::Bytes,
        Self::U16,
        Self::U32,
        Self::U64,
        Self::I8,
        Self::I16,
        Self::I32,
        Self::I64,
    ];

    const fn little_endian(width: u8, is_signed: bool) -> Self {
        Self::Integers(Integer { width, is_signed, is_big_endian: false })
    }

    /// The kind for integers of `width` bytes, if there is one.
    pub fn of_integers(width: usize, is_signed: bool, is_big_endian: bool) -> Option<Self> {
        match width {
            1 => Some(if is_signed { Self::I8 } else { Self::Bytes }),
            2 | 4 | 8 => {
                Some(Self::Integers(Integer { width: width as u8, is_signed, is_big_endian }))
            }
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        const INTEGERS: [[&str; 4]; 2] = [["u8", "u16", "u32", "u64"], ["i8", "i16", "i32", "i64"]];
        match self {
            Self::Bytes => "bytes",
            Self::Chars => "chars",
            Self::Words => "words",
            Self::Integers(it) => INTEGERS[usize::from(it.is_signed)][it.width.ilog2() as usize],
        }
    }

    /// Whether `encode` compresses this kind as an array unless it is told otherwise. Signed and
    /// 64-bit integers usually hold measurements, whereas `u16` and `u32` often hold the ids of a
    /// code.
    pub fn is_array_by_default(self) -> bool {
        !matches!(self, Self::Bytes | Self::Chars | Self::Words | Self::U16 | Self::U32)
    }

    /// Whether only a vocabulary can give these symbols their ids, since they are not numbers of
    /// at most 32 bits.
    pub fn needs_vocabulary(self) -> bool {
        self == Self::Words || self.width() == 8
    }

    /// The kind among `kinds` whose name is the extension of `path`.
    pub fn named_by(path: &Path, kinds: &[Self]) -> Option<Self> {
        let extension = path.extension()?;
        kinds.iter().copied().find(|kind| extension.eq_ignore_ascii_case(kind.name()))
    }

    /// The kind of a file of ids, whose name ends in `.u16` or `.u32`.
    pub fn from_extension(path: &Path) -> Option<Self> {
        Self::named_by(path, &[Self::U16, Self::U32])
    }

    /// The kind for which to build a code, for a file that starts with `head`: words for text with
    /// spaces in it, chars for text with few, as in Chinese, and bytes for anything else.
    pub fn guess(path: &Path, head: &[u8]) -> Self {
        let separators = head.iter().filter(|&&byte| !words::is_word_byte(byte)).count();
        let invalid: usize = head.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
        if let Some(kind) = Self::from_extension(path) {
            kind
        } else if head.contains(&0) || invalid > head.len() / 10 {
            Self::Bytes
        } else if separators < head.len() / 16 {
            Self::Chars
        } else {
            Self::Words
        }
    }

    /// The size of an integer in bytes, or 1 for any other kind. A block's size is a multiple of
    /// it.
    pub fn width(self) -> usize {
        match self {
            Self::Integers(integer) => integer.width.into(),
            Self::Bytes | Self::Chars | Self::Words => 1,
        }
    }

    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::Integers(Integer { is_big_endian: true, .. }))
    }

    /// How many of `bytes` to put in a block when more input follows. The cut is near their end,
    /// and does not split a symbol, whatever the next bytes are.
    pub fn cut(self, bytes: &[u8]) -> usize {
        match self {
            Self::Words => words::cut(bytes),
            Self::Chars => words::char_start(bytes, bytes.len().saturating_sub(1)),
            Self::Bytes | Self::Integers(_) => bytes.len() - bytes.len() % self.width(),
        }
    }

    /// Visits the bytes of each symbol, which a vocabulary calls its text.
    pub fn split<'a>(self, bytes: &'a [u8], mut visit: impl FnMut(&'a [u8])) {
        match self {
            Self::Words => words::split(bytes, visit),
            Self::Chars => bytes.utf8_chunks().for_each(|chunk| {
                chunk.valid().split_inclusive(|_| true).for_each(|text| visit(text.as_bytes()));
                chunk.invalid().chunks(1).for_each(&mut visit);
            }),
            Self::Bytes | Self::Integers(_) => bytes.chunks(self.width()).for_each(visit),
        }
    }

    /// The number of each symbol, for a kind that needs no vocabulary. A signed integer gives its
    /// bits, so that -1 in `i16` is 65535.
    pub fn numbers(self, bytes: &[u8]) -> Vec<u32> {
        fn read<const WIDTH: usize>(bytes: &[u8], number: impl Fn([u8; WIDTH]) -> u32) -> Vec<u32> {
            bytes.as_chunks().0.iter().map(|&chunk| number(chunk)).collect()
        }
        assert!(!self.needs_vocabulary(), "only a vocabulary numbers {}", self.name());
        match (self, self.width(), self.is_big_endian()) {
            (Self::Chars, ..) => {
                let mut numbers = Vec::with_capacity(bytes.len());
                for chunk in bytes.utf8_chunks() {
                    numbers.extend(chunk.valid().chars().map(u32::from));
                    numbers.extend(chunk.invalid().iter().map(|&it| STRAY_BYTES + u32::from(it)));
                }
                numbers
            }
            (_, 1, _) => read(bytes, |[byte]| byte.into()),
            (_, 2, false) => read(bytes, |pair| u16::from_le_bytes(pair).into()),
            (_, 2, true) => read(bytes, |pair| u16::from_be_bytes(pair).into()),
            (_, _, false) => read(bytes, u32::from_le_bytes),
            (_, _, true) => read(bytes, u32::from_be_bytes),
        }
    }

    /// The inverse of [`Kind::numbers`], or `None` if a number is no symbol of this kind.
    pub fn bytes(self, numbers: &[u32]) -> Option<Vec<u8>> {
        fn write<const WIDTH: usize>(
            numbers: &[u32],
            bytes: impl Fn(u32) -> [u8; WIDTH],
        ) -> Option<Vec<u8>> {
            let bits_in_use = numbers.iter().fold(0, |bits, number| bits | number);
            let chunks: Vec<[u8; WIDTH]> = numbers.iter().map(|&number| bytes(number)).collect();
            (u64::from(bits_in_use) >> (8 * WIDTH) == 0).then(|| chunks.into_flattened())
        }
        match (self, self.width(), self.is_big_endian()) {
            _ if self.needs_vocabulary() => None,
            (Self::Chars, ..) => utf8_of(numbers),
            (_, 1, _) => write(numbers, |number| [number as u8]),
            (_, 2, false) => write(numbers, |number| (number as u16).to_le_bytes()),
            (_, 2, true) => write(numbers, |number| (number as u16).to_be_bytes()),
            (_, _, false) => write(numbers, u32::to_le_bytes),
            (_, _, true) => write(numbers, u32::to_be_bytes),
        }
    }
}

/// The text of code points and stray bytes, or `None` if a number is neither.
fn utf8_of(numbers: &[u32]) -> Option<Vec<u8>> {
    let mut bytes = Vec::with_capacity(numbers.len());
    for &number in numbers {
        if let Some(letter) = char::from_u32(number) {
            bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes());
        } else {
            let byte = u8::try_from(number.checked_sub(STRAY_BYTES)?).ok()?;
            bytes.push((!byte.is_ascii()).then_some(byte)?);
        }
    }
    Some(bytes)
}
