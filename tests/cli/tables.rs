//! `import` and `export`.

use crate::sandbox::{Random, Sandbox};

fn bits(codewords: Vec<(u64, String)>) -> String {
    codewords.into_iter().map(|(_, bits)| bits).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_code_built_for_a_format_comes_back_from_it() {
    let sandbox = Sandbox::with("in", Random(1).prose(3000));
    for format in ["deflate", "jpeg", "zstd", "vorbis"] {
        sandbox.ok(&format!("build in --for {format} -o built --force"));
        for format in [format, "json"] {
            let table = sandbox.ok(&format!("export built --to {format}"));
            sandbox.pipe(&format!("import --from {format} - -o back --force"), &table);
            assert_eq!(sandbox.codewords("back"), sandbox.codewords("built"), "{format}");
        }
        let encoded = sandbox.ok("encode in --code back -o -");
        assert_eq!(sandbox.pipe("decode - -o -", &encoded), sandbox.read("in"));
    }
}

#[test]
fn fixed_codes_are_those_of_the_specifications() {
    let sandbox = Sandbox::new();
    sandbox.ok("import --from hpack --scheme canonical-compact -o hpack");
    sandbox.ok("import --from deflate-fixed -o literals");
    sandbox.ok("import --from deflate-fixed --table distances -o distances");
    assert_eq!(sandbox.json("inspect hpack --json")["scheme"], "canonical-compact");
    assert_eq!(sandbox.codewords("hpack")[usize::from(b'a')].1, "00011");
    assert_eq!(sandbox.codewords("literals")[0].1, "00110000");
    assert_eq!(sandbox.codewords("distances")[31].1, "11111");
}

#[test]
fn typed_lengths_are_taken_as_people_save_them() {
    let sandbox = Sandbox::new();
    let utf16: Vec<u8> =
        "\u{feff}[2, 1, 2]\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    sandbox.pipe("import --from json - -o json", &utf16);
    assert_eq!(bits(sandbox.codewords("json")), "10 0 11");
    let pasted = b"```json\n// ours\n{\"bit_order\": \"MSB\", \"lengths\": [2, 1, 2,],\n}\n```\n";
    assert_eq!(sandbox.pipe("import --from json - -o -", pasted), sandbox.read("json"));

    let forms = [
        "2, 4, 4, 4\n4 2 3 3\n",
        "{ 2, 4, 4, 4,\t// entries 0 to 3\n  4, 2, 3, 3, };\n",
        "Codebook 7\n\nlength\r\n2\r\n4\r\n4\r\n4\r\n4\r\n2\r\n3\r\n3\r\n",
        "sep=;\n# book 7\n\"2\";\"4\";\"4\";\"4\";\n4.0;2.0;3E+00;3\n",
        "```txt\n[2, 4, 4, 4, 4, 2, 3, 3]\n```\n",
    ];
    for form in forms {
        sandbox.pipe("import --from vorbis - -o vorbis --force", form.as_bytes());
        assert_eq!(bits(sandbox.codewords("vorbis")), "00 0100 0101 0110 0111 10 110 111");
    }
}

#[test]
fn no_typed_length_is_passed_over() {
    let cases = [
        ("2,,2,1\n", "line 1 has an empty cell"),
        ("2\t\t2\t1\n", "line 1 has an empty cell"),
        ("n/a\n1\n1\n", "line 1: \"n/a\" is not a length"),
        ("1\nunused\n1\n", "line 2: \"unused\" is not a length"),
        ("1\n1.5\n", "line 2: \"1.5\" is not a length"),
        ("length\n", "no line is a list of lengths"),
        ("Codebook 7\n\n", "no line is a list of lengths"),
    ];
    for (form, cause) in cases {
        Sandbox::with("in", form).fails("import --from vorbis in -o out", cause);
    }
}

/// A sandbox with the codes `literals` and `distances`, and the header of a last block under them.
fn dynamic_block() -> (Sandbox, Vec<u8>) {
    let sandbox = Sandbox::with("in", Random(2).prose(3000));
    sandbox.write("distances.csv", "0,5\n1,3\n7,1\n");
    sandbox.ok("build distances.csv -o distances");
    sandbox.ok("build in --for deflate -o literals");
    let block = sandbox.ok("export literals --to deflate --distances distances");
    (sandbox, block)
}

fn stored_block(is_last: bool, data: &[u8]) -> Vec<u8> {
    let size = data.len() as u16;
    [&[is_last.into()], &size.to_le_bytes()[..], &(!size).to_le_bytes(), data].concat()
}

const GZIP: &[u8] = b"\x1f\x8b\x08\0\0\0\0\0\0\x03";

fn png(stream: &[u8], chunk_size: usize) -> Vec<u8> {
    let chunk = |name: &[u8], data: &[u8]| {
        [&(data.len() as u32).to_be_bytes(), name, data, &[0; 4]].concat()
    };
    let data = stream.chunks(chunk_size).flat_map(|data| chunk(b"IDAT", data));
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunk(b"IHDR", &[0; 13]), data.collect(), chunk(b"IEND", b"")]
        .concat()
}

/// A ZIP entry. With flag 8, its size is not in its header, but in a descriptor after its data.
fn zip_entry(flags: u8, method: u8, data: &[u8]) -> Vec<u8> {
    let size = (data.len() as u32).to_le_bytes();
    let descriptor = [b"PK\x07\x08\0\0\0\0", &size[..], &size].concat();
    let (size, descriptor) = if flags & 8 == 0 { (size, vec![]) } else { ([0; 4], descriptor) };
    let start = [b'P', b'K', 3, 4, 20, 0, flags, 0, method, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    [&start[..], &size, &size, b"\x01\0\0\0n", data, &descriptor].concat()
}

#[test]
fn deflate_codes_are_found_wherever_a_decoder_would_find_them() {
    let (sandbox, block) = dynamic_block();
    let long = [stored_block(false, &Random(3).bytes(65_535)).repeat(3), block.clone()].concat();
    let zlib = [b"\x78\x9c", &stored_block(false, b"")[..], &block].concat();
    let (empty, all_stored) = (b"\x03\0", stored_block(true, b"PK\x03\x04"));
    let inner_archive = zip_entry(0, 8, b"\x4b\x04\0");
    let archive = [
        zip_entry(0, 0, &inner_archive),
        zip_entry(8, 0, &inner_archive),
        zip_entry(0, 8, empty),
        zip_entry(8, 8, &all_stored),
        zip_entry(1, 8, b"secret"),
        zip_entry(0, 12, b"BZh"),
        zip_entry(8, 8, &block),
    ]
    .concat();
    let offset = (archive.len() as u32).to_le_bytes();
    let directory =
        [&b"PK\x01\x02"[..], &[0; 42], b"PK\x05\x06", &[0; 8], &[46, 0, 0, 0], &offset, &[0; 2]]
            .concat();
    let files = [
        [&b"\x1f\x8b\x08\x0c\0\0\0\0\0\x03\x02\0xxname\0"[..], &block].concat(),
        [GZIP, &long].concat(),
        // A partial flush leaves an empty fixed block, and a full one then an empty stored block.
        [GZIP, b"\x02\0\0\0\xff\xff", &block].concat(),
        [GZIP, empty, &[0; 8], GZIP, &all_stored, &[7; 8], &[0; 3], GZIP, &block].concat(),
        png(&zlib, 1),
        png(&zlib, 8192),
        [b"#!/bin/sh\nexit\n", &archive[..], &directory].concat(),
        archive,
        zlib,
        long,
    ];
    for (index, file) in files.iter().enumerate() {
        sandbox.write("file", file);
        for table in ["literals", "distances"] {
            sandbox.ok(&format!("import --from deflate file --table {table} -o back --force"));
            assert_eq!(sandbox.codewords("back"), sandbox.codewords(table), "file {index}");
        }
    }

    // zlib's output for "a", for "abcabcabcabc" and for nothing, raw and in gzip.
    let fixed = sandbox.ok("import --from deflate-fixed -o -");
    for stream in [&b"\x4b\x04\0"[..], b"\x4b\x4c\x4a\x4e\x84\x21\0", empty] {
        for file in [stream, &[GZIP, stream, &[0; 8]].concat()] {
            assert!(sandbox.pipe("import --from deflate - -o -", file) == fixed, "{file:x?}");
        }
    }
    sandbox.write("file", [GZIP, &all_stored].concat());
    sandbox.fails("import --from deflate file -o out", "all of its data is stored");
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_file_is_read_only_as_far_as_its_table() {
    let (sandbox, block) = dynamic_block();
    sandbox.write("deflate", [GZIP, &block].concat());
    sandbox.write("zstd", b"\x84\x43\x20\x10");
    sandbox.write("jpeg", b"\xff\xd8\xff\xc0\0\x02\xff\xda\0\x02\xff\xd9");
    for (format, table) in [("deflate", ""), ("zstd", ""), ("jpeg", "--table dc0")] {
        let import = format!("$P import --from {format} - {table} -o {format}.code");
        let output = sandbox.shell(&format!("ulimit -v 500000; cat {format} /dev/zero | {import}"));
        assert!(output.status.success(), "{format}: {output:?}");
    }
}

#[test]
fn a_zstd_table_is_found_past_other_frames_and_in_a_dictionary() {
    let sandbox = Sandbox::with("in", Random(2).prose(3000));
    sandbox.ok("build in --for zstd -o zstd");
    let table = sandbox.ok("export zstd --to zstd");
    // A frame's header, a block that is a run, and the headers of a compressed block and its
    // literals.
    let start = b"\x28\xb5\x2f\xfd\x20\xff\x22\0\0x\x05\x08\0\x02\0\0";
    let skippable = b"\x5a\x2a\x4d\x18\x04\0\0\0\x28\xb5\x2f\xfd";
    let empty_with_checksum = b"\x28\xb5\x2f\xfd\x24\0\x01\0\0\x99\xe9\xd8\x51";
    let several = [&skippable[..], empty_with_checksum, skippable, start].concat();
    for before in [&start[..], &several, b"\x37\xa4\x30\xec\x01\x02\x03\x04"] {
        sandbox.write("file", [before, &table].concat());
        sandbox.ok("import --from zstd file -o back --force");
        assert_eq!(sandbox.codewords("back"), sandbox.codewords("zstd"));
    }
    sandbox.write("file", empty_with_checksum);
    sandbox.fails("import --from zstd file -o out", "none of its blocks has a Huffman table");
}

#[test]
fn a_file_of_another_kind_is_refused_by_name() {
    let files: [(&[u8], &str); 5] = [
        (b"BZh91AY&SY\x19\x93\x9b\x6b\0\0", "is a bzip2 file"),
        (b"\xfd7zXZ\0\0\x04", "is an xz file"),
        (b"GIF89a\x01\0", "is a GIF image"),
        (b"%PDF-1.4\n", "is a PDF document"),
        (b"OggS\0\x02", "is a whole Ogg stream"),
    ];
    for (file, name) in files {
        let sandbox = Sandbox::with("file", file);
        for format in ["deflate", "jpeg", "zstd", "vorbis", "json"] {
            sandbox.fails(&format!("import --from {format} file -o out"), name);
        }
    }
    Sandbox::with("file", "some words\n").fails("import --from deflate file -o out", "is text");
    Sandbox::with("file", GZIP).fails("import --from zstd file -o out", "--from deflate");

    // These have no signature, and start with the three bits of a fixed block.
    let random = &mut Random(4);
    for size in [13, 40, 300, 70_000].repeat(8) {
        let mut file = random.bytes(size);
        file[0] = file[0] & !0b110 | 0b010;
        Sandbox::with("file", file).fails("import --from deflate file -o out", "is not gzip");
    }
}

#[test]
fn a_motion_jpeg_frame_has_the_typical_tables() {
    let sandbox = Sandbox::with("frame", b"\xff\xd8\0\0\xff\xc0\0\x02\xff\xda\0\x02\x12");
    sandbox.ok("import --from jpeg-fixed --table dc1 -o typical");
    assert!(bits(sandbox.codewords("typical")).starts_with("00 01 10 110 1110 "));
    assert_eq!(sandbox.ok("import --from jpeg frame --table dc1 -o -"), sandbox.read("typical"));
}

#[test]
fn an_export_is_something_that_the_other_tool_accepts() {
    let sandbox = Sandbox::with("letters.csv", "e,800\nt,400\na,200\n");
    for format in ["jpeg", "zstd", "vorbis"] {
        sandbox.ok(&format!("build letters.csv --for {format} -o code --force"));
        let table = sandbox.ok(&format!("export code --to {format}"));
        sandbox.pipe(&format!("import --from {format} - -o back --force"), &table);
        let symbols: Vec<u8> = sandbox.codewords("back").iter().map(|it| it.0 as u8).collect();
        assert_eq!(symbols, b"aet");
        assert_eq!(bits(sandbox.codewords("back")), bits(sandbox.codewords("code")));
    }
    sandbox.ok("build letters.csv --for jpeg -o code --force");
    sandbox.fails("export code --to jpeg --table dc0 -o out", "DC table holds only 0 to 16");
    sandbox.pipe("build - --as weights --for jpeg -o code --force", b"the,8\nof,4\n");
    sandbox.fails("export code --to jpeg -o out", "the label \"of\" is not one byte");

    sandbox.ok("build letters.csv --as bytes --for deflate -o code --force");
    let header = sandbox.ok("export code --to deflate");
    sandbox.pipe("import --from deflate - --table distances -o back --force", &header);
    assert_eq!(bits(sandbox.codewords("back")), "0 1");
}

#[test]
fn one_of_several_jpeg_tables_is_picked() {
    let sandbox = Sandbox::with("one.csv", "0,1\n1,5\n");
    sandbox.write("two.csv", "3,1\n4,5\n9,20\n");
    let mut picture = b"\xff\xd8".to_vec();
    for (name, table) in [("one", "dc0"), ("two", "ac1")] {
        sandbox.ok(&format!("build {name}.csv --for jpeg -o {name}"));
        picture.extend(sandbox.ok(&format!("export {name} --to jpeg --table {table}")));
    }
    sandbox.write("in.jpg", [&picture[..], b"\xff\xd9"].concat());
    sandbox.fails("import --from jpeg in.jpg -o back", "1 (dc0), 2 (ac1)");
    for (table, name) in [("dc0", "one"), ("AC1", "two"), ("2", "two")] {
        sandbox.ok(&format!("import --from jpeg in.jpg --table {table} -o back --force"));
        assert_eq!(sandbox.codewords("back"), sandbox.codewords(name));
    }
}

#[test]
fn what_cannot_be_done_says_why() {
    let sandbox = Sandbox::with("in.csv", "0,1\n1,5\n");
    sandbox.ok("build in.csv -o code");
    sandbox.fails("export code --to jpeg -o out", "`build --for jpeg` makes a code that fits");
    sandbox.fails("export code --to zstd --table ac0 -o out", "--table is for JPEG");
    sandbox.fails("import --from jpeg -o out", "name the file");
    sandbox.fails("import --from hpack code -o out", "read from no file");
    sandbox.write("in.csv", "300,1\n1,5\n");
    sandbox.fails("build in.csv --for jpeg -o out", "no code fits");
    for (format, table) in [("json", &b"[1, 1, 1]"[..]), ("deflate", b"\x05"), ("zstd", b"\x90")] {
        sandbox.write("table", table);
        sandbox.fails(&format!("import --from {format} table -o out"), "table: ");
    }
}
