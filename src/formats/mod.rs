//! The code descriptions of other tools, read and written.
//!
//! The modules share their verbs. `build` gives the cheapest code for some weights that fits the
//! format. `import` reads a table, and names the fault in a bad one. `export` writes the table of a
//! code of any scheme and bit order, or is [`Unsupported`](crate::ErrorKind::Unsupported) if no
//! table gives the very same codewords.
//!
//! Built and imported codes have their format's bit order, and the table scheme of the family whose
//! rule their codewords follow, or else `tree`.

pub mod deflate;
pub(crate) mod envelope;
mod fastest;
pub mod hpack;
pub mod jpeg;
pub mod json;
mod rules;
mod stored;
pub mod vorbis;
pub mod zstd;
