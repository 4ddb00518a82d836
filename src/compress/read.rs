//! Reads a range of values from the blocks that hold it.

use super::arena::{Arena, Buffers};
use super::header::{ArrayHeader, BLOCK_VALUES, SEGMENT_BLOCKS};
use super::kernel::cast::cast_mut;
use super::word::{Word, with_word};
use super::{block, dictionary};
use crate::error::Result;
use crate::stored::envelope::{BodyReader, corrupt};

/// Fills `values`, the memory of values of the array's type, from position `start` on. The caller
/// has checked that `input` is the whole array and that the range lies within it.
pub(super) fn read_values(
    header: &ArrayHeader,
    input: &[u8],
    start: u64,
    values: &mut [u8],
) -> Result<()> {
    with_word!(header.element.size(), |W| read_words::<W>(header, input, start, cast_mut(values)))
}

fn read_words<W: Word>(
    header: &ArrayHeader,
    input: &[u8],
    start: u64,
    mut values: &mut [W],
) -> Result<()> {
    let mut buffers = Buffers::default();
    let arena = &mut buffers.arena();
    let reads_all = values.len() as u64 == header.count;
    let mut blocks =
        BlockReader { header, input, reads_all, segment: None, dictionary: Vec::new() };
    let mut block = start / BLOCK_VALUES as u64;
    let mut skipped = (start % BLOCK_VALUES as u64) as usize;
    while !values.is_empty() {
        let held = (header.count - block * BLOCK_VALUES as u64).min(BLOCK_VALUES as u64) as usize;
        let wanted;
        (wanted, values) = values.split_at_mut(values.len().min(held - skipped));
        if wanted.len() == held {
            blocks.read(block, wanted, arena)?;
        } else {
            let (whole, mut arena) = arena.take(held)?;
            blocks.read(block, whole, &mut arena)?;
            wanted.copy_from_slice(&whole[skipped..][..wanted.len()]);
        }
        (block, skipped) = (block + 1, 0);
    }
    Ok(())
}

/// Reads blocks, and keeps the dictionary that the last one used.
struct BlockReader<'a, W> {
    header: &'a ArrayHeader,
    input: &'a [u8],
    /// When the whole array is read, even a dictionary that no block uses is checked.
    reads_all: bool,
    /// The segment that `dictionary` belongs to.
    segment: Option<u64>,
    dictionary: Vec<W>,
}

impl<W: Word> BlockReader<'_, W> {
    fn read(&mut self, block: u64, values: &mut [W], arena: &mut Arena) -> Result<()> {
        let body = self.header.checked_body(self.input, self.header.part_of_block(block))?;
        let segment = block / SEGMENT_BLOCKS as u64;
        let needed = self.header.has_dictionaries && (self.reads_all || block::holds_ranks(body));
        if needed && self.segment != Some(segment) {
            self.load_dictionary(segment, arena)?;
        }
        let mut reader = BodyReader::new(body);
        block::decode(&mut reader, &self.dictionary, values, arena)?;
        reader.finish()
    }

    fn load_dictionary(&mut self, segment: u64, arena: &mut Arena) -> Result<()> {
        let first_block = segment * SEGMENT_BLOCKS as u64;
        let body =
            self.header.checked_body(self.input, self.header.part_of_block(first_block) - 1)?;
        (self.segment, self.dictionary) = (Some(segment), Vec::new());
        if body.is_empty() {
            return Ok(());
        }
        let mut reader = BodyReader::new(body);
        let entries = reader.varint()?;
        // An entry serves at least one value of its segment, and such a value takes at least a bit.
        // So a forged count buys no more memory or time than the input pays for.
        let values = self.header.count - first_block * BLOCK_VALUES as u64;
        let most = values.min((SEGMENT_BLOCKS * BLOCK_VALUES) as u64).min(8 * self.header.size);
        if entries == 0 || entries > most {
            return Err(
                corrupt("a dictionary of the compressed array claims {} entries").with(entries)
            );
        }
        self.dictionary = dictionary::read(&mut reader, entries as usize, arena)?;
        reader.finish()
    }
}
