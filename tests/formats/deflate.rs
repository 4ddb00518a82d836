//! DEFLATE's codes and block headers, as `Code`s and as flat tables.

use fastrand::Rng;
use prefixcode::ErrorKind::{Argument, Capacity, Corrupt, NoCode, Unsupported};
use prefixcode::flat::{DecodingTable, TableSpec};
use prefixcode::formats::deflate::{self, Codes, HEADER_BOUND, TABLE_ROOM};
use prefixcode::{BitOrder, BitWriter, Code, Options, Result, Scheme};

use crate::support::*;

/// A header written the naive way: each length as a 4-bit token, without runs.
fn header(literals: &[(usize, u8)], distances: &[u8]) -> Vec<u8> {
    let mut lengths = [0; 257];
    literals.iter().for_each(|&(symbol, length)| lengths[symbol] = length);
    let mut fields = vec![(0, 5), (distances.len() as u64 - 1, 5), (15, 4), (0, 9)];
    fields.extend([(4, 3); 16]);
    let tokens = lengths.iter().chain(distances).map(|length| length.reverse_bits() >> 4);
    fields.extend(tokens.map(|token| (u64::from(token), 4)));
    packed(&fields)
}

fn packed(fields: &[(u64, u32)]) -> Vec<u8> {
    let mut bytes = vec![0; HEADER_BOUND];
    let mut writer = BitWriter::new(&mut bytes, BitOrder::LsbFirst);
    fields.iter().for_each(|&(value, count)| writer.bits(value, count).unwrap());
    bytes
}

fn exported(literals: &Code, distances: &Code) -> Result<Vec<u8>> {
    let mut bytes = vec![0; HEADER_BOUND];
    let end = deflate::export(literals, distances, &mut bytes, 0)?;
    bytes.truncate(end.div_ceil(8) as usize);
    Ok(bytes)
}

fn assert_round_trips(codes: &Codes, bit: u64) {
    let mut bytes = vec![0xFF; bit as usize / 8 + HEADER_BOUND];
    let end = deflate::export(&codes.literals, &codes.distances, &mut bytes, bit).unwrap();
    assert!((0..bit).all(|before| bytes[before as usize / 8] >> (before % 8) & 1 == 1));
    let (read, position) = deflate::import(&bytes[..end.div_ceil(8) as usize], bit).unwrap();
    assert_eq!(position, end);
    assert_same(&read.literals, &codes.literals);
    assert_same(&read.distances, &codes.distances);
    assert_eq!(read.literals.bit_order(), BitOrder::LsbFirst);
    assert_eq!(read.literals.scheme(), Scheme::CanonicalTable);
    assert_round_trips_through_tables(codes, bit);
}

const SPEC: TableSpec<'static> = TableSpec::new(BitOrder::LsbFirst);

fn lengths_of(code: &Code) -> Vec<u8> {
    let mut lengths = vec![0; code.alphabet() as usize];
    code.lengths(&mut lengths).unwrap();
    lengths
}

/// Writes the header from lengths, and reads it into the tables that the codes themselves give.
fn assert_round_trips_through_tables(codes: &Codes, bit: u64) {
    let mut bytes = vec![0xFF; bit as usize / 8 + HEADER_BOUND];
    let (literals, distances) = (lengths_of(&codes.literals), lengths_of(&codes.distances));
    let end = deflate::write_lengths(&literals, &distances, &mut bytes, bit).unwrap();
    let [first, second, third] = &mut [[0; TABLE_ROOM]; 3];
    let header = &bytes[..end.div_ceil(8) as usize];
    let read = deflate::read_tables(header, bit, [&SPEC; 2], [first, second]).unwrap();
    assert_eq!(read.2, end);
    for (table, code) in [(read.0, &codes.literals), (read.1, &codes.distances)] {
        assert_eq!(table.words(), DecodingTable::from_code(code, &SPEC, third).unwrap().words());
    }
}

#[test]
fn the_fixed_codes_are_those_of_the_rfc() {
    let Codes { literals, distances } = deflate::fixed().unwrap();
    let ends = [0, 143, 144, 255, 256, 279, 280, 287];
    assert_eq!(
        ends.map(|symbol| literals.codeword(symbol).unwrap().to_string()).join(" "),
        "00110000 10111111 110010000 111111111 0000000 0010111 11000000 11000111"
    );
    assert_eq!(distances.codeword(31).unwrap().to_string(), "11111");
}

#[test]
fn built_codes_round_trip_at_any_bit() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..287 {
        let codes = deflate::build(&weights(rng, round), &weights(rng, round % 31)).unwrap();
        assert_round_trips(&codes, round as u64 % 19);
    }
    let deep = deflate::build(&fibonacci(60), &fibonacci(30)).unwrap();
    assert_eq!((deep.literals.longest(), deep.distances.longest()), (15, 15));
    assert_round_trips(&deep, 7);
}

#[test]
fn an_empty_or_lone_distance_code_imports() {
    for (length, codewords) in [(0, ""), (1, "0")] {
        let (codes, _) = deflate::import(&header(&[(256, 1)], &[length]), 0).unwrap();
        assert_same(&codes.distances, &code_of(codewords));
        assert_round_trips(&codes, 0);
    }
}

#[test]
fn a_run_may_cross_into_the_distances() {
    // The tokens 1, 16 and 18 have the codewords 0, 10 and 11.
    let mut fields = vec![(0, 5), (1, 5), (14, 4), (2, 3), (0, 3), (2, 3), (0, 42), (1, 3)];
    fields.extend([(3, 2), (127, 7), (3, 2), (106, 7), (0, 1), (1, 2), (0, 2)]);
    let (codes, _) = deflate::import(&packed(&fields), 0).unwrap();
    assert_eq!(listing(&codes.literals), [(255, "0".into()), (256, "1".into())]);
    assert_same(&codes.distances, &code_of("0 1"));
}

#[test]
fn a_malformed_header_names_its_fault() {
    let two = [(0, 1), (256, 1)];
    let cases = [
        (packed(&[(30, 5)]), "287 literal lengths"),
        (packed(&[(0, 14), (1, 3)]), "code-length code is incomplete"),
        (packed(&[(0, 14), (0o111, 9)]), "code-length code is oversubscribed"),
        (packed(&[(0, 14), (0o11, 12)]), "start with a repeat"),
        (packed(&[(0, 14), (0o110, 12), (0xFFFF, 16)]), "past its 258 lengths"),
        (header(&[(0, 1), (1, 1)], &[0]), "no end-of-block"),
        (header(&[(0, 1), (1, 1), (256, 1)], &[0]), "literal code is oversubscribed"),
        (header(&[(0, 1), (256, 2)], &[0]), "literal code is incomplete"),
        (header(&two, &[1, 1, 1]), "distance code is oversubscribed"),
        (header(&two, &[2]), "distance code is incomplete"),
    ];
    for (bytes, fault) in cases {
        assert_fails(deflate::import(&bytes, 0), Corrupt, fault);
    }
}

#[test]
fn an_export_never_changes_a_codeword() {
    let canonical =
        |weights: &[u64]| Code::build(weights, Scheme::CanonicalCompact, &Options::new());
    let good = canonical(&[1; 286]).unwrap();
    assert!(exported(&good, &code_of("10 0 11")).is_ok());
    assert_fails(exported(&good, &code_of("11 0 10")), Unsupported, "symbol 0");
    assert_fails(exported(&good, &code_of("0 10")), Unsupported, "incomplete");
    assert_fails(exported(&good, &canonical(&fibonacci(17)).unwrap()), Unsupported, "16 bits");
    assert_fails(exported(&good, &canonical(&[1; 31]).unwrap()), Unsupported, "symbol 30");
    assert_fails(exported(&code_of("0 1"), &code_of("")), Unsupported, "end-of-block");
    assert_fails(deflate::build(&[1; 287], &[]), NoCode, "symbol 286");
}

#[test]
fn cut_and_damaged_headers() {
    let rng = &mut Rng::with_seed(2);
    let codes = deflate::build(&weights(rng, 286), &[1, 2, 3]).unwrap();
    let bytes = exported(&codes.literals, &codes.distances).unwrap();
    let short = &mut vec![0; bytes.len() - 1];
    let refused = deflate::export(&codes.literals, &codes.distances, short, 0).unwrap_err();
    assert_eq!(refused.needed(), Some(bytes.len()));

    assert_cuts_are_truncated(&bytes, |cut| deflate::import(cut, 0));
    mutate(&bytes, |bytes| {
        deflate::import(bytes, 0).map(|(codes, _)| assert_round_trips(&codes, 0)).is_ok()
    });
}

#[test]
fn the_calls_for_flat_tables_name_their_faults() {
    let mut literals = [0; 288];
    (literals[0], literals[256]) = (1, 1);
    let out = &mut [0; HEADER_BOUND];
    assert_fails(deflate::write_lengths(&literals, &[16], out, 0), Unsupported, "16 bits");
    assert_fails(deflate::write_lengths(&literals, &[1; 31], out, 0), Unsupported, "symbol 30");
    assert_fails(deflate::write_lengths(&literals, &[1, 2], out, 0), Unsupported, "incomplete");
    assert_fails(deflate::write_lengths(&[1, 1], &[], out, 0), Unsupported, "end-of-block");
    assert_fails(deflate::write_lengths(&literals, &[], &mut out[..5], 0), Capacity, "room");
    assert_eq!(*out, [0; HEADER_BOUND]);

    let end = deflate::write_lengths(&literals, &[1, 1], out, 0).unwrap();
    let read = |bytes: &[u8], distance_spec: TableSpec<'_>, room: usize| {
        let [first, second] = &mut [vec![0; room], vec![0; room]];
        deflate::read_tables(bytes, 0, [&SPEC, &distance_spec], [first, second]).map(drop)
    };
    assert_fails(read(out, TableSpec::new(BitOrder::MsbFirst), 4), Argument, "first bit lowest");
    assert_fails(read(out, SPEC.values(&[0; 30]), 4), Argument, "32 symbols");
    assert_fails(read(out, SPEC, 3), Capacity, "room for 4");
    assert_cuts_are_truncated(&out[..end.div_ceil(8) as usize], |cut| read(cut, SPEC, 4));
}

#[test]
fn weights_of_one_give_the_two_distance_codewords_that_zlib_writes() {
    let codes = deflate::build(&[5, 1], &[1, 1]).unwrap();
    let (read, _) =
        deflate::import(&exported(&codes.literals, &codes.distances).unwrap(), 0).unwrap();
    assert_same(&read.distances, &code_of("0 1"));
}
