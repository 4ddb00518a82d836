//! Arrays of integers and NumPy files come back byte for byte, and take less than under one code.

use crate::format::records;
use crate::sandbox::{Random, Sandbox, npy, round_trip};

const INTEGERS: [(&str, usize); 8] =
    [("u8", 1), ("u16", 2), ("u32", 4), ("u64", 8), ("i8", 1), ("i16", 2), ("i32", 4), ("i64", 8)];

/// Prediction errors: mostly runs of 0, with small values of either sign between them.
fn errors(count: usize) -> Vec<i64> {
    let mut random = Random(1);
    (0..count).map(|_| if random.below(10) > 0 { 0 } else { random.below(7) as i64 - 3 }).collect()
}

fn little_endian(values: &[i64], width: usize) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes().into_iter().take(width)).collect()
}

#[test]
fn every_kind_of_integer_comes_back_in_every_way() {
    for (kind, width) in INTEGERS {
        let top = 8 * width - 1;
        let extremes = little_endian(&[0, -1, 1 << top, !(1 << top), 1, 0], width);
        for way in ["--array", "--adaptive", "--scheme canonical-compact"] {
            for bytes in [&[][..], &extremes, &Random(2).bytes(800)] {
                round_trip("in", &format!("--as {kind} {way}"), bytes);
            }
        }
    }
}

#[test]
fn an_array_takes_less_than_the_bit_a_value_that_a_code_needs() {
    let values = errors(80_000);
    for (kind, width) in INTEGERS.into_iter().filter(|(kind, _)| kind.starts_with('i')) {
        let bytes = little_endian(&values, width);
        let by_name = round_trip(&format!("in.{kind}"), "", &bytes);
        assert!(by_name.len() < values.len() / 8, "{kind}: {}", by_name.len());
        assert!(by_name == round_trip("in", &format!("--as {kind}"), &bytes));
    }
}

#[test]
fn text_bytes_and_ids_keep_one_code_unless_an_array_is_asked_for() {
    let text = &Random(3).prose(4000)[..4000];
    let has_code = |file: &[u8]| records(file).iter().any(|(tag, _)| *tag == b'C');
    for kind in ["words", "chars", "bytes", "u16", "u32"] {
        assert!(has_code(&round_trip("in", &format!("--as {kind}"), text)));
        assert!(!has_code(&round_trip("in", &format!("--as {kind} --array"), text)));
        round_trip("in", &format!("--as {kind} --array"), b"");
    }
}

#[test]
fn a_name_changes_nothing_for_a_command_that_asks_for_a_code() {
    let sandbox = Sandbox::with("in", little_endian(&errors(500), 2));
    sandbox.write("in.i16", sandbox.read("in"));
    sandbox.ok("build in -o code");
    for command in ["build NAME", "encode NAME --scheme tree", "encode NAME --code code"] {
        let run = |name| sandbox.ok(&format!("{} -o -", command.replace("NAME", name)));
        assert_eq!(run("in"), run("in.i16"), "{command}");
    }
}

#[test]
fn a_partial_value_is_refused_only_if_the_kind_was_named() {
    for size in [1, 7, 8, 9, 23] {
        round_trip("in.i64", "", &Random(4).bytes(size));
    }
    Sandbox::with("in", [1; 9])
        .fails("encode in --as i64 -o out", "9 bytes, is not a multiple of 8");
}

#[test]
fn numpy_files_are_read_by_their_own_type() {
    let values = errors(40_000);
    for (letter, width) in [("i", 1), ("i", 2), ("i", 4), ("i", 8), ("f", 2), ("u", 4)] {
        let little = little_endian(&values, width);
        let big: Vec<u8> = little.chunks(width).flat_map(|it| it.iter().rev().copied()).collect();
        let payloads = |order: &str, data: &[u8]| {
            let file = npy(&format!("'{order}{letter}{width}'"), values.len(), data);
            let encoded = round_trip("no-extension", "", &file);
            assert!(encoded.len() < values.len() / 7, "{order}{letter}{width}: {}", encoded.len());
            // The block's size and checksum take 7 bytes, and then comes the array.
            records(&encoded).into_iter().find(|(tag, _)| *tag == b'B').unwrap().1.split_off(7)
        };
        assert!(payloads("<", &little) == payloads(">", &big), "{letter}{width}");
    }
}

#[test]
fn any_numpy_file_comes_back() {
    let data = Random(5).bytes(96);
    let one = npy("'<i4'", 24, &data);
    let files = [
        npy("'<f8'", 0, b""),
        npy("'|b1'", 96, &data),
        npy("'<c16'", 6, &data),
        npy("'<f16'", 6, &data),
        npy("'>U3'", 8, &data),
        npy("'<M8[ns]'", 12, &data),
        npy("'|O'", 1, &data),
        npy("[('x', '<i4'), ('y', '<f8')]", 8, &data),
        [&one[..], &one[..], b"!"].concat(),
        one[..one.len() - 1].to_vec(),
        one[..20].to_vec(),
    ];
    for file in files {
        for options in ["", "--as npy --adaptive", "--as npy --scheme tree"] {
            round_trip("in.npy", options, &file);
        }
    }
    round_trip("in.npy", "", b"only its name says NumPy");
    Sandbox::with("in", "text").fails("encode in --as npy -o out", "is not a NumPy file");
}

#[test]
fn a_code_can_be_built_for_the_values_of_a_numpy_file() {
    let sandbox = Sandbox::with("in.npy", npy("'>u2'", 4, &[1, 0, 1, 0, 0, 7, 0, 9]));
    sandbox.ok("build in.npy --as npy -o code");
    let expected = [(7, "10"), (9, "11"), (256, "0")].map(|(id, bits)| (id, bits.to_owned()));
    assert_eq!(sandbox.codewords("code"), expected);
}

#[test]
fn threads_and_pipes_change_no_array() {
    // Three blocks, the last of them short.
    let bytes = little_endian(&errors(70_000), 1).repeat(31);
    let sandbox = Sandbox::with("in.i8", &bytes);
    let encoded = sandbox.ok("encode in.i8 --threads 1 -o -");
    assert_eq!(records(&encoded).iter().filter(|(tag, _)| *tag == b'B').count(), 3);
    assert!(encoded == sandbox.pipe("encode - --as i8 --threads 3 -o -", &bytes));
    assert!(bytes == sandbox.pipe("decode - --threads 2 -o -", &encoded));
}

#[test]
fn compare_shows_the_size_that_encode_gives() {
    let values = errors(20_000);
    let sandbox = Sandbox::with("in.npy", npy("'<i8'", values.len(), &little_endian(&values, 8)));
    let report = sandbox.json("compare in.npy --json");
    let block = records(&sandbox.ok("encode in.npy -o -")).swap_remove(2).1;
    assert_eq!(report["compress"]["encoded_bits"], 8 * (block.len() - 7));
    assert_eq!([&report["symbols"], &report["distinct"]], [20_000, 7]);
    assert_eq!(report["kind"], "npy");
    assert!(sandbox.text("compare in.npy --scheme tree --array").contains("\ncompress "));
    assert!(!sandbox.text("compare in.npy --scheme tree").contains("compress"));
}

#[test]
fn a_file_without_one_code_says_so() {
    let sandbox = Sandbox::with("in", "abba");
    for (way, cause) in [("--array", "holds arrays"), ("--adaptive", "encoded with --adaptive")] {
        sandbox.ok(&format!("encode in {way} -o encoded --force"));
        sandbox.fails("inspect encoded", cause);
    }
}
