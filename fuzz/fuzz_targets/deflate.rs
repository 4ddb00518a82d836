//! A DEFLATE header at any bit: whatever imports must export to the same codewords.
#![no_main]

use prefixcode::formats::deflate;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&bit, header)) = data.split_first() else { return };
    let bit = u64::from(bit % 8);
    let Ok((codes, end)) = deflate::import(header, bit) else { return };
    assert!(end <= 8 * header.len() as u64);

    let mut out = [0; deflate::HEADER_BOUND];
    let Ok(end) = deflate::export(&codes.literals, &codes.distances, &mut out, bit) else {
        // A header may give codewords to the two distances that no block uses; we write none.
        return assert!(codes.distances.codewords().any(|(symbol, _)| symbol >= 30));
    };
    let (again, position) = deflate::import(&out, bit).unwrap();
    assert_eq!(position, end);
    assert!(again.literals.codewords().eq(codes.literals.codewords()));
    assert!(again.distances.codewords().eq(codes.distances.codewords()));
});
