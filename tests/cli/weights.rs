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
        "10,5000,0,20,70",
        "counts: 10 5000 0 20 70\n",
        "0,01;5;0;0,02;0,07\n",
        "10, 5000, 0,\n20, 70\n",
        "0,001\n0,5\n0,0\n0,002\n0,007\n",
        "[  10. 5000.    0.\n   20.   70.]",
        "array([10, 5000, 0, 20, 70], dtype=uint16)",
        "int weights[] = {10, 5000, 0, 20, 70};",
        "[1.005, 502.5, 0, 2.01, 7.035]",
        " count \n-------\n    10\n  5000\n     0\n    20\n    70\n(5 rows)\n\nTime: 0.3 ms\n",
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
fn labels_as_programs_print_them() {
    let forms = [
        r#"{"the":1200,"New York":30,"caf\u00e9":400,"zebra":7}"#,
        "Counter({'the': 1200, 'café': 400, 'New York': 30, 'zebra': 7})",
        "counts = {b'the': np.int64(1200), b'caf\\xc3\\xa9': 400, b'New York': 30, b'zebra': 7}",
        "defaultdict(<class 'int'>, {'the': 1200, 'café': 400, 'New York': 30, 'zebra': 7})",
        "[(1200, 'the'), (400, 'café'), (30, 'New York'), (7, 'zebra')]",
        "the: 1200, café: 400, 'New York': 30, zebra: 7",
        "{\"the\":1200}\n{\"café\":400}\r\n\n{\"New York\":30}\n{\"zebra\":7}\n",
        "{\"word\":\"the\",\"n\":1200}\n{\"word\":\"café\",\"n\":400}\n\
         {\"word\":\"New York\",\"n\":30}\n{\"word\":\"zebra\",\"n\":7}\n",
        r#"{"word": ["the", "café", "New York", "zebra"], "count": [1200, 400, 30, 7]}"#,
        r#"{"count": {"the": 1200, "café": 400, "New York": 30, "zebra": 7}}"#,
        r#"{"columns":["count","word"],"data":[[1200,"the"],[400,"café"],[30,"New York"],[7,"zebra"]]}"#,
        "word,the,café,New York,zebra\ncount,1200,400,30,7\n",
        "word\nthe       1200\ncafé       400\nNew York    30\nzebra        7\nName: count, dtype: int64\n",
        "\"word\" \"n\"\n\"1\" \"the\" 1200\n\"2\" \"café\" 400\n\"3\" \"New York\" 30\n\"4\" \"zebra\" 7\n",
        " word | count\n---+---\n the | 1200\n café | 400\n New York | 30\n zebra | 7\n(4 rows)\n\n",
        "word\tcount(*)\nthe\t1200\ncafé\t400\nNew York\t30\nzebra\t7\n4 rows in set (0.00 sec)\n",
        "┌──┬──┐\n│word│count│\n│varchar│int64│\n├──┼──┤\n│the│1200│\n│café│400│\n\
         │New York│30│\n│zebra│7│\n└──┴──┘\n",
    ];
    let expected = code(LABELLED);
    for form in forms {
        assert!(code(form) == expected, "{form:?}");
        assert!(Sandbox::new().pipe("build - -o -", form.as_bytes()) == expected, "{form:?}");
    }
}

/// A NumPy file of version 1 with any shape and order, whose header is not padded.
fn npy_of_shape(dtype: &str, fortran_order: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let dict =
        format!("{{'descr': '{dtype}', 'fortran_order': {fortran_order}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(dict.len() as u16).to_le_bytes()[..], dict.as_bytes(), data].concat()
}

#[test]
fn numpy_files_hold_counts_or_ids_beside_counts() {
    let expected = code("45\n13\n12\n16\n");
    let halves = [0x51a0u16, 0x4a80, 0x4a00, 0x4c00].map(u16::to_le_bytes);
    let forms = [
        npy_of_shape(
            "<i8",
            "False",
            "(4,)",
            [45i64, 13, 12, 16].map(i64::to_le_bytes).as_flattened(),
        ),
        npy_of_shape(
            ">u2",
            "False",
            "(1, 4)",
            [45u16, 13, 12, 16].map(u16::to_be_bytes).as_flattened(),
        ),
        npy_of_shape(
            "<f4",
            "False",
            "(4,)",
            [0.45f32, 0.13, 0.12, 0.16].map(f32::to_le_bytes).as_flattened(),
        ),
        npy_of_shape("<f2", "False", "(4,)", halves.as_flattened()),
        npy_of_shape("|u1", "False", "(4, 2)", &[3, 16, 0, 45, 1, 13, 2, 12]),
        npy_of_shape("|u1", "True", "(4, 2)", &[3, 0, 1, 2, 16, 45, 13, 12]),
        npy_of_shape("|u1", "False", "(2, 4)", &[3, 0, 1, 2, 16, 45, 13, 12]),
    ];
    for form in forms {
        assert!(code(&form) == expected && Sandbox::new().pipe("build - -o -", &form) == expected);
    }
    let faults = [
        (npy_of_shape("|i1", "False", "(2,)", &[1, 0xfe]), "element 1 is -2"),
        (npy_of_shape("|u1", "False", "(99999999999999,)", &[1]), "ends inside its array"),
        (npy_of_shape("|u1", "False", "(3, 3)", &[1; 9]), "shape [3, 3]"),
        (npy_of_shape("|O", "False", "()", &[]), "Python objects"),
    ];
    for (form, cause) in faults {
        Sandbox::with("in", form).fails("build in --as weights -o out", cause);
    }
}

#[test]
fn two_readings_are_both_named_and_an_option_picks_each() {
    let cases = [
        ("12,7\n9,1\n8,2\n7,5\n", "--columns one", "127\n91\n82\n75\n"),
        ("12,7;\r\n9,1;\r\n\r\n8,2;\r\n7,5;\r\n", "--columns one", "127\n91\n82\n75\n"),
        ("12,7\n9,1\n8,2\n7,5\n", "--columns 1,2", "{12: 7, 9: 1, 8: 2, 7: 5}"),
        ("2000000 7\n1000000 8\n", "--columns 2,1", "{7: 2, 8: 1}"),
        ("2000000 7\n1000000 8\n", "--columns 1,2", "{2000000: 7, 1000000: 8}"),
        ("   1 30\n   2 10\n", "--columns 2,1", "{30: 1, 10: 2}"),
        ("a;1.200\nb;30\nc;5\n", "--decimal-mark point", "{a: 1.2, b: 30, c: 5}"),
        ("a;1.200\nb;30\nc;5\n", "--decimal-mark comma", "{a: 1200, b: 30, c: 5}"),
        ("a 0,5\nb 0,25\nc 0,2\n", "--decimal-mark comma", "{a: 50, b: 25, c: 20}"),
        ("9,2,3\n40,5,6\n", "--columns all", "[9, 2, 3, 40, 5, 6]"),
        ("about 12\n5\n7\n1\n", "--skip-lines 1", "[5, 7, 1]"),
    ];
    for (form, option, meaning) in cases {
        let sandbox = Sandbox::with("in", form);
        sandbox.fails("build in -o out", option);
        assert!(sandbox.ok(&format!("build in {option} -o -")) == code(meaning), "{form:?}");
    }
    let sandbox = Sandbox::with("in", "id,word,seen,docs\n1,a,5,1\n2,b,3,2\n3,c,1,9\n");
    for columns in ["word,seen", "2,3"] {
        let built = sandbox.ok(&format!("build in --columns {columns} -o -"));
        assert!(built == code("a,5\nb,3\nc,1\n"));
    }
}

#[test]
fn a_title_with_a_number_is_left_out_under_any_separator() {
    for separator in ["   ", " ", "\t", ",", ";", ": "] {
        for title in ["Top 10", "Top 100 words", &format!("Top{separator}10")] {
            let form = format!("{title}\nthe_800\nof_400\nand_200\n").replace('_', separator);
            let output = Sandbox::new().run(BUILD, form.as_bytes());
            assert!(String::from_utf8(output.stderr).unwrap().contains("left out"), "{form:?}");
            assert!(output.stdout == code("the,800\nof,400\nand,200\n"), "{form:?}");
        }
    }
    let sandbox = Sandbox::with("in", "Top 10\nthe 800\nof 400\nand 200\n");
    sandbox.ok("build in --skip-lines 0 -o code");
    assert_eq!(sandbox.codewords("code").len(), 4);
}

#[test]
fn a_quoted_symbol_may_be_wider_than_its_first_line() {
    let forms = [
        "the,800\nof,400\n\"a\nsymbol-on-two-lines\",200\nand,100\n",
        "800 the\n400 of\n200 \"a\nsymbol-on-two-lines\"\n100 and\n",
    ];
    all_alike(&forms, &[(0, "110"), (1, "111"), (2, "10"), (3, "0")]);
}

#[test]
fn logs_and_other_text_are_not_weights() {
    let texts = [
        "2024-01-01 12:00:00 served /a 200\n2024-01-01 12:00:01 served /b 404\n",
        "INFO took 12\nWARN took 400\nINFO done 3\n",
        "worker 3 finished job 17\nworker 1 finished job 18\nworker 2 finished job 21\n",
        "1703412345 user came\n1703412346 user left\n1703412350 disk full\n",
        "1 In the morning\n2 And then at noon\n3 And at night\n",
        "{\"level\": \"info\", \"msg\": \"a\", \"ms\": 20}\n{\"level\": \"info\", \"msg\": \"b\", \"ms\": 4}\n",
    ];
    for text in texts {
        let sandbox = Sandbox::with("in", text);
        let guessed = sandbox.run("build in -o -", b"").stdout;
        assert!(guessed == sandbox.ok("build in --as words -o -"), "{text:?}");
    }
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
        ("Act 10\n\nAnna 5\nBob 3\n", 3, "line 1 (\"Act 10\") is read as data"),
        ("45,5\n13,25\n12,75\n", 3, "may be one column of decimals (--columns one)"),
        ("50 7\n30 8\n10 9\n", 3, "may be a count and its symbol (--columns 2,1)"),
        ("45,13\n", 1, "may be two counts (--columns all)"),
        ("a|5\nb|3\n(9 rows)\n", 2, "speaks of 9 rows, but the table has 2"),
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
        (b"45,,12,16", "line 1 has no count"),
        (b"1,2,3\n4,5,6\n", "--columns all"),
        (b"[45 13 ... 12 16]", "\"...\" is not a count"),
        (b"[1 200, 3 400]", "commas separate some items but not others"),
        (b"\x1f\x8b\x08\0", "is compressed"),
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
    for form in [
        LABELLED,
        "id count\n1 0.5\n2 1e3\n",
        "      5 a b\n      1 7\n",
        "1\n2\n",
        "[('a', 5), ('b', 3)]",
    ] {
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
