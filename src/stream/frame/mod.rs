//! Frames: counted, checksummed, split into lanes for speed, and independent of each other.
//!
//! After the header come the sizes of all lanes but the last, 6 bytes each; the lanes; and a CRC-32
//! of everything before it. Each lane is a plain stream, first bit lowest whatever the code's bit
//! order, of the next `ceil(symbols / lanes)` symbols or as many as are left. A reader takes any
//! number of lanes, so the writer's choice is free to change.

mod header;

pub use header::FrameInfo;
use header::{
    CHECKSUM_SIZE, FrameHeader, NUMBER_SIZE, is_sealed, overhead, read_number, seal, write_number,
};

use super::bytes::unpack_bytes;
use super::pack::{FULL, pack_whole, packed_size};
use super::unpack::{Lane, unpack};
use super::{Progress, Symbol};
use crate::bits::{BitOrder, LANE_COUNT};
use crate::code::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::schemes::CallCache;

const ORDER: BitOrder = BitOrder::LsbFirst;

/// The most symbols in a frame, which keeps its size within 6 bytes.
const MAX_COUNT: u64 = 1 << 44;

/// A frame of fewer symbols has one lane: more would cost bytes and gain little.
const LEAST_FOR_LANES: usize = 512;

fn lanes_for(count: usize) -> usize {
    if count < LEAST_FOR_LANES { 1 } else { LANE_COUNT }
}

/// The symbols of each lane but the last ones.
fn share(count: usize, lanes: usize) -> usize {
    count.div_ceil(lanes).max(1)
}

impl Code {
    /// The most bytes that [`Code::encode_frame`] needs for `count` symbols.
    pub fn frame_bound(&self, count: usize) -> usize {
        let lanes = lanes_for(count);
        self.encode_bound(count).saturating_add(overhead(lanes) + lanes - 1)
    }

    /// Writes `symbols` as a frame at the front of `out`, and returns its size. The rest of `out`
    /// may be overwritten. The frame is the same whichever type holds the symbols.
    ///
    /// # Errors
    /// As for [`Code::encode`].
    pub fn encode_frame<S: Symbol>(&self, symbols: &[S], out: &mut [u8]) -> Result<usize> {
        if symbols.len() as u64 > MAX_COUNT {
            let text = "a frame may have {} symbols, not {}";
            return Err(Error::new(ErrorKind::Limit, text).with(MAX_COUNT).with(symbols.len()));
        }
        let lanes = lanes_for(symbols.len());
        match self.with_cache(symbols.len(), |cache| self.write_frame(symbols, lanes, cache, out)) {
            Err(error) if error.kind() == ErrorKind::Capacity => {
                let mut parts = symbols.chunks(share(symbols.len(), lanes));
                let add = |size: usize, part| Ok(size.saturating_add(packed_size(self, part)?));
                Err(parts
                    .try_fold(overhead(lanes), add)
                    .map_or_else(|fault| fault, Error::capacity))
            }
            result => result,
        }
    }

    /// Decodes the frame at the start of `input` into the front of `symbols`.
    ///
    /// Any scheme that holds the same codewords reads the frame, in either bit order.
    ///
    /// # Errors
    /// - [`ErrorKind::Truncated`] if the frame is cut short.
    /// - [`ErrorKind::Corrupt`] if it is damaged or belongs to another code.
    /// - [`ErrorKind::Unsupported`] if it has a newer version.
    /// - [`ErrorKind::Capacity`] if `symbols` is too short; [`Error::needed`] gives the count.
    /// - [`ErrorKind::Argument`] if a symbol is too large for `S`.
    pub fn decode_frame<S: Symbol>(&self, input: &[u8], symbols: &mut [S]) -> Result<Progress> {
        let FrameHeader { info: FrameInfo { size, count }, lanes, fingerprint } =
            FrameHeader::read(input)?;
        let frame = input.get(..size).ok_or_else(|| {
            let text = "the frame is cut short: {} of its {} bytes are here";
            Error::new(ErrorKind::Truncated, text).with(input.len()).with(size)
        })?;
        if !is_sealed(frame) {
            return Err(Error::new(
                ErrorKind::Corrupt,
                "the frame is damaged: it fails its checksum",
            ));
        }
        if fingerprint != self.fingerprint() {
            return Err(Error::new(ErrorKind::Corrupt, "the frame belongs to another code"));
        }
        let symbols = symbols.get_mut(..count).ok_or_else(|| Error::capacity(count))?;
        self.read_lanes(&frame[FrameInfo::HEADER_SIZE..size - CHECKSUM_SIZE], lanes, symbols)?;
        Ok(Progress { consumed: size, produced: count })
    }

    fn write_frame<S: Symbol>(
        &self,
        symbols: &[S],
        lanes: usize,
        cache: &mut CallCache<'_>,
        out: &mut [u8],
    ) -> Result<usize> {
        let mut parts = symbols.chunks(share(symbols.len(), lanes));
        let mut end = overhead(lanes) - CHECKSUM_SIZE;
        for lane in 0..lanes {
            let room = out.get_mut(end..).ok_or(FULL)?;
            let size =
                pack_whole(self, parts.next().unwrap_or_default(), cache, ORDER, room)?.div_ceil(8);
            if lane + 1 < lanes {
                let entry = FrameInfo::HEADER_SIZE + lane * NUMBER_SIZE;
                write_number(size, &mut out[entry..][..NUMBER_SIZE]);
            }
            end += size as usize;
        }
        let frame = out.get_mut(..end + CHECKSUM_SIZE).ok_or(FULL)?;
        let info = FrameInfo { size: frame.len(), count: symbols.len() };
        FrameHeader { info, lanes, fingerprint: self.fingerprint() }.write(frame);
        seal(frame);
        Ok(frame.len())
    }

    /// Fills `symbols` from the `body` of a frame: its lanes' sizes, then its lanes.
    fn read_lanes<S: Symbol>(&self, body: &[u8], lanes: usize, symbols: &mut [S]) -> Result<()> {
        let misfit = || Error::new(ErrorKind::Corrupt, "the frame's lanes do not fit their sizes");
        let (sizes, mut payload) = body.split_at(NUMBER_SIZE * (lanes - 1));
        let mut sizes = sizes.chunks(NUMBER_SIZE).map(read_number);
        let mut parts = symbols.chunks_mut(share(symbols.len(), lanes));
        for first in (0..lanes).step_by(LANE_COUNT) {
            let mut group: [_; LANE_COUNT] = std::array::from_fn(|_| Lane::default());
            let group = &mut group[..LANE_COUNT.min(lanes - first)];
            for lane in &mut *group {
                let size = sizes.next().map_or(Ok(payload.len()), usize::try_from);
                let input =
                    size.ok().and_then(|size| payload.split_off(..size)).ok_or_else(misfit)?;
                *lane = Lane { input, bit: 0, out: parts.next().unwrap_or_default() };
            }
            unpack_bytes(self, group);
            unpack(self, ORDER, group).map_err(|error| match error.kind() {
                ErrorKind::Truncated => misfit(),
                _ => error,
            })?;
            if !group.iter().all(Lane::is_at_padding) {
                return Err(misfit());
            }
        }
        Ok(())
    }
}
