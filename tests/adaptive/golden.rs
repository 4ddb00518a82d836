//! Streams that must keep decoding, and the agreement of the library with its document.

use std::collections::HashSet;

use fastrand::Rng;
use prefixcode::Options;

use crate::{SMALL, decode, document, encode, mixed_ids};

/// Ids from a formula, so that they depend on no generator: some frequent, some rare, some in runs.
fn golden_ids(count: u64) -> Vec<u32> {
    let id = |index: u64| match index % 5 {
        0 => index * index * index / 7 % 5000,
        1 => index / 40 * 0x0101_0101,
        _ => index * index % 1009 % (1 + index % 300),
    };
    (0..count).map(|index| id(index) as u32).collect()
}

/// The golden files never change. Today's encoder also gives their very bytes, on every CPU. If a
/// later one chooses better, only that last check may go.
#[test]
fn golden_streams_decode_and_are_written_again() {
    let cases = [
        ("empty", 0, 0, Options::new()),
        ("default", 6000, 6000, Options::new()),
        ("small-flushed", 20_000, 1234, SMALL),
    ];
    for (name, count, flush_every, options) in cases {
        let ids = golden_ids(count);
        let parts: Vec<&[u32]> =
            if count > 0 { ids.chunks(flush_every).collect() } else { vec![&[]] };
        let path = format!("{}/tests/golden/adaptive/{name}.stream", env!("CARGO_MANIFEST_DIR"));
        let stream = std::fs::read(path).unwrap();
        assert!(decode(&stream, &Options::new()).unwrap() == ids, "{name}");
        assert!(document::decode(&stream).0 == ids, "{name}");
        assert!(encode(&parts, &options) == stream, "{name}");
    }
}

#[test]
fn the_documents_example_is_what_is_written() {
    let stream = encode(&[&[7, 7, 8, 7, 1_000_000, 8]], &Options::new());
    let hex: Vec<String> = stream.iter().map(|byte| format!("{byte:02X}")).collect();
    assert_eq!(hex.join(" "), "C5 50 46 56 01 12 13 42 12 32 BD 08 E1 1F 10 FA 12 F0 79");
}

#[test]
fn the_document_reads_every_class_that_the_library_writes() {
    let ids = mixed_ids(&mut Rng::with_seed(1), 150_000);
    // Ids that follow each other closely give the narrowest differences.
    let ids =
        [&ids[..], &(0..3000).map(|step| 900_000 + step * step / 100).collect::<Vec<_>>()].concat();
    let mut classes = HashSet::new();
    for options in [SMALL, Options::new()] {
        let stream = encode(&[&ids[..70_000], &ids[70_000..]], &options);
        let (decoded, used) = document::decode(&stream);
        assert!(decoded == ids && decode(&stream, &options).unwrap() == ids);
        classes.extend(used);
    }
    let unused: Vec<usize> = (0..=63).filter(|class| !classes.contains(class)).collect();
    assert_eq!(unused, []);
}
