//! The stored dictionary: a reader written from docs/keys.md, the golden file, damage and forgery.

use std::collections::HashMap;

use fastrand::Rng;
use prefixcode::{ErrorKind, Keys, Options};

use crate::envelope::{body, check_damage_is_refused, seal};
use crate::keys::{check_order_and_round_trip, encode, words};

const GOLDEN: &[u8] = include_bytes!("../golden/apps/v1.keys");
const RECORD: usize = 132;

fn golden_sample() -> impl Iterator<Item = &'static str> + Clone {
    ["abab", "abba", "baab", "aaaa", "ab", ""].into_iter().cycle().take(600)
}

fn load(body: &[u8]) -> prefixcode::Result<Keys> {
    Keys::deserialize(&seal(b"\xC5PFK", body), &Options::new())
}

/// Encodes `key` under the `stored` dictionary as the page describes it.
fn naive_encode(stored: &[u8], key: &[u8]) -> Vec<u8> {
    let records: HashMap<&[u8], &[u8]> =
        body(stored).chunks(RECORD).map(|record| record.split_at(3)).collect();
    let padded = [&[0, 0], key].concat();
    let mut bits = vec![];
    for (at, before) in padded.windows(2).enumerate() {
        let names = [[2, before[0], before[1]], [1, 0, before[1]], [0, 0, 0]];
        let packed = names.iter().find_map(|name| records.get(&name[..])).unwrap();
        let length = |symbol: usize| (packed[symbol / 2] >> (4 * (symbol % 2))) & 15;
        let symbol = key.get(at).map_or(0, |&byte| usize::from(byte) + 1);
        let sum: u32 = (0..symbol).map(|earlier| 1 << (15 - length(earlier))).sum();
        bits.extend((0..length(symbol)).map(|bit| (sum >> (14 - bit)) as u8 & 1));
    }
    bits.chunks(8).map(|byte| (0..8).zip(byte).map(|(at, bit)| bit << (7 - at)).sum()).collect()
}

#[test]
fn a_loaded_dictionary_and_the_page_give_the_same_keys() {
    let mut random = Rng::with_seed(1);
    for memory in [2560, 10 << 10, Keys::DEFAULT_MEMORY] {
        let keys = Keys::build(words(&mut random, 500), memory).unwrap();
        let stored = keys.serialize().unwrap();
        let loaded = Keys::deserialize(&stored, &Options::new()).unwrap();
        assert_eq!((loaded.memory(), loaded.serialize().unwrap()), (keys.memory(), stored.clone()));
        for mut key in words(&mut random, 200) {
            key.insert(random.usize(..=key.len()), random.u8(..));
            let expected = naive_encode(&stored, &key);
            assert_eq!([encode(&keys, &key), encode(&loaded, &key)], [&expected[..]; 2]);
        }
    }
}

#[test]
fn the_golden_file_loads_and_is_still_what_training_gives() {
    let keys = Keys::deserialize(GOLDEN, &Options::new()).unwrap();
    for key in golden_sample().take(6).chain(["\0unseen\u{fffd}"]) {
        assert_eq!(encode(&keys, key.as_bytes()), naive_encode(GOLDEN, key.as_bytes()));
    }
    let trained = Keys::build(golden_sample(), Keys::DEFAULT_MEMORY).unwrap();
    assert_eq!(trained.serialize().unwrap(), GOLDEN);
}

#[test]
fn damage_is_refused() {
    check_damage_is_refused(GOLDEN, |stored| Keys::deserialize(stored, &Options::new()).map(drop));
}

#[test]
fn max_alphabet_counts_every_context() {
    let symbols = (body(GOLDEN).len() / RECORD * 257) as u64;
    let load = |most| Keys::deserialize(GOLDEN, &Options::new().max_alphabet(most));
    assert!(load(symbols).is_ok());
    assert_eq!(load(symbols - 1).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn each_rule_of_the_format_is_checked() {
    let record = |name: [u8; 3], lengths: &[u8]| -> Vec<u8> {
        let pack = |pair: &[u8]| pair[0] | pair.get(1).unwrap_or(&0) << 4;
        name.into_iter().chain(lengths.chunks(2).map(pack)).collect()
    };
    let good = [&[9, 9][..], &[8; 255]].concat();
    let any = record([0, 0, 0], &good);
    let (one, two) = (record([1, 0, 7], &good), record([2, 7, 8], &good));
    assert!(load(&[&any[..], &one, &two].concat()).is_ok());
    for (fault, forged) in [
        ("no record", vec![]),
        ("part of a record", [&any[..], &one[..100]].concat()),
        ("no empty context", one.clone()),
        ("a repeat", [&any[..], &one, &one].concat()),
        ("descending", [&any[..], &two, &one].concat()),
        ("no first byte", [&any[..], &two].concat()),
        ("three bytes", [any.clone(), record([3, 0, 0], &good)].concat()),
        ("a spare length", record([0, 0, 0], &[&good[..], &[1]].concat())),
        ("a length of 0", record([0, 0, 0], &[&[0][..], &[8; 256]].concat())),
        ("too few codewords", record([0, 0, 0], &[9; 257])),
        ("too many codewords", record([0, 0, 0], &[8; 257])),
        ("not alphabetic", record([0, 0, 0], &[&[9][..], &[8; 255], &[9]].concat())),
    ] {
        assert_eq!(load(&forged).expect_err(fault).kind(), ErrorKind::Corrupt, "{fault}");
    }
}

#[test]
fn a_forgery_that_loads_still_keeps_order() {
    let mut random = Rng::with_seed(2);
    let mut loaded = 0;
    for _ in 0..1500 {
        let mut forged = body(GOLDEN).to_vec();
        let record = RECORD * random.usize(..forged.len() / RECORD);
        let reach = random.choice([3, RECORD]).unwrap();
        forged[record + random.usize(..reach)] ^= 1 << random.u32(..8);
        if let Ok(keys) = load(&forged) {
            assert_eq!(body(&keys.serialize().unwrap()), forged);
            check_order_and_round_trip(&keys, &mut random, 10);
            loaded += 1;
        }
    }
    assert!(loaded > 20, "{loaded}");
}
