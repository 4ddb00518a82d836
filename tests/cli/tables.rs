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

#[test]
fn tables_are_found_inside_their_files() {
    let sandbox = Sandbox::with("in", Random(2).prose(3000));
    sandbox.write("distances.csv", "0,5\n1,3\n7,1\n");
    sandbox.ok("build distances.csv -o distances");
    sandbox.ok("build in --for deflate -o literals");
    let block = sandbox.ok("export literals --to deflate --distances distances");
    let gzip = b"\x1f\x8b\x08\x0c\0\0\0\0\0\x03\x02\0xxname\0";
    for header in [&gzip[..], b"\x78\x9c"] {
        sandbox.write("file", [header, &block].concat());
        for table in ["literals", "distances"] {
            sandbox.ok(&format!("import --from deflate file --table {table} -o back --force"));
            assert_eq!(sandbox.codewords("back"), sandbox.codewords(table));
        }
    }

    sandbox.ok("build in --for zstd -o zstd");
    // A frame's header, a block that is a run, and the headers of a compressed block and its literals.
    let start = b"\x28\xb5\x2f\xfd\x20\xff\x22\0\0x\x05\x08\0\x02\0\0";
    sandbox.write("file", [&start[..], &sandbox.ok("export zstd --to zstd")].concat());
    sandbox.ok("import --from zstd file -o back --force");
    assert_eq!(sandbox.codewords("back"), sandbox.codewords("zstd"));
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
