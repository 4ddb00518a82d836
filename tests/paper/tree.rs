//! Free codewords in the `tree` scheme.

use prefixcode::{Code, Codeword, ErrorKind, Options, Result, Scheme};

use super::{assert_round_trip, codewords};

fn tree(words: &[&str]) -> Result<Code> {
    let parse = |word: &&str| Codeword {
        bits: u64::from_str_radix(word, 2).unwrap_or(0),
        length: word.len() as u8,
    };
    Code::from_codewords(&words.iter().map(parse).collect::<Vec<_>>(), &Options::new())
}

#[test]
fn every_small_set_of_codewords_is_held_exactly_if_it_is_prefix_free() {
    let pool = ["", "0", "1", "00", "01", "11", "000", "010", "011", "110", "111"];
    for choice in 0..pool.len().pow(3) {
        let words = [1, pool.len(), pool.len().pow(2)].map(|unit| pool[choice / unit % pool.len()]);
        let starts = |a: usize, b: usize| !words[a].is_empty() && words[b].starts_with(words[a]);
        if (0..3).any(|a| (0..3).any(|b| a != b && starts(a, b))) {
            assert_eq!(tree(&words).err().map(|error| error.kind()), Some(ErrorKind::NoCode));
            continue;
        }
        let code = tree(&words).unwrap();
        for byte in (0..8).map(|top| top << 5) {
            let bits = format!("{byte:08b}");
            let expected = words.iter().position(|word| !word.is_empty() && bits.starts_with(word));
            let mut symbol = [0];
            let found = code.decode(&[byte], &mut symbol).map(|_| symbol[0] as usize);
            assert_eq!(found.map_err(|error| error.kind()), expected.ok_or(ErrorKind::Corrupt));
        }
    }
}

#[test]
fn input_that_ends_before_it_leaves_the_tree_is_truncated() {
    let code = tree(&["000000001", "11"]).unwrap();
    let kind = |bytes: &[u8]| code.decode(bytes, &mut [0]).unwrap_err().kind();
    assert_eq!(kind(&[0]), ErrorKind::Truncated);
    assert_eq!(kind(&[1]), ErrorKind::Corrupt);
    assert_eq!(kind(&[0, 0]), ErrorKind::Corrupt);
}

#[test]
fn a_clash_names_both_symbols() {
    let error = tree(&["", "110", "0", "", "11"]).err().unwrap().to_string();
    assert_eq!(error, "not prefix-free: the codeword of symbol 4 starts that of symbol 1");
    let among_holes = [&[""; 1000][..], &["0", "1", "1"]].concat();
    let error = tree(&among_holes).err().unwrap().to_string();
    assert!(error.ends_with("symbol 1001 starts that of symbol 1002"), "{error}");
}

#[test]
fn lone_64_bit_codewords_round_trip_and_store() {
    let code = tree(&[&"1".repeat(64), "", &"0".repeat(64), &"01".repeat(32), "10"]).unwrap();
    assert_round_trip(&code);
    assert_eq!(code.codeword(1).unwrap_err().kind(), ErrorKind::Symbol);
    let loaded = Code::deserialize(&code.serialize().unwrap(), &Options::new()).unwrap();
    assert!(loaded.codewords().eq(code.codewords()));
}

#[test]
fn malformed_codewords_are_refused() {
    for (bits, length, kind) in [(4, 2, ErrorKind::Argument), (0, 65, ErrorKind::NoCode)] {
        let code = Code::from_codewords(&[Codeword { bits, length }], &Options::new());
        assert_eq!(code.unwrap_err().kind(), kind);
    }
}

#[test]
fn every_scheme_converts_to_a_tree() {
    for scheme in Scheme::all() {
        let code = Code::build(&[4, 0, 1, 1, 4, 1, 0, 2, 6, 3], scheme, &Options::new()).unwrap();
        let converted = code.convert(Scheme::Tree).unwrap();
        assert_eq!(codewords(&converted), codewords(&code));
        assert_round_trip(&converted);
    }
}
