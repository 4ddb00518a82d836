//! Several bit streams read in step.
//!
//! In one stream, where a codeword starts depends on the length of the one before, so the CPU
//! mostly waits. Independent streams, or *lanes*, fill that wait. A *token* is the 32-bit value
//! that the caller makes of one codeword. A scan reads a pair of tokens from each lane in turn, and
//! every lane gives the same number of tokens, its *share*.
//!
//! Two lanes with a share of 4 are read as a0 a1 b0 b1 a2 a3 b2 b3, and the tokens are stored as a0
//! a1 a2 a3 b0 b1 b2 b3.

mod scan;
mod shortcut;

pub(crate) use scan::{FULL_BYTES, FULL_SHARE, FullBatch, LANE_COUNT, Lanes, UpcomingMemory};
pub(crate) use shortcut::ShortcutReader;
