//! Every scheme writes the naive coder's bits, and reads any choice of records back.

use fastrand::Rng;
use prefixcode::{Code, Options, Scheme};

use super::{ORDERS, Sample, words};

fn assert_round_trip(code: &Code, lengths: &[usize], random: &mut Rng) {
    let start = random.usize(..20);
    let sample = Sample::new(code, lengths, start, random);
    for spare in [0, 10_000] {
        let mut bytes = vec![0xff; sample.bytes.len() + spare];
        let mut positions = vec![start as u64; lengths.len() + 1];
        code.encode_records(&sample.symbols, &sample.offsets, &mut bytes, &mut positions).unwrap();
        assert!(positions == sample.positions && bytes.starts_with(&sample.bytes), "{code:?}");
    }

    // Every record is fetched, and a quarter of them twice.
    let mut chosen: Vec<usize> = (0..lengths.len()).chain((0..lengths.len()).step_by(4)).collect();
    random.shuffle(&mut chosen);
    let (mut expected, mut offsets) = (vec![7; 2], vec![2]);
    for &index in &chosen {
        expected.extend(sample.record(index));
        offsets.push(expected.len());
    }
    expected.extend([7; 20]);
    let mut positions: Vec<u64> = chosen.iter().map(|&index| sample.positions[index]).collect();
    let mut symbols = vec![7; expected.len()];
    code.decode_records(&sample.bytes, &mut positions, &offsets, &mut symbols).unwrap();
    assert!(symbols == expected, "{code:?}");
    assert!(positions.into_iter().eq(chosen.iter().map(|&index| sample.positions[index + 1])));
}

#[test]
fn every_scheme_takes_every_mix_of_lengths() {
    let mut random = Rng::with_seed(1);
    let mixes: [Vec<usize>; 6] = [
        (0..1100).map(|_| random.usize(0..=40)).collect(),
        vec![1; 2500],
        vec![0; 30],
        (0..44).map(|index| random.usize(1..2 << (index % 11))).collect(),
        vec![700, 700, 700, 701, 700, 700, 336, 0],
        [9000, 4095, 4096, 2016].into_iter().chain((0..60).map(|index| index % 9)).collect(),
    ];
    for (scheme, order) in Scheme::all().flat_map(|scheme| ORDERS.map(|order| (scheme, order))) {
        let code = words(scheme, order);
        mixes.iter().for_each(|lengths| assert_round_trip(&code, lengths, &mut random));
    }
}

#[test]
fn every_small_number_of_records_round_trips() {
    let mut random = Rng::with_seed(2);
    for code in ORDERS.map(|order| words(Scheme::CanonicalCompact, order)) {
        for (count, longest) in (0..40).flat_map(|count| [(count, 2), (count, 70)]) {
            let lengths: Vec<usize> = (0..count).map(|_| random.usize(..=longest)).collect();
            assert_round_trip(&code, &lengths, &mut random);
        }
    }
}

#[test]
fn deep_sparse_lone_and_incomplete_codes_round_trip() {
    let mut random = Rng::with_seed(3);
    let lengths: Vec<usize> = (0..100).map(|_| random.usize(..30)).collect();
    let ids: Vec<u32> = (0..1000).map(|index| u32::MAX - index * 4_000_037).collect();
    for (scheme, order) in Scheme::all().flat_map(|scheme| ORDERS.map(|order| (scheme, order))) {
        let options = Options::new().bit_order(order);
        let ladder = |depth: u32| (0..=depth).map(|level| 1 << level).collect::<Vec<u64>>();
        let codes = [
            Code::build(&ladder(31), scheme, &options),
            Code::build(&ladder(60), scheme, &options),
            Code::build(&[0, 0, 5], scheme, &options),
            Code::build_sparse(&ids, &[1; 1000], scheme, &options),
            Code::from_lengths(&[2, 0, 3, 9, 14], Scheme::CanonicalCompact, &options),
        ];
        codes.into_iter().for_each(|code| assert_round_trip(&code.unwrap(), &lengths, &mut random));
        assert_round_trip(&Code::build(&[], scheme, &options).unwrap(), &[0; 9], &mut random);
    }
}

#[test]
fn a_second_call_appends_and_a_moved_position_reads_on() {
    let code = words(Scheme::MatrixCompact, ORDERS[0]);
    let sample = Sample::new(&code, &[9; 40], 0, &mut Rng::with_seed(4));
    let (mut bytes, mut positions) = (vec![0xff; sample.bytes.len()], [0; 41]);
    for part in [0..=13, 13..=40] {
        let (offsets, positions) = (&sample.offsets[part.clone()], &mut positions[part]);
        code.encode_records(&sample.symbols, offsets, &mut bytes, positions).unwrap();
    }
    assert_eq!((&bytes, &positions[..]), (&sample.bytes, &sample.positions[..]));

    let (offsets, mut symbols) = ((0..=40).map(|index| 3 * index).collect::<Vec<_>>(), [0; 120]);
    for third in 0..3 {
        code.decode_records(&bytes, &mut positions[..40], &offsets, &mut symbols).unwrap();
        for (index, found) in symbols.chunks(3).enumerate() {
            assert_eq!(found, &sample.record(index)[3 * third..][..3]);
        }
    }
}
