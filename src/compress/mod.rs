//! Arrays in one call. docs/arrays.md is the manual, and docs/formats.md specifies the layout.
//!
//! The work is done in layers, each of which hands simpler data to the one below it.
//!
//! | Layer | What it does |
//! |---|---|
//! | `write`, `read`, `header` | Cut the array into checksummed blocks behind an index |
//! | `dictionary` | Renumbers a large alphabet by frequency, once for many blocks |
//! | `block` | Turns a block of integers into streams of bytes, and bits that are stored raw |
//! | `bytes` | Splits a stream of bytes where one Huffman code would waste space on it |
//! | `huffman` | Codes a stream of bytes |
//!
//! Every choice is made from estimated sizes, in arithmetic that gives the same result on every
//! CPU.

mod arena;
mod block;
mod bytes;
mod dictionary;
mod element;
mod estimate;
mod header;
mod huffman;
mod input;
mod kernel;
mod output;
mod read;
#[cfg(test)]
mod tests;
mod word;
mod write;

pub use element::{Element, ElementType};

use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use header::ArrayHeader;
use kernel::cast::{cast, cast_mut};

/// What the header of a compressed array says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompressedInfo {
    /// The type of the values.
    pub element: ElementType,
    /// The number of values.
    pub count: u64,
}

impl CompressedInfo {
    /// Checks the header, and that `compressed` is as long as the header says. No block is read.
    pub fn read(compressed: &[u8]) -> Result<Self> {
        let header = ArrayHeader::read_whole(compressed)?;
        Ok(Self { element: header.element, count: header.count })
    }
}

/// The size in bytes of the compressed array that begins with `start`, for reading arrays that were
/// written one after another.
///
/// The error is [`ErrorKind::Truncated`] if `start` ends within the header, which takes 7 to 23
/// bytes.
pub fn compressed_size(start: &[u8]) -> Result<u64> {
    Ok(ArrayHeader::read(start)?.size)
}

/// Room that is enough for [`compress_into`] on any `count` values: their own size, 1/256 of it,
/// and 64 bytes. The result saturates at `usize::MAX`.
pub fn compress_bound<T: Element>(count: usize) -> usize {
    let size = count.saturating_mul(size_of::<T>());
    size.saturating_add(size / 256 + 64)
}

/// Compresses `values` into bytes that hold everything needed to get them back.
///
/// The bytes are the same on every CPU.
///
/// ```
/// let errors: Vec<i16> = (0..100_000).map(|at| [0, 0, 1, 0, -1, 0, 0][at % 7]).collect();
/// let compressed = prefixcode::compress(&errors)?;
/// assert!(compressed.len() < errors.len() / 6);
/// assert_eq!(prefixcode::decompress::<i16>(&compressed)?, errors);
///
/// let mut three = [0i16; 3];
/// prefixcode::decompress_range(&compressed, 70_002, &mut three)?;
/// assert_eq!(three, [1, 0, -1]);
/// # Ok::<(), prefixcode::Error>(())
/// ```
pub fn compress<T: Element>(values: &[T]) -> Result<Vec<u8>> {
    let mut room = memory::filled(0, compress_bound::<T>(values.len()))?;
    let size = compress_into(values, &mut room)?;
    memory::copied(&room[..size])
}

/// Compresses `values` into the start of `out`, and returns the number of bytes written.
///
/// If `out` is too small, the error is [`ErrorKind::Capacity`], and [`Error::needed`] gives the
/// exact size. The rest of `out` may be overwritten.
pub fn compress_into<T: Element>(values: &[T], out: &mut [u8]) -> Result<usize> {
    write::write_array(T::TYPE, cast(values), out)
}

/// All the values of a compressed array.
///
/// The error is [`ErrorKind::Argument`] if they have another type than `T`,
/// [`ErrorKind::Truncated`] if the input is cut short, and [`ErrorKind::Corrupt`] if it is damaged.
/// A few bytes can stand for 65,536 values, so look at [`CompressedInfo::count`] first if you do
/// not trust the input.
pub fn decompress<T: Element>(compressed: &[u8]) -> Result<Vec<T>> {
    let header = open::<T>(compressed)?;
    let mut values = memory::filled(T::default(), header.count_in_memory()?)?;
    read::read_values(&header, compressed, 0, cast_mut(&mut values))?;
    Ok(values)
}

/// Decompresses all the values into the start of `values`, and returns their number.
///
/// It fails as [`decompress`] does, and with [`ErrorKind::Capacity`] if `values` is too short.
pub fn decompress_into<T: Element>(compressed: &[u8], values: &mut [T]) -> Result<usize> {
    let header = open::<T>(compressed)?;
    let count = header.count_in_memory()?;
    let values = values.get_mut(..count).ok_or(Error::capacity(count))?;
    read::read_values(&header, compressed, 0, cast_mut(values))?;
    Ok(count)
}

/// Fills `values` with the values from position `start` on.
///
/// It reads and checks only the blocks of 65,536 values that hold them, and the dictionary that
/// those blocks use, if any. A range that passes the end of the array is [`ErrorKind::Argument`].
pub fn decompress_range<T: Element>(compressed: &[u8], start: u64, values: &mut [T]) -> Result<()> {
    let header = open::<T>(compressed)?;
    if start.checked_add(values.len() as u64).is_none_or(|end| end > header.count) {
        let text = "{} values from position {} pass the end of an array of {}";
        let error = Error::new(ErrorKind::Argument, text);
        return Err(error.with(values.len()).with(start).with(header.count));
    }
    read::read_values(&header, compressed, start, cast_mut(values))
}

/// The header of `compressed`, which must be a whole array of `T`.
fn open<T: Element>(compressed: &[u8]) -> Result<ArrayHeader> {
    let header = ArrayHeader::read_whole(compressed)?;
    if header.element != T::TYPE {
        let text = match (header.element.is_signed(), T::TYPE.is_signed()) {
            (false, false) => "the array holds values of type u{}, but u{} was asked for",
            (false, true) => "the array holds values of type u{}, but i{} was asked for",
            (true, false) => "the array holds values of type i{}, but u{} was asked for",
            (true, true) => "the array holds values of type i{}, but i{} was asked for",
        };
        let error = Error::new(ErrorKind::Argument, text);
        return Err(error.with(8 * header.element.size()).with(8 * size_of::<T>()));
    }
    Ok(header)
}
