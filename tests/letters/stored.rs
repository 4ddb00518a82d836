//! Stored codes: golden files, damage and forgery.

use prefixcode::{ErrorKind, LetterCode, Options};

use crate::envelope::{check_damage_is_refused, number, seal};
use crate::{build, codewords, document};

/// The golden files never change. The same weights must keep giving the same codewords, and what
/// was stored must keep loading.
#[test]
fn golden_codes_load_and_are_built_again() {
    let weights = |count: u64| -> Vec<u64> {
        (0..count)
            .map(|symbol| 100_000 / (1 + symbol * 37 % count) * (symbol % 11).min(1))
            .collect()
    };
    let cases: [(&str, u64, &[u32]); 5] = [
        ("empty", 0, &[1, 2]),
        ("morse", 30, &[2, 1]),
        ("telegraph", 3000, &[20, 30, 40, 60]),
        ("close-costs", 200, &[15, 16]),
        ("bytes", 1000, &[1; 256]),
    ];
    for (name, count, costs) in cases {
        let built = build(&weights(count), costs);
        let path = format!("{}/tests/golden/letters/{name}.letters", env!("CARGO_MANIFEST_DIR"));
        let stored = std::fs::read(path).unwrap();
        let loaded = LetterCode::deserialize(&stored, &Options::new()).unwrap();
        let expected = document::read(&stored);
        assert_eq!((loaded.costs().to_vec(), codewords(&loaded)), expected, "{name}");
        assert_eq!((built.costs().to_vec(), codewords(&built)), expected, "{name}");
    }
}

#[test]
fn the_documents_example_is_what_is_stored() {
    let body = [2, 1, 2, 5, 6, 0, 0, 2, 2, 2, 2, 2, 0x1a, 0xc0];
    assert_eq!(build(&[8, 5, 3, 2, 1], &[1, 2]).serialize().unwrap(), seal(b"\xC5PFL", &body));
}

#[test]
fn damage_and_a_large_alphabet_are_refused() {
    let stored = build(&[8, 5, 0, 3, 2, 1], &[1, 2]).serialize().unwrap();
    let load =
        |stored: &[u8], most| LetterCode::deserialize(stored, &Options::new().max_alphabet(most));
    check_damage_is_refused(&stored, |stored| load(stored, 6).map(drop));
    assert_eq!(load(&stored, 5).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn forged_fields_are_refused() {
    let load = |costs: &[u8], symbols: u64, lengths: &[u8], coded: &[u8]| {
        let section = |bytes: &[u8]| [&number(bytes.len() as u64), bytes].concat();
        let body = [costs, &number(symbols), &section(lengths), &section(coded)].concat();
        let loaded = LetterCode::deserialize(&seal(&LetterCode::MAGIC, &body), &Options::new());
        loaded.map(|code| codewords(&code)).map_err(|error| error.kind())
    };
    // Two symbols on the levels 1 and 2.
    let (costs, lengths) = (&[2, 1, 2], &[0, 1, 1]);
    assert_eq!(load(costs, 2, lengths, &[0x40]), Ok(vec![vec![0], vec![1]]));
    let too_deep = [&[0; 65_536][..], &[1]].concat();
    let forgeries = [
        ("two leaves on one node", load(costs, 2, lengths, &[0x00])),
        ("padding that is not zeros", load(costs, 2, lengths, &[0x41])),
        ("a byte too many", load(costs, 2, lengths, &[0x40, 0])),
        ("more symbols than bits", load(costs, 1 << 27, lengths, &[0x40])),
        ("lengths of no code", load(costs, 2, &[1, 1, 1], &[0x40])),
        ("a level too deep", load(costs, 1, &too_deep, &[0])),
        ("one letter", load(&[1, 1], 2, lengths, &[0x40])),
        ("a cost of 0", load(&[2, 1, 0], 2, lengths, &[0x40])),
        ("a cost past the limit", load(&[2, 1, 0x80, 2], 2, lengths, &[0x40])),
        ("too many letters", load(&number(1 << 40), 2, lengths, &[0x40])),
    ];
    for (name, outcome) in forgeries {
        assert_eq!(outcome, Err(ErrorKind::Corrupt), "{name}");
    }
}
