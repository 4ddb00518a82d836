//! The schemes: each is one way to hold a family's code in memory.

pub(crate) mod alphabetic;
mod balanced;
pub(crate) mod canonical;
mod family;
pub(crate) mod matrix;
pub(crate) mod parts;
mod registry;
mod source;
mod tree;

pub(crate) use family::Family;
pub use parts::Codeword;
pub(crate) use parts::{
    BATCH, BATCH_BLOCKS, BATCH_LONGEST, CallCache, Depths, LengthTree, MAX_LENGTH, MOST_ONE_BY_ONE,
    Model, NO_MATCH,
};
pub use registry::Scheme;
pub(crate) use source::ModelSource;
