//! What the fuzz targets share. scripts/fuzz runs them.

use arbitrary::{Error, Result, Unstructured};
use prefixcode::{BitOrder, BitReader, Code, ErrorKind, Options, Scheme};

/// Caps the kernel by a byte of the input. Outside a fuzzing build it does nothing.
pub fn choose_kernel(choice: u8) {
    #[cfg(fuzzing)]
    prefixcode::fuzzing::choose_kernel(choice);
    let _ = choice;
}

/// `body` in a valid envelope of version 1, so that it reaches the parser behind the checksum.
pub fn seal(magic: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut stored = [&magic[..], &[1]].concat();
    let mut size = body.len();
    while size >= 0x80 {
        stored.push(size as u8 | 0x80);
        size >>= 7;
    }
    stored.push(size as u8);
    stored.extend(body);
    stored.extend(crc32fast::hash(&stored).to_le_bytes());
    stored
}

/// The body of an undamaged stored object, to mutate and [`seal`] again.
pub fn body(stored: &[u8]) -> &[u8] {
    let size_bytes = 1 + stored[5..].iter().take_while(|&&byte| byte >= 0x80).count();
    &stored[5 + size_bytes..stored.len() - 4]
}

/// A scheme chosen by the input.
pub fn scheme(input: &mut Unstructured<'_>) -> Result<Scheme> {
    input.choose_iter(Scheme::all())
}

/// Chooses the kernel, then a code: any scheme, bit order and parameter; dense or sparse; shallow
/// or deep; complete or not. Each weight may stand for many symbols, so alphabets get large.
pub fn code(input: &mut Unstructured<'_>) -> Result<Code> {
    choose_kernel(input.arbitrary()?);
    let scheme = scheme(input)?;
    let mut options = Options::new()
        .bit_order(*input.choose(&[BitOrder::MsbFirst, BitOrder::LsbFirst])?)
        .max_length(64 - input.int_in_range(0..=63)?);
    if input.arbitrary()? {
        let value = input.int_in_range(1..=16)?;
        options = options.cut_depth(value).jump_bits(value).short_length(value);
    }
    let (kind, copies, stride): (u8, u8, u32) = input.arbitrary()?;
    let count = input.int_in_range(0..=127)?;
    let seeds = input.bytes(count.min(input.len()))?;
    let seeds = seeds.repeat(1 + usize::from(copies.saturating_sub(224)));
    let weight = |&seed: &u8| (u64::from(seed & 3) << 62) >> (62 - (seed >> 2).min(62));
    let weights: Vec<u64> = seeds.iter().map(weight).collect();
    let code = match kind % 4 {
        0 | 1 => Code::build(&weights, scheme, &options),
        2 => {
            let ids = (0..weights.len() as u32).map(|index| index.wrapping_mul(stride | 1));
            Code::build_sparse(&ids.collect::<Vec<_>>(), &weights, scheme, &options)
        }
        _ => Code::from_lengths(&seeds, scheme, &options),
    };
    code.map_err(|error| {
        assert_eq!(error.kind(), ErrorKind::NoCode);
        Error::IncorrectFormat
    })
}

/// Symbols of `code`: a pattern from the input, repeated up to a count that fills batches and lanes.
pub fn text(input: &mut Unstructured<'_>, code: &Code) -> Result<Vec<u32>> {
    let used: Vec<u32> = code.codewords().map(|(symbol, _)| symbol).collect();
    if used.is_empty() {
        return Ok(Vec::new());
    }
    let count = input.int_in_range(0..=6000)? >> input.int_in_range(0..=7)?;
    let pattern = (0..input.int_in_range(1..=40)?).map(|_| input.choose(&used).copied());
    Ok(pattern.collect::<Result<Vec<_>>>()?.into_iter().cycle().take(count).collect())
}

/// Changes, removes or adds a few bytes.
pub fn mutate(input: &mut Unstructured<'_>, bytes: &mut Vec<u8>) -> Result<()> {
    for _ in 0..input.int_in_range(0..=6)? {
        let (action, place, byte): (u8, u16, u8) = input.arbitrary()?;
        let place = usize::from(place) % (bytes.len() + 1);
        match action % 4 {
            _ if place == bytes.len() => bytes.push(byte),
            0 => bytes.insert(place, byte),
            1 => drop(bytes.remove(place)),
            _ => bytes[place] ^= byte,
        }
    }
    Ok(())
}

/// Reads up to `count` symbols one at a time, which uses no batch. Gives them, and the bits that
/// they took or why there are fewer.
pub fn read_singly(
    code: &Code,
    bytes: &[u8],
    count: usize,
) -> (Vec<u32>, std::result::Result<u64, ErrorKind>) {
    let mut reader = BitReader::new(bytes, code.bit_order());
    let mut text = Vec::new();
    let end = (0..count).try_for_each(|_| reader.symbol(code).map(|symbol| text.push(symbol)));
    (text, end.map(|()| reader.position()).map_err(|error| error.kind()))
}
