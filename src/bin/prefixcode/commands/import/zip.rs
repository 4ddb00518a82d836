//! Walks the entries of a ZIP archive (PKWARE's APPNOTE, section 4.3) by their local headers, so
//! that a pipe serves as well as a file.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::Result;
use prefixcode::formats::deflate::Codes;

use super::blocks::{Search, Wrapper};
use super::source::{Source, little_endian};

const ENTRY: &[u8] = b"PK\x03\x04";
const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
const DIRECTORY_END: &[u8] = b"PK\x05\x06";
/// The signature of a data descriptor. That follows an entry's data and gives its sizes, if the
/// writer could not seek back to put them in the header.
const DESCRIPTOR: &[u8] = b"PK\x07\x08";

const STORED: u64 = 0;
const DEFLATE: u64 = 8;
/// Deflate64 has longer matches, under the same block headers.
const DEFLATE64: u64 = 9;

/// The first codes in the first entry that has any.
pub fn first_codes(source: &mut Source, search: &mut Search) -> Result<Option<Codes>> {
    while skip_to_entry(source)? {
        let header = source.take_array::<30>()?;
        let field = |offset: usize, size: usize| little_endian(&header[offset..offset + size]);
        let (is_encrypted, has_descriptor) = (field(6, 2) & 1 != 0, field(6, 2) & 8 != 0);
        let (method, name_size, extra_size) = (field(8, 2), field(26, 2), field(28, 2));
        source.skip(name_size)?;
        // The compressed size. All ones means that it is in the extra fields, as 64 bits.
        let size = match field(18, 4) {
            0xffff_ffff => zip64_size(source.peek(extra_size as usize)?).unwrap_or(0),
            size => size,
        };
        source.skip(extra_size)?;

        let start = source.offset();
        match method {
            _ if is_encrypted => search.passed_entry = Some("an entry is encrypted"),
            DEFLATE | DEFLATE64 if size > 0 || has_descriptor => {
                match search.stream(source, Wrapper::Certain)? {
                    Some(codes) => return Ok(Some(codes)),
                    None => continue,
                }
            }
            STORED | DEFLATE | DEFLATE64 => {}
            _ => search.passed_entry = Some("an entry is compressed by another method"),
        }
        if has_descriptor && size == 0 {
            skip_to_descriptor(source, start)?;
        } else {
            source.skip(size)?;
        }
    }
    Ok(None)
}

/// Moves to the next entry's header, and says whether there is one.
fn skip_to_entry(source: &mut Source) -> Result<bool> {
    loop {
        source.skip_to(b'P')?;
        match source.peek(4)? {
            ENTRY => return Ok(true),
            [] | DIRECTORY_ENTRY | DIRECTORY_END => return Ok(false),
            _ => source.skip(1)?,
        }
    }
}

/// Passes over data of unknown size that began at `start`. The data may be another archive, so the
/// descriptor that ends it is the one that gives the right size.
fn skip_to_descriptor(source: &mut Source, start: u64) -> Result<()> {
    loop {
        source.skip_to(b'P')?;
        let size = (source.offset() - start) as u32;
        let ahead = source.peek(12)?;
        if ahead.starts_with(DESCRIPTOR) && ahead.get(8..) == Some(&size.to_le_bytes()) {
            return source.skip(12);
        }
        source.skip(1)?;
    }
}

/// The compressed size in a header's extra fields. In field 1, it follows the uncompressed size.
fn zip64_size(mut extra: &[u8]) -> Option<u64> {
    loop {
        let header = extra.split_off(..4)?;
        let body = extra.split_off(..little_endian(&header[2..]) as usize)?;
        if little_endian(&header[..2]) == 1 {
            return body.get(8..16).map(little_endian);
        }
    }
}

/// Where the first entry is, if the file at `path` is an archive behind something else, as a
/// self-extracting one is. Like `unzip`, this finds it from the directory at the file's end.
pub fn first_entry_offset(path: &Path) -> Option<u64> {
    let file_size = path.metadata().ok().filter(|it| it.is_file())?.len();
    let mut file = File::open(path).ok()?;
    let mut read_at = |offset: u64, size: u64| {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(offset)).ok()?;
        file.by_ref().take(size).read_to_end(&mut bytes).ok().map(|_| bytes)
    };
    // The record that ends the directory has 22 bytes, and a comment of up to 65,535 after it.
    let tail_start = file_size.saturating_sub(22 + 0xffff);
    let tail = read_at(tail_start, file_size)?;
    let end = tail.windows(22).rposition(|record| record.starts_with(DIRECTORY_END))?;
    let (directory_size, claimed_offset) =
        (little_endian(&tail[end + 12..][..4]), little_endian(&tail[end + 16..][..4]));
    let directory = (tail_start + end as u64).checked_sub(directory_size)?;
    let entry = read_at(directory, 46).filter(|entry| entry.starts_with(DIRECTORY_ENTRY))?;
    // The archive's own offsets may or may not count what stands before it. The directory's true
    // offset less its claimed one is what they leave out. Its first entry gives the offset of that
    // entry's header at byte 42.
    Some(directory.checked_sub(claimed_offset)? + little_endian(entry.get(42..46)?))
}
