//! Each fault has its kind, names its record, and leaves what the documentation says.

use fastrand::Rng;
use prefixcode::{BitReader, Code, ErrorKind, Options, Result, Scheme};

use super::{ORDERS, Sample, words};

const RECORDS: usize = 2100;
/// Records at both ends of the input, and on both sides of the bound between two rounds.
const PLACES: [usize; 5] = [0, 7, 1019, 1020, RECORDS - 1];

#[track_caller]
fn assert_names(result: Result<()>, kind: ErrorKind, record: usize) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    let message = error.to_string().replace(',', " ");
    assert!(message.contains(&format!("record {record} ")), "{error}");
}

fn sample(scheme: Scheme) -> (Code, Sample) {
    let (code, mut random) = (words(scheme, ORDERS[0]), Rng::with_seed(5));
    let lengths: Vec<usize> = (0..RECORDS).map(|_| random.usize(2..9)).collect();
    let sample = Sample::new(&code, &lengths, 5, &mut random);
    (code, sample)
}

#[test]
fn a_bad_position_stops_at_its_record() {
    for (code, sample) in Scheme::all().map(sample) {
        let end = 8 * sample.bytes.len() as u64;
        let faults = [
            (end + 1, ErrorKind::Argument),
            (u64::MAX, ErrorKind::Argument),
            (end, ErrorKind::Truncated),
            (end - 1, ErrorKind::Truncated),
        ];
        for (record, (position, kind)) in PLACES.into_iter().flat_map(|at| faults.map(|f| (at, f)))
        {
            let mut positions = sample.positions[..RECORDS].to_vec();
            positions[record] = position;
            let (before, mut symbols) = (positions.clone(), vec![u32::MAX; sample.symbols.len()]);
            let result =
                code.decode_records(&sample.bytes, &mut positions, &sample.offsets, &mut symbols);
            assert_names(result, kind, record);
            assert_eq!(positions[..record], sample.positions[1..=record]);
            assert_eq!(positions[record..], before[record..]);
            assert!(symbols.starts_with(&sample.symbols[..sample.offsets[record]]));
        }
    }
}

#[test]
fn bad_offsets_are_refused_before_anything_changes() {
    let (code, Sample { mut symbols, offsets, mut bytes, positions }) = sample(Scheme::Tree);
    let mut both = |offsets: &[usize], room: usize, record: usize| {
        let (mut moved, symbols) = (positions.clone(), &mut symbols[..room]);
        let result = code.encode_records(symbols, offsets, &mut bytes, &mut moved);
        assert_names(result, ErrorKind::Argument, record);
        let result = code.decode_records(&bytes, &mut moved[..RECORDS], offsets, symbols);
        assert_names(result, ErrorKind::Argument, record);
        assert_eq!(moved, positions);
    };
    for record in PLACES {
        let mut falling = offsets.clone();
        falling[record + 1] = falling[record] - 1;
        both(&falling, offsets[RECORDS], record);
        both(&offsets, offsets[record + 1] - 1, record);
    }
}

#[test]
fn slices_that_do_not_match_are_refused() {
    let code = words(Scheme::Tree, ORDERS[0]);
    let kind = |result: Result<()>| result.err().map(|error| error.kind());
    let refused = Some(ErrorKind::Argument);
    assert_eq!(kind(code.encode_records(&[0], &[0, 1], &mut [0; 9], &mut [0])), refused);
    assert_eq!(kind(code.encode_records(&[0], &[0, 1], &mut [0; 9], &mut [73, 0])), refused);
    assert_eq!(kind(code.decode_records(&[0; 9], &mut [0, 0], &[0, 1], &mut [0])), refused);
    assert_eq!(kind(code.decode_records(&[0; 9], &mut [0], &[], &mut [0])), refused);
    assert_eq!(kind(code.encode_records(&[], &[], &mut [], &mut [])), None);
    assert_eq!(kind(code.decode_records(&[], &mut [], &[], &mut [])), None);
}

#[test]
fn encoding_names_a_symbol_without_a_codeword_and_the_room_needed() {
    for (code, sample) in Scheme::all().map(sample) {
        for record in PLACES {
            let (mut bytes, mut positions) = (sample.bytes.clone(), vec![5; RECORDS + 1]);
            let short = &mut bytes[..(sample.positions[record + 1] as usize - 1) / 8];
            let result =
                code.encode_records(&sample.symbols, &sample.offsets, short, &mut positions);
            assert_eq!(result.clone().unwrap_err().needed(), Some(sample.bytes.len()));
            assert_names(result, ErrorKind::Capacity, record);
            assert_eq!(positions, sample.positions);

            for unknown in [5, 3000] {
                let mut symbols = sample.symbols.clone();
                symbols[sample.offsets[record]] = unknown;
                let result =
                    code.encode_records(&symbols, &sample.offsets, &mut bytes, &mut positions);
                assert_names(result, ErrorKind::Symbol, record);
                assert_eq!(bytes[0] >> 3, 0b11111, "the bits before the first record are kept");
            }
        }
    }
}

#[test]
fn random_bits_give_what_a_cursor_reads() {
    let mut random = Rng::with_seed(6);
    let mut outcomes = Vec::new();
    // One string of 9 bits starts no codeword.
    let incomplete = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    for trial in 0..600 {
        let scheme = [Scheme::Tree, Scheme::CanonicalTable, Scheme::CanonicalCompact][trial % 3];
        let order = ORDERS[trial % 2];
        let code =
            Code::from_lengths(&incomplete, scheme, &Options::new().bit_order(order)).unwrap();
        let bytes: Vec<u8> = (0..300).map(|_| random.u8(..)).collect();
        let starts: Vec<u64> = (0..30).map(|_| random.u64(..=2400)).collect();
        let mut offsets = vec![0];
        (0..30).for_each(|record| offsets.push(offsets[record] + random.usize(..20)));

        let mut expected = Vec::new();
        let fault = starts.iter().enumerate().find_map(|(record, &start)| {
            let mut reader = BitReader::at(&bytes, order, start).unwrap();
            let mut next = |_| reader.symbol(&code).map(|symbol| expected.push(symbol)).err();
            let error = (offsets[record]..offsets[record + 1]).find_map(&mut next)?;
            Some((error.kind(), record))
        });
        let mut symbols = vec![0; offsets[30]];
        let result = code.decode_records(&bytes, &mut starts.clone(), &offsets, &mut symbols);
        match fault {
            Some((kind, record)) => assert_names(result, kind, record),
            None => assert_eq!((result, symbols), (Ok(()), expected)),
        }
        outcomes.push(fault.map(|(kind, _)| kind));
    }
    for outcome in [None, Some(ErrorKind::Corrupt), Some(ErrorKind::Truncated)] {
        assert!(outcomes.contains(&outcome), "no trial gave {outcome:?}");
    }
}
