//! `Reader` and `Writer` do what `BitReader` and `BitWriter` do, faults included.

use fastrand::Rng;
use prefixcode::flat::{DecodingTable, EncodingTable, Reader, TableSpec, Writer};
use prefixcode::{BitReader, BitWriter, Code, ErrorKind, Options, Padding, Scheme};

use crate::support::*;

/// A code of any scheme, or an incomplete one whose gaps lie anywhere in the tree.
fn any_code(rng: &mut Rng) -> Code {
    let (count, skew) = (rng.choice([0, 1, 2, 70, 300, 3000]).unwrap(), rng.u32(1..50));
    let weights: Vec<u64> = (0..count).map(|_| rng.u64(..4) << rng.u32(..skew)).collect();
    let code = Code::build(&weights, rng.choice(Scheme::all()).unwrap(), &Options::new()).unwrap();
    match rng.u32(..4) {
        0 => Code::from_lengths(&lengths(rng, count, 64), Scheme::CanonicalTable, &Options::new()),
        1 => {
            let kept: Vec<_> =
                code.codewords().map(|found| found.1).filter(|_| rng.bool()).collect();
            Code::from_codewords(&kept, &Options::new())
        }
        _ => Ok(code),
    }
    .unwrap()
}

fn number(rng: &mut Rng, count: u32) -> u64 {
    rng.u64(..).unbounded_shr(64 - count)
}

#[test]
fn streams_of_values_and_bits_are_those_of_the_cursors() {
    let rng = &mut Rng::with_seed(4);
    for round in 0..300 {
        let (code, order) = (any_code(rng), ORDERS[round % 2]);
        let used: Vec<u32> = code.codewords().map(|(symbol, _)| symbol).collect();
        let values: Vec<u32> = (0..code.alphabet()).map(|_| rng.u32(..)).collect();
        let extra_bits: Vec<u8> = values.iter().map(|_| rng.u8(..=32)).collect();
        let spec = TableSpec::new(order).values(&values).extra_bits(&extra_bits);
        let (mut first, mut second) = (encoding_room(&code, &spec), decoding_room(&code, &spec));
        let encoding = EncodingTable::from_code(&code, &spec, &mut first).unwrap();
        let decoding = DecodingTable::from_code(&code, &spec, &mut second).unwrap();

        // Both write until the buffer is full, so that its last bytes are tried too.
        let (size, start) = (rng.usize(1..400), rng.u64(..8));
        let (mut bytes, mut expected) = (vec![0xFF; size], vec![0xFF; size + 30]);
        let mut writer = Writer::at(&mut bytes, order, start).unwrap();
        let mut cursor = BitWriter::at(&mut expected, order, start).unwrap();
        let mut steps = Vec::new();
        let error = loop {
            let symbol = rng.choice(&used).copied().filter(|_| rng.bool());
            let count = symbol.map_or(rng.u32(..=64), |symbol| extra_bits[symbol as usize].into());
            let (raw, before) = (number(rng, count), writer.position());
            let value = symbol.map(|symbol| values[symbol as usize].wrapping_add(raw as u32));
            let result = match symbol.zip(value) {
                Some((symbol, value)) => writer.value(&encoding, symbol, value),
                None => writer.bits(raw, count),
            };
            if let Err(error) = result {
                assert_eq!(writer.position(), before);
                break error;
            }
            symbol.inspect(|&symbol| cursor.symbol(&code, symbol).unwrap());
            cursor.bits(raw, count).unwrap();
            steps.push((value, raw, count));
        };
        assert!(error.needed().unwrap() > size);
        writer.pad(Padding::Ones);
        cursor.pad(Padding::Ones);
        let end = writer.position();
        assert_eq!(end, cursor.position());
        assert_eq!(bytes[..end as usize / 8], expected[..end as usize / 8]);

        let mut reader = Reader::at(&bytes[..end as usize / 8], order, start).unwrap();
        for (value, raw, count) in steps {
            match value {
                Some(value) => assert_eq!(reader.value(&decoding), Ok(value)),
                None => assert_eq!(reader.bits(count), Ok(raw)),
            }
        }
        reader.align();
        assert_eq!(reader.position(), end);
    }
}

#[test]
fn noise_gives_the_symbols_and_the_fault_that_a_cursor_finds() {
    let (rng, mut corrupt) = (&mut Rng::with_seed(5), 0);
    for round in 0..300 {
        let (code, order) = (any_code(rng), ORDERS[round % 2]);
        let spec = TableSpec::new(order);
        let mut room = decoding_room(&code, &spec);
        let table = DecodingTable::from_code(&code, &spec, &mut room).unwrap();
        for size in (0..120).map(|turn| turn % 20) {
            let noise: Vec<u8> =
                (0..size).map(|_| rng.u8(..) | rng.choice([0, 255]).unwrap()).collect();
            let (mut reader, mut cursor) =
                (Reader::new(&noise, order), BitReader::new(&noise, order));
            loop {
                let result = reader.value(&table);
                assert_eq!(result, cursor.symbol(&code));
                assert_eq!(reader.position(), cursor.position());
                let Err(error) = result else { continue };
                corrupt += usize::from(error.kind() == ErrorKind::Corrupt);
                break;
            }
        }
    }
    assert!(corrupt > 1000);
}

#[test]
fn a_sparse_code_decodes_to_its_ids() {
    let (ids, spec) = ([5, u32::MAX], TableSpec::new(ORDERS[0]));
    let code = Code::build_sparse(&ids, &[1, 1], Scheme::MatrixCompact, &Options::new()).unwrap();
    let mut room = decoding_room(&code, &spec);
    let table = DecodingTable::from_code(&code, &spec, &mut room).unwrap();
    let mut reader = Reader::new(&[0b0100_0000], ORDERS[0]);
    assert_eq!(ids.map(|_| reader.value(&table).unwrap()), ids);
}

#[test]
fn a_lone_symbol_may_take_only_its_extra_bits() {
    for order in ORDERS {
        let spec = TableSpec::new(order).lone_takes_no_bits(true).extra_bits(&[0, 8]);
        let (mut first, mut second, mut byte) = ([0; 6], [0; 4], [0]);
        let encoding = EncodingTable::from_counts(&[0, 9], 15, &mut [0; 2], &spec, &mut first);
        let mut writer = Writer::new(&mut byte, order);
        writer.value(&encoding.unwrap(), 1, 200).unwrap();
        assert_eq!(byte, [199]);
        let decoding = DecodingTable::from_lengths(&[0, 1], &spec, &mut second).unwrap();
        assert_eq!(Reader::new(&byte, order).value(&decoding), Ok(200));
    }
}

#[test]
fn wrong_calls_are_refused() {
    let (spec, mut first, mut second) = (TableSpec::new(ORDERS[0]), [0; 8], [0; 8]);
    let encoding = EncodingTable::from_lengths(&[1, 0, 1], &spec, &mut first).unwrap();
    let decoding = DecodingTable::from_lengths(&[1, 0, 1], &spec, &mut second).unwrap();
    let out = &mut [0; 16];
    let mut writer = Writer::new(out, ORDERS[0]);
    for symbol in [1, 3] {
        assert_eq!(writer.symbol(&encoding, symbol).unwrap_err().kind(), ErrorKind::Symbol);
    }
    let results = [
        writer.value(&encoding, 2, 3),
        writer.bits(4, 2),
        writer.bits(0, 65),
        Writer::new(out, ORDERS[1]).symbol(&encoding, 0),
        Writer::at(out, ORDERS[0], 129).map(drop),
        Reader::new(out, ORDERS[1]).value(&decoding).map(drop),
        Reader::new(out, ORDERS[0]).bits(65).map(drop),
        Reader::at(out, ORDERS[0], 129).map(drop),
        EncodingTable::from_counts(&[1, 1], 15, &mut [0], &spec, &mut [0; 8]).map(drop),
    ];
    assert_eq!(results.map(|result| result.unwrap_err().kind()), [ErrorKind::Argument; 9]);
}
