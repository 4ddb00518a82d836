//! Keys keep their order and come back, whatever the sample and the memory.

use fastrand::Rng;
use prefixcode::{ErrorKind, Keys};

/// Words of a made-up language in which two letters tell much about the next.
pub fn words(random: &mut Rng, count: usize) -> Vec<Vec<u8>> {
    let syllables = ["an", "the", "ing", "pre", "fix", "code", "_", "s", "qu", "er", "0x", "ion"];
    let word = |random: &mut Rng| -> Vec<u8> {
        (0..random.usize(1..6)).flat_map(|_| random.choice(syllables).unwrap().bytes()).collect()
    };
    (0..count).map(|_| word(random)).collect()
}

/// Keys that no sample prepares for: any bytes, the extreme ones most, and every prefix of each.
fn awkward(random: &mut Rng, count: usize) -> Vec<Vec<u8>> {
    let mut keys = vec![b"a".to_vec(), b"a\0".to_vec(), vec![0; 70], vec![0xFF; 70]];
    for mut key in words(random, count) {
        key.truncate(random.usize(..6));
        for _ in 0..random.usize(..6) {
            let any = random.u8(..);
            key.push(random.choice([0, 0, 1, 0xFE, 0xFF, 0xFF, b'e', any, any]).unwrap());
        }
        keys.extend((0..=key.len()).map(|size| key[..size].to_vec()));
    }
    keys.extend((0..=u8::MAX).map(|byte| vec![byte]));
    keys.extend(words(random, count));
    keys.sort();
    keys.dedup();
    keys
}

fn dictionaries() -> Vec<Keys> {
    let mut random = Rng::with_seed(1);
    let text = words(&mut random, 2000);
    let samples = [
        (vec![], Keys::DEFAULT_MEMORY),
        (vec![vec![]], Keys::DEFAULT_MEMORY),
        (vec![vec![0; 5000]], Keys::DEFAULT_MEMORY),
        (vec![vec![0xFF; 5000]], usize::MAX),
        (text.clone(), 2560),
        (text.clone(), 8 << 10),
        (text.clone(), 40 << 10),
        (text, Keys::DEFAULT_MEMORY),
        (awkward(&mut random, 300), 300 << 10),
    ];
    samples.iter().map(|(sample, memory)| Keys::build(sample, *memory).unwrap()).collect()
}

fn each_dictionary(check: impl Fn(&Keys, &mut Rng)) {
    static ALL: std::sync::OnceLock<Vec<Keys>> = std::sync::OnceLock::new();
    for (seed, keys) in ALL.get_or_init(dictionaries).iter().enumerate() {
        check(keys, &mut Rng::with_seed(seed as u64));
    }
}

pub fn encode(keys: &Keys, key: &[u8]) -> Vec<u8> {
    let mut out = vec![0xAA; keys.encode_bound(key.len())];
    let size = keys.encode(key, &mut out).unwrap();
    out[..size].to_vec()
}

fn decode(keys: &Keys, encoded: &[u8]) -> prefixcode::Result<Vec<u8>> {
    let mut out = vec![0; keys.decode_bound(encoded.len())];
    keys.decode(encoded, &mut out).map(|size| out[..size].to_vec())
}

/// Awkward keys encode in strict order, none a prefix of the next, and decode.
pub fn check_order_and_round_trip(keys: &Keys, random: &mut Rng, count: usize) {
    let plain = awkward(random, count);
    let encoded: Vec<_> = plain.iter().map(|key| encode(keys, key)).collect();
    for (pair, key) in encoded.windows(2).zip(&plain) {
        assert!(pair[0] < pair[1] && !pair[1].starts_with(&pair[0]), "after {key:?}");
    }
    for (encoded, key) in encoded.iter().zip(&plain) {
        assert_eq!(&decode(keys, encoded).unwrap(), key);
    }
}

#[test]
fn order_is_strict_and_every_key_decodes() {
    each_dictionary(|keys, random| check_order_and_round_trip(keys, random, 1000));
}

#[test]
fn only_a_keys_own_bytes_decode() {
    each_dictionary(|keys, random| {
        for key in awkward(random, 50) {
            let encoded = encode(keys, &key);
            for size in 0..encoded.len() {
                assert_eq!(
                    decode(keys, &encoded[..size]).unwrap_err().kind(),
                    ErrorKind::Truncated
                );
            }
            for extra in [0, 0x80] {
                let longer = [&encoded[..], &[extra]].concat();
                assert_eq!(decode(keys, &longer).unwrap_err().kind(), ErrorKind::Corrupt);
            }
        }
        let pairs = (0..=u16::MAX).step_by(3).map(|pair| pair.to_le_bytes().to_vec());
        let noise = (0..3000).map(|size| (0..size % 12).map(|_| random.u8(..)).collect());
        for bytes in pairs.chain(noise) {
            if let Ok(key) = decode(keys, &bytes) {
                assert_eq!(encode(keys, &key), bytes);
            }
        }
    });
}

#[test]
fn exact_room_is_enough_and_less_tells_the_need() {
    each_dictionary(|keys, random| {
        for key in awkward(random, 30) {
            let encoded = encode(keys, &key);
            for room in 0..encoded.len() {
                let error = keys.encode(&key, &mut vec![0; room]).unwrap_err();
                assert_eq!(error.needed(), Some(encoded.len()));
            }
            for room in 0..key.len() {
                let error = keys.decode(&encoded, &mut vec![0; room]).unwrap_err();
                assert_eq!(error.needed(), Some(key.len()));
            }
            let mut exact = vec![0x55; encoded.len()];
            assert_eq!(keys.encode(&key, &mut exact), Ok(encoded.len()));
            assert_eq!(exact, encoded);
        }
        assert_eq!(keys.encode_bound(usize::MAX), usize::MAX);
    });
}

fn pack(keys: &[Vec<u8>]) -> (Vec<u8>, Vec<usize>) {
    let mut offsets = vec![0];
    for key in keys {
        offsets.push(offsets[offsets.len() - 1] + key.len());
    }
    (keys.concat(), offsets)
}

#[test]
fn batches_equal_single_calls() {
    each_dictionary(|keys, random| {
        for count in [0, 1, 2, 5, 17, 400] {
            let mut plain = awkward(random, 100);
            random.shuffle(&mut plain);
            plain.truncate(count);
            let encoded = pack(&plain.iter().map(|key| encode(keys, key)).collect::<Vec<_>>());
            let plain = pack(&plain);
            assert!(encoded.0.len() <= keys.encode_bound(plain.0.len() + count) + count);
            let directions = [Keys::encode_batch, Keys::decode_batch];
            for (convert, (from, to)) in
                directions.iter().zip([(&plain, &encoded), (&encoded, &plain)])
            {
                let mut out = (vec![0xAA; to.0.len()], vec![9; count + 1]);
                assert_eq!(convert(keys, &from.0, &from.1, &mut out.0, &mut out.1), Ok(to.0.len()));
                assert_eq!(&out, to);
                if !to.0.is_empty() {
                    let room = &mut out.0[..random.usize(..to.0.len())];
                    let error = convert(keys, &from.0, &from.1, room, &mut out.1).unwrap_err();
                    assert_eq!(error.needed(), Some(to.0.len()));
                }
            }
        }
    });
}

#[test]
fn bad_batches_are_refused() {
    let keys = Keys::build(["abc"], Keys::DEFAULT_MEMORY).unwrap();
    let mut out = [0; 64];
    for (offsets, out_count) in [(&[0, 2, 1][..], 3), (&[0, 4], 2), (&[0, 3], 1)] {
        let error = keys.encode_batch(b"abc", offsets, &mut out, &mut vec![0; out_count]);
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Argument);
    }
    assert_eq!(keys.encode_batch(b"", &[], &mut out, &mut []), Ok(0));
    // The cut key must not borrow bits from the one after it.
    let encoded = encode(&keys, b"something long enough");
    let cut = [0, encoded.len() - 1, encoded.len()];
    let error = keys.decode_batch(&encoded, &cut, &mut out, &mut [0; 3]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Truncated);
}

#[test]
fn prefix_bounds_hold_exactly_the_keys_with_the_prefix() {
    each_dictionary(|keys, random| {
        let plain = awkward(random, 60);
        let encoded: Vec<_> = plain.iter().map(|key| encode(keys, key)).collect();
        for prefix in &plain {
            let (lower, upper) = keys.prefix_bounds(prefix).unwrap();
            assert_eq!(upper.is_none(), prefix.iter().all(|&byte| byte == 0xFF));
            for (key, encoded) in plain.iter().zip(&encoded) {
                let inside =
                    lower <= *encoded && upper.as_ref().is_none_or(|upper| encoded < upper);
                assert_eq!(inside, key.starts_with(prefix), "{key:?} and {prefix:?}");
            }
        }
    });
}

#[test]
fn more_memory_compresses_better_and_is_never_exceeded() {
    let mut random = Rng::with_seed(2);
    let (sample, others) = (words(&mut random, 2000), words(&mut random, 2000));
    let sizes = [2560, 16 << 10, 32 << 10, 1 << 20].map(|memory| {
        let keys = Keys::build(&sample, memory).unwrap();
        assert!(keys.memory() <= memory);
        others.iter().map(|key| encode(&keys, key).len()).sum::<usize>()
    });
    assert!(sizes.is_sorted_by(|a, b| a > b), "{sizes:?}");
    assert!(2 * sizes[3] < others.concat().len(), "{sizes:?}");
    for memory in [0, 2000] {
        assert_eq!(Keys::build(&sample, memory).unwrap_err().kind(), ErrorKind::Argument);
    }
}

#[test]
fn the_order_of_the_sample_does_not_matter() {
    let sample = words(&mut Rng::with_seed(3), 300);
    let forward = Keys::build(&sample, 48 << 10).unwrap();
    let backward = Keys::build(sample.iter().rev(), 48 << 10).unwrap();
    assert_eq!(forward.serialize(), backward.serialize());
}
