//! Records, valid or not: one call for all of them must do what a cursor does for each in turn.
#![no_main]

use arbitrary::{Result, Unstructured};
use prefixcode::{BitReader, BitWriter, Code};
use prefixcode_fuzz::{code, mutate, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = run(Unstructured::new(data));
});

fn run(mut input: Unstructured<'_>) -> Result<()> {
    let code = code(&mut input)?;
    let text = text(&mut input, &code)?;
    let offsets = offsets(&mut input, text.len())?;
    let (mut bytes, starts) = check_encoding(&code, &text, &offsets, input.arbitrary()?);

    // The records are asked for with a stride, so in another order and some more than once.
    let (count, stride) = (offsets.len() - 1, usize::from(input.arbitrary::<u8>()?));
    let mut wanted: Vec<(u64, usize)> = (0..count)
        .map(|index| index * stride % count)
        .map(|record| (starts[record], offsets[record + 1] - offsets[record]))
        .collect();
    for _ in 0..input.int_in_range(0..=3)? {
        let (record, position, shift): (u16, u64, u8) = input.arbitrary()?;
        if let Some((start, _)) = wanted.get_mut(usize::from(record)) {
            *start = position >> (shift % 64);
        }
    }
    mutate(&mut input, &mut bytes)?;
    check_decoding(&code, &bytes, &wanted);
    Ok(())
}

/// Cuts this many `symbols` into records, whose lengths repeat a short pattern from the input.
fn offsets(input: &mut Unstructured<'_>, symbols: usize) -> Result<Vec<usize>> {
    let pattern = input.arbitrary::<[u8; 5]>()?;
    let mut lengths = pattern.map(|byte| usize::from(byte & 15) << (byte >> 4).saturating_sub(6));
    lengths[0] += 1;
    let (mut offsets, mut end) = (vec![0], 0);
    for length in lengths.into_iter().cycle() {
        if end == symbols {
            break;
        }
        end = symbols.min(end + length);
        offsets.push(end);
    }
    Ok(offsets)
}

/// Encodes the records after `skipped` bits, and returns their bytes and their positions.
fn check_encoding(
    code: &Code,
    text: &[u32],
    offsets: &[usize],
    skipped: u8,
) -> (Vec<u8>, Vec<u64>) {
    let mut singly = vec![0; 32 + code.encode_bound(text.len())];
    let mut writer = BitWriter::new(&mut singly, code.bit_order());
    (0..skipped).for_each(|_| writer.bits(1, 1).unwrap());
    let mut expected = vec![writer.position()];
    for bounds in offsets.windows(2) {
        text[bounds[0]..bounds[1]].iter().for_each(|&symbol| writer.symbol(code, symbol).unwrap());
        expected.push(writer.position());
    }
    let size = writer.position().div_ceil(8) as usize;
    singly.truncate(size);

    let (mut bytes, mut positions) = (vec![0xff; size], vec![skipped.into(); offsets.len()]);
    code.encode_records(text, offsets, &mut bytes, &mut positions).unwrap();
    assert_eq!((&bytes, &positions), (&singly, &expected));
    (bytes, positions)
}

/// Decodes the `wanted` records, each a position and a length, up to the first bad one.
fn check_decoding(code: &Code, bytes: &[u8], wanted: &[(u64, usize)]) {
    let mut positions: Vec<u64> = wanted.iter().map(|&(position, _)| position).collect();
    let mut offsets = vec![0];
    wanted.iter().for_each(|&(_, length)| offsets.push(offsets[offsets.len() - 1] + length));

    let (mut expected_symbols, mut expected_positions) = (Vec::new(), positions.clone());
    let expected = wanted.iter().zip(&mut expected_positions).try_for_each(|(&(_, length), at)| {
        let mut reader =
            BitReader::at(bytes, code.bit_order(), *at).map_err(|error| error.kind())?;
        let record = (0..length).map(|_| reader.symbol(code).map_err(|error| error.kind()));
        expected_symbols.extend(record.collect::<std::result::Result<Vec<_>, _>>()?);
        *at = reader.position();
        Ok(())
    });

    let mut symbols = vec![0; offsets[wanted.len()]];
    let result = code.decode_records(bytes, &mut positions, &offsets, &mut symbols);
    assert_eq!(result.map_err(|error| error.kind()), expected);
    assert_eq!(positions, expected_positions);
    assert_eq!(symbols[..expected_symbols.len()], expected_symbols);
}
