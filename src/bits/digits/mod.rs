//! A sequence of 2-bit digits with rank and select, singly or sixteen queries to a vector.
//!
//! The digits lie in cache lines of two rows, and each line has a 16-bit counter for each digit.
//! Rank counts from the nearer end of its line, so it reads one row: the rank at position 200 is
//! the counter at 256, less the matches from 200 to 255. Select starts from a sample and compares
//! 32 lines' counters at once.
//!
//! The occurrences of all four digits are *numbered* in one range: those of 0 from 0, and those of
//! each further digit from a later start. So one array of samples serves them all. A caller that
//! wants a plain count subtracts the number at position 0.
//!
//! `sequence/digits.rs` puts another index on the same lines, for far longer strings, and says why
//! there are two. What happens within a line is written once, in [`line`](mod@line).
//!
//! Space: 2.32 bits a digit. Time: a line of digits and a line of counters for either query.

mod batch;
mod build;
mod index;
mod line;
#[cfg(test)]
mod tests;

pub(crate) use build::DigitsBuilder;
pub(crate) use index::Digits;
