//! Options
//!
//! Most programs pass NULL wherever a function takes `options`. The constants for bit order and
//! padding also serve the encoders, cursors and tables further down.

use super::boundary::{input, object};
use crate::error::{Error, ErrorKind, Result};
use crate::{BitOrder, Options, Padding};

/// A byte fills from its top bit: JPEG, bzip2, HPACK, memcmp order.
pub const CODE_MSB_FIRST: u32 = 0;
/// A byte fills from its bottom bit: DEFLATE, Brotli, Vorbis.
pub const CODE_LSB_FIRST: u32 = 1;
/// The last byte of a stream is filled with zero bits.
pub const CODE_PAD_ZEROS: u32 = 0;
/// The last byte of a stream is filled with one bits, as in JPEG and HPACK.
pub const CODE_PAD_ONES: u32 = 1;

/// How to build or load a code. NULL, or 0 in a field after `size`, means the default:
/// `code_options_t options = {.size = sizeof options, .max_length = 15};`
///
/// Later versions may add fields at the end, and `size` tells the library which ones your program
/// knows. So always start from a struct of zeros. A size below 16 is CODE_ERROR_ARGUMENT. A nonzero
/// field that the library is too old to know is CODE_ERROR_UNSUPPORTED.
#[repr(C)]
pub struct code_options_t {
    /// The caller's sizeof(code_options_t).
    pub size: u32,
    /// The longest codeword, 1 to 64; by default 64. A code built from weights is made to fit this
    /// limit. Lengths or codewords that you give are CODE_ERROR_NO_CODE if they pass it.
    pub max_length: u32,
    /// CODE_MSB_FIRST, the default, or CODE_LSB_FIRST.
    pub bit_order: u32,
    /// For the *_deserialize functions: stored data with more symbols than this is refused before
    /// memory is taken for them. By default 2^28.
    pub max_alphabet: u32,
    /// For CODE_SCHEME_BALANCED: the depth from which subtrees are balanced, 1 to 28. A deeper cut
    /// compresses better and takes more memory. By default ceil(lg n - sqrt(lg n)) for n symbols.
    pub cut_depth: u32,
    /// For CODE_SCHEME_MATRIX_JUMP: the levels taken in one step, 1 to 16. By default it grows
    /// with the alphabet.
    pub jump_bits: u32,
    /// For CODE_SCHEME_ALPHABETIC_BSD_FAST: codewords up to this length, 1 to 24, take constant
    /// time. By default it grows with the alphabet.
    pub short_length: u32,
    /// For the compact schemes: the most bytes that a code spends on caches of its commonest
    /// symbols. More room is faster, and 1 leaves the caches out. It changes no codeword and is not
    /// stored, so it also applies to loading. By default half a bit a symbol, and at least 2 KiB.
    pub cache_bytes: u32,
    /// For adaptive coding: the most bytes that a decoder may hold. An encoder writes a stream that
    /// needs no more, and compresses better with more; a decoder refuses a stream that needs more.
    /// By default 2.6 MB.
    pub adaptive_memory: u32,
}

/// Reads the `size` bytes of `options` and no more, since the caller's struct may be an older one.
pub(super) unsafe fn to_options(options: *const code_options_t) -> Result<Options> {
    const LEAST_SIZE: usize = 16;
    const FIELDS: usize = size_of::<code_options_t>() / 4;

    let mut result = Options::new();
    if options.is_null() {
        return Ok(result);
    }
    let options = options.cast::<u32>();
    let size = *object!(options)? as usize;
    if size < LEAST_SIZE {
        let text = "options.size is {}, but must be sizeof(code_options_t), at least {}";
        return Err(Error::new(ErrorKind::Argument, text).with(size).with(LEAST_SIZE));
    }
    let given = input!(options, size / 4)?;
    let options = options.cast::<u8>();
    if let Some(at) = input!(options, size)?.iter().skip(4 * FIELDS).position(|&byte| byte != 0) {
        let text = "the option at byte {} is newer than this library";
        return Err(Error::new(ErrorKind::Unsupported, text).with(4 * FIELDS + at));
    }

    let [
        _,
        max_length,
        bit_order,
        max_alphabet,
        cut_depth,
        jump_bits,
        short_length,
        cache_bytes,
        adaptive_memory,
    ]: [_; FIELDS] =
        std::array::from_fn(|field| given.get(field).copied().filter(|&value| value != 0));
    result.max_length = max_length.unwrap_or(result.max_length);
    result.bit_order = to_bit_order(bit_order.unwrap_or(CODE_MSB_FIRST))?;
    result.max_alphabet = max_alphabet.map_or(result.max_alphabet, u64::from);
    result = Options { cut_depth, jump_bits, short_length, cache_bytes, adaptive_memory, ..result };
    result.check()?;
    Ok(result)
}

#[inline]
pub(super) fn to_bit_order(bit_order: u32) -> Result<BitOrder> {
    match bit_order {
        CODE_MSB_FIRST => Ok(BitOrder::MsbFirst),
        CODE_LSB_FIRST => Ok(BitOrder::LsbFirst),
        _ => Err(Error::new(ErrorKind::Argument, "{} is no bit order").with(bit_order)),
    }
}

pub(super) fn to_padding(padding: u32) -> Result<Padding> {
    match padding {
        CODE_PAD_ZEROS => Ok(Padding::Zeros),
        CODE_PAD_ONES => Ok(Padding::Ones),
        _ => Err(Error::new(ErrorKind::Argument, "{} is no kind of padding").with(padding)),
    }
}
