//! Building a code
//!
//! Each of these functions sets `*out` to a new code, which you release with code_free. A `count`
//! past 2^30 is CODE_ERROR_LIMIT.

use std::ops::Deref;
use std::sync::atomic::AtomicUsize;

use super::boundary::{create, input, object};
use super::options::{code_options_t, to_options};
use super::scheme::{code_scheme_t, to_scheme};
use super::shared::{Counted, Shared};
use super::status::code_status_t;
use crate::code::MAX_SYMBOLS;
use crate::error::{Error, ErrorKind, Result};
use crate::{Code, Codeword, memory};

/// A prefix-free code. It never changes, so threads share it freely. Release it with code_free.
pub struct code_t {
    code: Code,
    references: AtomicUsize,
}

impl code_t {
    fn new(code: Code) -> Self {
        Self { code, references: AtomicUsize::new(1) }
    }

    /// Puts `code` in a handle, for a function that cannot use `create_code` because it has
    /// several results.
    pub(super) fn boxed(code: Code) -> Result<Box<Self>> {
        memory::boxed(Self::new(code))
    }
}

impl Counted for code_t {
    fn references(&self) -> &AtomicUsize {
        &self.references
    }
}

impl Deref for code_t {
    type Target = Code;

    #[inline]
    fn deref(&self) -> &Code {
        &self.code
    }
}

/// The body of a function that makes a code.
pub(super) unsafe fn create_code(
    out: *mut *mut code_t,
    make: impl FnOnce() -> Result<Code>,
) -> code_status_t {
    create(out, || make().map(code_t::new))
}

/// Builds the code in which symbol i has the weight weights[i]. A symbol of weight 0 gets no
/// codeword. If only one symbol has a weight, its codeword is the single bit 0; if none has, the
/// code is valid and empty. The same arguments give the same code everywhere. CODE_ERROR_NO_CODE if
/// more than 2^max_length symbols have a weight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_build(
    weights: *const u64,
    count: usize,
    scheme: code_scheme_t,
    options: *const code_options_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || {
        Code::build(input!(weights, count)?, to_scheme(scheme)?, &to_options(options)?)
    })
}

/// As code_build, where symbol symbols[i] has weights[i]. The ids may be of any size and in any
/// order: the memory depends on `count` alone. An id that is repeated is CODE_ERROR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_build_sparse(
    symbols: *const u32,
    weights: *const u64,
    count: usize,
    scheme: code_scheme_t,
    options: *const code_options_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || {
        let (symbols, weights) = (input!(symbols, count)?, input!(weights, count)?);
        Code::build_sparse(symbols, weights, to_scheme(scheme)?, &to_options(options)?)
    })
}

/// Makes the code in which symbol i has a codeword of lengths[i] bits, or none for a length of 0.
/// CODE_ERROR_NO_CODE if the scheme's family has no code with these lengths.
///
/// A code is incomplete if some strings of bits start with no codeword. Only the tree and canonical
/// schemes take such lengths, except that every scheme takes a single symbol of length 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_from_lengths(
    lengths: *const u8,
    count: usize,
    scheme: code_scheme_t,
    options: *const code_options_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || {
        Code::from_lengths(input!(lengths, count)?, to_scheme(scheme)?, &to_options(options)?)
    })
}

/// Makes a code of the scheme CODE_SCHEME_TREE from any codewords, in the form that code_codeword
/// gives. Length 0 means no codeword. CODE_ERROR_NO_CODE if one is a prefix of another, and
/// CODE_ERROR_ARGUMENT if one has a bit set above its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_from_codewords(
    codewords: *const u64,
    lengths: *const u8,
    count: usize,
    options: *const code_options_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || {
        let pairs = input!(codewords, count)?.iter().zip(input!(lengths, count)?);
        let options = to_options(options)?;
        // The pairs are copied, at 16 bytes each, so the limit is checked before that.
        if count > MAX_SYMBOLS {
            let text = "a code may have {} codewords, not {}";
            return Err(Error::new(ErrorKind::Limit, text).with(MAX_SYMBOLS).with(count));
        }
        let codewords = memory::collected(pairs.map(|(&bits, &length)| Codeword { bits, length }))?;
        Code::from_codewords(&codewords, &options)
    })
}

/// Makes a new code with the codewords of `code`, in another scheme of its family or in
/// CODE_SCHEME_TREE. `code` stays yours. CODE_ERROR_NO_CODE if a codeword would change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_convert(
    code: *const code_t,
    scheme: code_scheme_t,
    out: *mut *mut code_t,
) -> code_status_t {
    create_code(out, || object!(code)?.convert(to_scheme(scheme)?))
}

/// Releases a code. Encoders and decoders that were made from it go on working, in any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_free(code: *mut code_t) {
    drop(Shared::adopt(code));
}
