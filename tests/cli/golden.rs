//! Files that were once written must open for ever.

use std::fs;
use std::path::{Path, PathBuf};

use crate::format::decode_by_the_document;
use crate::sandbox::{Sandbox, npy};

/// 48 bytes, so that they are also whole numbers of any width.
const TEXT: &[u8] = b"to be, or not to be:  that\nis the caf\xc3\xa9 \xff, to b\n";
const WEIGHTS: &str = "to,4\nbe,2\nnot,1\ncafé,1\n";

/// Each file's name, and the command that wrote it.
const CODES: [(&str, &str); 3] = [
    ("labelled.code", "build weights.csv"),
    ("letters.code", "build weights.csv --letters dot=1,dash=2"),
    ("letters-ids.code", "build ids.csv --letters .=1,-=2"),
];
const ENCODED: [(&str, &str); 16] = [
    ("literals.pfx", "encode text --as words --code labelled.code"),
    ("words.pfx", "encode text --as words"),
    ("chars.pfx", "encode text --as chars"),
    ("bytes.pfx", "encode text --as bytes"),
    ("u16.pfx", "encode text --as u16"),
    ("u32.pfx", "encode text --as u32"),
    ("u64.pfx", "encode text --as u64 --scheme canonical-compact"),
    ("omitted-code.pfx", "encode text --as words --code labelled.code --omit-code"),
    ("array-words.pfx", "encode text --as words --array"),
    ("array-chars.pfx", "encode text --as chars --array"),
    ("array-bytes.pfx", "encode text --as bytes --array"),
    ("array-i16.pfx", "encode text --as i16"),
    ("array-u64.pfx", "encode text --as u64"),
    ("array-npy.pfx", "encode text.npy"),
    ("adaptive-words.pfx", "encode text --as words --adaptive"),
    ("adaptive-u32.pfx", "encode text --as u32 --adaptive"),
];

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden/cli").join(name)
}

/// What the encoded file `name` holds. The NumPy file is big-endian, and has a byte after its end.
pub fn original(name: &str) -> Vec<u8> {
    if name.contains("npy") { npy("'>i4'", 12, &[TEXT, b"!"].concat()) } else { TEXT.to_vec() }
}

/// A folder with every golden file as today's binary writes it.
pub fn written_today() -> Sandbox {
    let sandbox = Sandbox::with("text", TEXT);
    sandbox.write("text.npy", original("npy"));
    sandbox.write("weights.csv", WEIGHTS);
    sandbox.write("ids.csv", "symbol,count\n5,4\n70000,2\n4294967295,1\n");
    for (name, command) in CODES.iter().chain(&ENCODED) {
        assert!(sandbox.run(&format!("{command} -o {name}"), b"").status.success(), "{name}");
    }
    sandbox
}

pub fn encoded_names() -> impl Iterator<Item = &'static str> {
    ENCODED.iter().map(|(name, _)| *name)
}

/// A folder with the golden codes.
fn stored_codes() -> Sandbox {
    let sandbox = Sandbox::new();
    CODES.iter().for_each(|(name, _)| sandbox.write(name, fs::read(path(name)).unwrap()));
    sandbox
}

#[test]
#[ignore = "writes the golden files that are missing"]
fn write_missing_files() {
    let sandbox = written_today();
    for (name, _) in CODES.iter().chain(&ENCODED).filter(|(name, _)| !path(name).exists()) {
        fs::write(path(name), sandbox.read(name)).unwrap();
    }
}

#[test]
fn encoded_files_still_decode() {
    let sandbox = stored_codes();
    for name in encoded_names() {
        let file = fs::read(path(name)).unwrap();
        assert_eq!(
            sandbox.pipe("decode - --code labelled.code -o -", &file),
            original(name),
            "{name}"
        );
    }
}

#[test]
fn codes_still_have_their_codewords() {
    let expected = [
        ("labelled.code", "label", "\"be\" 10, \"café\" 110, \"not\" 111, \"to\" 0"),
        (
            "letters.code",
            "label",
            "\"be\" dot dot, \"café\" dot dash dot, \"not\" dot dash dash, \"to\" dash",
        ),
        ("letters-ids.code", "symbol", "5 ., 70000 -., 4294967295 --"),
    ];
    let sandbox = stored_codes();
    for (name, key, expected) in expected {
        let code = sandbox.json(&format!("inspect {name} --json"));
        let show =
            |it: &serde_json::Value| format!("{} {}", it[key], it["codeword"].as_str().unwrap());
        let shown: Vec<String> = code["codewords"].as_array().unwrap().iter().map(show).collect();
        assert_eq!(shown.join(", "), expected);
    }
}

#[test]
fn the_document_is_enough_to_decode_old_and_new_files() {
    let today = written_today();
    let code = today.read("labelled.code");
    for name in encoded_names() {
        for file in [fs::read(path(name)).unwrap(), today.read(name)] {
            assert_eq!(decode_by_the_document(&file, Some(&code)), original(name), "{name}");
        }
    }
}
