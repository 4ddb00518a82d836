//! The input as a zstd tree description, and as weights: either code must export and come back.
#![no_main]

use prefixcode::formats::zstd;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let weights: Vec<u64> = data.iter().map(|byte| 1 << (byte % 16) >> 1).collect();
    let imported = zstd::import(data).map(|(code, _)| code);
    for code in [imported, zstd::build(&weights)].into_iter().flatten() {
        let description = zstd::export(&code).unwrap();
        let (again, size) = zstd::import(&description).unwrap();
        assert_eq!(size, description.len());
        assert!(again.codewords().eq(code.codewords()));
    }
});
