//! Finds the first table in the files that people have: gzip (RFC 1952), zlib (RFC 1950) and zstd
//! frames (RFC 8878). Anything else is passed through, as a bare table.

use anyhow::{Context, Result, bail};

const CUT_SHORT: &str = "ends before its first table";

fn skip(bytes: &[u8], size: usize) -> Result<&[u8]> {
    bytes.get(size..).context(CUT_SHORT)
}

/// The DEFLATE stream in `file`. Read as DEFLATE, neither header would start a block with codes.
pub fn deflate_stream(file: &[u8]) -> Result<&[u8]> {
    match *file {
        [0x1f, 0x8b, 8, flags, ..] => {
            let has = |bit: u8| flags >> bit & 1 == 1;
            let mut rest = skip(file, 10)?;
            if has(2) {
                let extra = u16::from_le_bytes(*rest.first_chunk().context(CUT_SHORT)?);
                rest = skip(rest, 2 + usize::from(extra))?;
            }
            for _name_or_comment in [3, 4].into_iter().filter(|&bit| has(bit)) {
                rest = skip(rest, 1 + rest.iter().position(|&byte| byte == 0).context(CUT_SHORT)?)?;
            }
            skip(rest, if has(1) { 2 } else { 0 })
        }
        [method, flags, ..]
            if method & 15 == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 =>
        {
            let has_dictionary = flags & 0x20 != 0;
            skip(file, if has_dictionary { 6 } else { 2 })
        }
        _ => Ok(file),
    }
}

/// The first Huffman tree description in `file`, with what follows it.
pub fn zstd_tree(file: &[u8]) -> Result<&[u8]> {
    let [0x28, 0xb5, 0x2f, 0xfd, descriptor, ..] = *file else { return Ok(file) };
    let single_segment = usize::from(descriptor >> 5 & 1);
    let dictionary_id = [0, 1, 2, 4][usize::from(descriptor & 3)];
    let content_size = [single_segment, 2, 4, 8][usize::from(descriptor >> 6)];
    let mut rest = skip(file, 5 + (1 - single_segment) + dictionary_id + content_size)?;
    loop {
        let (&[low, middle, high], body) = rest.split_first_chunk().context(CUT_SHORT)?;
        let header = u32::from_le_bytes([low, middle, high, 0]) as usize;
        let (is_last, block_type, size) = (header & 1 == 1, header >> 1 & 3, header >> 3);
        let (is_run, is_compressed) = (block_type == 1, block_type == 2);
        if let Some(literals) = body.first().filter(|&&literals| is_compressed && literals & 3 == 2)
        {
            return skip(body, [3, 3, 4, 5][usize::from(literals >> 2 & 3)]);
        }
        if is_last {
            bail!("no block of its first frame has a Huffman table");
        }
        rest = skip(body, if is_run { 1 } else { size })?;
    }
}
