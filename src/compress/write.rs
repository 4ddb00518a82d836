//! Writes a whole compressed array: a segment at a time, and then the header.

use super::arena::{Arena, Buffers};
use super::block;
use super::dictionary::{self, Renumbering};
use super::element::ElementType;
use super::header::{ArrayHeader, BLOCK_VALUES, CHECKSUM_BYTES, SEGMENT_BLOCKS};
use super::kernel::cast::cast;
use super::output::{Output, SLACK};
use super::word::{Word, with_word};
use crate::error::{Error, Result};

/// Compresses the values of type `element` whose memory is `values`, and returns the size.
pub(super) fn write_array(element: ElementType, values: &[u8], out: &mut [u8]) -> Result<usize> {
    with_word!(element.size(), |W| write_words::<W>(element, cast(values), out))
}

fn write_words<W: Word>(element: ElementType, values: &[W], out: &mut [u8]) -> Result<usize> {
    let signed = element.is_signed();
    let mut buffers = Buffers::default();
    let arena = &mut buffers.arena();
    let start = |has_dictionaries| ArrayHeader::new(element, values.len() as u64, has_dictionaries);
    let segment_values = SEGMENT_BLOCKS * BLOCK_VALUES;
    let mut parts = PartWriter::new(start(values.len() > segment_values), out);

    for segment in values.chunks(segment_values) {
        if let Some(renumbering) = dictionary::choose(segment, signed)? {
            if !parts.header.has_dictionaries {
                // Only an array of one segment starts without parts for dictionaries, so nothing
                // has been written yet that starting again would lose.
                parts = PartWriter::new(start(true), parts.out);
            }
            // The dictionary was chosen from estimates. If the segment turns out larger than its
            // raw values after all, it is written again without one. That keeps the promise of
            // `compress_bound`, since a block without a dictionary grows by only a few bytes.
            let before = (parts.size, parts.written);
            parts.add_segment(segment, signed, Some(&renumbering), arena)?;
            if parts.size - before.0 <= size_of_val(segment) {
                continue;
            }
            (parts.size, parts.written) = before;
        }
        parts.add_segment(segment, signed, None, arena)?;
    }
    parts.finish()
}

/// Appends parts to the caller's buffer. Once that is full, it only counts their sizes.
struct PartWriter<'a> {
    header: ArrayHeader,
    out: &'a mut [u8],
    /// The bytes so far, with the header and the whole index.
    size: usize,
    /// The number of parts so far.
    written: u64,
}

impl<'a> PartWriter<'a> {
    fn new(header: ArrayHeader, out: &'a mut [u8]) -> Self {
        Self { size: header.parts_start() as usize, header, out, written: 0 }
    }

    fn add_segment<W: Word>(
        &mut self,
        segment: &[W],
        signed: bool,
        renumbering: Option<&Renumbering<W>>,
        arena: &mut Arena,
    ) -> Result<()> {
        if let Some(renumbering) = renumbering {
            let write = |out: &mut Output, arena: &mut Arena| renumbering.write(signed, out, arena);
            self.add(renumbering.most_bytes(), arena, write)?;
        } else if self.header.has_dictionaries {
            self.end_part();
        }
        for (index, values) in segment.chunks(BLOCK_VALUES).enumerate() {
            let renumbering = renumbering.filter(|renumbering| renumbering.serves(index));
            self.add(
                block::most_bytes::<W>(values.len()),
                arena,
                |out, arena| match renumbering {
                    Some(renumbering) => renumbering.write_block(values, signed, out, arena),
                    None => block::encode(values, signed, out, arena),
                },
            )?;
        }
        Ok(())
    }

    /// Adds a part whose body `write` makes, in at most `most_bytes`. Where the caller's buffer may
    /// be too small for that, the part is made in working memory and copied if it fits.
    fn add(
        &mut self,
        most_bytes: usize,
        arena: &mut Arena,
        write: impl FnOnce(&mut Output, &mut Arena) -> Result<()>,
    ) -> Result<()> {
        let write_part = |buffer: &mut [u8], arena: &mut Arena| -> Result<usize> {
            let mut body = Output::new(buffer);
            write(&mut body, arena)?;
            let size = body.size;
            let checksum = self.header.checksum(self.written, &buffer[..size]);
            buffer[size..][..CHECKSUM_BYTES].copy_from_slice(&checksum);
            Ok(size + CHECKSUM_BYTES)
        };
        let rest = self.out.get_mut(self.size..).unwrap_or_default();
        self.size += if rest.len() >= most_bytes + SLACK {
            write_part(rest, arena)?
        } else {
            let (buffer, mut arena) = arena.take(most_bytes + SLACK)?;
            let size = write_part(buffer, &mut arena)?;
            if let Some(place) = rest.get_mut(..size) {
                place.copy_from_slice(&buffer[..size]);
            }
            size
        };
        self.end_part();
        Ok(())
    }

    fn end_part(&mut self) {
        let entry = self.header.index_entry(self.written);
        if let Some(entry) = entry.and_then(|entry| self.out.get_mut(entry)) {
            entry.copy_from_slice(&(self.size as u64).to_le_bytes()[..entry.len()]);
        }
        self.written += 1;
    }

    fn finish(mut self) -> Result<usize> {
        if self.size > self.out.len() {
            return Err(Error::capacity(self.size));
        }
        self.header.size = self.size as u64;
        let header_size = self.header.index_start();
        self.out[..header_size].copy_from_slice(&self.header.to_bytes()[..header_size]);
        Ok(self.size)
    }
}
