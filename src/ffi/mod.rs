//! The C ABI: a file for each section of the header, which converts arguments and holds no logic.
//!
//! include/prefixcode.h is generated from here by tools/header, so the comments in the files that
//! are re-exported below are the C manual, and manual.txt is its preface.
//!
//! # Safety
//! Every exported function has the same contract: each pointer is NULL or points to what the
//! header says. Their bodies are thus one unsafe scope each, and they touch pointers only through
//! `boundary`, where the checks and their reasons are written once.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types, clippy::missing_safety_doc)]
#![allow(rustdoc::all, reason = "these comments are written for C")]

mod adaptive;
mod boundary;
mod code;
mod compress;
mod crc32;
mod cursor;
mod decoder;
mod deflate;
mod encoder;
mod flat;
mod frame;
mod histogram;
mod hpack;
mod jpeg;
mod json;
mod keys;
mod letters;
mod library;
mod options;
mod plain;
mod properties;
mod records;
mod scheme;
mod sequence;
mod shared;
mod status;
mod stored;
mod vorbis;
mod zstd;

// The header's sections, in order, each after the types that it names. tools/header reads this
// list: a comment in it opens a numbered part of the header, and its first line is the title.
#[rustfmt::skip]
pub use self::{
    // Compressing an array
    status::*,
    compress::*,
    options::*,

    // A code of your own
    //
    // A symbol is a 32-bit id, and its weight says how often it occurs. A code gives each symbol a
    // string of bits, its codeword, which is shorter for a heavier symbol. Without the checks of
    // the statuses, a round trip for symbols below 1,000 is:
    //
    //   uint64_t weights[1000] = {0}, bits;
    //   code_t *code;
    //   code_histogram(symbols, count, weights, 1000);
    //   code_build(weights, 1000, CODE_SCHEME_CANONICAL_TABLE, NULL, &code);
    //   size_t capacity = code_encode_bound(code, count);
    //   uint8_t *bytes = malloc(capacity);
    //   code_encode(code, symbols, count, bytes, capacity, &bits);
    //   code_decode(code, bytes, (bits + 7) / 8, copy, count, &bits);
    //   code_free(code);
    //
    // The bytes do not hold the code. To decode them in another program, send it the result of
    // code_serialize too.
    histogram::*,
    scheme::*,
    code::*,
    plain::*,
    frame::*,
    stored::*,
    records::*,
    properties::*,
    encoder::*,
    decoder::*,

    // Inside your own loop
    cursor::*,
    flat::*,
    crc32::*,

    // Coding in one pass
    adaptive::*,

    // Other tools' tables
    //
    // These functions exchange codes with other formats. They handle the tables that describe a
    // code, and the rest of each format is yours. The same verbs recur:
    //
    // - *_build gives the cheapest code for some weights that the format can describe. A weight
    //   past the format's alphabet is CODE_ERROR_NO_CODE.
    // - *_import gives the code that a table describes. A bad table is CODE_ERROR_TRUNCATED or
    //   CODE_ERROR_CORRUPT.
    // - *_export writes the table of a code of any scheme and bit order. It is
    //   CODE_ERROR_UNSUPPORTED unless the format can describe the very same codewords.
    // - *_fixed gives a code that the format itself defines.
    //
    // Each code that they give has the format's bit order, and you release it with code_free. Where
    // a function has the argument `written`, that is the room needed on CODE_ERROR_CAPACITY.
    deflate::*,
    jpeg::*,
    zstd::*,
    vorbis::*,
    hpack::*,
    json::*,

    // Built on codes
    keys::*,
    sequence::*,
    letters::*,

    // About the library
    library::*,
};
