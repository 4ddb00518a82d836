//! Weights in, codeword lengths out.
//!
//! Every function gives a weight of 0 the length 0 and a lone symbol the length 1, and takes at
//! most 2^31 weights. The results are part of the library's promise: the same weights give the same
//! lengths in every version and on every machine, so the rules for ties may never change.
//!
//! [`small`] stands apart. It serves callers that build a code for every block and store it with
//! the block.

mod alphabetic;
pub(crate) mod balanced;
mod hu_tucker;
mod huffman;
mod limit;
mod package_merge;
mod pairing_heap;
pub(crate) mod small;
#[cfg(test)]
mod tests;

pub(crate) use alphabetic::alphabetic;
pub(crate) use balanced::balanced;
pub(crate) use huffman::huffman;
