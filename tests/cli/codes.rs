//! `build`, `inspect` and `encode --code`, and how they fit together.

use prefixcode::{BitOrder, Code, Options, Scheme};

use crate::sandbox::{Random, Sandbox};

#[test]
fn a_built_code_is_the_librarys_stored_code() {
    let sandbox = Sandbox::with("in", "1\n1\n2\n4\n0\n8\n");
    let stored = sandbox.ok("build in --scheme matrix-compact --max-length 3 --bit-order lsb -o -");
    let options = Options::new().max_length(3).bit_order(BitOrder::LsbFirst);
    let code = Code::build(&[1, 1, 2, 4, 0, 8], Scheme::MatrixCompact, &options).unwrap();
    assert_eq!(stored, code.serialize().unwrap());
    sandbox.fails("build in --max-length 2 -o out", "2");
}

#[test]
fn labels_are_numbered_in_byte_order() {
    let sandbox = Sandbox::with("in", "pear fig pear apple pear fig");
    sandbox.ok("build in --scheme alphabetic-table -o code");
    let facts = sandbox.json("inspect code --json");
    let code = Code::deserialize(&sandbox.ok("export code --to stored"), &Options::new()).unwrap();
    for (id, pair) in [["apple", "00"], ["fig", "01"], ["pear", "1"]].iter().enumerate() {
        assert_eq!([&facts["codewords"][id]["label"], &facts["codewords"][id]["codeword"]], *pair);
        assert_eq!(code.codeword(id as u32).unwrap().to_string(), pair[1]);
    }
}

#[test]
fn building_first_gives_the_same_file_with_no_need_for_as() {
    let text = Random(1).prose(4000);
    let numbers: Vec<u8> =
        text.iter().map(|&byte| 1000 + u32::from(byte)).flat_map(u32::to_le_bytes).collect();
    for (kind, bytes) in [("words", &text), ("chars", &text), ("bytes", &text), ("u32", &numbers)] {
        let sandbox = Sandbox::with("in", bytes);
        sandbox.ok(&format!("build in --as {kind} -o code"));
        sandbox.ok(&format!("encode in --as {kind} -o direct"));
        assert!(
            sandbox.pipe("encode - --code code -o -", bytes) == sandbox.read("direct"),
            "{kind}"
        );
        assert!(sandbox.ok("encode in --code direct -o -") == sandbox.read("direct"), "{kind}");
    }
}

#[test]
fn texts_without_a_codeword_are_kept_and_counted() {
    let cases = [
        ("cat,5\ndog,3\nemu,0\n", "emu cat dog yak cat\n", "3 symbols"),
        ("a,0.5\nb,0.25\nc,0.25\n", "abacabacabacab\n", "1 symbol "),
    ];
    for (weights, text, missing) in cases {
        let sandbox = Sandbox::with("weights.csv", weights);
        sandbox.ok("build weights.csv -o code");
        let output = sandbox.run("encode - --code code -o out", text.as_bytes());
        assert!(String::from_utf8(output.stderr).unwrap().contains(missing));
        assert_eq!(sandbox.text("decode out -o -"), text);
    }
}

#[test]
fn a_code_that_outweighs_the_data_can_be_left_out() {
    let sandbox = Sandbox::with("training", Random(3).prose(100_000));
    let text = Random(3).prose(700);
    sandbox.write("in", &text);
    sandbox.ok("build training -o code");
    let embedded = sandbox.run("encode in --code code -o embedded", b"");
    assert!(embedded.status.success());
    assert!(String::from_utf8(embedded.stderr).unwrap().contains("--omit-code leaves it out"));

    sandbox.ok("encode in --code code --omit-code -o small");
    assert!(sandbox.read("small").len() < text.len() / 2);
    sandbox.ok("build training --scheme canonical-compact -o compact");
    for line in [
        "small --code code",
        "small --code compact",
        "small --code embedded",
        "embedded --code code",
    ] {
        assert_eq!(sandbox.ok(&format!("decode {line} -o -")), text, "{line}");
    }
    sandbox.fails("decode small -o out", "name its code with --code");
    sandbox.fails("inspect small", "holds no code");
    for other in ["in", "training --as bytes", "training --scheme matrix-table"] {
        sandbox.ok(&format!("build {other} -o other --force"));
        sandbox.fails("decode small --code other -o out", "another code");
    }
}

#[test]
fn the_same_codewords_for_other_texts_are_another_code() {
    let sandbox = Sandbox::with("in", "cat dog");
    sandbox.ok("build in -o code");
    sandbox.pipe("build - -o other", b"cow dog");
    sandbox.ok("encode in --code code --omit-code -o small");
    sandbox.fails("decode small --code other -o out", "another code");
}

#[test]
fn the_wrong_code_is_named() {
    let sandbox = Sandbox::with("in", "abba");
    sandbox.write("other", "abbey");
    sandbox.ok("build in --as bytes -o code");
    sandbox
        .fails("encode other --code code -o out", "symbol 101 (\"e\") at byte 3 has no codeword");
    sandbox.fails("encode in --code code --as words -o out", "knows no words");
    sandbox.write("in", "1\n4\n1\n");
    sandbox.ok("build in -o code --force");
    sandbox.fails(
        "encode in --code code --scheme alphabetic-table -o out",
        "cannot be alphabetic-table",
    );
}

#[test]
fn inspect_shows_facts_lengths_codewords_and_tree() {
    let sandbox = Sandbox::with("in", "aaaabbc");
    sandbox.ok("build in --as bytes -o one");
    let text = sandbox.text("inspect one --as bytes");
    let expected = [
        "scheme     canonical-table\n",
        "codewords  3, complete\n",
        "     1            1  #\n     2            2  ##\n",
        "        98       2  10        \"b\"\n",
        "tree\n+- 0: \"a\"\n`- 1\n   +- 0: \"b\"\n   `- 1: \"c\"\n",
    ];
    for part in expected {
        assert!(text.contains(part), "{part:?} in {text}");
    }
    let dot = sandbox.text("inspect one --dot");
    assert_eq!(dot.matches(" -> ").count(), 4);
    assert!(dot.contains("n1 -> n11 [label=\"1\"]") && dot.contains("label=\"99\\n11\""));
}

#[test]
fn inspect_depends_on_the_code_alone() {
    let sandbox = Sandbox::with("in", Random(2).prose(20_000));
    sandbox.ok("build in --scheme matrix-compact -o code");
    sandbox.ok("encode in --scheme matrix-compact -o encoded");
    for view in ["", " --all", " --json", " --dot"] {
        let mut other = sandbox.command(&format!("inspect encoded{view}"));
        let other = other.env("PREFIXCODE_KERNEL", "portable").output().unwrap().stdout;
        assert!(
            sandbox.pipe(&format!("inspect -{view}"), &sandbox.read("code")) == other,
            "{view}"
        );
    }
}

#[test]
fn an_empty_code_is_shown_in_every_view() {
    let sandbox = Sandbox::with("in", "");
    for kind in ["words", "bytes"] {
        sandbox.ok(&format!("build in --as {kind} -o code --force"));
        assert!(sandbox.text("inspect code").contains("codewords  0"));
        assert!(!sandbox.text("inspect code --dot").contains("->"));
        assert_eq!(sandbox.codewords("code"), []);
    }
}

#[test]
fn labels_stay_text() {
    let label = "\"]; x -> y \\N &amp; <b>\u{1b}[31m";
    let sandbox =
        Sandbox::with("in.csv", format!("\"{}\",2\nplain,1\n", label.replace('"', "\"\"")));
    sandbox.ok("build in.csv -o code");
    assert_eq!(sandbox.json("inspect code --json")["codewords"][0]["label"], label);
    assert!(!sandbox.text("inspect code").contains('\u{1b}'));
    let escaped = r#"label="\"\\\"]; x -> y \\\\N &amp;amp; <b>\\u{1b}[31m\"\n0"];"#;
    assert!(sandbox.text("inspect code --dot").contains(escaped));

    sandbox.pipe("build - --as words -o invalid", b"a\xff");
    let invalid = sandbox.json("inspect invalid --json");
    assert_eq!(invalid["codewords"][0]["label_bytes"], serde_json::json!([97, 255]));
}
