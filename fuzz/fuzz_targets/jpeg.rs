//! JPEG data as it comes, and as the body of one DHT segment: tables export as they were read.
#![no_main]

use prefixcode::formats::jpeg;

fn check(input: &[u8]) {
    for table in jpeg::import(input).unwrap_or_default() {
        let all_ones = table.code.codewords().any(|(_, word)| word.bits + 1 == 1 << word.length);
        let exported = jpeg::export(std::slice::from_ref(&table));
        let too_large_for_dc = table.class == jpeg::Class::Dc && table.code.alphabet() > 17;
        assert_eq!(exported.is_err(), all_ones || too_large_for_dc);
        if let Ok(segment) = exported {
            let again = &jpeg::import(&segment).unwrap()[0];
            assert_eq!((again.class, again.id), (table.class, table.id));
            assert!(again.code.codewords().eq(table.code.codewords()));
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check(data);
    if let Ok(size) = u16::try_from(data.len() + 2) {
        check(&[&[0xFF, 0xC4], &size.to_be_bytes(), data].concat());
    }
});
