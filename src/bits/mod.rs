//! Bit reading and writing, rank and select, and CPU dispatch. Nothing here knows of codes.

pub(crate) mod cpu;
mod digits;
mod lanes;
mod mix;
mod order;
#[cfg(test)]
pub(crate) mod random;
mod sink;
mod subset;

pub(crate) use digits::{Digits, DigitsBuilder};
pub(crate) use lanes::{IN_STEP, Lanes};
pub(crate) use mix::mix;
pub use order::BitOrder;
pub(crate) use sink::Sink;
pub(crate) use subset::{put_back, take_aside};
