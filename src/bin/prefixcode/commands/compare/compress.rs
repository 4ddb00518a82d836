//! Measures the library's `compress`, on the arrays that `encode --array` would give it.
//!
//! A scheme is timed with its code already built, and its size leaves the code out. An array holds
//! its own codes, so here counting, building and checksums are all in the sizes and on the clock.

use anyhow::{Result, ensure};

use super::timing::best_time;
use crate::container::Array;

/// Totals over the arrays measured so far.
#[derive(Default)]
pub struct Compression {
    pub bytes: u64,
    /// The values that were timed, which are those of the first few arrays.
    pub timed_values: u64,
    encode_seconds: f64,
    decode_seconds: f64,
}

/// Once the arrays so far have taken this long, later ones add only their sizes.
const ENOUGH_SECONDS: f64 = 0.2;

impl Compression {
    pub fn add(&mut self, array: &Array) -> Result<()> {
        if self.encode_seconds + self.decode_seconds >= ENOUGH_SECONDS {
            self.bytes += array.compress()?.len() as u64;
            return Ok(());
        }
        let (compressed, encode_seconds) = best_time(|| array.compress())?;
        let (values, decode_seconds) =
            best_time(|| array.decompress_alike(&compressed, array.len()))?;
        ensure!(values == *array, "compress: it gave back other values than it was given (a bug)");
        self.bytes += compressed.len() as u64;
        self.timed_values += array.len() as u64;
        self.encode_seconds += encode_seconds;
        self.decode_seconds += decode_seconds;
        Ok(())
    }

    pub fn encode_ns(&self) -> f64 {
        1e9 * self.encode_seconds / self.timed_values as f64
    }

    pub fn decode_ns(&self) -> f64 {
        1e9 * self.decode_seconds / self.timed_values as f64
    }
}
