//! Finds the first Huffman tree description in zstd frames or in a dictionary (RFC 8878).

use anyhow::{Context, Result, bail};
use prefixcode::Code;
use prefixcode::formats::zstd;

use super::source::{Source, little_endian};
use crate::text::FileKind;

/// No description is longer than this.
const DESCRIPTION_BOUND: usize = 128;

const RUN_BLOCK: u64 = 1;
const COMPRESSED_BLOCK: u64 = 2;
/// The type of a literals section that starts with a description.
const LITERALS_WITH_TREE: u8 = 2;
/// The type of a literals section that uses the description before it, or the dictionary's.
const LITERALS_WITHOUT_TREE: u8 = 3;

/// The first table in a file of this `kind`, or else the description that the file starts with.
pub fn first_table(source: &mut Source, kind: Option<FileKind>) -> Result<Code> {
    match kind {
        // A dictionary's table follows its magic number and its id.
        Some(FileKind::ZstdDictionary) => source.skip(8)?,
        Some(FileKind::Zstd) => skip_to_description(source)?,
        _ => {
            let table = zstd::import(source.peek(DESCRIPTION_BOUND)?);
            return Ok(table.context("is not a zstd file, dictionary or tree description")?.0);
        }
    }
    Ok(zstd::import(source.peek(DESCRIPTION_BOUND)?)?.0)
}

/// Moves through the frames of a file to the first description in any of them.
fn skip_to_description(source: &mut Source) -> Result<()> {
    let mut uses_dictionary = false;
    loop {
        match *source.peek(4)? {
            [0x50..=0x5f, 0x2a, 0x4d, 0x18] => {
                let skippable = source.take_array::<8>()?;
                source.skip(little_endian(&skippable[4..]))?;
            }
            [0x28, 0xb5, 0x2f, 0xfd] => {
                if search_frame(source, &mut uses_dictionary)? {
                    return Ok(());
                }
            }
            _ if uses_dictionary => bail!("its Huffman table is in its dictionary; import that"),
            [] => bail!("none of its blocks has a Huffman table"),
            _ => {
                let offset = source.offset();
                let rest = FileKind::of(source.peek(512)?).map_or("no zstd frame", FileKind::name);
                bail!("has no Huffman table before byte {offset}, and what follows is {rest}");
            }
        }
    }
}

/// Moves to the frame's first description and gives true, or to the frame's end and gives false.
fn search_frame(source: &mut Source, uses_dictionary: &mut bool) -> Result<bool> {
    let descriptor = source.take_array::<5>()?[4];
    let single_segment = u64::from(descriptor >> 5 & 1);
    let dictionary_id_size = [0, 1, 2, 4][usize::from(descriptor & 3)];
    let content_size_size = [single_segment, 2, 4, 8][usize::from(descriptor >> 6)];
    source.skip((1 - single_segment) + dictionary_id_size + content_size_size)?;
    loop {
        let header = little_endian(&source.take_array::<3>()?);
        let (is_last, block_type, size) = (header & 1 == 1, header >> 1 & 3, header >> 3);
        if let (COMPRESSED_BLOCK, 1.., &[literals]) = (block_type, size, source.peek(1)?) {
            if literals & 3 == LITERALS_WITH_TREE {
                let literals_header_size = [3, 3, 4, 5][usize::from(literals >> 2 & 3)];
                return source.skip(literals_header_size).map(|()| true);
            }
            *uses_dictionary |= literals & 3 == LITERALS_WITHOUT_TREE;
        }
        source.skip(if block_type == RUN_BLOCK { 1 } else { size })?;
        if is_last {
            let checksum_size = if descriptor & 4 == 0 { 0 } else { 4 };
            return source.skip(checksum_size).map(|()| false);
        }
    }
}
