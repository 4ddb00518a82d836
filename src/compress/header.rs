//! The header of a compressed array, and where its parts lie.
//!
//! After the header comes an index of where each *part* ends, and then the parts. A part is a block
//! of values or the dictionary of a segment, followed by its checksum.

use std::ops::Range;

use super::element::ElementType;
use super::input::little_endian;
use crate::error::{Error, ErrorKind, Result};
use crate::stored::envelope::{BodyReader, corrupt, varint};

/// The values in every block but the last.
pub(super) const BLOCK_VALUES: usize = 1 << 16;

/// The blocks that can share a dictionary.
pub(super) const SEGMENT_BLOCKS: usize = 128;

pub(super) const CHECKSUM_BYTES: usize = 4;

const MAGIC: [u8; 2] = [0xC5, b'A'];
const VERSION: u8 = 1;
const HAS_DICTIONARIES: u8 = 1 << 3;
const HEADER_CHECK_BYTES: usize = 2;
const MOST_HEADER_BYTES: usize = 23;

/// No array has more values, which keeps every size and offset below 2^64.
const MOST_VALUES: u64 = 1 << 60;

/// The types, in the order of their numbers in the header.
const TYPES: [ElementType; 8] = {
    use ElementType::{I8, I16, I32, I64, U8, U16, U32, U64};
    [U8, U16, U32, U64, I8, I16, I32, I64]
};

pub(super) struct ArrayHeader {
    pub(super) element: ElementType,
    pub(super) count: u64,
    /// Whether each segment begins with a part for its dictionary, which may be empty.
    pub(super) has_dictionaries: bool,
    /// The size of the whole compressed array, in bytes.
    pub(super) size: u64,
    /// The *lead* is the header before its size field: the magic, the flags and the count.
    lead: [u8; MOST_HEADER_BYTES],
    lead_size: usize,
    lead_checksum: u32,
}

impl ArrayHeader {
    /// A header whose size is not known yet.
    pub(super) fn new(element: ElementType, count: u64, has_dictionaries: bool) -> Self {
        let number = element.size().ilog2() as u8 | u8::from(element.is_signed()) << 2;
        let flags = VERSION << 4 | if has_dictionaries { HAS_DICTIONARIES } else { 0 } | number;
        let (count_bytes, count_size) = varint(count);
        let mut lead = [0; MOST_HEADER_BYTES];
        lead[..3].copy_from_slice(&[MAGIC[0], MAGIC[1], flags]);
        lead[3..][..count_bytes.len()].copy_from_slice(&count_bytes);
        let lead_size = 3 + count_size;
        let lead_checksum = crc32fast::hash(&lead[..lead_size]);
        Self { element, count, has_dictionaries, size: 0, lead, lead_size, lead_checksum }
    }

    /// Reads and checks the header at the start of `input`, which need not hold any more than that.
    pub(super) fn read(input: &[u8]) -> Result<Self> {
        let cut = || {
            let text = "the compressed array ends within its header, after {} bytes";
            Error::new(ErrorKind::Truncated, text).with(input.len())
        };
        if input.iter().zip(MAGIC).any(|(&found, expected)| found != expected) {
            return Err(corrupt("this is not a compressed array: it lacks the magic bytes"));
        }
        let (&[.., flags], rest) = input.split_first_chunk::<3>().ok_or_else(cut)?;
        if flags >> 4 > VERSION {
            let text =
                "the compressed array has format version {}, but this library reads up to {}";
            return Err(Error::new(ErrorKind::Unsupported, text).with(flags >> 4).with(VERSION));
        }
        if flags >> 4 == 0 {
            return Err(corrupt("the compressed array has format version 0"));
        }
        if rest.len() < 10 && rest.iter().all(|&byte| byte >= 0x80) {
            return Err(cut());
        }
        let count = BodyReader::new(rest).varint()?;
        if count > MOST_VALUES {
            return Err(corrupt("the compressed array claims {} values").with(count));
        }
        let element = TYPES[usize::from(flags & 7)];
        let mut header = Self::new(element, count, flags & HAS_DICTIONARIES != 0);
        let stored = input.get(..header.index_start()).ok_or_else(cut)?;
        header.size = little_endian(&stored[header.lead_size..][..header.offset_bytes()]);
        if header.to_bytes()[..stored.len()] != *stored {
            return Err(corrupt("the header of the compressed array is damaged"));
        }
        // A block has at least one byte before its checksum.
        let least = header.parts_start() + header.blocks() * (1 + CHECKSUM_BYTES as u64);
        if header.size < least || (count == 0 && header.size > least) {
            let text = "a compressed array of {} bytes cannot hold {} values";
            return Err(corrupt(text).with(header.size).with(count));
        }
        Ok(header)
    }

    /// As [`ArrayHeader::read`], and checks that `input` is exactly the array.
    pub(super) fn read_whole(input: &[u8]) -> Result<Self> {
        let header = Self::read(input)?;
        match (input.len() as u64).checked_sub(header.size) {
            Some(0) => Ok(header),
            Some(extra) => Err(corrupt("{} bytes follow the compressed array").with(extra)),
            None => {
                let text = "the compressed array ends early, after {} of its {} bytes";
                Err(Error::new(ErrorKind::Truncated, text).with(input.len()).with(header.size))
            }
        }
    }

    /// The header is the first [`ArrayHeader::index_start`] of these bytes.
    pub(super) fn to_bytes(&self) -> [u8; MOST_HEADER_BYTES] {
        let mut bytes = self.lead;
        bytes[self.lead_size..][..8].copy_from_slice(&self.size.to_le_bytes());
        let checked = self.lead_size + self.offset_bytes();
        let check = continue_crc(self.lead_checksum, &bytes[self.lead_size..checked]) as u16;
        bytes[checked..][..HEADER_CHECK_BYTES].copy_from_slice(&check.to_le_bytes());
        bytes
    }

    pub(super) fn count_in_memory(&self) -> Result<usize> {
        let text = "an array of {} values does not fit in this machine's address space";
        usize::try_from(self.count).map_err(|_| Error::new(ErrorKind::Limit, text).with(self.count))
    }

    /// The bytes of the size field and of each entry of the index. The type of the values plays no
    /// part in this, so that the same values take the same room in a wider type.
    fn offset_bytes(&self) -> usize {
        (9 * self.count + 64).ilog2() as usize / 8 + 1
    }

    pub(super) fn blocks(&self) -> u64 {
        self.count.div_ceil(BLOCK_VALUES as u64)
    }

    pub(super) fn parts(&self) -> u64 {
        self.blocks().checked_sub(1).map_or(0, |last| self.part_of_block(last) + 1)
    }

    /// The number of the part that holds `block`. A dictionary's part comes just before the first
    /// block of its segment.
    pub(super) fn part_of_block(&self, block: u64) -> u64 {
        block + u64::from(self.has_dictionaries) * (block / SEGMENT_BLOCKS as u64 + 1)
    }

    pub(super) fn index_start(&self) -> usize {
        self.lead_size + self.offset_bytes() + HEADER_CHECK_BYTES
    }

    /// The last part ends with the array, so it has no entry in the index.
    pub(super) fn parts_start(&self) -> u64 {
        self.index_start() as u64 + self.parts().saturating_sub(1) * self.offset_bytes() as u64
    }

    /// The bytes of the index that say where `part` ends, or `None` for the last part.
    pub(super) fn index_entry(&self, part: u64) -> Option<Range<usize>> {
        let start = self.index_start() + part as usize * self.offset_bytes();
        (part + 1 < self.parts()).then(|| start..start + self.offset_bytes())
    }

    /// The checksum of a part. It also depends on the header and on the part's number, so that a
    /// part is refused in any other place.
    pub(super) fn checksum(&self, part: u64, body: &[u8]) -> [u8; CHECKSUM_BYTES] {
        continue_crc(self.lead_checksum ^ part as u32, body).to_le_bytes()
    }

    /// The body of `part` of the whole array `input`, once its checksum agrees. An empty part has
    /// no checksum, and gives an empty body.
    pub(super) fn checked_body<'a>(&self, input: &'a [u8], part: u64) -> Result<&'a [u8]> {
        let end_of =
            |part| self.index_entry(part).map_or(self.size, |entry| little_endian(&input[entry]));
        let (start, end) = (part.checked_sub(1).map_or(self.parts_start(), end_of), end_of(part));
        if start < self.parts_start() || start > end || end > self.size {
            return Err(
                corrupt("the index of the compressed array is damaged at entry {}").with(part)
            );
        }
        match input[start as usize..end as usize].split_last_chunk() {
            None if start == end => Ok(&[]),
            Some((body, &checksum)) if checksum == self.checksum(part, body) => Ok(body),
            _ => {
                let text = "the compressed array is damaged: bytes {} to {} fail their checksum";
                Err(corrupt(text).with(start).with(end - 1))
            }
        }
    }
}

fn continue_crc(so_far: u32, bytes: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new_with_initial(so_far);
    hasher.update(bytes);
    hasher.finalize()
}
