//! Schemes
//!
//! Use CODE_SCHEME_CANONICAL_TABLE for speed, or CODE_SCHEME_CANONICAL_COMPACT to hold a large
//! alphabet in little memory. The others are for codewords that must keep their symbols' order,
//! shape a wavelet matrix, or follow no rule.
//!
//! A family is a rule that gives the codewords, and a scheme is one way to hold them in memory. The
//! tens digit of a scheme is its family. Within a family every scheme gives the same bits, so
//! choose by space and speed alone. The theorems named here are those of Farina et al., "Efficient
//! and Compact Representations of Some Non-Canonical Prefix-Free Codes".

use std::ffi::c_char;
use std::ptr;

use super::boundary::{StaticName, answer, guard, text};
use super::status::code_status_t;
use crate::Scheme;
use crate::error::{Error, ErrorKind, Result};

/// One of the constants below.
pub type code_scheme_t = u32;
/// Any prefix-free code, as a table and a tree. From weights it is a Huffman code.
pub const CODE_SCHEME_TREE: code_scheme_t = 1;
/// The canonical Huffman code, as in DEFLATE, in plain arrays: the fastest.
pub const CODE_SCHEME_CANONICAL_TABLE: code_scheme_t = 10;
/// The canonical code in a few bits a symbol: the scheme to choose for a large alphabet.
pub const CODE_SCHEME_CANONICAL_COMPACT: code_scheme_t = 11;
/// The optimal code whose codewords sort as their symbols do, in plain arrays.
pub const CODE_SCHEME_ALPHABETIC_TABLE: code_scheme_t = 20;
/// The alphabetic code in a few bits a symbol: the alphabetic scheme to choose.
pub const CODE_SCHEME_ALPHABETIC_COMPACT: code_scheme_t = 21;
/// The alphabetic code as the shape of its tree alone, which is smaller and slower.
pub const CODE_SCHEME_ALPHABETIC_SUCCINCT: code_scheme_t = 22;
/// The alphabetic code in binary searchable dictionaries (Theorem 1).
pub const CODE_SCHEME_ALPHABETIC_BSD: code_scheme_t = 23;
/// As CODE_SCHEME_ALPHABETIC_BSD, with short codewords in constant time (Corollary 2).
pub const CODE_SCHEME_ALPHABETIC_BSD_FAST: code_scheme_t = 24;
/// A nearly optimal alphabetic code, in under a bit a symbol on large alphabets (Theorem 3).
pub const CODE_SCHEME_BALANCED: code_scheme_t = 30;
/// The Huffman code that shapes a wavelet matrix, in plain arrays.
pub const CODE_SCHEME_MATRIX_TABLE: code_scheme_t = 40;
/// The wavelet-matrix code in a few bits a symbol (Theorem 4).
pub const CODE_SCHEME_MATRIX_COMPACT: code_scheme_t = 41;
/// The wavelet-matrix code, taking several levels in a step (Theorem 5).
pub const CODE_SCHEME_MATRIX_JUMP: code_scheme_t = 42;

/// The name of a scheme, such as "matrix-compact"; NULL if there is no such scheme. The string
/// lasts for ever.
#[unsafe(no_mangle)]
pub extern "C" fn code_scheme_name(scheme: code_scheme_t) -> *const c_char {
    static NAMES: [StaticName; 64] = [const { StaticName::new() }; 64];
    match (to_scheme(scheme), NAMES.get(scheme as usize)) {
        (Ok(scheme), Some(name)) => name.get(scheme.name()),
        _ => ptr::null(),
    }
}

/// Gives the scheme that code_scheme_name calls `name`; CODE_ERROR_ARGUMENT if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn code_scheme_from_name(
    name: *const c_char,
    scheme: *mut code_scheme_t,
) -> code_status_t {
    guard(|| {
        answer!(scheme)?.set(text!(name)?.parse::<Scheme>()?.id());
        Ok(())
    })
}

/// For listing the schemes: returns the one at `index`, counting from 0, or 0 past the last.
#[unsafe(no_mangle)]
pub extern "C" fn code_scheme_at(index: usize) -> code_scheme_t {
    Scheme::all().nth(index).map_or(0, Scheme::id)
}

pub(super) fn to_scheme(scheme: code_scheme_t) -> Result<Scheme> {
    Scheme::from_id(scheme).ok_or(Error::new(ErrorKind::Argument, "{} is no scheme").with(scheme))
}
