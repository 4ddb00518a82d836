//! What several schemes share.

pub(crate) mod assign;
mod batch_limits;
pub(super) mod cache;
mod codeword;
mod depths;
pub(super) mod leaves;
pub(crate) mod length_tree;
mod model;
pub(super) mod word_table;

pub(crate) use batch_limits::{BATCH, BATCH_BLOCKS, BATCH_LONGEST};
pub(crate) use cache::CallCache;
pub use codeword::Codeword;
pub(crate) use depths::{Depths, MAX_LENGTH};
pub(crate) use length_tree::LengthTree;
pub(crate) use model::{MOST_ONE_BY_ONE, Model, NO_MATCH};

/// Marks the branch that calls it as unlikely.
#[cold]
pub(super) fn rarely() {}
