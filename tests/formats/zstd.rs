//! Zstandard's tree descriptions, in the direct form and the FSE form.

use fastrand::Rng;
use prefixcode::ErrorKind::{Corrupt, NoCode, Unsupported};
use prefixcode::formats::zstd;
use prefixcode::{Code, Options, Scheme};

use crate::support::*;

fn assert_round_trips(code: &Code) -> Vec<u8> {
    let bytes = zstd::export(code).unwrap();
    let (read, size) = zstd::import(&[&bytes[..], b"more"].concat()).unwrap();
    assert!(size == bytes.len() && size <= 128);
    assert_same(&read, code);
    bytes
}

#[test]
fn the_example_of_the_specification() {
    let code = code_of("1 01 001 - 0000 0001");
    assert_eq!(assert_round_trips(&code), [0x84, 0x43, 0x20, 0x10]);
}

#[test]
fn built_codes_round_trip_in_both_forms() {
    let rng = &mut Rng::with_seed(5);
    let mut forms = [0, 0];
    for count in (1..=256).chain(1..=256) {
        let mut weights = weights(rng, count);
        weights[count - 1] += 1;
        let bytes = assert_round_trips(&zstd::build(&weights).unwrap());
        assert!(bytes.len() <= 2 + count / 2);
        forms[usize::from(bytes[0] >> 7)] += 1;
    }
    assert!(forms[0] > 20 && forms[1] > 20, "{forms:?}");
}

#[test]
fn the_extremes_round_trip() {
    // Equal weights leave FSE one value to code, and those of most entropy make its longest stream.
    assert_round_trips(&zstd::build(&[1; 256]).unwrap());
    let counts =
        [(0, 46), (1, 50), (2, 45), (4, 39), (8, 32), (16, 22), (32, 13), (64, 6), (128, 3)];
    let mut varied = counts.map(|(weight, count)| vec![weight; count]).concat();
    Rng::with_seed(6).shuffle(&mut varied);
    assert_round_trips(&zstd::build(&varied).unwrap());

    assert_eq!(zstd::build(&fibonacci(40)).unwrap().longest(), 11);
    assert_same(&zstd::build(&[7]).unwrap(), &code_of("0 1"));
    assert_same(&zstd::build(&[0, 0, 7]).unwrap(), &code_of("0 - 1"));
    assert_fails(zstd::build(&[0, 0]), NoCode, "without symbols");
    assert_fails(zstd::build(&[1; 257]), NoCode, "symbol 256");
}

#[test]
fn a_malformed_description_names_its_fault() {
    // `10 3F` is a distribution that gives the weights 0 and 1 half the states each.
    let cases: [(&[u8], _); 11] = [
        (&[0x81, 0x00], "all 0"),
        (&[0x81, 0xBB], "12 bits"),
        (&[0x81, 0x31], "no last weight"),
        (&[0x80, 0x20], "weight 1"),
        (&[0], "runs past"),
        (&[2, 0x02, 0xFF], "accuracy of 7"),
        (&[4, 0x10, 0xFE, 0x01, 0xFF], "above 11"),
        (&[2, 0x10, 0x3F], "no end mark"),
        (&[4, 0x10, 0x3F, 0xFF, 0], "no end mark"),
        (&[4, 0x10, 0x3F, 0xFF, 1], "too short"),
        (&[&[42, 0x10, 0x3F][..], &[0xFF; 40]].concat(), "more than 255"),
    ];
    for (bytes, fault) in cases {
        assert_fails(zstd::import(bytes), Corrupt, fault);
    }
}

#[test]
fn an_export_never_changes_a_codeword() {
    let build =
        |weights: &[u64]| Code::build(weights, Scheme::MatrixTable, &Options::new()).unwrap();
    assert_fails(zstd::export(&code_of("0 10 11")), Unsupported, "symbol 0");
    assert_fails(zstd::export(&code_of("0")), Unsupported, "complete");
    assert_fails(zstd::export(&code_of("")), Unsupported, "complete");
    assert_fails(zstd::export(&build(&fibonacci(13))), Unsupported, "12 bits");
    assert_fails(zstd::export(&build(&[1; 257])), Unsupported, "symbol 256");
}

#[test]
fn cut_and_damaged_descriptions() {
    for weights in [fibonacci(12), (1..200).collect()] {
        let bytes = assert_round_trips(&zstd::build(&weights).unwrap());
        assert_cuts_are_truncated(&bytes, zstd::import);
        mutate(&bytes, |bytes| zstd::import(bytes).map(|read| assert_round_trips(&read.0)).is_ok());
    }
}
