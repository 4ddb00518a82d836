//! Keys under a trained or a forged dictionary: order, round trips, and bytes that may be no key.
#![no_main]

use libfuzzer_sys::fuzz_target;
use prefixcode::{Keys, Options};
use prefixcode_fuzz::{body, seal};

type Input<'a> = (Vec<&'a [u8]>, u16, Vec<(u16, u8)>, Vec<&'a [u8]>, &'a [u8]);

fuzz_target!(|input: Input| {
    let (sample, memory, edits, mut plain, raw) = input;
    let options = Options::new();
    _ = Keys::deserialize(raw, &options);
    _ = Keys::deserialize(&seal(b"\xC5PFK", raw), &options);

    let memory = usize::from(memory) / 4;
    let Ok(trained) = Keys::build(&sample, memory) else { return };
    assert!(trained.memory() <= memory);
    let mut forged = body(&trained.serialize().unwrap()).to_vec();
    let size = forged.len();
    edits.iter().for_each(|&(at, byte)| forged[usize::from(at) % size] = byte);
    let forged = seal(b"\xC5PFK", &forged);
    let keys = match Keys::deserialize(&forged, &options) {
        Ok(loaded) => {
            assert_eq!(loaded.serialize().unwrap(), forged);
            loaded
        }
        Err(_) if !edits.is_empty() => trained,
        Err(error) => panic!("{error}"),
    };

    plain.sort_unstable();
    plain.dedup();
    let encoded: Vec<_> = plain.iter().map(|key| encode(&keys, key)).collect();
    assert!(encoded.is_sorted_by(|a, b| a < b));
    for (key, bytes) in plain.iter().zip(&encoded) {
        assert_eq!(decode(&keys, bytes).unwrap(), *key);
        if let Some(other) = decode(&keys, key) {
            assert_eq!(encode(&keys, &other), *key);
        }
        let (lower, upper) = keys.prefix_bounds(plain[plain.len() / 2]).unwrap();
        let inside = lower <= *bytes && upper.is_none_or(|upper| *bytes < upper);
        assert_eq!(inside, key.starts_with(plain[plain.len() / 2]));
    }
});

fn encode(keys: &Keys, key: &[u8]) -> Vec<u8> {
    let mut out = vec![0; keys.encode_bound(key.len())];
    let size = keys.encode(key, &mut out).unwrap();
    out[..size].to_vec()
}

fn decode(keys: &Keys, bytes: &[u8]) -> Option<Vec<u8>> {
    let mut out = vec![0; keys.decode_bound(bytes.len())];
    keys.decode(bytes, &mut out).ok().map(|size| out[..size].to_vec())
}
