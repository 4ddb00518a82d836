//! The C ABI: a file per handle, which converts arguments and holds no logic.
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
mod cursor;
mod decoder;
mod deflate;
mod encoder;
mod facts;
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
mod records;
mod scheme;
mod sequence;
mod shared;
mod status;
mod stored;
mod vorbis;
mod zstd;

// The sections of the header, in order: from common to rare, each after the types that it names.
#[rustfmt::skip]
pub use self::{
    status::*,
    options::*,
    compress::*,
    histogram::*,
    scheme::*,
    code::*,
    plain::*,
    frame::*,
    stored::*,
    records::*,
    facts::*,
    decoder::*,
    encoder::*,
    cursor::*,
    flat::*,
    adaptive::*,
    deflate::*,
    jpeg::*,
    zstd::*,
    vorbis::*,
    hpack::*,
    json::*,
    keys::*,
    sequence::*,
    letters::*,
    library::*,
};
