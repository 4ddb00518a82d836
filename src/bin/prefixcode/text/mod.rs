//! Text on its way in from people's files, and on its way out to their eyes.

mod encoding;
mod file_kind;
mod json;
pub mod literal;
pub mod npy;
mod show;

pub use encoding::{decode, decode_start};
pub use file_kind::FileKind;
pub use json::{is_fence, strict_json};
pub use show::{counted, excerpt, grouped, printable, quoted, rounded, size};
