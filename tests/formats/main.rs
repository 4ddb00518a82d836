//! Other tools' tables: known answers, seeded round trips, malformed tables and mutations.
//! ctests/interop checks the same formats against the real libraries.

mod deflate;
mod hpack;
mod jpeg;
mod json;
mod support;
mod vorbis;
mod zstd;
