//! A frame's header. `docs/formats.md` specifies the whole layout.
//!
//! | Offset | Bytes | Field (numbers are little-endian) |
//! |---|---|---|
//! | 0 | 2 | magic: `C5 46` |
//! | 2 | 1 | version: 1 |
//! | 3 | 1 | lanes, 1 to 255 |
//! | 4 | 6 | symbols |
//! | 10 | 6 | the whole frame's size in bytes |
//! | 16 | 8 | the code's fingerprint |
//! | 24 | 4 | CRC-32 of the bytes above |

use crate::error::{Error, ErrorKind, Result};

const MAGIC: [u8; 2] = [0xC5, 0x46];
const VERSION: u8 = 1;

/// The bytes of a count or a size.
pub(super) const NUMBER_SIZE: usize = 6;
pub(super) const CHECKSUM_SIZE: usize = 4;

pub(super) fn read_number(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub(super) fn write_number(number: u64, out: &mut [u8]) {
    out.copy_from_slice(&number.to_le_bytes()[..out.len()]);
}

/// Puts the checksum of the rest of `bytes` at their end.
pub(super) fn seal(bytes: &mut [u8]) {
    let (body, checksum) = bytes.split_at_mut(bytes.len() - CHECKSUM_SIZE);
    write_number(crc32fast::hash(body).into(), checksum);
}

pub(super) fn is_sealed(bytes: &[u8]) -> bool {
    let (body, checksum) = bytes.split_at(bytes.len() - CHECKSUM_SIZE);
    read_number(checksum) == crc32fast::hash(body).into()
}

/// The bytes of a frame of this many `lanes` that are not codewords.
pub(super) const fn overhead(lanes: usize) -> usize {
    FrameInfo::HEADER_SIZE + NUMBER_SIZE * (lanes - 1) + CHECKSUM_SIZE
}

/// What a frame says of itself: enough to fetch the rest of it and to make room for its symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameInfo {
    /// The whole frame's size in bytes.
    pub size: usize,
    /// How many symbols it holds: never more than 8 for each byte of `size`.
    pub count: usize,
}

impl FrameInfo {
    /// The bytes at the start of a frame that [`FrameInfo::read`] needs.
    pub const HEADER_SIZE: usize = 28;

    /// Reads and checks the header of the frame at the start of `input`.
    ///
    /// # Errors
    /// [`ErrorKind::Truncated`] for less than a header, [`ErrorKind::Unsupported`] for a newer
    /// version, and [`ErrorKind::Corrupt`] for anything else that is no header.
    pub fn read(input: &[u8]) -> Result<Self> {
        FrameHeader::read(input).map(|header| header.info)
    }
}

pub(super) struct FrameHeader {
    pub(super) info: FrameInfo,
    pub(super) lanes: usize,
    pub(super) fingerprint: u64,
}

impl FrameHeader {
    pub(super) fn write(&self, frame: &mut [u8]) {
        let header = &mut frame[..FrameInfo::HEADER_SIZE];
        header[..4].copy_from_slice(&[MAGIC[0], MAGIC[1], VERSION, self.lanes as u8]);
        write_number(self.info.count as u64, &mut header[4..10]);
        write_number(self.info.size as u64, &mut header[10..16]);
        write_number(self.fingerprint, &mut header[16..24]);
        seal(header);
    }

    pub(super) fn read(input: &[u8]) -> Result<Self> {
        let corrupt = |text| Err(Error::new(ErrorKind::Corrupt, text));
        if input.iter().zip(MAGIC).any(|(&byte, magic)| byte != magic) {
            return corrupt("this is not a frame: it lacks the magic bytes");
        }
        if let Some(&version) = input.get(2).filter(|&&version| version > VERSION) {
            let text = "the frame has version {}, but this library reads up to version {}";
            return Err(Error::new(ErrorKind::Unsupported, text).with(version).with(VERSION));
        }
        let Some(header) = input.get(..FrameInfo::HEADER_SIZE) else {
            let text = "the frame is cut short within its header, after {} bytes";
            return Err(Error::new(ErrorKind::Truncated, text).with(input.len()));
        };
        if !is_sealed(header) {
            return corrupt("the frame is damaged: its header fails its checksum");
        }
        let (lanes, count) = (usize::from(header[3]), read_number(&header[4..10]));
        let size = read_number(&header[10..16]);
        if header[2] == 0 || lanes == 0 || size < overhead(lanes) as u64 + count.div_ceil(8) {
            return corrupt("the frame's header describes no possible frame");
        }
        let (Ok(size), Ok(count)) = (size.try_into(), count.try_into()) else {
            return Err(Error::new(ErrorKind::Limit, "the frame is too large for this machine"));
        };
        Ok(Self {
            info: FrameInfo { size, count },
            lanes,
            fingerprint: read_number(&header[16..24]),
        })
    }
}
