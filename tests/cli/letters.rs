//! `build --letters`, and `inspect` of its codes.

use prefixcode::{LetterCode, Options};
use serde_json::{Value, json};

use crate::sandbox::{Random, Sandbox};

fn codewords(code: &Value) -> &[Value] {
    code["codewords"].as_array().unwrap()
}

#[test]
fn codewords_are_shown_in_the_named_letters() {
    let sandbox = Sandbox::with("in.csv", "a,8\nb,5\nc,3\nd,2\ne,1\n");
    sandbox.ok("build in.csv --letters .=1,-=2 -o code");
    let code = sandbox.json("inspect code --json");
    assert_eq!(code["letters"], json!([{"name": ".", "cost": 1}, {"name": "-", "cost": 2}]));
    let spelled: Vec<&str> =
        codewords(&code).iter().map(|it| it["codeword"].as_str().unwrap()).collect();
    assert_eq!(spelled, ["..", "-.", ".-.", "--", ".--"]);
    assert_eq!(code["cost_counts"], json!({"2": 1, "3": 1, "4": 2, "5": 1}));

    let text = sandbox.text("inspect code");
    let expected = [
        "letters    .=1, -=2\n",
        "         2       4  .-.       \"c\"\n",
        "tree\n+- .\n|  +- .: \"a\"\n|  `- -\n|     +- .: \"c\"\n",
    ];
    for part in expected {
        assert!(text.contains(part), "{part:?} in {text}");
    }
    let dot = sandbox.text("inspect code --dot");
    assert!(dot.contains("n01 -> n011 [label=\"-\"]") && dot.matches(" -> ").count() == 8);
}

#[test]
fn letters_may_be_written_in_several_ways() {
    let sandbox = Sandbox::with("in", "abracadabra");
    let cases = [
        ("-=2,.=1", json!([["-", 2], [".", 1]])),
        ("A,C,G,T", json!([["A", 1], ["C", 1], ["G", 1], ["T", 1]])),
        ("3", json!([["0", 1], ["1", 1], ["2", 1]])),
        ("dot = 2, dash = 4, =3", json!([["dot", 2], ["dash", 4], [" ", 3]])),
        ("\\,=1,==2,é=1", json!([[",", 1], ["=", 2], ["é", 1]])),
    ];
    for (letters, expected) in cases {
        let mut command = sandbox.command("build in --as chars -o code --force --letters");
        assert!(command.arg(letters).status().unwrap().success(), "{letters}");
        let code = sandbox.json("inspect code --json");
        let listed = code["letters"].as_array().unwrap();
        assert_eq!(
            Value::from_iter(listed.iter().map(|it| json!([it["name"], it["cost"]]))),
            expected
        );
        for codeword in codewords(&code) {
            let numbers = codeword["letters"].as_array().unwrap().iter();
            let cost = |it: &Value| listed[it.as_u64().unwrap() as usize]["cost"].as_u64().unwrap();
            assert_eq!(codeword["cost"], numbers.map(cost).sum::<u64>(), "{letters}");
        }
    }
}

#[test]
fn wrong_letters_are_named() {
    let sandbox = Sandbox::with("in", "abc");
    let cases = [
        ("a=1", "2 to 256 letters, not 1"),
        ("257", "2 to 256 letters, not 257"),
        ("a=0,b=1", "whole number from 1"),
        ("a=1.5,b=1", "whole number from 1"),
        ("a=1,a=2", "given twice"),
        ("a=1,,b=1", "has no name"),
        ("1,2", "names or costs"),
        ("a,b --scheme tree", "cannot be used with"),
        ("a=1,b=4000000000", "cost"),
    ];
    for (letters, cause) in cases {
        let output = sandbox.run(&format!("build in -o code --letters {letters}"), b"");
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.contains(cause), "{letters}: {message}");
    }
    assert_eq!(sandbox.names(), ["in"]);
}

#[test]
fn any_ids_and_any_number_of_symbols_work() {
    let cases: [&[u32]; 4] = [&[], &[7], &[0, 5, 300], &[3, 70_000, u32::MAX]];
    for ids in cases {
        let sandbox =
            Sandbox::with("in.u32", ids.iter().flat_map(|id| id.to_le_bytes()).collect::<Vec<_>>());
        sandbox.ok("build in.u32 --letters a=1,b=3 -o code");
        assert!(sandbox.codewords("code").iter().map(|(id, _)| *id as u32).eq(ids.iter().copied()));
        assert!(sandbox.text("inspect code").contains(&format!("codewords  {}\n", ids.len())));
        assert_eq!(sandbox.text("inspect code --dot").matches("shape=box").count(), ids.len());
    }
}

#[test]
fn the_library_loads_the_exported_code() {
    let sandbox = Sandbox::with("in", Random(1).prose(20_000));
    sandbox.ok("build in --as words --letters 12 -o code");
    sandbox.ok("export code --to stored -o stored");
    let loaded = LetterCode::deserialize(&sandbox.read("stored"), &Options::new()).unwrap();
    for file in ["code", "stored"] {
        let code = sandbox.json(&format!("inspect {file} --json"));
        assert!(codewords(&code).len() == loaded.used() && loaded.used() > 300);
        for (symbol, shown) in (0..).zip(codewords(&code)) {
            assert_eq!(shown["letters"], json!(loaded.codeword(symbol).unwrap()));
        }
        assert!(sandbox.text(&format!("inspect {file}")).contains("the 30 cheapest"));
        sandbox.fails(&format!("inspect {file} --max-alphabet 300"), "--max-alphabet");
        sandbox.fails(&format!("encode in --code {file} -o out"), "is a code in letters");
        sandbox.fails(&format!("export {file} --to json"), "is a code in letters");
        sandbox.fails(&format!("decode {file} -o out"), "a code with no data");
    }
}
