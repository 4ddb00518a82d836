//! A weights file gives the same code however it was saved, or says which line is in doubt.

use crate::sandbox::{Random, Sandbox, one_line_error};

const BUILD: &str = "build - --as weights -o -";

/// The code of a form that must be read without a word of warning.
#[track_caller]
fn code(form: impl AsRef<[u8]>) -> Vec<u8> {
    let output = Sandbox::new().run(BUILD, form.as_ref());
    let (form, errors) =
        (String::from_utf8_lossy(form.as_ref()), String::from_utf8_lossy(&output.stderr));
    assert!(output.status.success() && errors.is_empty(), "{form:?}: {errors}");
    output.stdout
}

#[track_caller]
fn all_alike(forms: &[&str], codewords: &[(u64, &str)]) {
    let reference = code(forms[0]);
    let expected: Vec<_> = codewords.iter().map(|&(id, bits)| (id, bits.to_owned())).collect();
    assert_eq!(Sandbox::with("code", &reference).codewords("code"), expected);
    for form in forms {
        assert!(code(form) == reference, "{form:?}");
    }
}

#[test]
fn one_count_a_line() {
    let forms = [
        "10\n5000\n0\n20\n70\n",
        "count\r\n10\r\n5000\r\n\r\n0\r\n20\r\n70",
        "Counts for 2024\n\n  10\n5000\n   0\n  20\n  70\n",
        "10,\n5000,\n0,\n20,\n70,\n,\n",
        "count\n\"10\"\n\"5,000\"\n\"0\"\n\"20\"\n\"70\"\n",
        "1.0e+01\n5.0e+03\n0.0e+00\n2.0e+01\n7.0e+01\n",
        "     10\n   5000\n      0\n     20\n     70\n",
        "1e-400\n5e-398\n0\n2e-400\n7e-400\n",
        "1e30\n5e32\n0\n2e30\n7e30\n",
        "[10, 5000, 0, 20, 70]",
        "# top 5 counts\n10 # a\n5000 # b\n// part 2\n0\n20\n70\n# end of 2024\n",
        "4,70\n0,10\n2,0\n1,5000\n3,20\n",
    ];
    all_alike(&forms, &[(0, "110"), (1, "0"), (3, "111"), (4, "10")]);
}

#[test]
fn a_whole_number_is_its_own_id() {
    let forms = [
        "7,50\n300,30\n4000000000,15\n2,5\n",
        "2 5\n7 50\n300 30\n4000000000 15\n",
        "id;weight\n7;0,5\n300;0,3\n4000000000;0,15\n2;0,05\n",
        "7\t50%\n300\t30%\n4000000000\t15%\n2\t5%\n",
        "7: 1/2\n300: 3/10\n4000000000: 3/20\n2: 1/20\n",
        "count,symbol\n50,7\n30,300\n15,4000000000\n5,2\n",
        "count symbol\n50 7\n30 300\n15 4000000000\n5 2\n",
        "# count symbol\n50 7\n30 300\n15 4000000000\n5 2\n",
        "symbol,count\n7,50\n300,30\n\"4,000,000,000\",15\n2,5\n",
        "7=50\n300=30\n4000000000=15\n2=5\n",
        "[[7, 50], [300, 30], [4000000000, 15], [2, 5]]",
        "0x7,50\nU+012C,30\n4e9,15\n2.0,5\n",
        "      5 2\n     50 7\n     30 300\n     15 4000000000\n",
        "Value counts\n      5 2\n     50 7\n     30 300\n     15 4000000000\n",
        "   5 2\n  50 7\n  30 300\n  15 4000000000\n",
        "{\"7\": 0.5, \"300\": 0.3, \"4000000000\": 0.15, \"2\": 0.05}",
    ];
    all_alike(&forms, &[(2, "110"), (7, "0"), (300, "10"), (4_000_000_000, "111")]);
}

const LABELLED: &str = "the,1200\nNew York,30\ncafé,400\nzebra,7\n";

#[test]
fn labels_in_every_layout() {
    let forms = [
        LABELLED,
        "zebra;7\rcafé;400\rNew York;30\rthe;1200\r",
        "\u{feff}word\tfrequency\r\nthe\t\t1200\r\nNew York\t30\r\ncafé\t\t400\r\nzebra\t\t7\r\n",
        "Word counts 2024\n\nword   count\nthe    1200\nNew York 30\ncafé   400\nzebra  7\n",
        "Frequency table\nthe 1200\nNew York 30\ncafé 400\nzebra 7 \n",
        "Report,\n,\nsymbol,count,\nthe, 1200,\n\n\"New York\" ,30,\n café ,400,\nzebra,7,\n,,\n",
        "sep=;\nsymbol;count\nthe;1\u{a0}200\nNew York;30\ncafé;400\nzebra;7\n",
        "\"symbol\",\"count\"\n\"the\",\"1,200\"\n\"New York\",\"30\"\n\"café\",\"400\"\n\"zebra\",\"7\"\n",
        ",word,count,note\n0,the,1200,\n1,New York,30,city\n2,café,400,\n3,zebra,7,\n",
        "1200,the\n30,New York\n400,café\n7,zebra\n",
        "   1200 the\n     30 New York\n    400 café\n      7 zebra\n",
        "1200 the\n  30 New York\n 400 café\n   7 zebra\n",
        "1200 the\n30 New York\n400 café\n7 zebra\n",
        "| word | count |\n|---|--:|\n| the | 1200 |\n| New York | 30 |\n| café | 400 |\n| zebra | 7 |\n",
        "   1200 the \n     30 New York \n    400 café \n      7 zebra \n",
        "the = 1200\nNew York = 30\ncafé = 400\nzebra = 7\n",
        "'the':1200\n'New York':30\n'café':400\n'zebra':7\n",
        "# updated 2024\nthe 1200 # common\nNew York 30\ncafé 400\nzebra 7\n",
        "```json\n// a\n{\"the\": \"1200\", \"New York\": 30, \"café\": 4e2, // b\n\"zebra\": 7,}\n```\n",
        r#"[{"word": "the", "n": 1200}, {"word": "New York", "n": 30},
            {"word": "café", "n": 400}, {"n": 7, "word": "zebra"}]"#,
        "the,0.733\nNew York,0.018\ncafé,0.244\nzebra,0.004\n",
    ];
    all_alike(&forms, &[(0, "110"), (1, "10"), (2, "0"), (3, "111")]);
}

#[test]
fn utf16_in_either_order_with_or_without_a_mark() {
    for mark in ["\u{feff}", ""] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{mark}{}", LABELLED.replace('\n', "\r\n"));
            assert!(
                code(text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()) == code(LABELLED)
            );
        }
    }
}

#[test]
fn punctuation_is_a_symbol_too() {
    let forms = [
        "\" \",8\n\"\"\"\",4\n#,2\n\",\",1\n",
        " \t8\n\"\t4\n#\t2\n,\t1\n",
        r##"{" ": 8, "\"": 4, "#": 2, ",": 1}"##,
        "\" \" 8\n\"\"\"\" 4\n# 2\n\",\" 1\n",
        "      8  \n      4 \"\n      2 #\n      1 ,\n",
    ];
    all_alike(&forms, &[(0, "0"), (1, "10"), (2, "110"), (3, "111")]);
}

#[test]
fn what_is_left_out_or_reread_gets_a_warning() {
    let cases = [
        (format!("{LABELLED}Total,1637\n"), "line 5 is the total"),
        (format!("Gesamt,1637\n{LABELLED}"), "line 1 is the total"),
        (format!("{LABELLED}# yak,3\n"), "line 5 (\"# yak,3\") is taken as a comment"),
        (format!("Wort,Anzahl\n{LABELLED}"), "line 1 (\"Wort,Anzahl\")"),
        (format!("Rows,4\nsymbol,count\n{LABELLED}"), "line 1 (\"Rows,4\")"),
    ];
    for (form, warning) in cases {
        let output = Sandbox::new().run(BUILD, form.as_bytes());
        assert!(String::from_utf8(output.stderr).unwrap().contains(warning), "{form:?}");
        assert!(output.stdout == code(LABELLED), "{form:?}");
    }
}

#[test]
fn a_doubtful_row_that_is_kept_gets_a_warning() {
    let cases = [
        ("1,5\n2,3\nEOF,1\n", 3, "line 3: \"EOF\""),
        ("", 0, "the code is empty"),
        ("a,5\nb,3\nc,1\nTotal,10\n", 4, "line 4 is named as a total"),
        ("5\n3\n1\n---\n9\n", 4, "line 5 is the sum of the others"),
        ("Top 10\n\na 5\nb 3\n", 3, "line 1 (\"Top 10\") is read as data"),
        ("word,2024\na,5\nb,3\n", 3, "line 1 (\"word,2024\") is read as data"),
    ];
    for (form, symbols, warning) in cases {
        let output = Sandbox::new().run(BUILD, form.as_bytes());
        assert!(String::from_utf8(output.stderr).unwrap().contains(warning), "{form:?}");
        assert_eq!(Sandbox::with("code", output.stdout).codewords("code").len(), symbols);
    }
}

#[test]
fn words_that_mean_something_in_a_table_are_symbols_too() {
    let forms = ["none,5\nna,3\ntotal,1\n", "5,none\n3,na\n1,total\n", "1 total\n5 none\n3 na\n"];
    all_alike(&forms, &[(0, "10"), (1, "0"), (2, "11")]);
}

#[test]
fn faults_and_doubts_name_their_line() {
    let cases: &[(&[u8], &str)] = &[
        (b"a,1\nb,-2\n", "line 2: -2 is negative"),
        (b"a,NaN\nb,2\nc,3\n", "line 1: \"NaN\" is not a count"),
        (b"n/a\n2\n3\n", "line 1: \"n/a\" is not a count"),
        (b"1,5\n2,n/a\n", "line 2: \"n/a\" is not a count"),
        (b"symbol,count\na,\nb,2\n", "line 2 has no count"),
        (b"a,1\n,2\nc,3\n", "line 2 has no symbol"),
        (b"a,1\nb,2\na,3\n", "line 3: the symbol \"a\" is already on line 1"),
        (b"4294967296,1\n1,1\n", "line 1: the symbol \"4294967296\" is past the largest id"),
        (b"a;1.200\nb;30\n", "line 1: 1.200 is ambiguous"),
        (b"a;0,5\nb;0.25\n", "line 1: 0,5 has a decimal comma"),
        (b"0,5\n0,25\n0,25\n", "if the commas are decimal"),
        (b"1,000\n2,500\n", "line 1: \"1,000\" is ambiguous"),
        (b"a 0,5\nb 0,25\n", "line 2: \"b 0,25\" is ambiguous"),
        (b"0.5,3\n0.25,4\n", "line 1 is ambiguous"),
        (b"   1 30\n   2 10\n", "line 1 is ambiguous"),
        (b"about 12\n5\n7\n", "line 1: \"about 12\" is ambiguous"),
        (b"symbol,count\na,12,000\nb,5\n", "line 2 has 3 cells"),
        (b"a,1,2\nb,3,4\n", "line 1 has 3 cells"),
        (b"a,1\ncaf\xe9,2\n", "line 2 is not UTF-8"),
        (b"symbol,count\n", "no line has a count"),
        (b"5\n\"\"\n3\n1\n", "line 2 has no count"),
        (b"a,-1\nb,2\n", "line 1: -1 is negative"),
        (b"5\n3\n1\nTotal 9\n", "line 4: \"Total 9\" is not one count"),
        (b"a,50%\nb,30\n", "line 2: 30 is ambiguous"),
        (b"count,frequency\n1,50\n2,30\n", "either column may be the weights"),
        (b"symbol,count\n65,\n66,\n", "line 1 names two columns"),
        (b"{\"a\": 5,\n\"b\": 3,\n\"a\": 1}", "line 3: the symbol \"a\" is already on line 1"),
        (b"[5,\nnull]", "line 2: \"null\" is not a count"),
        (b"[5,\n[\"a\", 1]]", "line 2: some weights have a symbol"),
        (b"[{\"x\": 1}]", "line 1: a record needs"),
        (b"PK\x03\x04", "save it as CSV"),
    ];
    for &(form, cause) in cases {
        Sandbox::with("in", form).fails("build in --as weights -o out", cause);
    }
}

#[test]
fn weights_are_recognised_without_as() {
    for form in [LABELLED, "5\n3\n1\n", "      5 the\n      1 end\n"] {
        assert!(Sandbox::new().pipe("build - -o -", form.as_bytes()) == code(form), "{form:?}");
    }
}

#[test]
fn mutated_files_give_a_code_or_one_line() {
    let (sandbox, mut random) = (Sandbox::new(), Random(1));
    for form in [LABELLED, "id count\n1 0.5\n2 1e3\n", "      5 a b\n      1 7\n", "1\n2\n"] {
        for _ in 0..40 {
            let mut bytes = form.into();
            random.mutate(&mut bytes, b"\n\r\t ,;|\".e-%/09a\0\xc3");
            let output = sandbox.run(BUILD, &bytes);
            if !output.status.success() {
                one_line_error(&output);
            }
        }
    }
}
