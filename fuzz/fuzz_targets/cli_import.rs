//! The command line's search for a table inside a file gives a code or an error, whatever the
//! bytes, and gives the same one when the file arrives a byte at a time, as it may from a pipe.

#![no_main]
#![allow(dead_code, unused_imports)]

#[path = "../../src/bin/prefixcode/commands/import/blocks.rs"]
mod blocks;
#[path = "../../src/bin/prefixcode/commands/import/deflate.rs"]
mod deflate;
#[path = "../../src/bin/prefixcode/commands/import/source.rs"]
mod source;
#[path = "../../src/bin/prefixcode/text/mod.rs"]
mod text;
#[path = "../../src/bin/prefixcode/commands/import/zip.rs"]
mod zip;
#[path = "../../src/bin/prefixcode/commands/import/zstd.rs"]
mod zstd;

use std::io::{self, Read};

use source::Source;
use text::FileKind;

/// A file that gives at most `step` bytes to each read.
struct Pieces<'a> {
    rest: &'a [u8],
    step: usize,
}

impl Read for Pieces<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let size = out.len().min(self.step);
        self.rest.read(&mut out[..size])
    }
}

/// The stored forms of the DEFLATE code and of the zstd code that are found in `file`.
fn found(file: &[u8], step: usize) -> [Option<Vec<u8>>; 2] {
    let kind = FileKind::of(file);
    let deflate = deflate::first_codes(&mut Source::new(&mut Pieces { rest: file, step }), kind);
    let zstd = zstd::first_table(&mut Source::new(&mut Pieces { rest: file, step }), kind);
    [deflate.map(|codes| codes.literals), zstd].map(|code| Some(code.ok()?.serialize().unwrap()))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    const SIGNATURES: [&[u8]; 5] =
        [b"", b"\x1f\x8b\x08", b"\x89PNG\r\n\x1a\n", b"PK\x03\x04", b"\x28\xb5\x2f\xfd"];
    let Some((&choice, rest)) = data.split_first() else { return };
    let file = [SIGNATURES[usize::from(choice) % SIGNATURES.len()], rest].concat();
    assert_eq!(found(&file, usize::MAX), found(&file, 1));
});
