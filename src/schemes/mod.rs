//! The schemes: each is one way to hold a family's code in memory.

pub(crate) mod alphabetic;
mod balanced;
mod bytes;
pub(crate) mod canonical;
mod codeword;
mod depths;
mod family;
mod hot_words;
mod leaves;
mod length_tree;
pub(crate) mod matrix;
mod misses;
mod model;
mod registry;
mod tree;
mod word_table;

pub(crate) use bytes::{ByteLane, ByteTables};
pub use codeword::Codeword;
pub(crate) use depths::{Depths, MAX_LENGTH};
pub(crate) use family::Family;
use length_tree::LengthTree;
pub(crate) use model::{BATCH, BATCH_BLOCKS, BATCH_LONGEST, FEW, Model, NO_MATCH};
pub use registry::Scheme;
pub(crate) use registry::Source;
