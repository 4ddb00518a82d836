//! Reading the text and the file headers that users give us, and formatting text for messages.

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
