//! The fixed code of HPACK (RFC 7541, section 5.2 and appendix B), which QPACK shares.
//!
//! It is canonical, over the 256 bytes and an end symbol, EOS, of 30 ones. A string is padded to a
//! whole byte with at most 7 ones, and never holds EOS.
//!
//! ```
//! use prefixcode::formats::hpack;
//!
//! let mut packed = [0; 16];
//! let size = hpack::encode(b"no-cache", &mut packed)?;
//! assert_eq!(packed[..size], [0xa8, 0xeb, 0x10, 0x64, 0x9c, 0xbf]);
//! # Ok::<(), prefixcode::Error>(())
//! ```

use std::sync::OnceLock;

use super::rules::corrupt;
use crate::error::{Error, Result};
use crate::{BitOrder, BitReader, BitWriter, Code, Options, Padding, Scheme};

#[rustfmt::skip]
const LENGTHS: [u8; 257] = [
    13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28,
    28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 28,
     6, 10, 10, 12, 13,  6,  8, 11, 10, 10,  8, 11,  8,  6,  6,  6,
     5,  5,  5,  6,  6,  6,  6,  6,  6,  6,  7,  8, 15,  6, 12, 10,
    13,  6,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,  7,
     7,  7,  7,  7,  7,  7,  7,  7,  8,  7,  8, 13, 19, 13, 14,  6,
    15,  5,  6,  5,  6,  5,  6,  6,  6,  5,  7,  7,  6,  6,  6,  5,
     6,  7,  6,  5,  5,  6,  7,  7,  7,  7,  7, 15, 11, 14, 13, 28,
    20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23,
    24, 24, 22, 23, 24, 23, 23, 23, 23, 21, 22, 23, 22, 23, 23, 24,
    22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23,
    21, 21, 22, 21, 23, 22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23,
    26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
    19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27,
    20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25, 25, 24, 24, 26, 23,
    26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26,
    30,
];

/// The code itself: 257 symbols, of which the last is EOS.
pub fn fixed() -> Result<Code> {
    Code::from_lengths(&LENGTHS, Scheme::CanonicalTable, &Options::new())
}

/// The copy that the string functions share, built at their first call.
fn shared() -> Result<&'static Code> {
    static CODE: OnceLock<Code> = OnceLock::new();
    match CODE.get() {
        Some(code) => Ok(code),
        None => fixed().map(|code| CODE.get_or_init(|| code)),
    }
}

/// Encodes and pads one string, and gives its size: at most 30 bits for each byte of `text`.
///
/// # Errors
/// [`Capacity`](crate::ErrorKind::Capacity), with [`Error::needed`].
pub fn encode(text: &[u8], out: &mut [u8]) -> Result<usize> {
    let bits: u64 = text.iter().map(|&byte| u64::from(LENGTHS[usize::from(byte)])).sum();
    let size = usize::try_from(bits.div_ceil(8)).unwrap_or(usize::MAX);
    if size > out.len() {
        return Err(Error::capacity(size));
    }
    let code = shared()?;
    let mut writer = BitWriter::new(out, BitOrder::MsbFirst);
    for &byte in text {
        writer.symbol(code, byte.into())?;
    }
    writer.pad(Padding::Ones);
    Ok(size)
}

/// Decodes the string that is all of `input`, and gives its size: at most a byte for every 5 bits.
///
/// # Errors
/// [`Corrupt`](crate::ErrorKind::Corrupt) for EOS, or for padding that is too long or not all ones.
/// [`Capacity`](crate::ErrorKind::Capacity), with [`Error::needed`].
pub fn decode(input: &[u8], out: &mut [u8]) -> Result<usize> {
    let code = shared()?;
    // No codeword of under 8 bits is all ones, so none can start among the ones that end the last
    // byte. Decoding stops once it reaches them, and what is left is the padding.
    let last_ones = input.last().map_or(0, |byte| byte.trailing_ones().min(7));
    let end = input.len() as u64 * 8 - u64::from(last_ones);

    let mut reader = BitReader::new(input, BitOrder::MsbFirst);
    let mut size = 0;
    while reader.position() < end {
        // The code is complete: the only way to fail is to run out of input.
        let symbol = reader.symbol(code).map_err(|_| {
            corrupt("the HPACK string ends in padding that is longer than 7 bits or not all ones")
        })?;
        let byte = u8::try_from(symbol).map_err(|_| corrupt("the HPACK string holds EOS"))?;
        if let Some(slot) = out.get_mut(size) {
            *slot = byte;
        }
        size += 1;
    }
    if size > out.len() { Err(Error::capacity(size)) } else { Ok(size) }
}
