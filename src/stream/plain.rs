//! Plain streams: the codewords one after another, then zero bits up to a whole byte.

use super::guess::unpack_plain;
use super::pack::{pack_whole, packed_size};
use super::unpack::Lane;
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};

impl Code {
    /// The most bytes that [`Code::encode`] needs for `count` symbols.
    pub fn encode_bound(&self, count: usize) -> usize {
        let bytes = (count as u128 * u128::from(self.longest())).div_ceil(8);
        usize::try_from(bytes).unwrap_or(usize::MAX)
    }

    /// Writes `symbols` as a plain stream at the front of `out`, and returns its length in bits.
    /// The rest of `out` may be overwritten.
    ///
    /// # Errors
    /// [`ErrorKind::Symbol`] if a symbol has no codeword, else [`ErrorKind::Capacity`] if `out` is
    /// too small.
    pub fn encode(&self, symbols: &[u32], out: &mut [u8]) -> Result<u64> {
        let order = self.bit_order();
        match self.with_cache(symbols.len(), |cache| pack_whole(self, symbols, cache, order, out)) {
            Err(error) if error.kind() == ErrorKind::Capacity => {
                Err(Error::capacity(packed_size(self, symbols)?))
            }
            result => result,
        }
    }

    /// Fills `symbols` from the plain stream at the front of `input`, and returns the bits that
    /// they took. A plain stream does not hold its count, so the caller must know it.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] if `input` ends too early, and [`ErrorKind::Corrupt`] if bits match
    /// no codeword.
    pub fn decode(&self, input: &[u8], symbols: &mut [u32]) -> Result<u64> {
        let mut lane = Lane { input, bit: 0, out: symbols };
        unpack_plain(self, &mut lane)?;
        Ok(lane.bit)
    }
}
