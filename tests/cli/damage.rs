//! Damaged and forged files get one line and no output.

use crate::format::{join_raw, raw_records, records, seal};
use crate::golden;
use crate::sandbox::{Random, Sandbox, one_line_error};

#[track_caller]
fn refused(file: &[u8], cause: &str) {
    Sandbox::with("in", file).fails("decode in -o out", cause);
}

fn small_file() -> Vec<u8> {
    Sandbox::new().pipe("encode - --as words -o -", b"to be or not to be\n")
}

#[test]
fn a_flip_in_any_byte_is_refused() {
    let (file, mut random) = (small_file(), Random(1));
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= 1 << random.below(8);
        refused(&damaged, if at < 8 { "is not a file that" } else { "damaged" });
    }
}

#[test]
fn a_cut_file_is_refused() {
    let file = small_file();
    refused(b"", "is empty");
    let record_ends = (0..5).map(|count| join_raw(&raw_records(&file)[..count]).len());
    for size in (1..file.len()).step_by(7).chain(record_ends).chain([file.len() - 1]) {
        refused(&file[..size], "truncated");
    }
}

#[test]
fn trailing_bytes_and_newer_versions_are_named() {
    let mut file = small_file();
    refused(&[&file[..], &[0]].concat(), "trailing bytes");
    refused(&file.repeat(2), "trailing bytes");
    file[8] = 2;
    refused(&file, "newer prefixcode");
}

#[test]
fn lost_swapped_repeated_and_foreign_blocks_are_refused() {
    // Both files have the same code, and blocks of the same size.
    let encode = |order: [u8; 3]| {
        let bytes = order.map(|byte| vec![byte; 1 << 20]).concat();
        Sandbox::new().pipe("encode - --as bytes -o -", &bytes)
    };
    let (file, other) = (encode(*b"abc"), encode(*b"bac"));
    let [kind, code, one, two, three, end] = raw_records(&file)[..] else { panic!() };
    let foreign = raw_records(&other)[3];
    let arrangements: [&[&[u8]]; 6] = [
        &[two, three],
        &[one, two],
        &[one, three, two],
        &[one, one, three],
        &[one, two, three, three],
        &[one, foreign, three],
    ];
    for blocks in arrangements {
        refused(&join_raw(&[&[kind, code], blocks, &[end]].concat()), "fails its checksum");
    }
}

#[test]
fn forged_structure_is_refused() {
    let [kind, vocabulary, code, block, end] = &records(&small_file())[..] else { panic!() };
    let forge =
        |parts: &[&(u8, Vec<u8>)]| seal(&parts.iter().copied().cloned().collect::<Vec<_>>());
    refused(&forge(&[kind, code, block, end]), "missing or out of place");
    refused(&forge(&[kind, vocabulary, code, code, block, end]), "missing or out of place");
    refused(&forge(&[kind, vocabulary, code, block, block, end]), "do not add up");
    refused(&forge(&[&(b'K', vec![5]), vocabulary, code, block, end]), "unknown kind");
    let larger = (b'C', Sandbox::new().ok("import --from hpack -o -"));
    refused(&forge(&[kind, vocabulary, &larger, block, end]), "malformed code");
}

#[cfg(target_os = "linux")]
#[test]
fn forged_sizes_allocate_nothing() {
    let file = small_file();
    let mut huge_record = file.clone();
    let vocabulary_size = join_raw(&raw_records(&file)[..1]).len() + 1;
    huge_record[vocabulary_size..][..8].copy_from_slice(&(1u64 << 40).to_le_bytes());
    let mut parts = records(&file);
    parts[3].1.splice(..1, [0xff, 0xff, 0xff, 0xff, 0x7f]);
    for (forged, cause) in [(huge_record, "ends early"), (seal(&parts), "impossible size")] {
        let output =
            Sandbox::with("in", forged).shell("ulimit -v 200000; exec \"$P\" decode in -o out");
        assert!(one_line_error(&output).contains(cause));
    }
}

#[test]
fn forged_payloads_never_give_other_bytes() {
    let (sandbox, mut random) = (golden::written_today(), Random(2));
    let any_byte: Vec<u8> = (0..=255).collect();
    for name in golden::encoded_names() {
        let (file, original) = (sandbox.read(name), golden::original(name));
        for _ in 0..20 {
            let mut parts = records(&file);
            let at = random.below(parts.len());
            random.mutate(&mut parts[at].1, &any_byte);
            let output = sandbox.run("decode - --code labelled.code -o -", &seal(&parts));
            if output.status.success() {
                assert_eq!(output.stdout, original, "{name}");
            } else {
                one_line_error(&output);
            }
        }
    }
}

#[test]
fn a_block_may_claim_no_more_values_than_its_size_holds() {
    for (way, cause) in [("--array", "claims 1000 values"), ("--adaptive", "claims 1000 symbols")] {
        let file = Sandbox::new().pipe(&format!("encode - --as bytes {way} -o -"), &[7; 1000]);
        let mut parts = records(&file);
        // The size of 1,000 bytes, which takes two bytes, becomes 1.
        parts[1].1.splice(..2, [1]);
        refused(&seal(&parts), cause);
    }
}

#[test]
fn the_wrong_sort_of_file_is_named() {
    let sandbox = Sandbox::with("text", "some text\n");
    sandbox.ok("build text --as bytes -o plain.code");
    sandbox.ok("build text --as words -o labelled.code");
    sandbox.fails("inspect text", "is not a code");
    for name in ["plain.code", "labelled.code"] {
        sandbox.fails(&format!("decode {name} -o out"), "a code with no data");
        let mut code = sandbox.read(name);
        *code.last_mut().unwrap() ^= 1;
        sandbox.write(name, code);
        sandbox.fails(&format!("inspect {name}"), "checksum");
    }
}
