//! Arrays that version 1 of the format wrote must open in every later version.
//!
//! The files in tests/golden/compress never change. `PREFIXCODE_ADD_GOLDEN=1` writes those that are
//! missing. The encoder's choices may improve, so nothing here compares its output with them.

use std::collections::BTreeSet;
use std::path::Path;

use prefixcode::{compress, decompress};

use crate::data::{BLOCK, Value, array};
use crate::document;

/// Checks one file with both readers, and returns the methods that it uses.
fn check<T: Value>(kind: &str, count: usize) -> BTreeSet<String> {
    let (name, values) = (format!("{kind}-{count}-v1.{}", T::TYPE), array::<T>(kind, count));
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/compress").join(&name);
    if std::env::var_os("PREFIXCODE_ADD_GOLDEN").is_some() && !path.exists() {
        std::fs::write(&path, compress(&values).unwrap()).unwrap();
    }
    let stored = std::fs::read(&path).expect(&name);
    assert!(decompress::<T>(&stored).unwrap() == values, "{name}");
    assert!(decompress::<T>(&compress(&values).unwrap()).unwrap() == values, "{name}");
    let read = document::read(&stored).expect(&name);
    assert!(read.values.into_iter().eq(values.iter().map(|value| value.bits())), "{name}");
    let size_bits = size_of::<T>().ilog2() as u8;
    assert_eq!(read.type_number, size_bits + 4 * u8::from(T::TYPE.is_signed()));
    read.methods
}

#[test]
fn old_arrays_open_and_use_every_method() {
    let methods: BTreeSet<String> = [
        check::<u8>("noise", 0),
        check::<u8>("text", 200),
        check::<u8>("text", 3000),
        check::<u8>("constant", 50),
        check::<i8>("errors", 5000),
        check::<u16>("patchy", 9000),
        check::<u16>("bfloat16", 5000),
        check::<i16>("sparse", BLOCK + 1000),
        check::<i16>("errors", 300),
        check::<u16>("patchy", 100),
        check::<u32>("gaps", 2000),
        check::<u32>("ids", 4000),
        check::<u32>("sorted", 2000),
        check::<i32>("negative", 500),
        check::<i32>("runs", 5000),
        check::<u64>("wide-gaps", 500),
        check::<u64>("noise", 20),
        check::<i64>("constant", 2 * BLOCK + 1),
        check::<i64>("extremes", 500),
    ]
    .into_iter()
    .flatten()
    .collect();
    let numbered =
        |name: &'static str, count: usize| (0..count).map(move |at| format!("{name} {at}"));
    let named = ["ranks", "rotated", "not rotated", "1 lanes", "6 lanes"].map(String::from);
    let all =
        [numbered("base", 4), numbered("method", 4), numbered("mapping", 4), numbered("stream", 5)];
    assert_eq!(methods, all.into_iter().flatten().chain(named).collect());
}
