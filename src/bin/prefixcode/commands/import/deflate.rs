//! Finds the DEFLATE streams in a file: raw, zlib (RFC 1950), gzip (RFC 1952), PNG or ZIP.

use std::io::{self, Read};

use anyhow::{Context, Result, bail};
use prefixcode::formats::deflate::{self, Codes};

use super::blocks::{Search, Wrapper};
use super::source::{Source, little_endian};
use super::zip;
use crate::text::FileKind;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";

/// The codes of the first block that has any, in a file of this `kind`, or in a bare stream.
pub fn first_codes(source: &mut Source, kind: Option<FileKind>) -> Result<Codes> {
    let mut search = Search::default();
    let found = match kind {
        Some(FileKind::Gzip) => in_gzip(source, &mut search)?,
        Some(FileKind::Png) => in_png(source, &mut search)?,
        Some(FileKind::Zip) => zip::first_codes(source, &mut search)?,
        _ => {
            in_zlib_or_raw(source, &mut search).map_err(|error| match error.is::<io::Error>() {
                true => error,
                false => {
                    error.context("is not gzip, PNG or ZIP, nor a sound zlib or DEFLATE stream")
                }
            })?
        }
    };
    match (found, search.passed_entry) {
        (Some(codes), _) => Ok(codes),
        (None, Some(reason)) => bail!("has no DEFLATE codes that can be read: {reason}"),
        (None, None) if search.passed_fixed_block => Ok(deflate::fixed()?),
        (None, None) => bail!("has no codes: all of its data is stored as it is"),
    }
}

fn in_zlib_or_raw(source: &mut Source, search: &mut Search) -> Result<Option<Codes>> {
    // A raw stream is not mistaken for zlib: it would start with a stored block that has a one in
    // its padding, which encoders do not write.
    let (header_size, wrapper) = match *source.peek(2)? {
        [method, flags] if method & 0x8f == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 => {
            let names_dictionary = flags & 0x20 != 0;
            let (header_size, dictionary_size) =
                if names_dictionary { (6, 1 << 15) } else { (2, 0) };
            (header_size, Wrapper::Zlib { dictionary_size })
        }
        _ => (0, Wrapper::None),
    };
    source.skip(header_size)?;
    search.stream(source, wrapper)
}

/// A gzip file is a series of members, each a header, a stream and a trailer of eight bytes.
fn in_gzip(source: &mut Source, search: &mut Search) -> Result<Option<Codes>> {
    while source.starts_with(GZIP_MAGIC)? {
        let flags = source.take_array::<10>()?[3];
        let [has_checksum, has_extra, has_name, has_comment] =
            [1, 2, 3, 4].map(|bit| flags >> bit & 1 == 1);
        if has_extra {
            let size = little_endian(&source.take_array::<2>()?);
            source.skip(size)?;
        }
        for _ in 0..u8::from(has_name) + u8::from(has_comment) {
            source.skip_to(0)?;
            source.skip(1)?;
        }
        source.skip(if has_checksum { 2 } else { 0 })?;
        if let Some(codes) = search.stream(source, Wrapper::Certain)? {
            return Ok(Some(codes));
        }
        let trailer = source.peek(8)?.len();
        source.skip(trailer as u64)?;
        // Tapes and block devices pad a member with zeros.
        while source.starts_with(&[0])? {
            source.skip(1)?;
        }
    }
    Ok(None)
}

fn in_png(source: &mut Source, search: &mut Search) -> Result<Option<Codes>> {
    source.skip(8)?;
    // Apple's variant of PNG, which opens with the chunk `CgBI`, has no zlib header.
    let is_raw = source.peek(8)?.ends_with(b"CgBI");
    let mut chunks = ImageData { file: source, unread: 0, checksum_size: 0 };
    let mut stream = Source::new(&mut chunks);
    stream.skip(if is_raw { 0 } else { 2 }).context("has no image data")?;
    search.stream(&mut stream, Wrapper::Certain)
}

/// The contents of a PNG's `IDAT` chunks, end to end. A chunk may end at any byte of the stream.
struct ImageData<'a, 'b> {
    file: &'a mut Source<'b>,
    /// How much is left of the current `IDAT` chunk.
    unread: u64,
    /// The size of the checksum that closes the current chunk: 0 before the first.
    checksum_size: u64,
}

impl ImageData<'_, '_> {
    /// Moves to the next `IDAT` chunk that holds anything.
    fn next_chunk(&mut self) -> Result<()> {
        while self.unread == 0 {
            self.file.skip(std::mem::replace(&mut self.checksum_size, 4))?;
            let size = u32::from_be_bytes(self.file.take_array()?).into();
            match &self.file.take_array()? {
                b"IDAT" => self.unread = size,
                _ => self.file.skip(size)?,
            }
        }
        Ok(())
    }
}

impl Read for ImageData<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if let Err(error) = self.next_chunk() {
            // Any error but the system's means that the file has ended, and so has the stream.
            return error.downcast::<io::Error>().map_or(Ok(0), Err);
        }
        let size = self.file.by_ref().take(self.unread).read(out)?;
        self.unread -= size as u64;
        Ok(size)
    }
}
