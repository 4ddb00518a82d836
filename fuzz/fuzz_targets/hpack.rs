//! HPACK strings: any text comes back, and no two inputs decode to the same one.
#![no_main]

use prefixcode::formats::hpack;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (mut text, mut packed) = (vec![0; data.len() * 8 / 5], vec![0; data.len() * 4]);
    if let Ok(size) = hpack::decode(data, &mut text) {
        let size = hpack::encode(&text[..size], &mut packed).unwrap();
        assert_eq!(&packed[..size], data);
    }
    let size = hpack::encode(data, &mut packed).unwrap();
    let size = hpack::decode(&packed[..size], &mut text).unwrap();
    assert_eq!(&text[..size], data);
});
