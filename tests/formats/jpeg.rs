//! JPEG's tables, alone and inside tidy and untidy files.

use fastrand::Rng;
use prefixcode::ErrorKind::{Argument, Corrupt, Limit, NoCode, Truncated, Unsupported};
use prefixcode::formats::jpeg::{self, Class, Table};
use prefixcode::{Code, Options, Result, Scheme};

use crate::support::*;

fn table(slot: u8, counts: &[u8], symbols: &[u8]) -> Vec<u8> {
    [&[slot], counts, &[0; 16][counts.len()..], symbols].concat()
}

fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xFF, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

fn dht(slot: u8, counts: &[u8], symbols: &[u8]) -> Vec<u8> {
    segment(0xC4, &table(slot, counts, symbols))
}

fn exported(code: &Code) -> Result<Vec<u8>> {
    jpeg::export(&[Table { class: Class::Ac, id: 1, code }])
}

/// A progressive file with a thumbnail, fill bytes, stuffing and restart markers.
fn file() -> Vec<u8> {
    let scan =
        [&segment(0xDA, &[1, 1, 0x03, 0, 63, 0])[..], b"\x12\xFF\0\xC4\xFF\xFF\xD3\x34"].concat();
    let thumbnail = [b"\xFF\xD8", &dht(0, &[1], &[9])[..], b"\xFF\xD9"].concat();
    let two = [table(0x00, &[1], &[1]), table(0x13, &[0, 2], &[7, 2])].concat();
    let parts = [segment(0xE1, &thumbnail), segment(0xC4, &two), scan.clone(), vec![0xFF; 2]];
    [b"\xFF\xD8", &parts.concat()[..], &dht(0x13, &[1], &[3]), &scan, b"\xFF\xD9"].concat()
}

/// Each table's first byte, beside the number of its codewords.
fn slots(bytes: &[u8]) -> Vec<(u8, usize)> {
    let slot = |table: &Table| ((table.class as u8) << 4 | table.id, table.code.used());
    jpeg::import(bytes).unwrap().iter().map(slot).collect()
}

/// A picture with the frame marker `frame`, `segments`, and one scan with the table `ids` from the
/// coefficient `first` on.
fn picture(frame: u8, segments: &[u8], ids: u8, first: u8) -> Vec<u8> {
    let frame = segment(frame, &[8, 0, 8, 0, 8, 1, 1, 0x11, 0]);
    let scan = segment(0xDA, &[1, 1, ids, first, 63, 0]);
    [b"\xFF\xD8", &frame[..], segments, &scan, b"\x12\xFF\xD9"].concat()
}

#[test]
fn stray_bytes_and_a_missing_end_lose_no_table() {
    let (dc, ac) = (dht(0, &[1], &[0]), dht(0x10, &[0, 2], &[0, 1]));
    for stray in [&b"\0\0"[..], b"\xFF\0", b"\r\n", b"\xFF\xFE\0\0", b"\xFF\xC4\0\x02"] {
        let bytes = picture(0xC0, &[stray, &dc, stray, &ac, stray].concat(), 0, 0);
        let unfinished = &bytes[..bytes.len() - 2];
        for bytes in [&bytes[..], unfinished, &[unfinished, &bytes].concat()] {
            assert_eq!(slots(bytes), [(0, 1), (0x10, 2)]);
        }
    }
}

#[test]
fn a_damaged_table_matters_only_if_a_scan_uses_it() {
    let sound = [dht(0, &[1], &[0]), dht(0x10, &[0, 2], &[0, 1])].concat();
    for (counts, symbols, fault) in [([3], [0, 1, 2], "oversubscribed"), ([3], [5, 5, 6], "twice")]
    {
        let segments = [dht(0x11, &counts, &symbols), sound.clone()].concat();
        // Lossless scans and progressive DC scans name an AC table that they do not use.
        for (frame, ids) in [(0xC0, 0x00), (0xC2, 0x01), (0xC3, 0x01)] {
            assert_eq!(slots(&picture(frame, &segments, ids, 0)), [(0, 1), (0x10, 2)]);
        }
        assert_fails(jpeg::import(&picture(0xC0, &segments, 0x01, 0)), Corrupt, fault);
        assert_fails(jpeg::import(&picture(0xC2, &segments, 0x01, 1)), Corrupt, fault);
        let replaced = [dht(0x10, &counts, &symbols), sound.clone()].concat();
        assert_eq!(slots(&picture(0xC0, &replaced, 0, 0)), [(0, 1), (0x10, 2)]);
    }
    let broken = picture(0xC0, &dht(0x13, &[0, 3], &[1]), 0, 0);
    assert_fails(jpeg::import(&broken), Corrupt, "past the end of its segment");
}

#[test]
fn tables_that_a_picture_leaves_out_are_those_of_annex_k() {
    assert_eq!(slots(&picture(0xC0, &[], 0, 0)), [(0, 12), (0x10, 162), (1, 12), (0x11, 162)]);
    assert_eq!(slots(&picture(0xC0, &dht(0, &[1], &[0]), 0x01, 0)), [(0, 1), (0x11, 162)]);
    // An arithmetic frame has no Huffman tables.
    assert_eq!(slots(&picture(0xC9, &[], 0, 0)), []);

    let codeword = |id, symbol| jpeg::fixed(Class::Ac, id).unwrap().codeword(symbol).unwrap();
    assert_eq!(codeword(0, 0x00).to_string(), "1010");
    assert_eq!(codeword(0, 0xF0).to_string(), "11111111001");
    assert_eq!(codeword(1, 0xFA).to_string(), "1111111111111110");
    assert_fails(jpeg::fixed(Class::Dc, 2), Argument, "not 2");
}

#[test]
fn the_standard_luminance_table_reads_and_writes() {
    let bytes = dht(0, &[0, 1, 5, 1, 1, 1, 1, 1, 1], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
    let tables = jpeg::import(&bytes).unwrap();
    let expected = "00 010 011 100 101 110 1110 11110 111110 1111110 11111110 111111110";
    assert_same(&tables[0].code, &code_of(expected));
    assert_eq!(tables[0].code.scheme(), Scheme::CanonicalTable);
    assert_eq!(jpeg::export(&tables).unwrap(), bytes);
}

#[test]
fn symbols_keep_the_order_of_their_table() {
    let bytes = dht(0x11, &[0, 3], &[3, 0, 2]);
    let code = code_of("01 - 10 00");
    assert_same(&jpeg::import(&bytes).unwrap()[0].code, &code);
    assert_eq!(exported(&code).unwrap(), bytes);
}

#[test]
fn the_all_ones_codeword_is_read_but_not_written() {
    let code = &jpeg::import(&dht(0, &[1, 2], &[0, 1, 2])).unwrap()[0].code;
    assert_same(code, &code_of("0 10 11"));
    assert_fails(exported(code), Unsupported, "symbol 2 has the all-ones");
}

#[test]
fn a_file_gives_every_table_but_those_of_its_thumbnail() {
    let tables = jpeg::import(&[&file()[..], b"trailer"].concat()).unwrap();
    let first_symbol = |table: &Table| (table.class, table.id, listing(&table.code)[0].0);
    let found: Vec<_> = tables.iter().map(first_symbol).collect();
    assert_eq!(found, [(Class::Dc, 0, 1), (Class::Ac, 3, 2), (Class::Ac, 3, 3)]);
    assert!(jpeg::import(b"\xFF\xD8\xFF\xD9").unwrap().is_empty());
}

#[test]
fn built_codes_round_trip_several_to_a_segment() {
    let rng = &mut Rng::with_seed(3);
    let mut all: Vec<_> = (0..=256).map(|count| weights(rng, count)).collect();
    all.extend([vec![1; 256], vec![u64::MAX; 256], fibonacci(80)]);
    for group in all.chunks(4) {
        let build = |(id, weights): (u8, &Vec<u64>)| {
            let code = jpeg::build(weights).unwrap();
            assert_eq!(code.used(), weights.iter().filter(|&&weight| weight > 0).count());
            Table { class: if weights.len() <= 17 { Class::Dc } else { Class::Ac }, id, code }
        };
        let tables: Vec<_> = (0..).zip(group).map(build).collect();
        let read = jpeg::import(&jpeg::export(&tables).unwrap()).unwrap();
        let facts = |table: &Table| (table.class, table.id, listing(&table.code));
        assert!(read.iter().map(facts).eq(tables.iter().map(facts)));
    }
}

#[test]
fn a_built_code_costs_the_least_that_spares_the_all_ones_codeword() {
    /// Tries all lengths up to 6 that leave some of `room`, counted in 64ths of the tree.
    fn least(weights: &[u64], room: u64) -> Option<u64> {
        let Some((first, rest)) = weights.split_first() else { return Some(0) };
        let lengths = (1..=6).filter(|length| 64 >> length < room);
        lengths
            .filter_map(|length| Some(first * length + least(rest, room - (64 >> length))?))
            .min()
    }
    let rng = &mut Rng::with_seed(4);
    for round in 0..200 {
        let weights: Vec<_> = (0..=round % 6).map(|_| rng.u64(1..2 + round / 8)).collect();
        let code = jpeg::build(&weights).unwrap();
        let costs =
            code.codewords().zip(&weights).map(|(row, weight)| weight * u64::from(row.1.length));
        assert_eq!(Some(costs.sum()), least(&weights, 64), "{weights:?}");
    }
}

#[test]
fn a_malformed_table_names_its_fault() {
    let cases = [
        (b"GIF89a".to_vec(), "no JPEG marker at byte 0"),
        (segment(0xC4, &[0; 16]), "past the end of its segment"),
        (dht(0, &[0, 3], &[1, 2]), "past the end of its segment"),
        (dht(0x20, &[1], &[0]), "class 2"),
        (dht(0x04, &[1], &[0]), "id 4"),
        (dht(0, &[1, 1], &[5, 5]), "symbol 5 twice"),
        (dht(0, &[2, 1], &[0, 1, 2]), "oversubscribed"),
    ];
    for (bytes, fault) in cases {
        assert_fails(jpeg::import(&bytes), Corrupt, fault);
    }
    assert_fails(jpeg::import(&dht(0, &[], &[]).repeat(4097)), Limit, "4096 tables");
}

#[test]
fn an_export_never_changes_a_codeword() {
    let canonical =
        |lengths: &[u8]| Code::from_lengths(lengths, Scheme::CanonicalTable, &Options::new());
    assert_fails(exported(&code_of("00 10")), Unsupported, "symbol 1");
    assert_fails(exported(&code_of("000 01")), Unsupported, "symbol 0");
    assert_fails(exported(&canonical(&[17]).unwrap()), Unsupported, "17 bits");
    assert_fails(exported(&canonical(&[9; 257]).unwrap()), Unsupported, "symbol 256");
    assert_fails(exported(&canonical(&[9; 256]).unwrap()), Unsupported, "255 codewords");
    assert_fails(jpeg::build(&[1; 257]), NoCode, "symbol 256");

    let as_dc = |symbols: usize| {
        jpeg::export(&[Table { class: Class::Dc, id: 0, code: jpeg::build(&vec![1; symbols])? }])
    };
    assert!(as_dc(17).is_ok());
    assert_fails(as_dc(18), Unsupported, "symbol 17");

    let table = Table { class: Class::Ac, id: 0, code: &jpeg::build(&[1; 256]).unwrap() };
    assert_fails(jpeg::export(&[table; 241]), Limit, "241 tables");
    assert_fails(jpeg::export(&[Table { id: 4, ..table }]), Argument, "id 4");
    assert_fails(jpeg::export::<Code>(&[]), Argument, "at least one");
}

#[test]
fn cut_and_damaged_files() {
    assert_cuts_are_truncated(&dht(0, &[1], &[0]), jpeg::import);
    // Once the first scan has started, a cut loses only the tables that come after it.
    let whole = file();
    let first_scan = whole.windows(2).position(|pair| pair == b"\xFF\xDA").unwrap() + 10;
    assert_fails(jpeg::import(&whole[..first_scan - 1]), Truncated, "inside the JPEG segment");
    for size in first_scan..whole.len() {
        assert!(slots(&whole).starts_with(&slots(&whole[..size])));
        assert!(slots(&whole[..size]).len() >= 2);
    }
    mutate(&file(), |bytes| {
        let Ok(tables) = jpeg::import(bytes) else { return false };
        for table in tables {
            match exported(&table.code) {
                Ok(bytes) => assert_same(&jpeg::import(&bytes).unwrap()[0].code, &table.code),
                refused => assert_fails(refused, Unsupported, "all-ones"),
            }
        }
        true
    });
}
