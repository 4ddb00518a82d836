//! Other tools' tables. Users reach them as [`crate::formats`], which has the manual.

pub mod deflate;
pub mod hpack;
pub mod jpeg;
pub mod json;
mod rules;
pub mod vorbis;
pub mod zstd;
