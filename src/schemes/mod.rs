//! The schemes: each is one way to hold a family's code in memory.

mod codeword;
mod model;

pub use codeword::Codeword;
pub(crate) use model::Model;
