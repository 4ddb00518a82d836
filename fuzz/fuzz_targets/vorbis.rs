//! The input as Vorbis lengths, and as weights, which reach the complete books that chance misses.
#![no_main]

use prefixcode::formats::vorbis;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(code) = vorbis::import(data) {
        assert_eq!(vorbis::export(&code).unwrap(), data);
    }
    let weights: Vec<u64> = data.iter().map(|byte| 1 << (byte % 64) >> 1).collect();
    let code = vorbis::build(&weights).unwrap();
    let again = vorbis::import(&vorbis::export(&code).unwrap()).unwrap();
    assert!(again.codewords().eq(code.codewords()));
});
