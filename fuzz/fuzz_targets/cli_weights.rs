//! The command line's weights reader gives an error or well-formed weights, whatever the bytes.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../src/bin/prefixcode/symbols/mod.rs"]
mod symbols;
#[path = "../../src/bin/prefixcode/text/mod.rs"]
mod text;
#[path = "../../src/bin/prefixcode/weights/mod.rs"]
mod weights;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    weights::guess(bytes);
    let _ = weights::lengths::read(bytes);
    for columns in ["2,1", "3", "word,count", "one", "all"] {
        let _ = weights::read(
            bytes,
            &weights::Hints { columns: columns.parse().ok(), ..Default::default() },
        );
    }
    let hints = weights::Hints::default();
    let Ok((tally, _)) = weights::read(bytes, &hints) else { return };
    assert_eq!(tally.ids.len(), tally.counts.len());
    assert!(tally.ids.is_sorted_by(|one, next| one < next));
    if let Some(vocabulary) = &tally.vocabulary {
        assert_eq!(vocabulary.len(), tally.ids.len());
        assert!(vocabulary.iter().is_sorted_by(|one, next| one < next));
    }

    // For text, neither the encoding nor the line ends matter. A NUL would make UTF-16 look like
    // UTF-32 or like a binary file.
    let Some(text) = text::decode(bytes).ok().filter(|it| !it.contains('\0')) else { return };
    let saved = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let saved: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (again, _) = weights::read(&saved, &hints).unwrap();
    assert_eq!((again.ids, again.counts), (tally.ids, tally.counts));
});
