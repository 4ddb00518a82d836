//! Records: many short plain streams under one code, written back to back and read in any order.
//!
//! This file checks the arguments and names the record at fault. `write` and `read` do the work.

mod read;
mod write;

use super::guess::unpack_plain;
use super::unpack::Lane;
use crate::bits::LANE_COUNT;
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};

impl Code {
    /// Writes records back to back into `out`, and says where each one ends.
    ///
    /// Record `i` is `symbols[offsets[i]..offsets[i + 1]]`, and may be empty. `positions` is as
    /// long as `offsets`, and counts bits. The caller sets `positions[0]` to where the first record
    /// is to start, and the bits of `out` before it are kept. The call sets `positions[i + 1]` to
    /// the end of record `i`. Zeros fill the last byte, and the rest of `out` may be overwritten.
    ///
    /// ```
    /// use prefixcode::{Code, Options, Scheme};
    ///
    /// let code = Code::from_lengths(&[1, 2, 2], Scheme::CanonicalCompact, &Options::new())?;
    /// // The three records are [0, 1], [2] and [1, 0, 0].
    /// let (mut bytes, mut positions) = ([0; 2], [0; 4]);
    /// code.encode_records(&[0, 1, 2, 1, 0, 0], &[0, 2, 3, 6], &mut bytes, &mut positions)?;
    /// assert_eq!(positions, [0, 3, 5, 9]);
    ///
    /// // Fetch the last record and then the first.
    /// let mut symbols = [0; 5];
    /// code.decode_records(&bytes, &mut [positions[2], positions[0]], &[0, 3, 5], &mut symbols)?;
    /// assert_eq!(symbols, [1, 0, 0, 0, 1]);
    /// # Ok::<(), prefixcode::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if the offsets fall or pass the end of `symbols`, or `positions[0]`
    /// is past the end of `out`. [`ErrorKind::Symbol`] if a symbol has no codeword. Else
    /// [`ErrorKind::Capacity`] if `out` is too small, with all `positions` set even so.
    pub fn encode_records(
        &self,
        symbols: &[u32],
        offsets: &[usize],
        out: &mut [u8],
        positions: &mut [u64],
    ) -> Result<()> {
        if positions.len() != offsets.len() {
            let text = "encoding needs as many positions as offsets, not {} and {}";
            return Err(miscounted(text, positions, offsets));
        }
        check_offsets(offsets, symbols.len())?;
        let Some(&start) = positions.first() else { return Ok(()) };
        check_record_start(0, start, out.len())?;
        self.with_cache(offsets[offsets.len() - 1] - offsets[0], |cache| {
            write::write_records(self, symbols, offsets, out, positions, cache)
        })
        .ok_or_else(|| self.find_encoding_fault(symbols, offsets, out.len(), positions))
    }

    /// Reads record `i` from bit `positions[i]` of `input` into
    /// `symbols[offsets[i]..offsets[i + 1]]`, and moves `positions[i]` past it.
    ///
    /// The positions may come in any order, and there is one more offset than there are positions.
    /// Records are decoded side by side, so ask for as many in one call as you can.
    ///
    /// # Errors
    /// [`ErrorKind::Argument`] if the offsets fall or pass the end of `symbols`; nothing is then
    /// read. The other errors name the first bad record: [`ErrorKind::Argument`] if its position is
    /// past the end of `input`, else [`ErrorKind::Truncated`] or [`ErrorKind::Corrupt`] as for
    /// [`Code::decode`]. The records before it have been read, and the other positions are
    /// unchanged.
    pub fn decode_records(
        &self,
        input: &[u8],
        positions: &mut [u64],
        offsets: &[usize],
        symbols: &mut [u32],
    ) -> Result<()> {
        if positions.len() != offsets.len().saturating_sub(1) {
            let text = "decoding needs one position fewer than offsets, not {} and {}";
            return Err(miscounted(text, positions, offsets));
        }
        check_offsets(offsets, symbols.len())?;
        let lengths = |first: usize| offsets[first..].windows(2).map(|ends| ends[1] - ends[0]);
        // The limit is a power of two, so the lengths are all below it if their union is.
        let all_short = lengths(0).fold(0, |any, length| any | length) < read::LONG_RECORD;
        let mut next = 0;
        while next < positions.len() {
            // The short records up to the next long one are read side by side.
            let end = match all_short {
                true => positions.len(),
                false => {
                    next + lengths(next).take_while(|&length| length < read::LONG_RECORD).count()
                }
            };
            if self.has_batches() && end - next >= LANE_COUNT {
                let (positions, offsets) = (&mut positions[next..end], &offsets[next..=end]);
                next += self.with_cache(offsets[positions.len()] - offsets[0], |cache| {
                    read::read_records(self, input, positions, offsets, symbols, cache)
                });
            }
            // What is left is the long record, and short ones that are too few to fill the lanes,
            // hold a fault, or have a deep code.
            for (record, position) in positions.iter_mut().enumerate().take(end + 1).skip(next) {
                let out = &mut symbols[offsets[record]..offsets[record + 1]];
                *position = self.read_record(record, input, *position, out)?;
            }
            next = end + 1;
        }
        Ok(())
    }

    /// Fills `out` from bit `position` of `input`, and returns the position after it. An error
    /// names the `record`.
    fn read_record(
        &self,
        record: usize,
        input: &[u8],
        position: u64,
        out: &mut [u32],
    ) -> Result<u64> {
        check_record_start(record, position, input.len())?;
        let mut lane = Lane { input, bit: position, out };
        unpack_plain(self, &mut lane).map_err(|error| {
            let text = match error.kind() {
                ErrorKind::Truncated => "record {} runs past the end of the input, at bit {}",
                _ => "in record {}, the bits at position {} match no codeword",
            };
            Error::new(error.kind(), text).with(record).with(lane.bit)
        })?;
        Ok(lane.bit)
    }

    /// Says why the records could not be written into `capacity` bytes. Unless a symbol has no
    /// codeword, it also sets every position, so that the caller learns the room needed.
    #[cold]
    fn find_encoding_fault(
        &self,
        symbols: &[u32],
        offsets: &[usize],
        capacity: usize,
        positions: &mut [u64],
    ) -> Error {
        let mut end = positions[0];
        for (record, bounds) in offsets.windows(2).enumerate() {
            for &symbol in &symbols[bounds[0]..bounds[1]] {
                let Ok(codeword) = self.codeword(symbol) else {
                    let text = "in record {}, symbol {} has no codeword";
                    return Error::new(ErrorKind::Symbol, text).with(record).with(symbol);
                };
                end += u64::from(codeword.length);
            }
            positions[record + 1] = end;
        }
        let fitting = positions[1..].partition_point(|&end| end.div_ceil(8) <= capacity as u64);
        let text = "the output is too small: it needs room for {}, and record {} does not fit";
        Error::new(ErrorKind::Capacity, text).with(end.div_ceil(8)).with(fitting)
    }
}

fn miscounted(text: &'static str, positions: &[u64], offsets: &[usize]) -> Error {
    Error::new(ErrorKind::Argument, text).with(positions.len()).with(offsets.len())
}

/// Refuses offsets that fall, or that pass the end of a buffer of this many `symbols`.
fn check_offsets(offsets: &[usize], symbols: usize) -> Result<()> {
    if let Some(record) = offsets.windows(2).position(|bounds| bounds[0] > bounds[1]) {
        let text = "the offsets of record {} fall, from {} to {}";
        let error = Error::new(ErrorKind::Argument, text).with(record);
        return Err(error.with(offsets[record]).with(offsets[record + 1]));
    }
    if let Some(&last) = offsets.last().filter(|&&last| last > symbols) {
        let record = offsets[1..].partition_point(|&end| end <= symbols);
        let end = offsets.get(record + 1).copied().unwrap_or(last);
        let text = "record {} ends at offset {}, past a buffer of {} symbols";
        return Err(Error::new(ErrorKind::Argument, text).with(record).with(end).with(symbols));
    }
    Ok(())
}

/// Refuses a `record` that starts past the end of a buffer of this many `bytes`.
fn check_record_start(record: usize, position: u64, bytes: usize) -> Result<()> {
    if position.div_ceil(8) > bytes as u64 {
        let text = "record {} starts at bit {}, past a buffer of {} bytes";
        return Err(Error::new(ErrorKind::Argument, text).with(record).with(position).with(bytes));
    }
    Ok(())
}
