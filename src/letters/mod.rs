//! Prefix-free codes over 2 to 256 letters, each of which has a whole-number cost.
//!
//! Costs are first divided by their greatest common divisor. The *level* of a node of the code's
//! tree is then the cost of its path, and plays the part that depth plays in a binary code. The
//! modules divide the work like this:
//!
//! - `huffman` or `search` finds how many leaves each level gets, and `weights` gives the heavier
//!   symbols the lower levels.
//! - `shape` derives the codewords from those counts alone. It numbers the leaves by level.
//! - `leaf_order` maps a symbol to the number of its leaf and back, in a few bits a symbol, and
//!   `hot_leaves` caches that for the heaviest symbols.
//!
//! This extends Theorem 4 of Fariña et al., which is the case of two letters that both cost 1.
//! docs/letters-format.md specifies the codewords and the stored form.

mod code;
mod costs;
mod hot_leaves;
mod huffman;
mod leaf_order;
mod plan;
mod search;
mod shape;
mod stored;
mod weights;

pub use code::LetterCode;
