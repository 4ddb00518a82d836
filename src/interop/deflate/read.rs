//! Reading the lengths from a dynamic block's header.

use std::cmp::Ordering;

use super::header::{HeaderLengths, LITERAL_SYMBOLS, TOKEN_EXTRA_BITS, TOKEN_ORDER, TOKENS};
use crate::BitOrder;
use crate::error::{ErrorKind, Result};
use crate::flat::{DecodingTable, Reader, TableSpec};
use crate::interop::rules::{corrupt, kraft, truncated};

/// The tokens' table gives a token's meaning in one value: a plain length, or one of these two
/// marks plus the size of the run. Token 17 with the extra bits 2 reads as `ZEROS_MARK + 5`.
const REPEAT_MARK: u32 = 256;
const ZEROS_MARK: u32 = 512;
const TOKEN_VALUES: [u32; TOKENS] = [
    0,
    1,
    2,
    3,
    4,
    5,
    6,
    7,
    8,
    9,
    10,
    11,
    12,
    13,
    14,
    15,
    REPEAT_MARK + 3,
    ZEROS_MARK + 3,
    ZEROS_MARK + 11,
];
const TOKEN_SPEC: TableSpec<'static> =
    TableSpec::new(BitOrder::LsbFirst).values(&TOKEN_VALUES).extra_bits(&TOKEN_EXTRA_BITS);
/// Tokens have at most 7 bits, so their table is two words and a root of at most 128 entries.
const TOKEN_TABLE_ROOM: usize = 2 + 128;

/// Reads the header that starts `bit` bits into `input`, and gives the position after it. `lengths`
/// must be [`HeaderLengths::EMPTY`].
pub(super) fn header(input: &[u8], bit: u64, lengths: &mut HeaderLengths) -> Result<u64> {
    let cut = truncated("the input ends inside a DEFLATE header");
    let reader = Reader::at(input, BitOrder::LsbFirst, bit).map_err(|_| cut.clone())?;
    read(reader, lengths).map_err(|error| match error.kind() {
        ErrorKind::Truncated => cut,
        _ => error,
    })
}

#[inline(always)]
fn read(mut reader: Reader<'_>, lengths: &mut HeaderLengths) -> Result<u64> {
    lengths.literal_count = reader.bits(5)? as usize + 257;
    lengths.distance_count = reader.bits(5)? as usize + 1;
    let token_count = reader.bits(4)? as usize + 4;
    if lengths.literal_count > LITERAL_SYMBOLS {
        let text = "the DEFLATE header lists {} literal lengths, and the most is 286";
        return Err(corrupt(text).with(lengths.literal_count));
    }

    let mut token_lengths = [0; TOKENS];
    for &token in &TOKEN_ORDER[..token_count] {
        token_lengths[token] = reader.bits(3)? as u8;
    }
    match kraft(&token_lengths) {
        Ordering::Less => return Err(corrupt("the DEFLATE code-length code is incomplete")),
        Ordering::Greater => return Err(corrupt("the DEFLATE code-length code is oversubscribed")),
        Ordering::Equal => {}
    }
    let mut room = [0; TOKEN_TABLE_ROOM];
    let tokens = DecodingTable::from_lengths(&token_lengths, &TOKEN_SPEC, &mut room)?;

    // The list is all zeros after its first `filled` lengths, so a run of zeros is just skipped.
    let (list, total) = (&mut lengths.list, lengths.literal_count + lengths.distance_count);
    let mut filled = 0;
    while filled < total {
        match reader.value(&tokens)? {
            length @ ..REPEAT_MARK => {
                list[filled] = length as u8;
                filled += 1;
            }
            value @ ZEROS_MARK.. => filled += (value - ZEROS_MARK) as usize,
            _ if filled == 0 => return Err(corrupt("the DEFLATE lengths start with a repeat")),
            value => {
                // One word holds `count` copies of the last length, and then zeros.
                let count = value - REPEAT_MARK;
                let run = u64::from_le_bytes([list[filled - 1]; 8]) >> (64 - 8 * count);
                list[filled..filled + 8].copy_from_slice(&run.to_le_bytes());
                filled += count as usize;
            }
        }
    }
    if filled > total {
        return Err(corrupt("a run in the DEFLATE header goes past its {} lengths").with(total));
    }
    lengths.fault().map_or(Ok(reader.position()), |text| Err(corrupt(text)))
}
