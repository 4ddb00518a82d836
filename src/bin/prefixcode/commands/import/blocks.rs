//! Finds the first codes in one DEFLATE stream (RFC 1951).
//!
//! Stored blocks have no codes, and an empty fixed block, which a flush or an empty file leaves,
//! codes no data. Both are passed over.

use anyhow::{Result, bail, ensure};
use prefixcode::formats::deflate::{self, Codes};
use prefixcode::{BitOrder, BitReader, ErrorKind};

use super::source::{CUT_SHORT, Source, little_endian};

const STORED: u64 = 0;
const FIXED: u64 = 1;
const DYNAMIC: u64 = 2;
const END_OF_BLOCK: u32 = 256;
/// How many bytes of a doubtful stream are decoded before it is believed.
const CHECKED_BYTES: usize = 1 << 12;
/// A stream that is cut short is believed after this many sound symbols.
const CONVINCING_SYMBOLS: usize = 256;

/// What the stream is wrapped in, which says how sure it is that the bytes are DEFLATE.
#[derive(Clone, Copy, PartialEq)]
pub enum Wrapper {
    /// A gzip, PNG or ZIP file, whose signature leaves no doubt.
    Certain,
    /// The two bytes of a zlib header, which one file in 2,000 has by chance. If the header names
    /// a dictionary, matches may reach back `dictionary_size` bytes before the stream's own data.
    Zlib { dictionary_size: u64 },
    /// Nothing: the stream is raw, and only its own data can show that it is DEFLATE.
    None,
}

/// Looks through the streams of one file, and remembers what it passed over.
#[derive(Default)]
pub struct Search {
    /// Whether an empty block had the fixed codes. They are the answer if no other block has any.
    pub passed_fixed_block: bool,
    /// Why an entry of an archive could not be looked into.
    pub passed_entry: Option<&'static str>,
}

impl Search {
    /// The codes of the first block that has any. If no block has, `source` is left at the end of
    /// the stream.
    pub fn stream(&mut self, source: &mut Source, wrapper: Wrapper) -> Result<Option<Codes>> {
        // The next block starts at bit `bit` of the next byte of `source`. `produced` is how many
        // bytes of output come before it, which is as far back as a match may reach.
        let mut bit = 0;
        let mut produced =
            if let Wrapper::Zlib { dictionary_size } = wrapper { dictionary_size } else { 0 };
        loop {
            ensure!(8 * source.peek(2)?.len() as u64 >= bit + 3, CUT_SHORT);
            let header = little_endian(source.peek(3)?) >> bit;
            let (is_last, block_type) = (header & 1 == 1, header >> 1 & 3);
            let is_empty = header >> 3 & 0x7f == 0;
            if block_type == FIXED && wrapper != Wrapper::Certain && !self.passed_fixed_block {
                check_fixed_blocks(source.peek(CHECKED_BYTES)?, bit, produced, wrapper)?;
            }
            match block_type {
                STORED => {
                    source.skip((bit + 3).div_ceil(8))?;
                    let sizes = source.take_array::<4>()?;
                    let (size, complement) =
                        (little_endian(&sizes[..2]), little_endian(&sizes[2..]));
                    ensure!(size ^ complement == 0xffff, "a stored block's two sizes disagree");
                    source.skip(size)?;
                    (bit, produced) = (0, produced + size);
                }
                // The fixed codeword for the end of a block is seven zeros.
                FIXED if is_empty => {
                    self.passed_fixed_block = true;
                    ensure!(8 * source.peek(3)?.len() as u64 >= bit + 10, CUT_SHORT);
                    source.skip((bit + 10) / 8)?;
                    bit = (bit + 10) % 8;
                }
                FIXED => return Ok(Some(deflate::fixed()?)),
                DYNAMIC => {
                    // Another tool's header may be a little longer than any that we write.
                    let header = source.peek(2 * deflate::HEADER_BOUND)?;
                    return Ok(Some(deflate::import(header, bit + 3)?.0));
                }
                _ => bail!("a block has the reserved type 3"),
            }
            if is_last || source.peek(1)?.is_empty() {
                source.skip(bit.div_ceil(8))?;
                return Ok(None);
            }
        }
    }
}

/// Checks that the fixed block at `bit` of `bytes`, and those after it, hold DEFLATE data.
///
/// A quarter of all files start with the bits of a fixed block, and it has no header that could be
/// wrong. So its data is decoded: in any other file a match soon reaches back further than the
/// `produced` bytes before it, or the stream ends where the file does not.
fn check_fixed_blocks(bytes: &[u8], bit: u64, mut produced: u64, wrapper: Wrapper) -> Result<()> {
    let codes = deflate::fixed()?;
    let mut reader = BitReader::at(bytes, BitOrder::LsbFirst, bit)?;
    let mut symbols = 0;
    let mut decode = || -> Result<()> {
        loop {
            let (is_last, block_type) = (reader.bits(1)? == 1, reader.bits(2)?);
            match block_type {
                FIXED => {}
                DYNAMIC => return Ok(deflate::import(bytes, reader.position()).map(drop)?),
                STORED => {
                    reader.align();
                    // WebSocket messages leave out the sizes of the empty block that ends them.
                    if reader.position() == 8 * bytes.len() as u64 && symbols > 0 {
                        return Ok(());
                    }
                    let sizes_agree = reader.bits(16)? ^ reader.bits(16)? == 0xffff;
                    ensure!(sizes_agree, "a stored block's two sizes disagree");
                    return Ok(());
                }
                _ => bail!("a block has the reserved type 3"),
            }
            while let Some(size) = read_item(&mut reader, &codes, produced)? {
                (produced, symbols) = (produced + size, symbols + 1);
            }
            if is_last {
                // A stream that was cut out of a zlib or gzip file may still have the trailer.
                let spare = bytes.len() - reader.position().div_ceil(8) as usize;
                let ends = matches!(spare, 0 | 4 | 8) || symbols >= CONVINCING_SYMBOLS;
                ensure!(ends || wrapper != Wrapper::None, "the file goes on after its last block");
                return Ok(());
            }
        }
    };
    let Err(fault) = decode() else { return Ok(()) };
    let kind = fault.downcast_ref::<prefixcode::Error>().map(prefixcode::Error::kind);
    if kind != Some(ErrorKind::Truncated) {
        return Err(fault);
    }
    let is_convincing = wrapper != Wrapper::None || symbols >= CONVINCING_SYMBOLS;
    ensure!(is_convincing, "the file ends inside a block");
    Ok(())
}

/// Reads a literal or a match, and gives how many bytes it stands for. `None` ends the block.
fn read_item(reader: &mut BitReader, codes: &Codes, produced: u64) -> Result<Option<u64>> {
    // Lengths and distances are floating-point numbers: a symbol holds an exponent and the top
    // `mantissa_bits` bits, and the low bits follow it raw (RFC 1951, section 3.2.5).
    let expand = |reader: &mut BitReader, symbol: u32, mantissa_bits: u32| -> Result<u64> {
        let Some(extra) = (symbol >> mantissa_bits).checked_sub(1) else {
            return Ok(symbol.into());
        };
        let top = symbol - (extra << mantissa_bits);
        Ok(u64::from(top << extra) + reader.bits(extra)?)
    };
    let length = match reader.symbol(&codes.literals)? {
        0..END_OF_BLOCK => return Ok(Some(1)),
        END_OF_BLOCK => return Ok(None),
        symbol @ ..285 => 3 + expand(reader, symbol - 257, 2)?,
        285 => 258,
        _ => bail!("a block holds a reserved symbol"),
    };
    let symbol = reader.symbol(&codes.distances)?;
    let distance = 1 + expand(reader, symbol, 1)?;
    ensure!(symbol < 30 && distance <= produced, "a match reaches back before the start");
    Ok(Some(length))
}
