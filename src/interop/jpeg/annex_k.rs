//! The typical tables of T.81, annex K.3, which a decoder assumes where a file defines none.
//!
//! All four codes are canonical, so their lengths define them.

use super::table::Class;
use crate::error::{Error, ErrorKind, Result};
use crate::{Code, Options, Scheme};

/// The lengths of the DC symbols 0 to 11, for luminance and for chrominance.
const DC_LENGTHS: [[u8; 12]; 2] =
    [[2, 3, 3, 3, 3, 3, 4, 5, 6, 7, 8, 9], [2, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]];

/// Each length below 16 bits with its AC symbols, for luminance and for chrominance.
const SHORT_AC_SYMBOLS: [&[(u8, &[u8])]; 2] = [
    &[
        (2, &[0x01, 0x02]),
        (3, &[0x03]),
        (4, &[0x00, 0x04, 0x11]),
        (5, &[0x05, 0x12, 0x21]),
        (6, &[0x31, 0x41]),
        (7, &[0x06, 0x13, 0x51, 0x61]),
        (8, &[0x07, 0x22, 0x71]),
        (9, &[0x14, 0x32, 0x81, 0x91, 0xA1]),
        (10, &[0x08, 0x23, 0x42, 0xB1, 0xC1]),
        (11, &[0x15, 0x52, 0xD1, 0xF0]),
        (12, &[0x24, 0x33, 0x62, 0x72]),
        (15, &[0x82]),
    ],
    &[
        (2, &[0x00, 0x01]),
        (3, &[0x02]),
        (4, &[0x03, 0x11]),
        (5, &[0x04, 0x05, 0x21, 0x31]),
        (6, &[0x06, 0x12, 0x41, 0x51]),
        (7, &[0x07, 0x61, 0x71]),
        (8, &[0x13, 0x22, 0x32, 0x81]),
        (9, &[0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1]),
        (10, &[0x09, 0x23, 0x33, 0x52, 0xF0]),
        (11, &[0x15, 0x62, 0x72, 0xD1]),
        (12, &[0x0A, 0x16, 0x24, 0x34]),
        (14, &[0xE1]),
        (15, &[0x25, 0xF1]),
    ],
];

/// A typical table of T.81, annex K.3: for luminance if `id` is 0, and for chrominance if it is 1.
///
/// Most encoders write these tables, and Motion JPEG frames use them without defining them.
///
/// # Errors
/// [`ErrorKind::Argument`] for any other id.
pub fn fixed(class: Class, id: u8) -> Result<Code> {
    if id > 1 {
        let text = "JPEG's typical tables have the ids 0 and 1, not {}";
        return Err(Error::new(ErrorKind::Argument, text).with(id));
    }
    let code =
        |lengths: &[u8]| Code::from_lengths(lengths, Scheme::CanonicalTable, &Options::new());
    if class == Class::Dc {
        return code(&DC_LENGTHS[usize::from(id)]);
    }
    // An AC symbol is 16 times a run of zeros plus a coefficient's size, 1 to 10. Each such symbol
    // that is not listed as short has 16 bits.
    let mut lengths: [u8; 0xFB] =
        std::array::from_fn(|symbol| if (1..=10).contains(&(symbol % 16)) { 16 } else { 0 });
    for &(length, symbols) in SHORT_AC_SYMBOLS[usize::from(id)] {
        symbols.iter().for_each(|&symbol| lengths[usize::from(symbol)] = length);
    }
    code(&lengths)
}
