//! Bit reading and writing, rank and select, and CPU dispatch. Nothing here knows of codes.

mod bit_string;
pub(crate) mod cpu;
mod digits;
mod elias_fano;
mod lanes;
mod mix;
mod order;
mod packed;
mod predecessor;
#[cfg(test)]
pub(crate) mod random;
mod rank;
mod select;
mod sink;
#[cfg(test)]
mod structure_tests;
mod subset;
mod topology;

pub(crate) use bit_string::{BitString, ceil_log2, low_mask};
pub(crate) use digits::{Digits, DigitsBuilder};
pub(crate) use elias_fano::EliasFano;
pub(crate) use lanes::{
    FULL_BYTES, FULL_SHARE, FullBatch, LANE_COUNT, Lanes, ShortcutReader, UpcomingMemory,
};
pub(crate) use mix::mix;
pub use order::BitOrder;
pub(crate) use order::mirror_all;
pub(crate) use packed::PackedArray;
pub(crate) use predecessor::Predecessor;
pub(crate) use rank::RankBitmap;
pub(crate) use select::{Select, scan};
pub(crate) use sink::Sink;
pub(crate) use subset::{put_back, take_aside, with_subset};
pub(crate) use topology::{Node, Topology};
